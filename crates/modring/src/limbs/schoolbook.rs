//! The schoolbook product, m·n limb products.
//!
//! One operand is cut into strips of at most eight limbs. A square sums the products below the
//! diagonal, doubles them, and adds the diagonal. With AVX-512 all but the smallest go to [`radix52`].

use super::by_limb::mul_limb;
use super::portable::{Portable, mul_add};
use super::radix52;
use super::strips::{Rows, STRIP, strip, triangle};
use crate::Backend;

/// Equal lengths up to this have a kernel each, with constant bounds.
const FIXED: usize = 2 * STRIP;

/// The general kernel, then the fixed one for each length, which is given as the widths of two strips.
macro_rules! by_length {
    ($general:ident, $kernel:ident) => {
        by_length!($general, $kernel: 1 0, 2 0, 3 0, 4 0, 5 0, 6 0, 7 0, 8 0, 5 4, 5 5, 6 5, 6 6, 7 6, 7 7, 8 7, 8 8)
    };
    ($general:ident, $kernel:ident: $($first:literal $second:literal),*) => {
        [$general, $($kernel::<$first, $second, R>),*]
    };
}

/// Calls `$kernel::<N, …>` with N = `$width`, from 1 to 8.
macro_rules! by_width {
    ($width:expr, $kernel:ident::<$flag:literal> $arguments:tt) => {
        match $width {
            1 => $kernel::<1, $flag, _> $arguments,
            2 => $kernel::<2, $flag, _> $arguments,
            3 => $kernel::<3, $flag, _> $arguments,
            4 => $kernel::<4, $flag, _> $arguments,
            5 => $kernel::<5, $flag, _> $arguments,
            6 => $kernel::<6, $flag, _> $arguments,
            7 => $kernel::<7, $flag, _> $arguments,
            _ => $kernel::<8, $flag, _> $arguments,
        }
    };
}
pub(super) use by_width;

/// `out` = `a` · `b` by the schoolbook method.
///
/// # Panics
/// Unless `out.len() == a.len() + b.len()`.
#[inline(always)]
pub fn mul(backend: Backend, out: &mut [u64], a: &[u64], b: &[u64]) {
    if radix52::pays(backend, a.len(), b.len(), false) {
        return radix52::mul::<false>(backend, out, a, b);
    }
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    if let Some(adx) = super::x86_64::Adx::new(backend) {
        return ADX_KERNELS.mul(adx, out, a, b);
    }
    let _ = backend;
    PORTABLE_KERNELS.mul(Portable, out, a, b);
}

/// `out` = `a`² by the schoolbook method, with half the limb products of [`mul`].
///
/// # Panics
/// Unless `out.len() == 2 * a.len()`.
#[inline(always)]
pub fn sqr(backend: Backend, out: &mut [u64], a: &[u64]) {
    if radix52::pays(backend, a.len(), a.len(), true) {
        return radix52::mul::<true>(backend, out, a, a);
    }
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    if let Some(adx) = super::x86_64::Adx::new(backend) {
        return ADX_KERNELS.sqr(adx, out, a);
    }
    let _ = backend;
    PORTABLE_KERNELS.sqr(Portable, out, a);
}

/// Sets `out` to `a`·`b`, or to `a`² without `b`, if the lengths are equal and so short that choosing a kernel
/// would take as long as running it. Returns whether it did.
///
/// If `out` is not as long as both operands together, it panics or declines.
#[inline(always)]
pub fn mul_if_tiny(out: &mut [u64], a: &[u64], b: Option<&[u64]>) -> bool {
    let other = b.unwrap_or(a);
    if a.len() != other.len() || a.len() > STRIP {
        return false;
    }
    if a.len() <= 2 {
        match (out, a, other) {
            ([low, high], [a], [b]) => (*low, *high) = mul_add(*a, *b, 0, 0),
            (out @ [_, _, _, _], &[a0, a1], &[b0, b1]) => {
                let (first, carry) = mul_add(a0, b0, 0, 0);
                let (second, third) = mul_add(a1, b0, 0, carry);
                let (second, carry) = mul_add(a0, b1, second, 0);
                let (third, fourth) = mul_add(a1, b1, third, carry);
                out.copy_from_slice(&[first, second, third, fourth]);
            }
            _ => return false,
        }
        return true;
    }
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    if let Some(adx) = Backend::detected().and_then(super::x86_64::Adx::new) {
        match b {
            Some(b) => ADX_KERNELS.mul(adx, out, a, b),
            None => ADX_KERNELS.sqr(adx, out, a),
        }
        return true;
    }
    false
}

/// The kernel for any lengths, and then one for each fixed length. Each checks its lengths, so that
/// a call is one indexed jump.
struct Kernels<R> {
    mul: [MulKernel<R>; FIXED + 1],
    sqr: [SqrKernel<R>; FIXED + 1],
}

type MulKernel<R> = fn(R, &mut [u64], &[u64], &[u64]);
type SqrKernel<R> = fn(R, &mut [u64], &[u64]);

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
static ADX_KERNELS: Kernels<super::x86_64::Adx> = Kernels::new();
static PORTABLE_KERNELS: Kernels<Portable> = Kernels::new();

impl<R: Rows> Kernels<R> {
    const fn new() -> Self {
        Self { mul: by_length!(mul_strips, mul_fixed), sqr: by_length!(sqr_strips, sqr_fixed) }
    }

    #[inline(always)]
    fn mul(&self, rows: R, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.mul.get(a.len()).unwrap_or(&self.mul[0])(rows, out, a, b);
    }

    #[inline(always)]
    fn sqr(&self, rows: R, out: &mut [u64], a: &[u64]) {
        self.sqr.get(a.len()).unwrap_or(&self.sqr[0])(rows, out, a);
    }
}

fn mul_fixed<const M: usize, const N: usize, R: Rows>(
    rows: R,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
) {
    if a.len() != M + N || b.len() != M + N || out.len() != 2 * (M + N) {
        return mul_strips(rows, out, a, b);
    }
    strip::<M, false, R>(rows, out, a, b);
    if N > 0 {
        strip::<N, true, R>(rows, &mut out[M..], &a[M..], b);
    }
}

fn sqr_fixed<const M: usize, const N: usize, R: Rows>(rows: R, out: &mut [u64], a: &[u64]) {
    if a.len() != M + N || out.len() != 2 * (M + N) {
        return sqr_strips(rows, out, a);
    }
    if matches!(M + N, 3 | 4) {
        rows.short_triangle::<M>(out, a);
    } else {
        triangle::<M, false, R>(rows, out, a);
    }
    if N > 0 {
        triangle::<N, true, R>(rows, &mut out[2 * M..], &a[M..]);
    }
    rows.double_and_add_fixed::<M, N>(out, a);
}

/// Strips of nearly equal width: a narrow one would cost almost as much a row as a wide one.
#[inline(always)]
pub(super) fn next_width(left: usize) -> usize {
    match left {
        0..=STRIP => left,
        9..=16 => left.div_ceil(2),
        17..=20 => 6,
        _ => STRIP,
    }
}

#[inline(never)]
fn mul_strips<R: Rows>(rows: R, out: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(out.len() == a.len() + b.len(), "the output must have a.len() + b.len() limbs");
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.is_empty() {
        return out.fill(0);
    }
    // A strip of one limb would spend half its time ending rows.
    if let (&[factor], Some((top, low))) = (short, out.split_last_mut()) {
        low.copy_from_slice(long);
        return *top = mul_limb(low, factor, 0);
    }
    let mut done = next_width(short.len());
    by_width!(done, looped_strip::<false>(rows, out, short, long));
    while done < short.len() {
        let width = next_width(short.len() - done);
        by_width!(width, looped_strip::<true>(rows, &mut out[done..], &short[done..], long));
        done += width;
    }
}

#[inline(never)]
fn looped_strip<const N: usize, const ADD: bool, R: Rows>(
    rows: R,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
) {
    strip::<N, ADD, R>(rows, out, a, b);
}

#[inline(never)]
fn sqr_strips<R: Rows>(rows: R, out: &mut [u64], a: &[u64]) {
    assert!(out.len() == 2 * a.len(), "the output must have 2 * a.len() limbs");
    if a.is_empty() {
        return;
    }
    looped_triangle::<STRIP, false, R>(rows, out, a);
    for done in (STRIP..a.len()).step_by(STRIP) {
        by_width!(a.len() - done, looped_triangle::<true>(rows, &mut out[2 * done..], &a[done..]));
    }
    rows.double_and_add_squares(out, a);
}

#[inline(never)]
fn looped_triangle<const N: usize, const ADD: bool, R: Rows>(rows: R, out: &mut [u64], a: &[u64]) {
    triangle::<N, ADD, R>(rows, out, a);
}
