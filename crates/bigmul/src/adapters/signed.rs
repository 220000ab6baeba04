//! Division, powers and text for [`BigInt`]. Products are [`mul_bigint`](crate::mul_bigint).
//!
//! Each function has the errors and panics of its namesake at the crate root. Its method on
//! [`Multiplier`] has `_bigint` after the name.
//!
//! ```
//! use bigmul::signed;
//! let (a, b) = (signed::from_decimal("-7")?, 2.into());
//! assert_eq!(signed::div_rem(&a, &b)?, ((-3).into(), (-1).into()));
//! assert_eq!(signed::div_mod_floor(&a, &b)?, ((-4).into(), 1.into()));
//! assert_eq!(signed::to_decimal(&signed::pow(&a, 3)?), "-343");
//! assert_eq!(signed::to_radix(&signed::from_radix("-FF", 16)?, 8)?, "-377");
//! # Ok::<(), bigmul::Error>(())
//! ```

use num_bigint::{BigInt, Sign};

use crate::arithmetic::signed::with_sign;
use crate::error::or_panic;
use crate::product::bigint::{from_limbs, len, require};
use crate::{Error, Multiplier};

/// Each has the errors of the method for `BigUint`.
impl Multiplier {
    /// [`signed::div_rem`](div_rem) with these settings.
    pub fn div_rem_bigint(&self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Error> {
        let (quotient, remainder) = self.div_rem(a.magnitude(), b.magnitude())?;
        Ok((
            BigInt::from_biguint(a.sign() * b.sign(), quotient),
            BigInt::from_biguint(a.sign(), remainder),
        ))
    }

    /// [`signed::div_mod_floor`](div_mod_floor) with these settings.
    pub fn div_mod_floor_bigint(&self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Error> {
        let (quotient, remainder) = self.div_rem_bigint(a, b)?;
        if remainder.sign() != -b.sign() {
            return Ok((quotient, remainder));
        }
        // Either may grow, and then doubles its room.
        require(16 * (len(quotient.magnitude()) + len(b.magnitude())))?;
        Ok((quotient - 1, remainder + b))
    }

    /// [`signed::pow`](pow) with these settings.
    pub fn pow_bigint(&self, base: &BigInt, exponent: u64) -> Result<BigInt, Error> {
        let sign = if exponent.is_multiple_of(2) { Sign::Plus } else { base.sign() };
        Ok(BigInt::from_biguint(sign, self.pow(base.magnitude(), exponent)?))
    }

    /// [`signed::to_decimal`](to_decimal) with these settings.
    pub fn to_decimal_bigint(&self, a: &BigInt) -> Result<String, Error> {
        self.to_radix_bigint(a, 10)
    }

    /// [`signed::to_radix`](to_radix) with these settings.
    pub fn to_radix_bigint(&self, a: &BigInt, radix: u32) -> Result<String, Error> {
        with_sign(a.sign(), self.to_radix(a.magnitude(), radix)?)
    }

    /// [`signed::from_decimal`](from_decimal) with these settings.
    pub fn from_decimal_bigint(&self, text: &str) -> Result<BigInt, Error> {
        self.from_radix_bigint(text, 10)
    }

    /// [`signed::from_radix`](from_radix) with these settings.
    pub fn from_radix_bigint(&self, text: &str, radix: u32) -> Result<BigInt, Error> {
        let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
        Ok(BigInt::from_biguint(sign, self.parse(text, &['+', '-'], radix, from_limbs)?))
    }
}

/// The quotient rounded towards zero, and a remainder with the sign of `a`: Rust's `/` and `%`.
pub fn div_rem(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Error> {
    Multiplier::DEFAULT.div_rem_bigint(a, b)
}

/// The quotient rounded down, and a remainder with the sign of `b`: Python's `divmod`.
pub fn div_mod_floor(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Error> {
    Multiplier::DEFAULT.div_mod_floor_bigint(a, b)
}

/// `base` to the power `exponent`; 0⁰ is 1.
pub fn pow(base: &BigInt, exponent: u64) -> Result<BigInt, Error> {
    Multiplier::DEFAULT.pow_bigint(base, exponent)
}

/// The decimal digits of `a`, after a `-` if it is negative.
pub fn to_decimal(a: &BigInt) -> String {
    or_panic(Multiplier::DEFAULT.to_decimal_bigint(a))
}

/// The same in a radix from 2 to 36, in lower case.
pub fn to_radix(a: &BigInt, radix: u32) -> Result<String, Error> {
    Multiplier::DEFAULT.to_radix_bigint(a, radix)
}

/// The number with these decimal digits, after at most one `+` or `-`.
pub fn from_decimal(text: &str) -> Result<BigInt, Error> {
    Multiplier::DEFAULT.from_decimal_bigint(text)
}

/// The same in a radix from 2 to 36, in either case.
pub fn from_radix(text: &str, radix: u32) -> Result<BigInt, Error> {
    Multiplier::DEFAULT.from_radix_bigint(text, radix)
}
