//! `<<` and `>>`, by any primitive integer. `>>` rounds down, also for a negative number.

use std::ops::{Shl, ShlAssign, Shr, ShrAssign};

use super::forward::binary;
use super::natural_operators::{change_out_of_line, out_of_line};
use crate::number::{Integer, Natural};

/// The four shifts from which all forms are derived.
trait Shift: Sized {
    fn up(&self, bits: u64) -> Self;
    fn down(&self, bits: u64) -> Self;
    fn move_up(&mut self, bits: u64);
    fn move_down(&mut self, bits: u64);
}

/// Shifts a number that lies inline, if the result does too.
#[inline(always)]
fn small_up(number: &Natural, bits: u64) -> Option<Natural> {
    let value = number.as_small().filter(|value| bits < value.leading_zeros().into())?;
    Some(Natural::small(value << bits))
}

/// Shifts a number that lies inline.
#[inline(always)]
fn small_down(number: &Natural, bits: u64) -> Option<Natural> {
    Some(Natural::small(number.as_small()?.unbounded_shr(bits.min(128) as u32)))
}

impl Shift for Natural {
    #[inline(always)]
    fn up(&self, bits: u64) -> Self {
        match small_up(self, bits) {
            Some(result) => result,
            None => out_of_line(move || self.shifted_up(bits)),
        }
    }

    #[inline(always)]
    fn down(&self, bits: u64) -> Self {
        match small_down(self, bits) {
            Some(result) => result,
            None => out_of_line(move || self.shifted_down(bits)),
        }
    }

    #[inline(always)]
    fn move_up(&mut self, bits: u64) {
        match small_up(self, bits) {
            Some(result) => *self = result,
            None => change_out_of_line(self, move |own| own.shift_up(bits)),
        }
    }

    #[inline(always)]
    fn move_down(&mut self, bits: u64) {
        match small_down(self, bits) {
            Some(result) => *self = result,
            None => change_out_of_line(self, move |own| {
                own.shift_down(bits);
                Ok(())
            }),
        }
    }
}

impl Integer {
    /// Tells whether a shift to the right rounds the magnitude up, because it drops ones of a negative number.
    #[inline(always)]
    fn rounds_away(&self, bits: u64) -> bool {
        self.is_minus() && self.magnitude().trailing_zeros() < Some(bits)
    }
}

impl Shift for Integer {
    #[inline(always)]
    fn up(&self, bits: u64) -> Self {
        Self::from_biguint(self.sign(), self.magnitude().up(bits))
    }

    #[inline(always)]
    fn down(&self, bits: u64) -> Self {
        let magnitude = self.magnitude().down(bits);
        Self::from_biguint(
            self.sign(),
            if self.rounds_away(bits) { magnitude + 1u8 } else { magnitude },
        )
    }

    #[inline(always)]
    fn move_up(&mut self, bits: u64) {
        let sign = self.sign();
        self.edit(
            #[inline(always)]
            |own| {
                own.move_up(bits);
                sign
            },
        );
    }

    #[inline(always)]
    fn move_down(&mut self, bits: u64) {
        let (sign, rounds_away) = (self.sign(), self.rounds_away(bits));
        self.edit(
            #[inline(always)]
            |own| {
                own.move_down(bits);
                if rounds_away {
                    *own += 1u8;
                }
                sign
            },
        );
    }
}

/// Returns the bits to shift by. No number has so many that the greatest `u64` would not stand for more.
#[inline(always)]
#[track_caller]
fn distance(bits: impl TryInto<u128>) -> u64 {
    let Ok(bits) = bits.try_into() else { panic!("attempt to shift by a negative number of bits") };
    bits.try_into().unwrap_or(u64::MAX)
}

macro_rules! shifts {
    ($($primitive:ident)*) => {$(
        shifts!(Natural, $primitive, Shl::shl, ShlAssign::shl_assign, up, move_up);
        shifts!(Natural, $primitive, Shr::shr, ShrAssign::shr_assign, down, move_down);
        shifts!(Integer, $primitive, Shl::shl, ShlAssign::shl_assign, up, move_up);
        shifts!(Integer, $primitive, Shr::shr, ShrAssign::shr_assign, down, move_down);
    )*};
    (
        $type:ident, $primitive:ident, $op:ident::$method:ident,
        $assign:ident::$assign_method:ident, $new:ident, $in_place:ident
    ) => {
        impl $assign<$primitive> for $type {
            #[inline(always)]
            fn $assign_method(&mut self, bits: $primitive) {
                self.$in_place(distance(bits));
            }
        }

        impl $assign<&$primitive> for $type {
            #[inline(always)]
            fn $assign_method(&mut self, bits: &$primitive) {
                self.$assign_method(*bits);
            }
        }

        binary! { $op::$method -> $type:
            |a: $type, bits: $primitive| {
                let mut result = a;
                result.$assign_method(bits);
                result
            };
            |a: $type, bits: &$primitive| a.$method(*bits);
            |a: &$type, bits: $primitive| a.$new(distance(bits));
            |a: &$type, bits: &$primitive| a.$method(*bits);
        }
    };
}

shifts!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
