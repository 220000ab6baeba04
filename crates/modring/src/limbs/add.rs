//! Sums and differences.

use super::portable::Operands;
#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
use super::portable::chain;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
use super::x86_64::chain;

/// `out` = `a` + `b`, where `out` is as long as `a`, and `b` is no longer.
#[inline]
#[must_use]
pub fn add(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (low, high) = copy_excess(out, a, b.len());
    let carry = chain::<false>(low, Operands::Both(&a[..b.len()], b));
    add_limb(high, carry.into())
}

/// `out` = `a` − `b`, where `out` is as long as `a`, and `b` is no longer.
#[inline]
#[must_use]
pub fn sub(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (low, high) = copy_excess(out, a, b.len());
    let borrow = chain::<true>(low, Operands::Both(&a[..b.len()], b));
    sub_limb(high, borrow.into())
}

#[inline]
fn copy_excess<'a>(out: &'a mut [u64], a: &[u64], shared: usize) -> (&'a mut [u64], &'a mut [u64]) {
    assert!(out.len() == a.len(), "the output must be as long as the first operand");
    let (low, high) = out.split_at_mut(shared);
    match (&mut *high, &a[shared..]) {
        ([], _) => {}
        ([to], [from]) => *to = *from,
        (to, from) => to.copy_from_slice(from),
    }
    (low, high)
}

/// `x` += `y`, where `y` is no longer than `x`.
#[inline]
#[must_use]
pub fn add_assign(x: &mut [u64], y: &[u64]) -> bool {
    let (low, high) = x.split_at_mut(y.len());
    add_limb(high, chain::<false>(low, Operands::OutAnd(y)).into())
}

/// `x` −= `y`, where `y` is no longer than `x`.
#[inline]
#[must_use]
pub fn sub_assign(x: &mut [u64], y: &[u64]) -> bool {
    let (low, high) = x.split_at_mut(y.len());
    sub_limb(high, chain::<true>(low, Operands::OutAnd(y)).into())
}

/// `x` = `y` − `x`, for equal lengths.
#[inline]
#[must_use]
pub fn sub_from(x: &mut [u64], y: &[u64]) -> bool {
    chain::<true>(x, Operands::AndOut(y))
}

/// `out` = |`a` − `b`|, with the lengths of [`sub`]. Returns whether `a` < `b`.
#[inline]
#[must_use]
pub fn abs_diff(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (a_low, a_high) = a.split_at(b.len());
    let negative = a_high.iter().all(|&limb| limb == 0) && a_low.iter().rev().lt(b.iter().rev());
    let (larger, smaller) = std::hint::select_unpredictable(negative, (b, a_low), (a_low, b));
    let (low, high) = copy_excess(out, a, b.len());
    let borrow = chain::<true>(low, Operands::Both(larger, smaller));
    let _ = sub_limb(high, borrow.into());
    negative
}

/// `x` += `limb`. It stops as soon as the carry does.
#[inline]
#[must_use]
pub fn add_limb(x: &mut [u64], limb: u64) -> bool {
    ripple(x, limb, u64::overflowing_add)
}

/// `x` −= `limb`. It stops as soon as the borrow does.
#[inline]
#[must_use]
pub fn sub_limb(x: &mut [u64], limb: u64) -> bool {
    ripple(x, limb, u64::overflowing_sub)
}

#[inline(always)]
fn ripple(x: &mut [u64], mut carry: u64, step: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    for limb in x {
        let overflow;
        (*limb, overflow) = step(*limb, carry);
        if !overflow {
            return false;
        }
        carry = 1;
    }
    carry != 0
}

/// `x` = −`x` in two's complement. It borrows unless `x` is 0.
#[inline]
#[must_use]
pub fn negate(x: &mut [u64]) -> bool {
    x.iter_mut().for_each(|limb| *limb = !*limb);
    !add_limb(x, 1)
}
