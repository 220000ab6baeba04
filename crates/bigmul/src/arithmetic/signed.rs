//! The arithmetic of [`Integer`]s with chosen settings. Each method works out a sign, and leaves the
//! magnitude to its namesake for [`Natural`], whose errors it returns.

use num_bigint::Sign;

use crate::number::{Integer, Natural};
use crate::{Error, Multiplier};

impl Multiplier {
    /// Returns `a`·`b`.
    ///
    /// # Errors
    /// Those of [`Multiplier::mul_natural`].
    ///
    /// ```
    /// use bigmul::{Integer, Multiplier};
    /// let (multiplier, a, b) = (Multiplier::new(), Integer::from(-7), Integer::from(2));
    /// assert_eq!(multiplier.mul_integer(&a, &b)?, Integer::from(-14));
    /// assert_eq!(multiplier.div_rem_integer(&a, &b)?, ((-3).into(), (-1).into()));
    /// assert_eq!(multiplier.div_mod_floor_integer(&a, &b)?, ((-4).into(), 1.into()));
    /// assert_eq!(multiplier.to_radix_integer(&multiplier.pow_integer(&a, 3)?, 16)?, "-157");
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn mul_integer(&self, a: &Integer, b: &Integer) -> Result<Integer, Error> {
        let magnitude = self.mul_natural(a.magnitude(), b.magnitude())?;
        Ok(Integer::from_biguint(a.sign() * b.sign(), magnitude))
    }

    /// Returns the quotient rounded towards zero, and a remainder with the sign of `a`, as `/` and `%` do.
    ///
    /// # Errors
    /// Those of [`Multiplier::div_rem_natural`].
    #[inline]
    pub fn div_rem_integer(&self, a: &Integer, b: &Integer) -> Result<(Integer, Integer), Error> {
        let (quotient, remainder) = self.div_rem_natural(a.magnitude(), b.magnitude())?;
        Ok((
            Integer::from_biguint(a.sign() * b.sign(), quotient),
            Integer::from_biguint(a.sign(), remainder),
        ))
    }

    /// Returns the quotient rounded down, and a remainder with the sign of `b`, as Python's `divmod` does.
    ///
    /// # Errors
    /// Those of [`Multiplier::div_rem_natural`].
    pub fn div_mod_floor_integer(
        &self,
        a: &Integer,
        b: &Integer,
    ) -> Result<(Integer, Integer), Error> {
        let (mut quotient, mut remainder) = self.div_rem_natural(a.magnitude(), b.magnitude())?;
        if a.sign() != b.sign() && remainder != Natural::ZERO {
            quotient.add_limbs(&[1])?;
            remainder.sub_from_limbs(b.magnitude().limbs())?;
        }
        Ok((
            Integer::from_biguint(a.sign() * b.sign(), quotient),
            Integer::from_biguint(b.sign(), remainder),
        ))
    }

    /// Returns `base` to the power `exponent`; 0⁰ is 1.
    ///
    /// # Errors
    /// Those of [`Multiplier::pow_natural`].
    pub fn pow_integer(&self, base: &Integer, exponent: u64) -> Result<Integer, Error> {
        let sign = if exponent.is_multiple_of(2) { Sign::Plus } else { base.sign() };
        Ok(Integer::from_biguint(sign, self.pow_natural(base.magnitude(), exponent)?))
    }

    /// Returns the digits of `a` in a radix from 2 to 36, in lower case, after a `-` if it is negative.
    ///
    /// # Errors
    /// Those of [`Multiplier::to_radix_natural`].
    pub fn to_radix_integer(&self, a: &Integer, radix: u32) -> Result<String, Error> {
        with_sign(a.sign(), self.to_radix_natural(a.magnitude(), radix)?)
    }

    /// Returns the integer with these digits in a radix from 2 to 36, after at most one `+` or `-`.
    ///
    /// # Errors
    /// Those of [`Multiplier::from_radix_natural`].
    pub fn from_radix_integer(&self, text: &str, radix: u32) -> Result<Integer, Error> {
        let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
        Ok(Integer::from_biguint(sign, self.parse(text, &['+', '-'], radix, Natural::copied)?))
    }
}

/// Puts a `-` before the `digits` of a negative number.
pub(crate) fn with_sign(sign: Sign, mut digits: String) -> Result<String, Error> {
    if sign == Sign::Minus {
        let refusal = modring::Error::OutOfMemory { bytes: digits.len() + 1 };
        digits.try_reserve_exact(1).map_err(|_| refusal)?;
        digits.insert(0, '-');
    }
    Ok(digits)
}
