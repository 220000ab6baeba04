//! The schoolbook product, m·n limb products.
//!
//! One operand is cut into strips of at most eight limbs. A strip's partial sum lives in a window of
//! registers, which slides up by one limb for each limb of the other operand, so memory is touched
//! once a row and not once a product. A square sums the products below the diagonal, doubles them,
//! and adds the diagonal.

use super::portable::Portable;
use crate::Backend;

const STRIP: usize = 8;

/// The two carry chains that a back end supplies.
pub(super) trait Rows: Copy {
    /// Adds `a[..N]`·`factor` + `addend` to `window[..N]`, and shifts out the lowest limb.
    fn row<const N: usize>(self, window: &mut [u64; 8], a: &[u64], factor: u64, addend: u64)
    -> u64;

    /// The same as [`Rows::row`] on a zero window and addend.
    #[inline(always)]
    fn first_row<const N: usize>(self, window: &mut [u64; 8], a: &[u64], factor: u64) -> u64 {
        self.row::<N>(window, a, factor, 0)
    }

    /// `out` = 2·`out` + Σ aᵢ²·2^(128i), where `out` is twice as long as `a`.
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]);
}

/// `out` = `a` · `b` by the schoolbook method.
///
/// # Panics
/// Unless `out.len() == a.len() + b.len()`.
#[inline]
pub fn mul(backend: Backend, out: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(out.len() == a.len() + b.len(), "the output must have a.len() + b.len() limbs");
    #[cfg(target_arch = "x86_64")]
    if let Some(adx) = super::x86_64::Adx::new(backend) {
        return mul_with(adx, out, a, b);
    }
    let _ = backend;
    mul_with(Portable, out, a, b);
}

/// `out` = `a`² by the schoolbook method, with half the limb products of [`mul`].
///
/// # Panics
/// Unless `out.len() == 2 * a.len()`.
#[inline]
pub fn sqr(backend: Backend, out: &mut [u64], a: &[u64]) {
    assert!(out.len() == 2 * a.len(), "the output must have 2 * a.len() limbs");
    #[cfg(target_arch = "x86_64")]
    if let Some(adx) = super::x86_64::Adx::new(backend) {
        return sqr_with(adx, out, a);
    }
    let _ = backend;
    sqr_with(Portable, out, a);
}

/// Calls `$kernel::<N, …>` with N = `$width`, from 1 to 8.
macro_rules! by_width {
    ($width:expr, $kernel:ident $(::<$flag:literal>)? ($($argument:expr),*)) => {
        match $width {
            1 => $kernel::<1, $($flag,)? _>($($argument),*),
            2 => $kernel::<2, $($flag,)? _>($($argument),*),
            3 => $kernel::<3, $($flag,)? _>($($argument),*),
            4 => $kernel::<4, $($flag,)? _>($($argument),*),
            5 => $kernel::<5, $($flag,)? _>($($argument),*),
            6 => $kernel::<6, $($flag,)? _>($($argument),*),
            7 => $kernel::<7, $($flag,)? _>($($argument),*),
            _ => $kernel::<8, $($flag,)? _>($($argument),*),
        }
    };
}

#[inline(always)]
fn mul_with<R: Rows>(rows: R, out: &mut [u64], a: &[u64], b: &[u64]) {
    match a.len() {
        len @ 1..=STRIP if len == b.len() => by_width!(len, mul_fixed(rows, out, a, b)),
        _ => mul_strips(rows, out, a, b),
    }
}

#[inline(never)]
fn mul_fixed<const N: usize, R: Rows>(rows: R, out: &mut [u64], a: &[u64], b: &[u64]) {
    strip_inline::<N, false, R>(rows, &mut out[..2 * N], a, &b[..N]);
}

/// Strips of nearly equal width: a narrow one would cost almost as much a row as a wide one.
#[inline(always)]
fn next_width(left: usize) -> usize {
    match left {
        0..=STRIP => left,
        9..=16 => left.div_ceil(2),
        17..=20 => 6,
        _ => STRIP,
    }
}

#[inline(never)]
fn mul_strips<R: Rows>(rows: R, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.is_empty() {
        return out.fill(0);
    }
    let mut done = next_width(short.len());
    by_width!(done, strip::<false>(rows, out, short, long));
    while done < short.len() {
        let width = next_width(short.len() - done);
        by_width!(width, strip::<true>(rows, &mut out[done..], &short[done..], long));
        done += width;
    }
}

#[inline(never)]
fn strip<const N: usize, const ADD: bool, R: Rows>(rows: R, out: &mut [u64], a: &[u64], b: &[u64]) {
    strip_inline::<N, ADD, R>(rows, out, a, b);
}

/// `out[..b.len() + N]` = `a[..N]`·`b`, plus `out[..b.len()]` if `ADD`.
#[inline(always)]
fn strip_inline<const N: usize, const ADD: bool, R: Rows>(
    rows: R,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
) {
    let (a, mut window) = (&a[..N], [0; STRIP]);
    let (low, high) = out[..b.len() + N].split_at_mut(b.len());
    if !ADD {
        low[0] = rows.first_row::<N>(&mut window, a, b[0]);
    }
    let skipped = usize::from(!ADD);
    for (limb, &factor) in low[skipped..].iter_mut().zip(&b[skipped..]) {
        *limb = rows.row::<N>(&mut window, a, factor, if ADD { *limb } else { 0 });
    }
    high.copy_from_slice(&window[..N]);
}

#[inline(always)]
fn sqr_with<R: Rows>(rows: R, out: &mut [u64], a: &[u64]) {
    match a.len() {
        len @ 1..=STRIP => by_width!(len, sqr_fixed(rows, out, a)),
        _ => sqr_strips(rows, out, a),
    }
}

#[inline(never)]
fn sqr_fixed<const N: usize, R: Rows>(rows: R, out: &mut [u64], a: &[u64]) {
    let (out, a) = (&mut out[..2 * N], &a[..N]);
    triangle_inline::<N, false, R>(rows, out, a);
    rows.double_and_add_squares(out, a);
}

#[inline(never)]
fn sqr_strips<R: Rows>(rows: R, out: &mut [u64], a: &[u64]) {
    if a.is_empty() {
        return;
    }
    triangle::<STRIP, false, R>(rows, out, a);
    for done in (STRIP..a.len()).step_by(STRIP) {
        by_width!(a.len() - done, triangle::<true>(rows, &mut out[2 * done..], &a[done..]));
    }
    rows.double_and_add_squares(out, a);
}

#[inline(never)]
fn triangle<const N: usize, const ADD: bool, R: Rows>(rows: R, out: &mut [u64], a: &[u64]) {
    triangle_inline::<N, ADD, R>(rows, out, a);
}

/// `out[..a.len() + N]` = Σ aᵢ·aⱼ·2^(64(i+j)) over i < N and i < j, plus `out[..a.len()]` if `ADD`.
#[inline(always)]
fn triangle_inline<const N: usize, const ADD: bool, R: Rows>(rows: R, out: &mut [u64], a: &[u64]) {
    let (strip, mut window) = (&a[..N], [0; STRIP]);
    let (low, high) = out[..a.len() + N].split_at_mut(a.len());
    let addend = |limb: u64| if ADD { limb } else { 0 };
    low[0] = addend(low[0]);
    macro_rules! widening_rows {
        ($($j:literal)*) => {$(
            if $j < N {
                low[$j] = rows.row::<$j>(&mut window, strip, a[$j], addend(low[$j]));
            }
        )*};
    }
    widening_rows!(1 2 3 4 5 6 7);
    for (limb, &factor) in low[N..].iter_mut().zip(&a[N..]) {
        *limb = rows.row::<N>(&mut window, strip, factor, addend(*limb));
    }
    high.copy_from_slice(&window[..N]);
}
