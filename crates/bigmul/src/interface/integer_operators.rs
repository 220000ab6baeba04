//! The arithmetic operators of [`Integer`], which work out a sign and leave the rest to [`Natural`].

use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use num_bigint::Sign;

use super::forward::{binary, owned_forms, primitive_forms};
use super::natural_operators::change_out_of_line;
use crate::error::or_panic;
use crate::number::{Integer, Natural};

/// Returns `a` plus the integer with this `sign` and `magnitude`, if all three lie inline.
#[inline(always)]
pub(super) fn small_sum(a: &Integer, sign: Sign, magnitude: &Natural) -> Option<Integer> {
    let (own, other) = (a.magnitude().as_small()?, magnitude.as_small()?);
    let sum = if a.sign() == -sign { own.abs_diff(other) } else { own.checked_add(other)? };
    Some(Integer::from_biguint(if own >= other { a.sign() } else { sign }, Natural::small(sum)))
}

impl Integer {
    /// Returns the sum with the integer that has this `sign` and `magnitude`.
    #[inline(always)]
    fn plus_signed(&self, sign: Sign, magnitude: &Natural) -> Self {
        #[inline(never)]
        fn long(a: &Integer, sign: Sign, magnitude: &Natural) -> Integer {
            or_panic(a.sum_with(sign, magnitude))
        }
        small_sum(self, sign, magnitude).unwrap_or_else(
            #[inline(always)]
            || {
                let (sign, sum) = long(self, sign, magnitude).into_parts();
                Self::from_biguint(sign, sum.detached())
            },
        )
    }

    /// Adds the integer with this `sign` and `magnitude`.
    #[inline(always)]
    fn add_signed(&mut self, sign: Sign, magnitude: &Natural) {
        if let Some(sum) = small_sum(self, sign, magnitude) {
            return *self = sum;
        }
        let own_sign = self.sign();
        self.edit(
            #[inline(always)]
            |own| {
                let mut new_sign = own_sign;
                change_out_of_line(own, |own| own.add_with_signs(&mut new_sign, sign, magnitude));
                new_sign
            },
        );
    }

    /// Returns the lowest limb of the magnitude.
    #[inline(always)]
    pub(super) fn low_limb(&self) -> u64 {
        self.magnitude().low_limb()
    }

    /// Returns the number of limbs in the magnitude.
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.magnitude().len()
    }
}

impl AddAssign<&Self> for Integer {
    #[inline(always)]
    fn add_assign(&mut self, other: &Self) {
        self.add_signed(other.sign(), other.magnitude());
    }
}

impl SubAssign<&Self> for Integer {
    #[inline(always)]
    fn sub_assign(&mut self, other: &Self) {
        self.add_signed(-other.sign(), other.magnitude());
    }
}

/// Implements an operator that acts on the magnitudes alone, with a rule for the sign of its result.
macro_rules! on_magnitudes {
    ($($op:ident::$method:ident, $assign:ident::$assign_method:ident, $sign:expr;)*) => {$(
        impl $assign<&Self> for Integer {
            #[inline(always)]
            fn $assign_method(&mut self, other: &Self) {
                let sign = $sign(self.sign(), other.sign());
                self.edit(#[inline(always)] |own| {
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

binary! { Add::add -> Integer: |a: &Integer, b: &Integer| a.plus_signed(b.sign(), b.magnitude()); }
binary! { Sub::sub -> Integer:
    |a: &Integer, b: &Integer| a.plus_signed(-b.sign(), b.magnitude());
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

    #[inline(always)]
    fn neg(self) -> Self {
        let (sign, magnitude) = self.into_parts();
        Self::from_biguint(-sign, magnitude)
    }
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline(always)]
    fn neg(self) -> Integer {
        -self.clone()
    }
}
