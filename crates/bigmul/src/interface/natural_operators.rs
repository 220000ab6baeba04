//! The five arithmetic operators of [`Natural`]. Each first tries its operands as `u128`s, inline.

use std::mem;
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

/// Returns the number that `work` makes, by a call that is not inlined.
#[inline(always)]
pub(super) fn out_of_line(work: impl FnOnce() -> Result<Natural, Error>) -> Natural {
    #[inline(never)]
    fn call(work: impl FnOnce() -> Result<Natural, Error>) -> Natural {
        or_panic(work())
    }
    call(work).detached()
}

/// Has `work` change a `number`, by a call that is not inlined. The number is back in its place before an
/// error becomes a panic.
#[inline(always)]
pub(super) fn change_out_of_line(
    number: &mut Natural,
    work: impl FnOnce(&mut Natural) -> Result<(), Error>,
) {
    #[inline(never)]
    fn call(
        copy: &mut Natural,
        work: impl FnOnce(&mut Natural) -> Result<(), Error>,
    ) -> Result<(), Error> {
        work(copy)
    }
    let mut copy = mem::take(number).detached();
    let outcome = call(&mut copy, work);
    *number = copy.detached();
    or_panic(outcome);
}

/// Multiplies with one instruction where both operands are single limbs.
#[inline(always)]
fn small_product(a: u128, b: u128) -> Option<u128> {
    if (a | b) >> 64 == 0 {
        Some(u128::from(a as u64) * u128::from(b as u64))
    } else {
        a.checked_mul(b)
    }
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

#[inline(always)]
fn assert_not_negative(minuend: &Natural, subtrahend: &Natural) {
    assert!(minuend >= subtrahend, "the difference is negative, which a `Natural` cannot be");
}

/// Implements `&Natural op &Natural` and `Natural op= &Natural`. Both try an operation on `u128`s. Failing
/// that, both make any `check`, and then the first makes a `new` number and the second works `in_place`.
macro_rules! operators {
    ($(
        $op:ident::$method:ident, $assign:ident::$assign_method:ident: $small:expr,
        |$a:ident, $b:ident| { $(check: $check:ident,)? new: $new:expr, in_place: $in_place:expr $(,)? }
    )*) => {$(
        binary! { $op::$method -> Natural: |$a: &Natural, $b: &Natural| {
            match in_u128($a, $b, $small) {
                Some(result) => result,
                None => {
                    $($check($a, $b);)?
                    out_of_line(move || $new)
                }
            }
        }; }

        impl $assign<&Natural> for Natural {
            #[inline(always)]
            fn $assign_method(&mut self, $b: &Natural) {
                match in_u128(self, $b, $small) {
                    Some(result) => *self = result,
                    None => {
                        $($check(self, $b);)?
                        change_out_of_line(self, move |$a| $in_place);
                    }
                }
            }
        }
    )*};
}

operators! {
    Add::add, AddAssign::add_assign: u128::checked_add, |a, b| {
        new: Natural::sum_of(a.limbs(), b.limbs()),
        in_place: a.add_limbs(b.limbs()),
    }
    Sub::sub, SubAssign::sub_assign: u128::checked_sub, |a, b| {
        check: assert_not_negative,
        new: Natural::difference_of(a.limbs(), b.limbs()),
        in_place: {
            a.sub_limbs(b.limbs());
            Ok(())
        },
    }
    Mul::mul, MulAssign::mul_assign: small_product, |a, b| {
        new: Multiplier::DEFAULT.new_product(a.limbs(), b.limbs()),
        in_place: Multiplier::DEFAULT.mul_assign(a, b.limbs()),
    }
    Div::div, DivAssign::div_assign: small_quotient, |a, b| {
        new: Multiplier::DEFAULT.quotient(a.limbs(), b.limbs()),
        in_place: Multiplier::DEFAULT.div_assign(a, b.limbs()),
    }
    Rem::rem, RemAssign::rem_assign: small_remainder, |a, b| {
        new: Multiplier::DEFAULT.remainder(a.limbs(), b.limbs()),
        in_place: Multiplier::DEFAULT.rem_assign(a, b.limbs()),
    }
}

binary! { Sub::sub -> Natural: |a: &Natural, b: Natural| {
    assert_not_negative(a, &b);
    let mut result = b;
    match in_u128(a, &result, u128::checked_sub) {
        Some(difference) => result = difference,
        None => change_out_of_line(&mut result, |b| b.sub_from_limbs(a.limbs())),
    }
    result
}; }
binary! { Div::div -> Natural: |a: &Natural, b: Natural| a / &b; }
binary! { Rem::rem -> Natural: |a: &Natural, b: Natural| a % &b; }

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
