//! Shoup's product by a constant w: with w′ = ⌊w·2^BITS/m⌋, ⌊x·w′/2^BITS⌋ is ⌊x·w/m⌋ or one less.

use std::hint::select_unpredictable as select;

use crate::{Modulus, Word};

/// A constant factor, prepared for many products modulo one modulus.
///
/// ```
/// let by_seven = modring::Shoup::new(7, &modring::Modulus::new(10u32)?);
/// assert_eq!(by_seven.mul(3), 1);
/// # Ok::<(), modring::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shoup<W> {
    factor: W,
    quotient: W,
    modulus: W,
}

impl<W: Word> Shoup<W> {
    /// Prepares `factor`, which may be any word.
    #[inline]
    pub fn new(factor: W, modulus: &Modulus<W>) -> Self {
        let factor = modulus.reduce(factor.widen());
        let quotient = W::truncate(modulus.div_rem(factor, 0).0 >> (64 - W::BITS));
        Self { factor, quotient, modulus: modulus.get() }
    }

    /// ⌊factor·2^BITS / modulus⌋.
    #[inline]
    pub fn quotient(&self) -> W {
        self.quotient
    }

    /// The canonical product with any word `x`.
    #[inline]
    pub fn mul(&self, x: W) -> W {
        let wide = |word: W| u128::from(word.widen());
        let quotient = (wide(x) * wide(self.quotient)) >> W::BITS;
        let remainder = wide(x) * wide(self.factor) - quotient * wide(self.modulus);
        let (less, borrow) = remainder.overflowing_sub(wide(self.modulus));
        W::truncate(select(borrow, remainder as u64, less as u64))
    }
}
