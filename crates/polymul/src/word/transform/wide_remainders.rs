//! Σ xⱼ·wⱼ modulo a word m ≥ 2⁵⁰ in vectors, for up to four digits and weights: |x₀| < 2⁵⁰ and
//! w₀ = 1, and the other digits are below 2⁴⁹.
//!
//! With balanced weights, doubles give t = Σ xⱼ·wⱼ/m within 0.21: each of the three larger ratios is
//! within 2⁻⁵⁵ + 2⁻⁶⁴, and their sums are below 2⁴⁹, 2⁵⁰ and 2⁵⁰. For the nearest integer q,
//! r = Σ xⱼ·wⱼ − q·m is within 0.71m, and words give it modulo 2⁶⁴. Its sign is that of t − q if that
//! is beyond 1/4; if not, |r| < 2⁶³.

use fearless_simd::prelude::*;
use modring::simd::{F64s, ROUNDER, Token, U32s, U64s, mul_low_halves};
use modring::{Modulus, Word};

pub(super) struct Wide<const K: usize> {
    modulus: u64,
    /// wⱼ modulo 2⁶⁴; but w₀ = 1 needs no product, so −m takes its place.
    factors: [u64; K],
    ratios: [f64; K],
}

impl<const K: usize> Wide<K> {
    pub(super) fn new(modulus: &Modulus<u64>, weights: [u64; K]) -> Self {
        let (m, shift) = (modulus.get(), modulus.get().leading_zeros());
        // As a signed fraction, ⌊w·2⁶⁴/m⌋ is the ratio of the balanced weight.
        let fractions = weights.map(|weight| modulus.div_rem_raised(weight << shift, 0).0 as i64);
        let mut factors =
            std::array::from_fn(|j| weights[j].wrapping_sub(if fractions[j] < 0 { m } else { 0 }));
        factors[0] = m.wrapping_neg();
        Self { modulus: m, factors, ratios: fractions.map(|x| x as f64 / (1u128 << 64) as f64) }
    }

    #[inline(always)]
    pub(super) fn write<W: Word>(&self, token: Token, out: &mut [W], rows: [&[[f64; 4]]; K]) {
        // Each integer enters as the bits of its sum with the rounder.
        let excess = self
            .factors
            .iter()
            .fold(1, |sum: u64, &factor| sum.wrapping_add(factor))
            .wrapping_mul(ROUNDER.to_bits());
        for (i, four) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let (mut t, mut words) = (F64s::splat(token, 0.0), [U64s::splat(token, 0); K]);
            for j in 0..K {
                let digit = F64s::load_array_ref(token, &rows[j][i]);
                (t, words[j]) =
                    (digit.mul_add_precise(self.ratios[j], t), (digit + ROUNDER).to_bits());
            }
            let (mut low, mut cross) = (words[0] - excess, U32s::splat(token, 0));
            words[0] = (t + ROUNDER).to_bits();
            for (word, &factor) in words.iter().zip(&self.factors) {
                low += mul_low_halves(token, *word, U64s::splat(token, factor));
                cross += word.bitcast::<U32s>()
                    * U64s::splat(token, factor.rotate_left(32)).bitcast::<U32s>();
            }
            let cross = cross.bitcast::<U64s>();
            let r = low + (cross << 32) + (cross & 0xffff_ffff_0000_0000);
            let fraction = t - (t + ROUNDER - ROUNDER);
            let sign = fraction.abs().simd_gt(0.25).select(fraction, F64s::from_bits(r));
            let residues = sign.to_bits().cast_signed().simd_lt(0).select(r + self.modulus, r);
            four.iter_mut().zip(*residues).for_each(|(to, residue)| *to = W::truncate(residue));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Four digits come only from products of millions of coefficients.
    #[test]
    fn four_large_digits() {
        let Some(token) = modring::Backend::detect().token() else { return };
        let mut random = testkit::Random::new(8);
        for m in testkit::boundary_moduli().into_iter().filter(|&m| m >= 1 << 50) {
            for _ in 0..200 {
                let mut weight = || {
                    [m / 2, m / 2 + 1, m / 2 - random.below(m / 16), random.below(m)]
                        [random.below(4) as usize]
                };
                let weights = [1, weight(), weight(), weight()];
                let mut digit = || {
                    ((1 << 49) - 1 - random.below(1000) as i64) * (1 - 2 * random.below(2) as i64)
                };
                let (digits, mut out) =
                    ([(); 4].map(|()| [[(); 4].map(|()| digit() as f64)]), [0u64; 4]);
                Wide::new(&Modulus::new(m).unwrap(), weights).write(
                    token,
                    &mut out,
                    digits.each_ref().map(|row| &row[..]),
                );
                let sum = |lane: usize| {
                    (0..4)
                        .map(|j| digits[j][0][lane] as i128 * i128::from(weights[j]))
                        .sum::<i128>()
                };
                assert_eq!(
                    out,
                    [0, 1, 2, 3].map(|lane| sum(lane).rem_euclid(m.into()) as u64),
                    "{m}"
                );
            }
        }
    }
}
