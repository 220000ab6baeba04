//! An integer, which is a sign and a natural number.

use std::cmp::Ordering;

use num_bigint::Sign;

use super::natural::Natural;
use crate::Error;

/// An integer of any size, with the methods, operators and traits of num-bigint's `BigInt`.
///
/// It is a [`Sign`] and a [`Natural`], whose page describes its memory and its panics. `/` and `%` round
/// towards zero, as on Rust's own integers. The bitwise operators and `>>` act as on two's complement.
///
/// ```
/// use bigmul::Integer;
/// let a: Integer = "-123456789012345678901234567890".parse()?;
/// assert_eq!(&a * &a / &a - 10u8, "-123456789012345678901234567900".parse::<Integer>()?);
/// assert_eq!(format!("{:+#x}", !Integer::from(255)), "-0x100");
/// # Ok::<(), bigmul::Error>(())
/// ```
#[derive(PartialEq, Eq, Hash)]
pub struct Integer {
    /// This is `NoSign` exactly when the magnitude is 0.
    sign: Sign,
    magnitude: Natural,
}

impl Integer {
    /// The number 0.
    pub const ZERO: Self = Self { sign: Sign::NoSign, magnitude: Natural::ZERO };
    /// The number 1.
    pub const ONE: Self = Self { sign: Sign::Plus, magnitude: Natural::ONE };
    /// The number −1.
    pub const NEG_ONE: Self = Self { sign: Sign::Minus, magnitude: Natural::ONE };

    /// Makes an integer in a constant. Elsewhere `From` is more general.
    pub const fn new_const(value: i32) -> Self {
        let sign = match value {
            ..0 => Sign::Minus,
            0 => Sign::NoSign,
            1.. => Sign::Plus,
        };
        Self { sign, magnitude: Natural::small(value.unsigned_abs() as u128) }
    }

    /// Makes an integer of a sign and a magnitude. It is 0 if either says so.
    #[inline(always)]
    pub fn from_biguint(sign: Sign, magnitude: Natural) -> Self {
        match sign {
            Sign::NoSign => Self::ZERO,
            _ => Self { sign: if magnitude.is_empty() { Sign::NoSign } else { sign }, magnitude },
        }
    }

    /// Returns the sign, which is `NoSign` for 0.
    #[inline]
    pub fn sign(&self) -> Sign {
        self.sign
    }

    /// Returns the absolute value.
    #[inline]
    pub fn magnitude(&self) -> &Natural {
        &self.magnitude
    }

    /// Splits the integer into its sign and its absolute value.
    #[inline]
    pub fn into_parts(self) -> (Sign, Natural) {
        (self.sign, self.magnitude)
    }

    /// Tells whether the integer is below 0.
    #[inline]
    pub(crate) fn is_minus(&self) -> bool {
        self.sign == Sign::Minus
    }

    /// Lends the magnitude to `change`, which returns the new sign. That sign counts only if the new
    /// magnitude is not 0, and must then not be `NoSign`.
    #[inline(always)]
    pub(crate) fn edit(&mut self, change: impl FnOnce(&mut Natural) -> Sign) {
        let sign = change(&mut self.magnitude);
        self.sign = if self.magnitude.is_empty() { Sign::NoSign } else { sign };
    }
}

impl Integer {
    /// Returns the sum with the integer that has this `sign` and `magnitude`.
    #[inline]
    pub(crate) fn sum_with(&self, sign: Sign, magnitude: &Natural) -> Result<Self, Error> {
        let (own, other) = (self.magnitude.limbs(), magnitude.limbs());
        if self.sign != -sign {
            let sign = if own.is_empty() { sign } else { self.sign };
            return Ok(Self::from_biguint(sign, Natural::sum_of(own, other)?));
        }
        let (sign, larger, smaller) =
            if self.magnitude >= *magnitude { (self.sign, own, other) } else { (sign, other, own) };
        Ok(Self::from_biguint(sign, Natural::difference_of(larger, smaller)?))
    }
}

impl Natural {
    /// Takes the number as the magnitude of an integer with `own_sign`, and adds the integer with this `sign`
    /// and `magnitude`. The new `own_sign` counts only if the sum is not 0.
    #[inline]
    pub(crate) fn add_with_signs(
        &mut self,
        own_sign: &mut Sign,
        sign: Sign,
        magnitude: &Self,
    ) -> Result<(), Error> {
        if *own_sign != -sign {
            *own_sign = if self.is_empty() { sign } else { *own_sign };
            self.add_limbs(magnitude.limbs())
        } else if *self >= *magnitude {
            self.sub_limbs(magnitude.limbs());
            Ok(())
        } else {
            *own_sign = sign;
            self.sub_from_limbs(magnitude.limbs())
        }
    }
}

impl Default for Integer {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Clone for Integer {
    #[inline]
    fn clone(&self) -> Self {
        Self { sign: self.sign, magnitude: self.magnitude.clone() }
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.magnitude.clone_from(&source.magnitude);
        self.sign = source.sign;
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.sign.cmp(&other.sign).then_with(|| {
            let order = self.magnitude.cmp(&other.magnitude);
            if self.is_minus() { order.reverse() } else { order }
        })
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
