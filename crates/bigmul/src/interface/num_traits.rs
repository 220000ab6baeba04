//! The traits of num-traits and num-integer, through which generic code takes the two types.

use num_bigint::Sign;
use num_integer::{ExtendedGcd, Roots};
use num_traits::bounds::LowerBounded;
use num_traits::{
    CheckedAdd, CheckedDiv, CheckedEuclid, CheckedMul, CheckedSub, ConstOne, ConstZero, Euclid,
    FromBytes, One, Pow, Signed, ToBytes, Unsigned, Zero,
};

use super::forward::binary;
use super::natural_operators::in_u128;
use crate::Multiplier;
use crate::error::or_panic;
use crate::number::{Integer, Natural};

/// Implements traits of one method each, by an expression on its two operands.
macro_rules! checked {
    ($type:ident: $($checked:ident::$method:ident = $body:expr;)*) => {$(
        impl $checked for $type {
            #[inline]
            fn $method(&self, other: &Self) -> Option<Self> {
                $body(self, other)
            }
        }
    )*};
}

checked! { Natural:
    CheckedAdd::checked_add = |a: &Self, b: &Self| {
        in_u128(a, b, u128::checked_add).or_else(|| Self::sum_of(a.limbs(), b.limbs()).ok())
    };
    CheckedSub::checked_sub = |a: &Self, b: &Self| {
        let long = || (a >= b).then(|| Self::difference_of(a.limbs(), b.limbs()))?.ok();
        in_u128(a, b, u128::checked_sub).or_else(long)
    };
    CheckedMul::checked_mul = |a, b| Multiplier::DEFAULT.mul_natural(a, b).ok();
    CheckedDiv::checked_div = |a: &Self, b: &Self| {
        let long = || Multiplier::DEFAULT.quotient(a.limbs(), b.limbs()).ok();
        in_u128(a, b, u128::checked_div).or_else(long)
    };
}

checked! { Integer:
    CheckedAdd::checked_add = Integer::checked_add;
    CheckedSub::checked_sub = Integer::checked_sub;
    CheckedMul::checked_mul = Integer::checked_mul;
    CheckedDiv::checked_div = Integer::checked_div;
}

/// Implements the traits that read the same for both types, given their conversions from and to bytes.
macro_rules! common {
    ($type:ident, from $from_le:ident $from_be:ident, to $to_le:ident $to_be:ident) => {
        impl Zero for $type {
            #[inline]
            fn zero() -> Self {
                Self::ZERO
            }

            #[inline]
            fn is_zero(&self) -> bool {
                self.len() == 0
            }
        }

        impl One for $type {
            #[inline]
            fn one() -> Self {
                Self::ONE
            }
        }

        impl ConstZero for $type {
            const ZERO: Self = Self::ZERO;
        }

        impl ConstOne for $type {
            const ONE: Self = Self::ONE;
        }

        impl Roots for $type {
            fn nth_root(&self, n: u32) -> Self {
                Self::nth_root(self, n)
            }
        }

        impl CheckedEuclid for $type {
            fn checked_div_euclid(&self, other: &Self) -> Option<Self> {
                (!other.is_zero()).then(|| self.div_euclid(other))
            }

            fn checked_rem_euclid(&self, other: &Self) -> Option<Self> {
                (!other.is_zero()).then(|| self.rem_euclid(other))
            }

            fn checked_div_rem_euclid(&self, other: &Self) -> Option<(Self, Self)> {
                (!other.is_zero()).then(|| self.div_rem_euclid(other))
            }
        }

        impl FromBytes for $type {
            type Bytes = [u8];

            fn from_le_bytes(bytes: &[u8]) -> Self {
                Self::$from_le(bytes)
            }

            fn from_be_bytes(bytes: &[u8]) -> Self {
                Self::$from_be(bytes)
            }
        }

        impl ToBytes for $type {
            type Bytes = Vec<u8>;

            fn to_le_bytes(&self) -> Vec<u8> {
                self.$to_le()
            }

            fn to_be_bytes(&self) -> Vec<u8> {
                self.$to_be()
            }
        }

        powers!($type: u8 u16 u32 u64 u128 usize);
        binary! { Pow::pow -> $type:
            |base: $type, exponent: Natural| base.power(&exponent);
            |base: $type, exponent: &Natural| base.power(exponent);
            |base: &$type, exponent: Natural| base.power(&exponent);
            |base: &$type, exponent: &Natural| base.power(exponent);
        }
    };
}

macro_rules! powers {
    ($type:ident: $($primitive:ident)*) => {$(
        binary! { Pow::pow -> $type:
            |base: $type, exponent: $primitive| base.power(&exponent.into());
            |base: $type, exponent: &$primitive| base.power(&(*exponent).into());
            |base: &$type, exponent: $primitive| base.power(&exponent.into());
            |base: &$type, exponent: &$primitive| base.power(&(*exponent).into());
        }
    )*};
}

common!(Natural, from from_bytes_le from_bytes_be, to to_bytes_le to_bytes_be);
common!(Integer, from from_signed_bytes_le from_signed_bytes_be, to to_signed_bytes_le to_signed_bytes_be);

/// The methods of num-integer's `Integer` that read the same for both types.
macro_rules! divisibility {
    () => {
        fn gcd(&self, other: &Self) -> Self {
            Self::gcd(self, other)
        }

        fn lcm(&self, other: &Self) -> Self {
            Self::lcm(self, other)
        }

        fn is_multiple_of(&self, other: &Self) -> bool {
            if other.is_zero() { self.is_zero() } else { (self % other).is_zero() }
        }

        #[inline]
        fn is_even(&self) -> bool {
            self.low_limb() & 1 == 0
        }

        #[inline]
        fn is_odd(&self) -> bool {
            self.low_limb() & 1 == 1
        }

        fn inc(&mut self) {
            *self += 1u8;
        }

        fn dec(&mut self) {
            *self -= 1u8;
        }
    };
}

impl num_integer::Integer for Natural {
    divisibility!();

    #[inline]
    fn div_floor(&self, other: &Self) -> Self {
        self / other
    }

    #[inline]
    fn mod_floor(&self, other: &Self) -> Self {
        self % other
    }

    #[inline]
    fn div_rem(&self, other: &Self) -> (Self, Self) {
        or_panic(Multiplier::DEFAULT.div_rem_natural(self, other))
    }

    #[inline]
    fn div_mod_floor(&self, other: &Self) -> (Self, Self) {
        self.div_rem(other)
    }
}

impl num_integer::Integer for Integer {
    divisibility!();

    fn div_floor(&self, other: &Self) -> Self {
        if self.is_minus() == other.is_minus() { self / other } else { self.div_mod_floor(other).0 }
    }

    fn mod_floor(&self, other: &Self) -> Self {
        other.residue(self.is_minus(), self.magnitude() % other.magnitude())
    }

    #[inline]
    fn div_rem(&self, other: &Self) -> (Self, Self) {
        or_panic(Multiplier::DEFAULT.div_rem_integer(self, other))
    }

    fn div_mod_floor(&self, other: &Self) -> (Self, Self) {
        or_panic(Multiplier::DEFAULT.div_mod_floor_integer(self, other))
    }

    /// The cofactors are those of Euclid's algorithm, which are the least.
    fn extended_gcd(&self, other: &Self) -> ExtendedGcd<Self> {
        let found = Multiplier::DEFAULT.extended_gcd_natural(self.magnitude(), other.magnitude());
        let (gcd, x, y) = or_panic(found);
        // For two zeros any cofactors would do, and Euclid's algorithm leaves 1 and 0.
        let x = if gcd.is_zero() { Self::ONE } else { x };
        let signed = |cofactor: Self, of: &Self| if of.is_minus() { -cofactor } else { cofactor };
        ExtendedGcd { gcd: gcd.into(), x: signed(x, self), y: signed(y, other) }
    }
}

impl Euclid for Natural {
    fn div_euclid(&self, other: &Self) -> Self {
        self / other
    }

    fn rem_euclid(&self, other: &Self) -> Self {
        self % other
    }

    fn div_rem_euclid(&self, other: &Self) -> (Self, Self) {
        or_panic(Multiplier::DEFAULT.div_rem_natural(self, other))
    }
}

impl Euclid for Integer {
    fn div_euclid(&self, other: &Self) -> Self {
        if self.is_minus() { self.div_rem_euclid(other).0 } else { self / other }
    }

    fn rem_euclid(&self, other: &Self) -> Self {
        let remainder = self % other;
        if remainder.is_minus() {
            (other.magnitude() - remainder.into_parts().1).into()
        } else {
            remainder
        }
    }

    fn div_rem_euclid(&self, other: &Self) -> (Self, Self) {
        let (quotient, remainder) = num_integer::Integer::div_rem(self, other);
        match (remainder.sign(), other.sign()) {
            (Sign::Minus, Sign::Minus) => (quotient + 1u8, remainder - other),
            (Sign::Minus, _) => (quotient - 1u8, remainder + other),
            _ => (quotient, remainder),
        }
    }
}

impl Unsigned for Natural {}

impl LowerBounded for Natural {
    fn min_value() -> Self {
        Self::ZERO
    }
}

impl Signed for Integer {
    #[inline]
    fn abs(&self) -> Self {
        self.magnitude().clone().into()
    }

    fn abs_sub(&self, other: &Self) -> Self {
        if self <= other { Self::ZERO } else { self - other }
    }

    #[inline]
    fn signum(&self) -> Self {
        Self::from_biguint(self.sign(), Natural::ONE)
    }

    #[inline]
    fn is_positive(&self) -> bool {
        self.sign() == Sign::Plus
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.is_minus()
    }
}
