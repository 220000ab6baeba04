//! The schoolbook product in integers, one coefficient at a time, each with a single reduction.

use modring::{Modulus, Word};

/// `out` = the coefficients of `a`·`b` from `start` on, all of which exist.
#[inline]
pub(super) fn mul<W: Word>(modulus: &Modulus<W>, out: &mut [W], a: &[W], b: &[W], start: usize) {
    let (modulus, terms) = (modulus.widen(), a.len().min(b.len()));
    let sum_bits = 2 * (u64::BITS - (modulus.get() - 1).leading_zeros())
        + (usize::BITS - terms.leading_zeros());
    match sum_bits {
        ..=64 => by_diagonals::<W, u64>(&modulus, out, a, b, start),
        65..=128 => by_diagonals::<W, u128>(&modulus, out, a, b, start),
        _ => by_diagonals::<W, (u128, u64)>(&modulus, out, a, b, start),
    }
}

/// A sum of products, in as many words as it needs.
trait Sum: Copy + Default {
    fn add_product(self, a: u64, b: u64) -> Self;
    fn double(self) -> Self;
    fn reduce(self, modulus: &Modulus<u64>) -> u64;
}

impl Sum for u64 {
    #[inline(always)]
    fn add_product(self, a: u64, b: u64) -> Self {
        self + a * b
    }

    #[inline(always)]
    fn double(self) -> Self {
        2 * self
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
    fn double(self) -> Self {
        2 * self
    }

    #[inline(always)]
    fn reduce(self, modulus: &Modulus<u64>) -> u64 {
        modulus.reduce_wide(self)
    }
}

/// Two low words and a high one, which stays below the modulus.
impl Sum for (u128, u64) {
    #[inline(always)]
    fn add_product(self, a: u64, b: u64) -> Self {
        let (low, carry) = self.0.overflowing_add(u128::from(a) * u128::from(b));
        (low, self.1 + u64::from(carry))
    }

    #[inline(always)]
    fn double(self) -> Self {
        (self.0 << 1, self.1 << 1 | (self.0 >> 127) as u64)
    }

    #[inline(always)]
    fn reduce(self, modulus: &Modulus<u64>) -> u64 {
        modulus.div_rem(modulus.div_rem(self.1, (self.0 >> 64) as u64).1, self.0 as u64).1
    }
}

fn by_diagonals<W: Word, S: Sum>(
    modulus: &Modulus<u64>,
    out: &mut [W],
    a: &[W],
    b: &[W],
    start: usize,
) {
    let dot = |a: &[W], b: &[W]| {
        a.iter()
            .zip(b.iter().rev())
            .fold(S::default(), |sum, (x, y)| sum.add_product(x.widen(), y.widen()))
    };
    let square = std::ptr::eq(a, b);
    for (coefficient, k) in out.iter_mut().zip(start..) {
        let (first, last) = (k.saturating_sub(b.len() - 1), k.min(a.len() - 1));
        let (a, b) = (&a[first..last + 1], &b[k - last..k - first + 1]);
        let sum = if square {
            let doubled = dot(&a[..a.len() / 2], &a[a.len().div_ceil(2)..]).double();
            let middle = if a.len() % 2 == 1 { a[a.len() / 2].widen() } else { 0 };
            doubled.add_product(middle, middle)
        } else {
            dot(a, b)
        };
        *coefficient = W::truncate(sum.reduce(modulus));
    }
}
