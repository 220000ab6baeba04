//! Quotients and remainders of natural numbers, each with only the work that it needs.

use modring::{Modulus, limbs};

use super::by_limb;
use crate::number::Natural;
use crate::{Error, Multiplier};

/// Prepares a divisor of one limb.
#[inline]
fn word(divisor: u64) -> Modulus<u64> {
    Modulus::new(divisor).expect("the top limb is not zero")
}

/// Replaces `number` by its quotient, and returns the remainder.
fn divide_by_limb(number: &mut Natural, divisor: u64) -> Result<u64, Error> {
    let mut remainder = 0;
    number.edit(0, |own| {
        remainder = by_limb::divide(own, &word(divisor));
        0
    })?;
    Ok(remainder)
}

impl Multiplier {
    /// Returns the quotient and the remainder of `a` by `b`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or those of [`Multiplier::try_mul`].
    #[inline]
    pub fn div_rem_natural(
        &self,
        a: impl AsRef<[u64]>,
        b: impl AsRef<[u64]>,
    ) -> Result<(Natural, Natural), Error> {
        self.quotient_and_remainder(limbs::trim(a.as_ref()), limbs::trim(b.as_ref()))
    }

    fn quotient_and_remainder(&self, a: &[u64], b: &[u64]) -> Result<(Natural, Natural), Error> {
        match *b {
            _ if a.len() < b.len() => Ok((Natural::ZERO, Natural::copied(a)?)),
            [divisor] => {
                let mut quotient = Natural::copied(a)?;
                let remainder = divide_by_limb(&mut quotient, divisor)?;
                Ok((quotient, Natural::small(remainder.into())))
            }
            _ => self.divided(a, b, |[q, r]| Ok((Natural::copied(q)?, Natural::copied(r)?))),
        }
    }

    /// Returns the quotient of `a` by `b`, neither of which has a leading zero.
    pub(crate) fn quotient(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        match *b {
            _ if a.len() < b.len() => Ok(Natural::ZERO),
            [_] => Ok(self.quotient_and_remainder(a, b)?.0),
            _ => match self.short_quotient(a, b)? {
                Some(quotient) => Ok(quotient),
                None => self.divided(a, b, |[quotient, _]| Natural::copied(quotient)),
            },
        }
    }

    /// Returns the remainder of `a` by `b`, neither of which has a leading zero.
    pub(crate) fn remainder(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        match *b {
            _ if a.len() < b.len() => Natural::copied(a),
            [divisor] => Ok(Natural::small(by_limb::remainder(a, &word(divisor)).into())),
            _ => self.divided(a, b, |[_, remainder]| Natural::copied(remainder)),
        }
    }

    /// Replaces `number` by its quotient by `b`, which has no leading zero.
    pub(crate) fn div_assign(&self, number: &mut Natural, b: &[u64]) -> Result<(), Error> {
        match *b {
            _ if number.len() < b.len() => number.assign(&[]),
            [divisor] => divide_by_limb(number, divisor).map(drop),
            _ => match self.short_quotient(number.limbs(), b)? {
                Some(quotient) => {
                    *number = quotient;
                    Ok(())
                }
                None => self.replace_by_result(number, b, 0),
            },
        }
    }

    /// Replaces `number` by its remainder by `b`, which has no leading zero.
    pub(crate) fn rem_assign(&self, number: &mut Natural, b: &[u64]) -> Result<(), Error> {
        match *b {
            _ if number.len() < b.len() => Ok(()),
            [divisor] => number.assign(&[by_limb::remainder(number.limbs(), &word(divisor))]),
            _ => self.replace_by_result(number, b, 1),
        }
    }

    /// Finds a quotient that is much shorter than its divisor from the leading limbs, if they decide it.
    ///
    /// Drop the same low limbs from both operands, and let what is left give q and r. The true quotient is
    /// at most q. The dropped limbs take less than q from r, so it is q if r is at least that. With two
    /// more limbs in the divisor than in q, this fails only for a nearly exact division.
    #[inline]
    fn short_quotient(&self, a: &[u64], b: &[u64]) -> Result<Option<Natural>, Error> {
        let kept = a.len() + 3 - b.len();
        if b.len() < kept + kept / 2 {
            return Ok(None);
        }
        let dropped = b.len() - kept;
        self.divided(&a[dropped..], &b[dropped..], |[q, r]| {
            limbs::cmp(r, q).is_ge().then(|| Natural::copied(q)).transpose()
        })
    }

    /// Hands `finish` the quotient and the remainder of `a` by `b`.
    #[inline]
    fn divided<R>(
        &self,
        a: &[u64],
        b: &[u64],
        finish: impl FnOnce([&[u64]; 2]) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.with_division(a.len(), b.iter().copied(), |division| {
            finish(division.run(None, a.iter().copied())?)
        })
    }

    /// Replaces `number` by its quotient if `which` is 0, or by its remainder if it is 1.
    fn replace_by_result(
        &self,
        number: &mut Natural,
        b: &[u64],
        which: usize,
    ) -> Result<(), Error> {
        self.with_division(number.len(), b.iter().copied(), |division| {
            let results = division.run(None, number.limbs().iter().copied())?;
            number.assign(results[which])
        })
    }
}
