//! Integer products by transforms modulo as few primes as the operands need.
//!
//! Words are read as signed. No coefficient of a·b exceeds Σ|aᵢ|·max|bⱼ|, nor the same with a and b
//! exchanged.

use modring::Word;
use ntt::convolution::{Convolution, Domain, Factor, Goal, Plan, Request};

use crate::{Cutoff, Error, Settings};

/// Shorter products get no span.
const TRACED_LEN: usize = 1 << 14;

/// The sum and the greatest of the magnitudes.
fn norms<W: Word>(poly: &[W]) -> (f64, f64) {
    let magnitudes = poly
        .iter()
        .map(|word| (((word.widen() << (64 - W::BITS)) as i64) >> (64 - W::BITS)).unsigned_abs());
    let (sum, most) = magnitudes.fold((0, 0), |(sum, most), x| (sum + u128::from(x), x.max(most)));
    (sum as f64, most as f64)
}

/// Every coefficient of `a`·`b` is below 2 to this power in magnitude.
fn coefficient_bits<W: Word>(a: &[W], b: &[W]) -> u64 {
    let ((a_sum, a_most), (b_sum, b_most)) = (norms(a), norms(b));
    // The factor covers the roundings.
    let bound = 1.001 * (a_sum * b_most).min(b_sum * a_most) + 1.0;
    bound.log2().ceil() as u64
}

/// Hands `convert` each item of `out` with its index and that coefficient of `long`·`short`, in two's
/// complement. Neither operand is empty.
pub(super) fn mul<W: Word, T: Send>(
    settings: &Settings,
    (out, goal): (&mut [T], Goal),
    [long, short]: [&[W]; 2],
    convert: impl Fn(&mut T, usize, &[u64]) + Sync,
) -> Result<(), Error> {
    let domain = Domain::Integers { bits: coefficient_bits(long, short) };
    let square = std::ptr::eq(long, short);
    let request =
        Request::new(domain, goal, long.len(), Factor::from((!square).then_some(short.len())));
    let threads = settings.threads_from(Cutoff::PolyThreads, out.len());
    let plan =
        Plan::choose(&request, &settings.context(threads)).ok_or(Error::TooLong(out.len()))?;
    let _span =
        (out.len() >= TRACED_LEN).then(|| tracing::debug_span!("mul_integers", ?plan).entered());

    let factor = (!square).then(|| short.into()).into();
    Ok(Convolution::new(plan)?.mul_integers(
        out,
        long.into(),
        factor,
        threads,
        |item, index, limbs| {
            convert(item, index, limbs);
            Ok(())
        },
    )?)
}

#[cfg(test)]
mod bounds {
    use num_bigint::BigUint;

    use super::*;

    /// One operand is level, so some coefficient is its magnitude times the sum of the other's.
    #[test]
    fn the_width_holds_the_largest_coefficient_with_at_most_a_bit_to_spare() {
        let values = (0..64).flat_map(|bits| [-1i64 << bits, !(-1 << bits), (-3 << 61) >> bits]);
        for x in values.clone() {
            for (y, len) in
                values.clone().step_by(7).zip([1usize, 2, 3, 4, 9, 16].into_iter().cycle())
            {
                let worst = BigUint::from(x.unsigned_abs()) * y.unsigned_abs() * len as u64;
                let allowed = worst.bits()..=worst.bits() + 1;
                let (a, b) = (vec![x as u64; 20], [vec![y as u64; len], vec![0]].concat());
                assert!(allowed.contains(&coefficient_bits(&a, &b)), "{len} times {x}·{y}");
                assert!(allowed.contains(&coefficient_bits(&b, &a)), "{len} times {y}·{x}");
                if let (Ok(x), Ok(y)) = (i32::try_from(x), i32::try_from(y)) {
                    let bits = coefficient_bits(&[x as u32; 20], &vec![y as u32; len]);
                    assert!(allowed.contains(&bits), "{len} times {x}·{y} in 32 bits");
                }
            }
        }
    }
}
