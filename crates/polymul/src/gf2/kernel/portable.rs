//! The kernel on plain words, and a carry-less product made of integer ones.

use super::{Kernel, Quad, reduce};

/// The carry-less product of two words, from 20 integer products.
///
/// Keep every fourth bit of each factor. A column of their integer product then has four bits of
/// room, and its lowest is the carry-less sum. Sixteen terms would overflow, so the top four bits
/// of `a` go apart; their copies never overlap.
#[inline(always)]
pub(in crate::gf2) const fn mul_words(a: u64, b: u64) -> [u64; 2] {
    const COMB: u128 = u128::MAX / 15;
    #[inline(always)]
    const fn comb(word: u64, offset: usize) -> u128 {
        (word & (COMB as u64) << (offset % 4)) as u128
    }
    #[inline(always)]
    const fn part(a: u64, b: u64, offset: usize) -> u128 {
        let (top, rest) = (a & 15 << 60, a & u64::MAX >> 4);
        let columns = (comb(rest, 0) * comb(b, offset))
            ^ (comb(rest, 1) * comb(b, offset + 3))
            ^ (comb(rest, 2) * comb(b, offset + 2))
            ^ (comb(rest, 3) * comb(b, offset + 1));
        (columns & COMB << offset) ^ (top as u128 * comb(b, offset))
    }
    let product = part(a, b, 0) ^ part(a, b, 1) ^ part(a, b, 2) ^ part(a, b, 3);
    [product as u64, (product >> 64) as u64]
}

/// A way to multiply two words; the methods are those of [`Kernel`].
pub(super) trait WordProduct: Copy + Send + Sync {
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    fn mul_words(self, a: u64, b: u64) -> [u64; 2];
}

/// [`mul_words`], which every CPU can run.
#[derive(Clone, Copy)]
pub(super) struct Integer;

impl WordProduct for Integer {
    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(never)]
    fn mul_words(self, a: u64, b: u64) -> [u64; 2] {
        mul_words(a, b)
    }
}

/// The kernel that works a word at a time.
#[derive(Clone, Copy)]
pub(super) struct Wordwise<P>(pub P);

impl<P: WordProduct> Kernel for Wordwise<P> {
    type Vector = Quad;
    type Doubles = super::InTurn;

    const UNROLL: bool = false;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.run(work)
    }

    #[inline(always)]
    fn load(self, quad: &Quad) -> Quad {
        *quad
    }

    #[inline(always)]
    fn store(self, vector: Quad) -> Quad {
        vector
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Quad {
        [word; 4]
    }

    #[inline(always)]
    fn splat_pairs(self, &[a, b, c, d]: &Quad) -> [Quad; 2] {
        [[a, b, a, b], [c, d, c, d]]
    }

    #[inline(always)]
    fn add(self, a: Quad, b: Quad) -> Quad {
        [a[0] ^ b[0], a[1] ^ b[1], a[2] ^ b[2], a[3] ^ b[3]]
    }

    #[inline(always)]
    fn interleave(self, a: Quad, b: Quad) -> [Quad; 2] {
        [[a[0], b[0], a[2], b[2]], [a[1], b[1], a[3], b[3]]]
    }

    #[inline(always)]
    fn shift<const WORDS: usize>(self, below: Quad, vector: Quad) -> Quad {
        std::array::from_fn(|i| if i < WORDS { below[i + 4 - WORDS] } else { vector[i - WORDS] })
    }

    #[inline(always)]
    fn mul<const SELECT: i32>(self, a: Quad, b: Quad) -> Quad {
        let (i, j) = (SELECT as usize & 1, SELECT as usize >> 4);
        bytemuck::cast([self.mul_words(a[i], b[j]), self.mul_words(a[i + 2], b[j + 2])])
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> [u64; 2] {
        self.0.mul_words(a, b)
    }

    #[inline(always)]
    fn reduce(self, low: Quad, high: Quad) -> Quad {
        std::array::from_fn(|i| reduce(low[i], high[i]))
    }
}
