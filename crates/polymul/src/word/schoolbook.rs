//! The schoolbook product in integers, one coefficient at a time, each with a single reduction.

use modring::{Backend, Modulus, Word};

/// `out` = the coefficients of `a`·`b` from `start` on, all of which exist.
#[inline]
pub(super) fn mul<W: Word>(
    backend: Backend,
    modulus: &Modulus<W>,
    out: &mut [W],
    [a, b]: [&[W]; 2],
    start: usize,
) {
    let (modulus, terms) = (modulus.widen(), a.len().min(b.len()));
    let sum_bits = 2 * (u64::BITS - (modulus.get() - 1).leading_zeros())
        + (usize::BITS - (terms - 1).leading_zeros());
    backend.with_wide_products(
        #[inline(always)]
        move || match sum_bits {
            ..=64 => by_diagonals::<W, u64>(modulus, out, a, b, start),
            129.. if W::BITS == 64 => by_diagonals::<W, (u128, u64)>(modulus, out, a, b, start),
            _ => by_diagonals::<W, u128>(modulus, out, a, b, start),
        },
    );
}

/// A sum of products, in as many words as it needs.
trait Sum: Copy + Default {
    fn add_product(self, a: u64, b: u64) -> Self;
    fn reduce(self, modulus: &Modulus<u64>) -> u64;
}

impl Sum for u64 {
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
        modulus.div_rem(modulus.reduce((self >> 64) as u64), self as u64).1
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
    fn reduce(self, modulus: &Modulus<u64>) -> u64 {
        modulus.div_rem(modulus.div_rem(self.1, (self.0 >> 64) as u64).1, self.0 as u64).1
    }
}

/// Two coefficients at a time share their loads and their loop, and their reductions overlap.
#[inline(always)]
fn by_diagonals<W: Word, S: Sum>(
    modulus: Modulus<u64>,
    out: &mut [W],
    a: &[W],
    b: &[W],
    start: usize,
) {
    for (pair, k) in out.chunks_mut(2).zip((start..).step_by(2)) {
        // Coefficient k takes a[i]·b[k − i], and the next takes a[i] times the b before.
        let (first, last) = (k.saturating_sub(b.len() - 1), k.min(a.len() - 1));
        let (mut even, mut odd) = (S::default(), S::default());
        let mut previous = b.get(k + 1 - first).map_or(0, |y| y.widen());
        for (x, y) in a[first..last + 1].iter().zip(b[k - last..k - first + 1].iter().rev()) {
            (even, odd) =
                (even.add_product(x.widen(), y.widen()), odd.add_product(x.widen(), previous));
            previous = y.widen();
        }
        pair[0] = W::truncate(even.reduce(&modulus));
        if let Some(second) = pair.get_mut(1) {
            let odd = odd.add_product(a.get(last + 1).map_or(0, |x| x.widen()), previous);
            *second = W::truncate(odd.reduce(&modulus));
        }
    }
}
