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

/// Hands `convert` each item of `out` with its index and that coefficient of `long`·`short`, in two's
/// complement. Neither operand is empty.
pub(super) fn mul<W: Word, T: Send>(
    settings: &Settings,
    (out, goal): (&mut [T], Goal),
    [long, short]: [&[W]; 2],
    convert: impl Fn(&mut T, usize, &[u64]) + Sync,
) -> Result<(), Error> {
    let ((long_sum, long_most), (short_sum, short_most)) = (norms(long), norms(short));
    // The factor covers the roundings.
    let bound = 1.001 * (long_sum * short_most).min(short_sum * long_most) + 1.0;
    let (domain, square) =
        (Domain::Integers { bits: bound.log2().ceil() as u64 }, std::ptr::eq(long, short));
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
