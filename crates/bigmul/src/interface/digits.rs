//! Conversions with bytes, with digits of 32 or 64 bits, and with digits in any radix up to 256.
//!
//! A name that ends in `_le` has the least significant digit first, and one in `_be` the most.

use std::iter::FusedIterator;
use std::ops::Range;

use modring::allocation;
use num_bigint::Sign;

use crate::arithmetic::radix::Radix;
use crate::error::or_panic;
use crate::number::{Integer, Natural};
use crate::{Error, Multiplier};

/// Defines an iterator over the digits of a number.
macro_rules! digit_iterator {
    ($name:ident, $digit:ident) => {
        #[doc = concat!("The `", stringify!($digit), "` digits of a number, the least significant first.")]
        #[derive(Clone, Debug)]
        pub struct $name<'a> {
            limbs: &'a [u64],
            indices: Range<usize>,
        }

        impl<'a> $name<'a> {
            #[inline]
            fn new(number: &'a Natural) -> Self {
                let len = number.bits().div_ceil($digit::BITS.into()) as usize;
                Self { limbs: number.limbs(), indices: 0..len }
            }

            #[inline]
            fn digit(&self, index: usize) -> $digit {
                let bit = index as u64 * u64::from($digit::BITS);
                (self.limbs[(bit / 64) as usize] >> (bit % 64)) as $digit
            }
        }

        impl Iterator for $name<'_> {
            type Item = $digit;

            #[inline]
            fn next(&mut self) -> Option<$digit> {
                self.indices.next().map(|index| self.digit(index))
            }

            #[inline]
            fn nth(&mut self, n: usize) -> Option<$digit> {
                self.indices.nth(n).map(|index| self.digit(index))
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.indices.size_hint()
            }
        }

        impl DoubleEndedIterator for $name<'_> {
            #[inline]
            fn next_back(&mut self) -> Option<$digit> {
                self.indices.next_back().map(|index| self.digit(index))
            }
        }

        impl ExactSizeIterator for $name<'_> {}
        impl FusedIterator for $name<'_> {}
    };
}

digit_iterator!(U32Digits, u32);
digit_iterator!(U64Digits, u64);

fn collected<T>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    or_panic(allocation::collect(items).map_err(Error::from))
}

fn reversed(mut digits: Vec<u8>) -> Vec<u8> {
    digits.reverse();
    digits
}

/// Returns the value of up to 64 bits' worth of `digits`, the most significant first.
#[inline]
fn limb_of<'a, T: Copy + Into<u64> + 'a>(digits: impl Iterator<Item = &'a T>) -> u64 {
    digits.fold(0, |high, &digit| high << (8 * size_of::<T>()) | digit.into())
}

impl Natural {
    /// Makes a number of 32-bit digits, the least significant first. [`Natural::from_limbs`] takes limbs.
    pub fn new(digits: Vec<u32>) -> Self {
        Self::from_slice(&digits)
    }

    /// Makes a number of 32-bit digits, the least significant first.
    pub fn from_slice(digits: &[u32]) -> Self {
        or_panic(Self::collected(digits.chunks(2).map(|pair| limb_of(pair.iter().rev()))))
    }

    /// Sets the number to these 32-bit digits, the least significant first.
    pub fn assign_from_slice(&mut self, digits: &[u32]) {
        *self = Self::from_slice(digits);
    }

    /// Makes a number of bytes, the least significant first.
    pub fn from_bytes_le(bytes: &[u8]) -> Self {
        let limb = |bytes: &[u8]| {
            bytes.try_into().map_or_else(|_| limb_of(bytes.iter().rev()), u64::from_le_bytes)
        };
        or_panic(Self::collected(bytes.chunks(8).map(limb)))
    }

    /// Makes a number of bytes, the most significant first.
    pub fn from_bytes_be(bytes: &[u8]) -> Self {
        let limb = |bytes: &[u8]| {
            bytes.try_into().map_or_else(|_| limb_of(bytes.iter()), u64::from_be_bytes)
        };
        or_panic(Self::collected(bytes.rchunks(8).map(limb)))
    }

    /// Returns the bytes, the least significant first. The number 0 has one.
    pub fn to_bytes_le(&self) -> Vec<u8> {
        self.low_bytes(self.bits().div_ceil(8).max(1))
    }

    /// Returns the bytes, the most significant first. The number 0 has one.
    pub fn to_bytes_be(&self) -> Vec<u8> {
        reversed(self.to_bytes_le())
    }

    /// Returns the low `len` bytes, the least significant first.
    fn low_bytes(&self, len: u64) -> Vec<u8> {
        let mut bytes =
            or_panic(allocation::zeroed((len as usize).next_multiple_of(8)).map_err(Error::from));
        for (to, limb) in bytes.as_chunks_mut().0.iter_mut().zip(self.limbs()) {
            *to = limb.to_le_bytes();
        }
        bytes.truncate(len as usize);
        bytes
    }

    /// Returns the 32-bit digits, the least significant first. The number 0 has none.
    pub fn to_u32_digits(&self) -> Vec<u32> {
        collected(self.iter_u32_digits())
    }

    /// Returns a copy of the [limbs](Natural::limbs).
    pub fn to_u64_digits(&self) -> Vec<u64> {
        collected(self.limbs().iter().copied())
    }

    /// Iterates over the 32-bit digits, the least significant first.
    #[inline]
    pub fn iter_u32_digits(&self) -> U32Digits<'_> {
        U32Digits::new(self)
    }

    /// Iterates over the [limbs](Natural::limbs).
    #[inline]
    pub fn iter_u64_digits(&self) -> U64Digits<'_> {
        U64Digits::new(self)
    }

    /// Makes a number of digits in a `radix`, the most significant first, unless one is too large.
    ///
    /// # Panics
    /// Unless the radix is from 2 to 256.
    pub fn from_radix_be(digits: &[u8], radix: u32) -> Option<Self> {
        let values = Radix::of_values(radix);
        match digits.iter().max() {
            None => Some(Self::ZERO),
            Some(&most) if u32::from(most) >= radix => None,
            Some(_) => Some(or_panic(Multiplier::DEFAULT.value(digits, values, Self::copied))),
        }
    }

    /// Does what [`Natural::from_radix_be`] does, with the least significant digit first.
    pub fn from_radix_le(digits: &[u8], radix: u32) -> Option<Self> {
        Self::from_radix_be(&collected(digits.iter().rev().copied()), radix)
    }

    /// Returns the values of the digits in a `radix`, the most significant first. The number 0 has one.
    ///
    /// # Panics
    /// Unless the radix is from 2 to 256.
    pub fn to_radix_be(&self, radix: u32) -> Vec<u8> {
        or_panic(Multiplier::DEFAULT.digits(self.limbs().into(), Radix::of_values(radix)))
    }

    /// Does what [`Natural::to_radix_be`] does, with the least significant digit first.
    pub fn to_radix_le(&self, radix: u32) -> Vec<u8> {
        reversed(self.to_radix_be(radix))
    }
}

/// Gives [`Integer`] the constructors of [`Natural`] with a sign before their arguments, and its
/// conversions with a sign before their results.
macro_rules! with_sign {
    (
        from { $($from:ident($digits:ty);)* }
        to { $($to:ident($($radix:ident)?) -> $result:ty;)* }
    ) => {
        $(
            #[doc = concat!("Makes an integer of a sign and [`Natural::", stringify!($from), "`].")]
            pub fn $from(sign: Sign, digits: $digits) -> Self {
                Self::from_biguint(sign, Natural::$from(digits))
            }
        )*
        $(
            #[doc = concat!("Returns the sign, and [`Natural::", stringify!($to), "`] of the magnitude.")]
            pub fn $to(&self $(, $radix: u32)?) -> (Sign, $result) {
                (self.sign(), self.magnitude().$to($($radix)?))
            }
        )*
    };
}

impl Integer {
    with_sign! {
        from {
            new(Vec<u32>);
            from_slice(&[u32]);
            from_bytes_le(&[u8]);
            from_bytes_be(&[u8]);
        }
        to {
            to_bytes_le() -> Vec<u8>;
            to_bytes_be() -> Vec<u8>;
            to_u32_digits() -> Vec<u32>;
            to_u64_digits() -> Vec<u64>;
            to_radix_le(radix) -> Vec<u8>;
            to_radix_be(radix) -> Vec<u8>;
        }
    }

    /// Sets the integer to what [`Integer::from_slice`] makes.
    pub fn assign_from_slice(&mut self, sign: Sign, digits: &[u32]) {
        *self = Self::from_slice(sign, digits);
    }

    /// Makes an integer of a sign and [`Natural::from_radix_le`].
    pub fn from_radix_le(sign: Sign, digits: &[u8], radix: u32) -> Option<Self> {
        Some(Self::from_biguint(sign, Natural::from_radix_le(digits, radix)?))
    }

    /// Makes an integer of a sign and [`Natural::from_radix_be`].
    pub fn from_radix_be(sign: Sign, digits: &[u8], radix: u32) -> Option<Self> {
        Some(Self::from_biguint(sign, Natural::from_radix_be(digits, radix)?))
    }

    /// Iterates over the 32-bit digits of the magnitude, the least significant first.
    pub fn iter_u32_digits(&self) -> U32Digits<'_> {
        self.magnitude().iter_u32_digits()
    }

    /// Iterates over the limbs of the magnitude.
    pub fn iter_u64_digits(&self) -> U64Digits<'_> {
        self.magnitude().iter_u64_digits()
    }

    /// Makes an integer of bytes in two's complement, the least significant first.
    pub fn from_signed_bytes_le(bytes: &[u8]) -> Self {
        Self::from_complement(Natural::from_bytes_le(bytes), bytes.len())
    }

    /// Makes an integer of bytes in two's complement, the most significant first.
    pub fn from_signed_bytes_be(bytes: &[u8]) -> Self {
        Self::from_complement(Natural::from_bytes_be(bytes), bytes.len())
    }

    /// Reads a number of `len` bytes as two's complement.
    fn from_complement(unsigned: Natural, len: usize) -> Self {
        let bits = 8 * len as u64;
        if len > 0 && unsigned.bits() == bits {
            Self::from(unsigned) - (Self::ONE << bits)
        } else {
            unsigned.into()
        }
    }

    /// Returns the fewest bytes that hold the integer in two's complement, the least significant first.
    pub fn to_signed_bytes_le(&self) -> Vec<u8> {
        if self.is_minus() {
            let mut bytes = (!self).to_signed_bytes_le();
            bytes.iter_mut().for_each(|byte| *byte = !*byte);
            return bytes;
        }
        self.magnitude().low_bytes(self.bits() / 8 + 1)
    }

    /// Returns the fewest bytes that hold the integer in two's complement, the most significant first.
    pub fn to_signed_bytes_be(&self) -> Vec<u8> {
        reversed(self.to_signed_bytes_le())
    }
}
