//! Between limbs and `BigInt`s.

use modring::{Threads, limbs};
use num_bigint::{BigInt, Sign};

use crate::Error;
use crate::bigint::from_limbs;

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

/// One allocation of the exact size, or none for a single limb.
#[inline(always)]
pub(super) fn signed(negative: bool, magnitude: &[u64]) -> BigInt {
    let sign = std::hint::select_unpredictable(negative, Sign::Minus, Sign::Plus);
    // num-bigint divides to find the length of a slice, which these two short forms avoid.
    let magnitude = match *limbs::trim(magnitude) {
        [limb] => limb.into(),
        [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
        ref limbs => from_limbs(limbs),
    };
    BigInt::from_biguint(sign, magnitude)
}

pub(super) fn zeros(len: usize) -> Vec<BigInt> {
    std::iter::repeat_with(|| BigInt::ZERO).take(len).collect()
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
