//! Products modulo 2 with one coefficient a word: pack, multiply, unpack.

use modring::{Scratch, Word, kernel};

use crate::{Error, Settings};

/// Overwrites `out`, of `a.len() + b.len() − 1` coefficients or none if an operand is empty, with
/// `a·b` modulo 2. The operands may be unreduced.
pub(crate) fn mul_unpacked<W: Word>(
    out: &mut [W],
    a: &[W],
    b: &[W],
    settings: &Settings,
) -> Result<(), Error> {
    let (a_words, b_words) = (a.len().div_ceil(64), b.len().div_ceil(64));
    let mut scratch = Scratch::new(2 * (a_words + b_words))?;
    let (operands, product) = scratch.split_at_mut(a_words + b_words);
    for (bits, poly) in <[_; 2]>::from(operands.split_at_mut(a_words)).into_iter().zip([a, b]) {
        kernel!(settings.chosen_backend(), pack(bits, poly));
    }
    super::mul(settings, None, product, &operands[..a_words], &operands[a_words..])?;
    kernel!(settings.chosen_backend(), unpack(out, product));
    Ok(())
}

// Both directions go by halves of a word, so that narrow coefficients fill eight lanes. With
// chunks of a constant length the compiler would vectorise across chunks instead, by gathering.

#[inline(always)]
fn pack<W: Word>(words: &mut [u64], coefficients: &[W]) {
    words.fill(0);
    for (index, coefficients) in coefficients.chunks(32).enumerate() {
        let bits = coefficients.iter().enumerate().map(|(i, c)| (c.widen() as u32 & 1) << i);
        words[index / 2] |= u64::from(bits.fold(0, |half, bit| half | bit)) << (index % 2 * 32);
    }
}

#[inline(always)]
fn unpack<W: Word>(coefficients: &mut [W], words: &[u64]) {
    for (index, coefficients) in coefficients.chunks_mut(32).enumerate() {
        let half = (words[index / 2] >> (index % 2 * 32)) as u32;
        for (i, coefficient) in coefficients.iter_mut().enumerate() {
            *coefficient = W::truncate((half >> i & 1).into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<W: Word>(a: &[u64], b: &[u64]) {
        let narrow = |words: &[u64]| words.iter().map(|&c| W::truncate(c)).collect::<Vec<_>>();
        let expected = narrow(&testkit::poly_product(a, b, 2));
        for backend in modring::Backend::available() {
            let mut out = vec![W::truncate(testkit::JUNK); expected.len()];
            mul_unpacked(&mut out, &narrow(a), &narrow(b), &Settings::new().backend(backend))
                .unwrap();
            assert_eq!(out, expected, "{} × {} on {backend}", a.len(), b.len());
        }
    }

    #[test]
    fn unreduced_coefficients_of_both_widths() {
        let mut random = testkit::Random::new(2);
        let lengths = [0, 1, 31, 32, 33, 63, 64, 65, 128, 300];
        for (a, b) in lengths.iter().flat_map(|&a| lengths.map(|b| (a, b))) {
            let (a, b) = (random.limbs(a), random.limbs(b));
            check::<u32>(&a, &b);
            check::<u64>(&a, &b);
        }
    }
}
