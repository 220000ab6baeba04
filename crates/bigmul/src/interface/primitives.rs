//! Conversions among the two types and the primitive integers.

use num_bigint::Sign;
use num_traits::{FromPrimitive, ToPrimitive};

use super::floats;
use crate::number::{Integer, Natural};

/// A number lies outside the range of the type to which it was converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the number is out of range for the type")]
pub struct TryFromBigIntError<T>(T);

impl<T> TryFromBigIntError<T> {
    /// Returns the number, if the conversion was given one to own.
    pub fn into_original(self) -> T {
        self.0
    }
}

/// A value that may be converted to a [`Natural`], under the name that num-bigint uses.
pub trait ToBigUint {
    /// Returns the value, with any fraction dropped, unless that is negative or not finite.
    fn to_biguint(&self) -> Option<Natural>;
}

/// A value that may be converted to an [`Integer`], under the name that num-bigint uses.
pub trait ToBigInt {
    /// Returns the value, with any fraction dropped, unless it is not finite.
    fn to_bigint(&self) -> Option<Integer>;
}

impl Natural {
    /// Makes a number in a constant. Elsewhere `From` is more general.
    pub const fn new_const(value: u32) -> Self {
        Self::small(value as u128)
    }
}

impl Integer {
    /// Returns the magnitude, unless the integer is negative.
    pub fn into_biguint(self) -> Option<Natural> {
        self.try_into().ok()
    }

    /// Returns a copy of the magnitude, unless the integer is negative.
    pub fn to_biguint(&self) -> Option<Natural> {
        self.try_into().ok()
    }
}

impl From<Natural> for Integer {
    #[inline]
    fn from(magnitude: Natural) -> Self {
        Self::from_biguint(Sign::Plus, magnitude)
    }
}

impl TryFrom<Integer> for Natural {
    type Error = TryFromBigIntError<Integer>;

    #[inline]
    fn try_from(number: Integer) -> Result<Self, Self::Error> {
        if number.is_minus() { Err(TryFromBigIntError(number)) } else { Ok(number.into_parts().1) }
    }
}

impl TryFrom<&Integer> for Natural {
    type Error = TryFromBigIntError<()>;

    #[inline]
    fn try_from(number: &Integer) -> Result<Self, Self::Error> {
        if number.is_minus() { Err(TryFromBigIntError(())) } else { Ok(number.magnitude().clone()) }
    }
}

macro_rules! from_unsigned {
    ($($primitive:ident)*) => {$(
        impl From<$primitive> for Natural {
            #[inline]
            fn from(value: $primitive) -> Self {
                Self::small(value as u128)
            }
        }

        impl From<$primitive> for Integer {
            #[inline]
            fn from(value: $primitive) -> Self {
                Natural::from(value).into()
            }
        }
    )*};
}

from_unsigned!(bool u8 u16 u32 u64 u128 usize);

macro_rules! from_signed {
    ($($primitive:ident)*) => {$(
        impl From<$primitive> for Integer {
            #[inline]
            fn from(value: $primitive) -> Self {
                let sign = if value < 0 { Sign::Minus } else { Sign::Plus };
                Self::from_biguint(sign, value.unsigned_abs().into())
            }
        }

        impl TryFrom<$primitive> for Natural {
            type Error = TryFromBigIntError<()>;

            #[inline]
            fn try_from(value: $primitive) -> Result<Self, Self::Error> {
                u128::try_from(value).map(Self::small).map_err(|_| TryFromBigIntError(()))
            }
        }
    )*};
}

from_signed!(i8 i16 i32 i64 i128 isize);

/// Returns the number with this sign and magnitude as a primitive, if it is in range.
#[inline]
fn narrowed<T: TryFrom<u128> + TryFrom<i128>>(is_minus: bool, magnitude: &Natural) -> Option<T> {
    let magnitude = magnitude.as_small()?;
    if is_minus {
        0i128.checked_sub_unsigned(magnitude)?.try_into().ok()
    } else {
        magnitude.try_into().ok()
    }
}

/// Implements the conversions that may fail, given how to take a type apart and how to make it of an `Integer`.
macro_rules! fallible {
    ($type:ident, $parts:expr, $narrow:expr, $to_big:ident::$method:ident) => {
        fallible!($type, $parts, $to_big::$method: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

        impl ToPrimitive for $type {
            #[inline]
            fn to_i64(&self) -> Option<i64> {
                self.try_into().ok()
            }

            #[inline]
            fn to_i128(&self) -> Option<i128> {
                self.try_into().ok()
            }

            #[inline]
            fn to_u64(&self) -> Option<u64> {
                self.try_into().ok()
            }

            #[inline]
            fn to_u128(&self) -> Option<u128> {
                self.try_into().ok()
            }

            /// Rounds to the nearest, with ties to even. Too large a number gives an infinity.
            fn to_f32(&self) -> Option<f32> {
                let (is_minus, magnitude) = $parts(self);
                Some(floats::to_f32(magnitude) * if is_minus { -1.0 } else { 1.0 })
            }

            /// Rounds to the nearest, with ties to even. Too large a number gives an infinity.
            fn to_f64(&self) -> Option<f64> {
                let (is_minus, magnitude) = $parts(self);
                Some(floats::to_f64(magnitude) * if is_minus { -1.0 } else { 1.0 })
            }
        }

        impl FromPrimitive for $type {
            #[inline]
            fn from_i64(value: i64) -> Option<Self> {
                $narrow(Integer::from(value))
            }

            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                $narrow(Integer::from(value))
            }

            #[inline]
            fn from_u64(value: u64) -> Option<Self> {
                Some(value.into())
            }

            #[inline]
            fn from_u128(value: u128) -> Option<Self> {
                Some(value.into())
            }

            fn from_f64(value: f64) -> Option<Self> {
                floats::truncated(value).and_then($narrow)
            }
        }

        impl $to_big for f32 {
            fn $method(&self) -> Option<$type> {
                $type::from_f32(*self)
            }
        }

        impl $to_big for f64 {
            fn $method(&self) -> Option<$type> {
                $type::from_f64(*self)
            }
        }

        impl $to_big for Natural {
            fn $method(&self) -> Option<$type> {
                $narrow(Integer::from(self.clone()))
            }
        }

        impl $to_big for Integer {
            fn $method(&self) -> Option<$type> {
                $narrow(self.clone())
            }
        }
    };
    ($type:ident, $parts:expr, $to_big:ident::$method:ident: $($primitive:ident)*) => {$(
        impl TryFrom<&$type> for $primitive {
            type Error = TryFromBigIntError<()>;

            #[inline]
            fn try_from(number: &$type) -> Result<Self, Self::Error> {
                let (is_minus, magnitude) = $parts(number);
                narrowed(is_minus, magnitude).ok_or(TryFromBigIntError(()))
            }
        }

        impl TryFrom<$type> for $primitive {
            type Error = TryFromBigIntError<$type>;

            #[inline]
            fn try_from(number: $type) -> Result<Self, Self::Error> {
                Self::try_from(&number).map_err(|_| TryFromBigIntError(number))
            }
        }

        impl $to_big for $primitive {
            #[inline]
            fn $method(&self) -> Option<$type> {
                Integer::from(*self).try_into().ok()
            }
        }
    )*};
}

/// Returns whether a natural number is negative, which it never is, and its magnitude.
#[inline]
fn natural_parts(number: &Natural) -> (bool, &Natural) {
    (false, number)
}

/// Returns whether an integer is negative, and its magnitude.
#[inline]
fn integer_parts(number: &Integer) -> (bool, &Natural) {
    (number.is_minus(), number.magnitude())
}

fallible!(Natural, natural_parts, Integer::into_biguint, ToBigUint::to_biguint);
fallible!(Integer, integer_parts, Some, ToBigInt::to_bigint);
