//! The arithmetic operators of [`Integer`], which work out a sign and leave the rest to [`Natural`].

use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use num_bigint::Sign;

use super::forward::{binary, owned_forms, primitive_forms};
use super::natural_operators::{difference, subtract_from, sum};
use crate::Error;
use crate::error::or_panic;
use crate::number::{Integer, Natural};

/// Returns `a` plus the integer with this `sign` and `magnitude`.
#[inline]
pub(super) fn signed_sum(a: &Integer, sign: Sign, magnitude: &Natural) -> Result<Integer, Error> {
    let (own_sign, own) = (a.sign(), a.magnitude());
    Ok(if own_sign != -sign {
        Integer::from_biguint(if own.is_empty() { sign } else { own_sign }, sum(own, magnitude)?)
    } else if own >= magnitude {
        Integer::from_biguint(own_sign, difference(own, magnitude)?)
    } else {
        Integer::from_biguint(sign, difference(magnitude, own)?)
    })
}

impl Integer {
    /// Adds the integer with this `sign` and `magnitude`.
    #[inline]
    fn add_signed(&mut self, sign: Sign, magnitude: &Natural) {
        let own_sign = self.sign();
        self.edit(|own| {
            if own_sign != -sign {
                *own += magnitude;
                if own_sign == Sign::NoSign { sign } else { own_sign }
            } else if *own >= *magnitude {
                *own -= magnitude;
                own_sign
            } else {
                subtract_from(own, magnitude);
                sign
            }
        });
    }

    /// Returns the number of limbs in the magnitude.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.magnitude().len()
    }
}

impl AddAssign<&Self> for Integer {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        self.add_signed(other.sign(), other.magnitude());
    }
}

impl SubAssign<&Self> for Integer {
    #[inline]
    fn sub_assign(&mut self, other: &Self) {
        self.add_signed(-other.sign(), other.magnitude());
    }
}

/// Implements an operator that acts on the magnitudes alone, with a rule for the sign of its result.
macro_rules! on_magnitudes {
    ($($op:ident::$method:ident, $assign:ident::$assign_method:ident, $sign:expr;)*) => {$(
        impl $assign<&Self> for Integer {
            #[inline]
            fn $assign_method(&mut self, other: &Self) {
                let sign = $sign(self.sign(), other.sign());
                self.edit(|own| {
                    own.$assign_method(other.magnitude());
                    sign
                });
            }
        }

        binary! { $op::$method -> Integer: |a: &Integer, b: &Integer| {
            Integer::from_biguint($sign(a.sign(), b.sign()), a.magnitude().$method(b.magnitude()))
        }; }
    )*};
}

on_magnitudes! {
    Mul::mul, MulAssign::mul_assign, Sign::mul;
    Div::div, DivAssign::div_assign, Sign::mul;
    Rem::rem, RemAssign::rem_assign, |dividend, _| dividend;
}

binary! { Add::add -> Integer:
    |a: &Integer, b: &Integer| or_panic(signed_sum(a, b.sign(), b.magnitude()));
}
binary! { Sub::sub -> Integer:
    |a: &Integer, b: &Integer| or_panic(signed_sum(a, -b.sign(), b.magnitude()));
    |a: &Integer, b: Integer| -(b - a);
}
binary! { Div::div -> Integer: |a: &Integer, b: Integer| a / &b; }
binary! { Rem::rem -> Integer: |a: &Integer, b: Integer| a % &b; }

owned_forms!(commutative Integer, Add::add, AddAssign::add_assign);
owned_forms!(Integer, Sub::sub, SubAssign::sub_assign);
owned_forms!(commutative Integer, Mul::mul, MulAssign::mul_assign);
owned_forms!(Integer, Div::div, DivAssign::div_assign);
owned_forms!(Integer, Rem::rem, RemAssign::rem_assign);
primitive_forms!(Integer: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl Neg for Integer {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        let (sign, magnitude) = self.into_parts();
        Self::from_biguint(-sign, magnitude)
    }
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        -self.clone()
    }
}
