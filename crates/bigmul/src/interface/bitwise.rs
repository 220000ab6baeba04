//! `&`, `|`, `^` and `!`, and single bits. A negative number acts as its two's complement, with ones
//! above it for ever.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

use modring::limbs;
use num_bigint::Sign;

use super::forward::{binary, owned_forms};
use super::natural_operators::in_u128;
use crate::error::or_panic;
use crate::number::{Integer, Natural, whole_limbs};

impl Natural {
    /// Tells whether the bit that is worth 2^`bit` is set.
    #[inline]
    pub fn bit(&self, bit: u64) -> bool {
        if let Some(value) = self.as_small() {
            return bit < 128 && value >> bit & 1 == 1;
        }
        let limb = usize::try_from(bit / 64).ok().and_then(|at| self.heap_limbs().get(at));
        limb.is_some_and(|limb| limb >> (bit % 64) & 1 == 1)
    }

    /// Sets or clears the bit that is worth 2^`bit`.
    pub fn set_bit(&mut self, bit: u64, value: bool) {
        if self.bit(bit) != value {
            let at = or_panic(whole_limbs(bit));
            or_panic(self.edit(at + 1, |own| {
                own[at] ^= 1 << (bit % 64);
                0
            }));
        }
    }

    /// Returns the number of bits that are set.
    pub fn count_ones(&self) -> u64 {
        self.limbs().iter().map(|limb| u64::from(limb.count_ones())).sum()
    }

    /// Returns the number of ones below the lowest zero bit.
    pub fn trailing_ones(&self) -> u64 {
        let full = self.limbs().iter().take_while(|&&limb| limb == u64::MAX).count();
        64 * full as u64 + self.limbs().get(full).map_or(0, |limb| limb.trailing_ones().into())
    }

    /// Combines each limb with that of `other`. Above `other`, the limbs stay as they are.
    #[inline]
    fn combine(&mut self, other: &[u64], operation: impl Fn(u64, u64) -> u64) {
        or_panic(self.edit(other.len(), |own| {
            own.iter_mut().zip(other).for_each(|(a, &b)| *a = operation(*a, b));
            0
        }));
    }
}

impl Integer {
    /// Returns the fewest bits that hold the magnitude.
    #[inline]
    pub fn bits(&self) -> u64 {
        self.magnitude().bits()
    }

    /// Returns the number of zero bits below the lowest one, or `None` for 0.
    #[inline]
    pub fn trailing_zeros(&self) -> Option<u64> {
        self.magnitude().trailing_zeros()
    }

    /// Tells whether the bit that is worth 2^`bit` is set, in two's complement.
    #[inline]
    pub fn bit(&self, bit: u64) -> bool {
        // Negation flips exactly the bits above the lowest one.
        self.magnitude().bit(bit) ^ (self.is_minus() && self.trailing_zeros() < Some(bit))
    }

    /// Sets or clears the bit that is worth 2^`bit`, in two's complement.
    pub fn set_bit(&mut self, bit: u64, value: bool) {
        if !self.is_minus() {
            self.edit(|own| {
                own.set_bit(bit, value);
                Sign::Plus
            });
        } else if self.bit(bit) != value {
            *self += if value { Self::ONE } else { Self::NEG_ONE } << bit;
        }
    }

    /// Combines the two's complement with that of `other`, limb by limb.
    fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) {
        let (was_minus, len) = (self.is_minus(), self.len().max(other.len()) + 1);
        let is_minus = operation(was_minus.into(), other.is_minus().into()) == 1;
        let (flip, mut carry) = (u64::from(other.is_minus()).wrapping_neg(), other.is_minus());
        let theirs = other.magnitude().limbs().iter().chain(std::iter::repeat(&0));
        let change = |own: &mut [u64]| {
            let _ = was_minus && limbs::negate(own);
            for (a, b) in own.iter_mut().zip(theirs) {
                let complement;
                (complement, carry) = (b ^ flip).overflowing_add(carry.into());
                *a = operation(*a, complement);
            }
            let _ = is_minus && limbs::negate(own);
            0
        };
        self.edit(|own| {
            or_panic(own.edit(len, change));
            if is_minus { Sign::Minus } else { Sign::Plus }
        });
    }
}

/// Returns the two operands, of which the first is the better to copy for a result.
#[inline]
fn by_length<'a>(a: &'a Natural, b: &'a Natural, copied: Ordering) -> (&'a Natural, &'a Natural) {
    if b.len().cmp(&a.len()) == copied { (b, a) } else { (a, b) }
}

/// Implements a bitwise operator for both types. Its result is as long as the operand that compares to
/// the other as `$length` says.
macro_rules! bitwise {
    ($($op:ident::$method:ident, $assign:ident::$assign_method:ident, $length:expr;)*) => {$(
        impl $assign<&Self> for Natural {
            #[inline]
            fn $assign_method(&mut self, other: &Self) {
                if let Some(result) = in_u128(self, other, |a, b| Some(a.$method(b))) {
                    return *self = result;
                }
                let len = by_length(self, other, $length).0.len();
                self.truncate(len);
                self.combine(&other.limbs()[..len.min(other.len())], u64::$method);
            }
        }

        impl $assign<&Self> for Integer {
            #[inline]
            fn $assign_method(&mut self, other: &Self) {
                if !self.is_minus() && !other.is_minus() {
                    self.edit(|own| {
                        own.$assign_method(other.magnitude());
                        Sign::Plus
                    });
                } else if let (Ok(a), Ok(b)) = (i128::try_from(&*self), i128::try_from(other)) {
                    *self = a.$method(b).into();
                } else {
                    self.combine(other, u64::$method);
                }
            }
        }

        binary! { $op::$method -> Natural: |a: &Natural, b: &Natural| {
            let (copied, other) = by_length(a, b, $length);
            copied.clone().$method(other)
        }; }
        binary! { $op::$method -> Integer: |a: &Integer, b: &Integer| {
            if a.is_minus() || b.is_minus() {
                a.clone().$method(b)
            } else {
                a.magnitude().$method(b.magnitude()).into()
            }
        }; }
        owned_forms!(commutative Natural, $op::$method, $assign::$assign_method);
        owned_forms!(commutative Integer, $op::$method, $assign::$assign_method);
    )*};
}

bitwise! {
    BitAnd::bitand, BitAndAssign::bitand_assign, Ordering::Less;
    BitOr::bitor, BitOrAssign::bitor_assign, Ordering::Greater;
    BitXor::bitxor, BitXorAssign::bitxor_assign, Ordering::Greater;
}

impl Not for Integer {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        -self - 1u8
    }
}

impl Not for &Integer {
    type Output = Integer;

    #[inline]
    fn not(self) -> Integer {
        -(self + 1u8)
    }
}
