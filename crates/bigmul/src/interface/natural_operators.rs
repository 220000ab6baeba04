//! The five arithmetic operators of [`Natural`]. Each first tries its operands as `u128`s, inline.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, RemAssign, Sub, SubAssign};

use super::forward::{binary, owned_forms, primitive_forms};
use crate::error::or_panic;
use crate::number::Natural;
use crate::{Error, Multiplier};

/// Returns what `operation` gives on two numbers that lie inline, if it gives anything.
#[inline(always)]
pub(super) fn in_u128(
    a: &Natural,
    b: &Natural,
    operation: impl FnOnce(u128, u128) -> Option<u128>,
) -> Option<Natural> {
    operation(a.as_small()?, b.as_small()?).map(Natural::small)
}

/// Returns `a` + `b`.
#[inline]
pub(super) fn sum(a: &Natural, b: &Natural) -> Result<Natural, Error> {
    in_u128(a, b, u128::checked_add).map_or_else(|| Natural::sum_of(a.limbs(), b.limbs()), Ok)
}

/// Returns `a` − `b`, where `b` is no larger.
#[inline]
pub(super) fn difference(a: &Natural, b: &Natural) -> Result<Natural, Error> {
    in_u128(a, b, u128::checked_sub)
        .map_or_else(|| Natural::difference_of(a.limbs(), b.limbs()), Ok)
}

/// Returns `a`·`b`.
#[inline]
pub(super) fn product(a: &Natural, b: &Natural) -> Result<Natural, Error> {
    in_u128(a, b, u128::checked_mul).map_or_else(|| Multiplier::DEFAULT.mul_natural(a, b), Ok)
}

/// Returns `a`/`b`, rounded down.
#[inline]
pub(super) fn quotient(a: &Natural, b: &Natural) -> Result<Natural, Error> {
    in_u128(a, b, small_quotient)
        .map_or_else(|| Multiplier::DEFAULT.quotient(a.limbs(), b.limbs()), Ok)
}

/// Returns the quotient and the remainder of `a` by `b`.
#[inline]
pub(super) fn div_rem(a: &Natural, b: &Natural) -> Result<(Natural, Natural), Error> {
    if let (Some(a), Some(b)) = (a.as_small(), b.as_small())
        && let Some(quotient) = small_quotient(a, b)
    {
        return Ok((Natural::small(quotient), Natural::small(a - quotient * b)));
    }
    Multiplier::DEFAULT.div_rem_natural(a, b)
}

/// Divides with one instruction where both operands are single limbs. A `u128` division is a call.
#[inline(always)]
fn small_quotient(a: u128, b: u128) -> Option<u128> {
    if (a | b) >> 64 == 0 {
        (a as u64).checked_div(b as u64).map(u128::from)
    } else {
        a.checked_div(b)
    }
}

#[inline(always)]
fn small_remainder(a: u128, b: u128) -> Option<u128> {
    if (a | b) >> 64 == 0 {
        (a as u64).checked_rem(b as u64).map(u128::from)
    } else {
        a.checked_rem(b)
    }
}

#[inline]
#[track_caller]
fn assert_not_negative(minuend: &Natural, subtrahend: &Natural) {
    assert!(minuend >= subtrahend, "the difference is negative, which a `Natural` cannot be");
}

/// Implements `Natural op= &Natural` by an operation on `u128`s, or failing that by one on limbs.
macro_rules! assigning {
    ($($assign:ident::$method:ident: $small:expr, |$a:ident, $b:ident| $long:expr;)*) => {$(
        impl $assign<&Natural> for Natural {
            #[inline]
            fn $method(&mut self, $b: &Natural) {
                let $a = self;
                match in_u128($a, $b, $small) {
                    Some(result) => *$a = result,
                    None => $long,
                }
            }
        }
    )*};
}

assigning! {
    AddAssign::add_assign: u128::checked_add, |a, b| or_panic(a.add_limbs(b.limbs()));
    SubAssign::sub_assign: u128::checked_sub, |a, b| {
        assert_not_negative(a, b);
        a.sub_limbs(b.limbs());
    };
    MulAssign::mul_assign: u128::checked_mul, |a, b| or_panic(Multiplier::DEFAULT.mul_assign(a, b.limbs()));
    DivAssign::div_assign: small_quotient, |a, b| or_panic(Multiplier::DEFAULT.div_assign(a, b.limbs()));
    RemAssign::rem_assign: small_remainder, |a, b| or_panic(Multiplier::DEFAULT.rem_assign(a, b.limbs()));
}

binary! { Add::add -> Natural: |a: &Natural, b: &Natural| or_panic(sum(a, b)); }
binary! { Mul::mul -> Natural: |a: &Natural, b: &Natural| or_panic(product(a, b)); }
binary! { Sub::sub -> Natural:
    |a: &Natural, b: &Natural| {
        assert_not_negative(a, b);
        or_panic(difference(a, b))
    };
    |a: &Natural, b: Natural| {
        assert_not_negative(a, &b);
        let mut result = b;
        subtract_from(&mut result, a);
        result
    };
}
binary! { Div::div -> Natural:
    |a: &Natural, b: &Natural| or_panic(quotient(a, b));
    |a: &Natural, b: Natural| a / &b;
}
binary! { Rem::rem -> Natural:
    |a: &Natural, b: &Natural| in_u128(a, b, small_remainder)
        .unwrap_or_else(|| or_panic(Multiplier::DEFAULT.remainder(a.limbs(), b.limbs())));
    |a: &Natural, b: Natural| a % &b;
}

/// Sets `number` to `minuend` less itself, where `minuend` is no smaller.
#[inline]
pub(super) fn subtract_from(number: &mut Natural, minuend: &Natural) {
    match in_u128(minuend, number, u128::checked_sub) {
        Some(result) => *number = result,
        None => or_panic(number.sub_from_limbs(minuend.limbs())),
    }
}

owned_forms!(commutative Natural, Add::add, AddAssign::add_assign);
owned_forms!(Natural, Sub::sub, SubAssign::sub_assign);
owned_forms!(commutative Natural, Mul::mul, MulAssign::mul_assign);
owned_forms!(Natural, Div::div, DivAssign::div_assign);
owned_forms!(Natural, Rem::rem, RemAssign::rem_assign);
primitive_forms!(Natural: u8 u16 u32 u64 u128 usize);

/// Implements `primitive %= Natural`, whose result keeps the primitive's sign.
macro_rules! primitive_remainders {
    ($($primitive:ident)*) => {$(
        impl RemAssign<&Natural> for $primitive {
            #[inline]
            fn rem_assign(&mut self, divisor: &Natural) {
                let magnitude = Natural::small(self.abs_diff(0) as u128) % divisor;
                let rest = magnitude.as_small().expect("a remainder is no larger") as Self;
                *self = if (*self).max(0) == *self { rest } else { rest.wrapping_neg() };
            }
        }

        impl RemAssign<Natural> for $primitive {
            #[inline]
            fn rem_assign(&mut self, divisor: Natural) {
                *self %= &divisor;
            }
        }
    )*};
}

primitive_remainders!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
