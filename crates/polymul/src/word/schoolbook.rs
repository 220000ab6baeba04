//! The schoolbook product in integers, with a single reduction for each coefficient.
//!
//! Sums of two or three words are reduced by a division that wants the modulus shifted up to fill its
//! word. So the sums are shifted as well, mostly by shifting one operand as it is read.

use modring::{Modulus, Word, limbs};

/// `out` = the coefficients of `a`·`b` from `start` on, all of which exist.
#[inline]
pub(super) fn mul<W: Word>(modulus: &Modulus<W>, out: &mut [W], a: &[W], b: &[W], start: usize) {
    let (modulus, terms) = (&modulus.widen(), a.len().min(b.len()) as u64);
    let most = modulus.get() - 1;
    // With terms·m < 2⁶⁴, the high word of a sum is below the modulus.
    match most.checked_mul(terms).map(|partial| partial.checked_mul(most)) {
        Some(Some(_)) => mul_with::<W, u64>(modulus, out, a, b, start),
        Some(None) => mul_with::<W, u128>(modulus, out, a, b, start),
        None if W::BITS == 64 => mul_with::<W, [u64; 3]>(modulus, out, a, b, start),
        None => unreachable!("a schoolbook product of more than 2^32 terms"),
    }
}

/// A sum of products, in as many words as it needs.
trait Sum: Copy + Default {
    const SHIFTED: bool = true;

    fn add_product(self, a: u64, b: u64) -> Self;
    fn reduce(self, modulus: &Modulus<u64>) -> u64;

    /// Σ aᵢ·bₙ₋₁₋ᵢ, shifted up.
    #[inline(always)]
    fn dot<W: Word>(a: &[W], b: &[W], shift: u32) -> Self {
        let terms = a.iter().zip(b.iter().rev());
        terms.fold(Self::default(), |sum, (x, y)| sum.add_product(x.widen() << shift, y.widen()))
    }
}

impl Sum for u64 {
    const SHIFTED: bool = false;

    #[inline(always)]
    fn add_product(self, a: u64, b: u64) -> Self {
        self + a * b
    }

    #[inline(always)]
    fn reduce(self, modulus: &Modulus<u64>) -> u64 {
        modulus.reduce(self)
    }
}

impl Sum for u128 {
    #[inline(always)]
    fn add_product(self, a: u64, b: u64) -> Self {
        self + u128::from(a) * u128::from(b)
    }

    #[inline(always)]
    fn reduce(self, modulus: &Modulus<u64>) -> u64 {
        modulus.div_rem_raised((self >> 64) as u64, self as u64).1
    }
}

impl Sum for [u64; 3] {
    #[inline(always)]
    fn add_product(self, a: u64, b: u64) -> Self {
        limbs::add_product(self, a, b)
    }

    #[inline(always)]
    fn dot<W: Word>(a: &[W], b: &[W], shift: u32) -> Self {
        let [low, middle, high] =
            limbs::dot_reversed(bytemuck::cast_slice(a), bytemuck::cast_slice(b));
        let raised = |upper: u64, lower: u64| {
            (((u128::from(upper) << 64 | u128::from(lower)) << (shift % 64)) >> 64) as u64
        };
        [low << shift, raised(middle, low), raised(high, middle)]
    }

    #[inline(always)]
    fn reduce(self, modulus: &Modulus<u64>) -> u64 {
        modulus.div_rem_raised(modulus.div_rem_raised(self[2], self[1]).1, self[0]).1
    }
}

#[inline(always)]
fn shift<S: Sum>(modulus: &Modulus<u64>) -> u32 {
    if S::SHIFTED { modulus.get().leading_zeros() } else { 0 }
}

#[inline(always)]
fn mul_with<W: Word, S: Sum>(
    modulus: &Modulus<u64>,
    out: &mut [W],
    a: &[W],
    b: &[W],
    start: usize,
) {
    match if a.len() == b.len() && out.len() + 1 == 2 * a.len() { a.len() } else { 0 } {
        2 => unrolled::<2, W, S>(modulus, out, a, b),
        3 => unrolled::<3, W, S>(modulus, out, a, b),
        4 => unrolled::<4, W, S>(modulus, out, a, b),
        5 => unrolled::<5, W, S>(modulus, out, a, b),
        6 => unrolled::<6, W, S>(modulus, out, a, b),
        7 => unrolled::<7, W, S>(modulus, out, a, b),
        8 => unrolled::<8, W, S>(modulus, out, a, b),
        _ => looped::<W, S>(modulus, out, a, b, start),
    }
}

#[inline(never)]
fn looped<W: Word, S: Sum>(modulus: &Modulus<u64>, out: &mut [W], a: &[W], b: &[W], start: usize) {
    let (modulus, shift) = (*modulus, shift::<S>(modulus));
    for (coefficient, k) in out.iter_mut().zip(start..) {
        let (first, last) = (k.saturating_sub(b.len() - 1), k.min(a.len() - 1));
        let sum = S::dot(&a[first..last + 1], &b[k - last..k - first + 1], shift);
        *coefficient = W::truncate(sum.reduce(&modulus) >> shift);
    }
}

/// The whole product of N ≤ 8 coefficients by N, with constant bounds on every loop.
#[inline(never)]
fn unrolled<const N: usize, W: Word, S: Sum>(
    modulus: &Modulus<u64>,
    out: &mut [W],
    a: &[W],
    b: &[W],
) {
    let (modulus, shift) = (*modulus, shift::<S>(modulus));
    let (out, a, b) = (&mut out[..2 * N - 1], &a[..N], &b[..N]);
    macro_rules! coefficients {
        ($($k:literal)*) => {$(
            if $k < 2 * N - 1 {
                let mut sum = S::default();
                for i in ($k + 1usize).saturating_sub(N)..N.min($k + 1) {
                    sum = sum.add_product(a[i].widen() << shift, b[$k - i].widen());
                }
                out[$k] = W::truncate(sum.reduce(&modulus) >> shift);
            }
        )*};
    }
    coefficients!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14);
}
