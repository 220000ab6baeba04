//! Sums and differences of natural numbers, and their products with one limb.

use modring::internal::append;
use modring::limbs;

use super::natural::{Natural, push_top};
use crate::Error;
use crate::product::{Sign, no_carry};

impl Natural {
    /// Returns `a` + `b`.
    #[inline(always)]
    pub(crate) fn sum_of(a: &[u64], b: &[u64]) -> Result<Self, Error> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        Self::appended(
            long.len() + 1,
            #[inline(always)]
            |out| {
                let carry = append::sum::<false>(out, long, short);
                push_top(out, carry.into());
            },
        )
    }

    /// Returns `a` − `b`, where `b` is no larger and no longer.
    #[inline(always)]
    pub(crate) fn difference_of(a: &[u64], b: &[u64]) -> Result<Self, Error> {
        Self::appended(
            a.len(),
            #[inline(always)]
            |out| no_carry(append::sum::<true>(out, a, b)),
        )
    }

    /// Returns `a`·`factor`.
    #[inline(always)]
    pub(crate) fn multiple_of(a: &[u64], factor: u64) -> Result<Self, Error> {
        Self::appended(
            a.len() + 1,
            #[inline(always)]
            |out| {
                let carry = append::multiple(out, a, factor);
                push_top(out, carry);
            },
        )
    }

    /// Adds `term`.
    #[inline]
    pub(crate) fn add_limbs(&mut self, term: &[u64]) -> Result<(), Error> {
        self.edit(term.len(), |own| limbs::add_assign(own, term).into())
    }

    /// Subtracts `term`, which is no larger and no longer.
    #[inline]
    pub(crate) fn sub_limbs(&mut self, term: &[u64]) {
        let outcome = self.edit(0, |own| {
            no_carry(limbs::sub_assign(own, term));
            0
        });
        outcome.expect("a number that shrinks takes no memory");
    }

    /// Sets the number to `minuend` less itself, where `minuend` is no smaller and no shorter.
    #[inline]
    pub(crate) fn sub_from_limbs(&mut self, minuend: &[u64]) -> Result<(), Error> {
        self.edit(minuend.len(), |own| {
            no_carry(limbs::sub_from(&mut own[..minuend.len()], minuend));
            0
        })
    }

    /// Multiplies by `factor`.
    #[inline]
    pub(crate) fn mul_limb(&mut self, factor: u64) -> Result<(), Error> {
        self.edit(0, |own| limbs::mul_limb(own, factor, 0))
    }

    /// Returns the sum with `term`.
    pub(crate) fn plus(mut self, term: impl AsRef<[u64]>) -> Result<Self, Error> {
        self.add_limbs(term.as_ref()).map(|()| self)
    }

    /// Returns the difference with `term`, which is no larger and no longer.
    pub(crate) fn minus(mut self, term: impl AsRef<[u64]>) -> Self {
        self.sub_limbs(term.as_ref());
        self
    }

    /// Returns the product with `factor`.
    #[inline]
    pub(crate) fn times(mut self, factor: u64) -> Result<Self, Error> {
        self.mul_limb(factor).map(|()| self)
    }

    /// Adds ± `term`·`factor`. The sum must not be negative.
    pub(crate) fn add_multiple(
        &mut self,
        sign: Sign,
        term: &Self,
        factor: u64,
    ) -> Result<(), Error> {
        let term = term.limbs();
        self.edit(term.len(), |own| {
            let (low, high) = own.split_at_mut(term.len());
            if sign == Sign::Minus {
                no_carry(limbs::sub_limb(high, limbs::sub_mul_limb(low, term, factor)));
                return 0;
            }
            let carry = limbs::add_mul_limb(low, term, factor);
            if high.is_empty() { carry } else { limbs::add_limb(high, carry).into() }
        })
    }
}
