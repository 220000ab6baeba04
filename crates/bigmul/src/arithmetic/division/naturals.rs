//! Quotients and remainders of natural numbers, each with only the work that it needs.

use modring::{Modulus, limbs};

use super::schoolbook::{by_two_limbs, join};
use crate::number::{Natural, as_u128};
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
        remainder = limbs::div_limb(own, &word(divisor));
        0
    })?;
    Ok(remainder)
}

/// Returns the quotient and the remainder of `a`, of two limbs or more, by a `divisor` of exactly two.
#[inline(always)]
fn over_two_limbs(a: &[u64], divisor: u128) -> Result<(Natural, Natural), Error> {
    let mut remainder = 0;
    let quotient = Natural::filled(a.len() - 1, |out| {
        remainder = by_two_limbs(a, divisor, |at, limb| out[at] = limb);
        Ok(())
    })?;
    Ok((quotient, Natural::small(remainder)))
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
        if let (Some(a), Some(b @ 1..)) = (as_u128(a), as_u128(b)) {
            return Ok((Natural::small(a / b), Natural::small(a - a / b * b)));
        }
        match *b {
            _ if a.len() < b.len() => Ok((Natural::ZERO, Natural::copied(a)?)),
            [divisor] => {
                let mut quotient = Natural::copied(a)?;
                let remainder = divide_by_limb(&mut quotient, divisor)?;
                Ok((quotient, Natural::small(remainder.into())))
            }
            [low, high] => over_two_limbs(a, join(high, low)),
            _ if has_short_quotient(a, b) => self.settled(a, b, self.leading_quotient(a, b)?.0),
            _ => self.divided(a, b, |[q, r]| Ok((Natural::copied(q)?, Natural::copied(r)?))),
        }
    }

    /// Returns the quotient of `a` by `b`, neither of which has a leading zero.
    #[inline]
    pub(crate) fn quotient(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        match *b {
            _ if a.len() < b.len() => Ok(Natural::ZERO),
            [divisor] => {
                let mut quotient = Natural::copied(a)?;
                divide_by_limb(&mut quotient, divisor).map(|_| quotient)
            }
            [low, high] => Ok(over_two_limbs(a, join(high, low))?.0),
            _ if has_short_quotient(a, b) => match self.leading_quotient(a, b)? {
                (quotient, true) => Ok(quotient),
                (quotient, false) => Ok(self.settled(a, b, quotient)?.0),
            },
            _ => self.with_division(a.len(), b.iter().copied(), |division| {
                Natural::copied(division.quotient(a)?)
            }),
        }
    }

    /// Returns the remainder of `a` by `b`, neither of which has a leading zero.
    #[inline]
    pub(crate) fn remainder(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        match *b {
            _ if a.len() < b.len() => Natural::copied(a),
            [divisor] => Ok(Natural::small(limbs::rem(a, &word(divisor)).into())),
            [low, high] => Ok(Natural::small(by_two_limbs(a, join(high, low), |_, _| ()))),
            _ if has_short_quotient(a, b) => Ok(self.quotient_and_remainder(a, b)?.1),
            _ => self.divided(a, b, |[_, remainder]| Natural::copied(remainder)),
        }
    }

    /// Replaces `number` by its quotient by `b`, which has no leading zero.
    pub(crate) fn div_assign(&self, number: &mut Natural, b: &[u64]) -> Result<(), Error> {
        match *b {
            [divisor] => divide_by_limb(number, divisor).map(drop),
            _ if needs_window(number.limbs(), b) => {
                self.with_division(number.len(), b.iter().copied(), |division| {
                    Ok(number.assign(division.quotient(number.limbs())?)?)
                })
            }
            _ => self.quotient(number.limbs(), b).map(|quotient| *number = quotient),
        }
    }

    /// Replaces `number` by its remainder by `b`, which has no leading zero.
    pub(crate) fn rem_assign(&self, number: &mut Natural, b: &[u64]) -> Result<(), Error> {
        if needs_window(number.limbs(), b) {
            return self.with_division(number.len(), b.iter().copied(), |division| {
                let [_, remainder] = division.run(None, number.limbs().iter().copied())?;
                Ok(number.assign(remainder)?)
            });
        } else if number.len() >= b.len() {
            *number = self.remainder(number.limbs(), b)?;
        }
        Ok(())
    }

    /// Returns the quotient of the leading limbs, which is the true one or one more, and whether it is sure.
    ///
    /// Drop the same low limbs from both operands, and let what is left give q and r. The true quotient is
    /// at most q. The dropped limbs take less than q from r, so it is q if r is at least that. With two
    /// more limbs in the divisor than in q, this fails only for a nearly exact division.
    fn leading_quotient(&self, a: &[u64], b: &[u64]) -> Result<(Natural, bool), Error> {
        let dropped = b.len() - kept_limbs(a, b);
        self.divided(&a[dropped..], &b[dropped..], |[q, r]| {
            Ok((Natural::copied(q)?, limbs::cmp(r, q).is_ge()))
        })
    }

    /// Returns the quotient and the remainder of `a` by `b`, given a `quotient` that may be one too high.
    fn settled(
        &self,
        a: &[u64],
        b: &[u64],
        mut quotient: Natural,
    ) -> Result<(Natural, Natural), Error> {
        let mut rest = self.mul_natural(b, &quotient)?;
        if limbs::cmp(rest.limbs(), a).is_gt() {
            quotient.sub_limbs(&[1]);
            rest.sub_limbs(b);
        }
        rest.sub_from_limbs(a).map(|()| (quotient, rest))
    }

    /// Hands `finish` the quotient and the remainder of `a` by `b`.
    #[inline(always)]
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
}

/// Returns two more than the limbs of the quotient of `a` by a `b` that is no longer.
#[inline(always)]
fn kept_limbs(a: &[u64], b: &[u64]) -> usize {
    a.len() + 3 - b.len()
}

/// Tells whether the quotient is so short that shifting both operands would be much of the work.
#[inline(always)]
fn has_short_quotient(a: &[u64], b: &[u64]) -> bool {
    b.len() / 4 >= kept_limbs(a, b)
}

/// Tells whether none of the short cuts divides `a` by `b`.
#[inline(always)]
fn needs_window(a: &[u64], b: &[u64]) -> bool {
    (3..=a.len()).contains(&b.len()) && !has_short_quotient(a, b)
}
