//! Between limbs and `BigInt`s.

use modring::{Threads, allocation, limbs};
use num_bigint::{BigInt, Sign};

use crate::Error;
use crate::product::bigint::with_halves;

/// Threads share out coefficients in multiples of this.
pub(super) const TILE: usize = 128;

#[inline(always)]
pub(super) fn is_negative(x: &BigInt) -> bool {
    x.sign() == Sign::Minus
}

/// `out` = |`x`|, which must fit.
#[inline(always)]
pub(super) fn write_magnitude(out: &mut [u64], x: &BigInt) {
    let (low, high) = out.split_at_mut(x.iter_u64_digits().len());
    low.iter_mut().zip(x.iter_u64_digits()).for_each(|(to, limb)| *to = limb);
    high.fill(0);
}

/// `x` = ±`magnitude`, in one allocation, or none for a single limb. It is built in place: moving a
/// fresh `BigInt` would wait for its stores. The caller has asked for the [room](super::room).
#[inline(always)]
pub(super) fn assign(x: &mut BigInt, negative: bool, magnitude: &[u64]) {
    let sign = std::hint::select_unpredictable(negative, Sign::Minus, Sign::Plus);
    match *limbs::trim(magnitude) {
        [limb] if x.iter_u64_digits().len() < 2 => *x = BigInt::from_biguint(sign, limb.into()),
        ref limbs => with_halves(limbs, |halves| x.assign_from_slice(sign, halves)),
    }
}

pub(super) fn zeros(len: usize) -> Result<Vec<BigInt>, Error> {
    Ok(allocation::collect((0..len).map(|_| BigInt::ZERO))?)
}

/// Calls `work` on runs of whole `unit`s that cover `items`, each with the index of its first item.
pub(super) fn share<T: Send>(
    items: &mut [T],
    unit: usize,
    threads: Threads,
    work: impl Fn(usize, &mut [T]) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    if threads == Threads::One {
        return work(0, items);
    }
    let run = items.len().div_ceil(4 * threads.count()).max(1).next_multiple_of(unit);
    let runs = items.chunks_mut(run).enumerate();
    threads.map(runs, |(index, items)| work(index * run, items)).into_iter().collect()
}
