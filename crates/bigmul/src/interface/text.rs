//! Formatting and parsing.

use std::fmt;
use std::str::FromStr;

use modring::allocation;
use num_bigint::Sign;
use num_traits::Num;

use crate::arithmetic::radix::{Radix, with_decimal_digits};
use crate::error::or_panic;
use crate::number::{Integer, Natural};
use crate::{Error, Multiplier};

/// The error of `parse`, under the name that num-bigint uses. [`Error::InvalidDigit`] has the position.
pub type ParseBigIntError = Error;

/// Reads the digits of `text` from byte `start` on. Underscores may follow the first digit.
#[track_caller]
fn parse(text: &str, start: usize, radix: u32) -> Result<Natural, Error> {
    let (radix, multiplier) = (or_panic(Radix::new(radix)), Multiplier::DEFAULT);
    match radix.digits(text, start) {
        Err(Error::InvalidDigit { position, found: '_', radix: base }) if position > start => {
            let mut symbols = text.char_indices().skip(start);
            if let Some((position, found)) = symbols.find(|&(_, c)| c != '_' && !c.is_digit(base)) {
                return Err(Error::InvalidDigit { position, found, radix: base });
            }
            let mut digits = allocation::copied(&text.as_bytes()[start..])?;
            digits.retain(|&symbol| symbol != b'_');
            multiplier.value(&digits, radix, Natural::copied)
        }
        digits => multiplier.value(digits?, radix, Natural::copied),
    }
}

/// One `+` may lead, and underscores may follow the first digit. A radix outside 2 to 36 panics.
impl Num for Natural {
    type FromStrRadixErr = Error;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        parse(text, text.starts_with('+').into(), radix)
    }
}

/// One `+` or `-` may lead, and underscores may follow the first digit. A radix outside 2 to 36 panics.
impl Num for Integer {
    type FromStrRadixErr = Error;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        let sign = if text.starts_with('-') { Sign::Minus } else { Sign::Plus };
        Ok(Self::from_biguint(sign, parse(text, text.starts_with(['+', '-']).into(), radix)?))
    }
}

impl Natural {
    /// Returns the digits in a radix, in lower case and without a prefix.
    ///
    /// # Panics
    /// Unless the radix is from 2 to 36.
    pub fn to_str_radix(&self, radix: u32) -> String {
        or_panic(Multiplier::DEFAULT.to_radix_natural(self, radix))
    }
}

impl Integer {
    /// Returns the digits in a radix, in lower case, after a `-` if the integer is negative.
    ///
    /// # Panics
    /// Unless the radix is from 2 to 36.
    pub fn to_str_radix(&self, radix: u32) -> String {
        or_panic(Multiplier::DEFAULT.to_radix_integer(self, radix))
    }
}

/// Writes a number with the formatter's flags. `prefix` is what `#` puts before its digits.
fn pad(
    f: &mut fmt::Formatter<'_>,
    (is_minus, magnitude): (bool, &Natural),
    (radix, prefix): (u32, &str),
    adjust: fn(&mut str),
) -> fmt::Result {
    if let (10, Some(value)) = (radix, magnitude.as_small()) {
        if let (false, Ok(word)) = (is_minus, u64::try_from(value)) {
            return fmt::Display::fmt(&word, f);
        }
        return with_decimal_digits(value, |digits| f.pad_integral(!is_minus, prefix, digits));
    }
    let mut digits = magnitude.to_str_radix(radix);
    adjust(&mut digits);
    f.pad_integral(!is_minus, prefix, &digits)
}

macro_rules! formats {
    ($($format:ident: $radix:literal, $prefix:literal, $adjust:expr;)*) => {$(
        impl fmt::$format for Natural {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                pad(f, (false, self), ($radix, $prefix), $adjust)
            }
        }

        impl fmt::$format for Integer {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                pad(f, (self.is_minus(), self.magnitude()), ($radix, $prefix), $adjust)
            }
        }
    )*};
}

formats! {
    Display: 10, "", |_| ();
    Debug: 10, "", |_| ();
    Binary: 2, "0b", |_| ();
    Octal: 8, "0o", |_| ();
    LowerHex: 16, "0x", |_| ();
    UpperHex: 16, "0x", str::make_ascii_uppercase;
}

macro_rules! parsing {
    ($($type:ident)*) => {$(
        impl $type {
            /// Reads ASCII digits in a radix as [`Num::from_str_radix`] does, or returns `None`.
            ///
            /// # Panics
            /// Unless the radix is from 2 to 36.
            pub fn parse_bytes(bytes: &[u8], radix: u32) -> Option<Self> {
                Self::from_str_radix(str::from_utf8(bytes).ok()?, radix).ok()
            }
        }

        /// The text is decimal, as [`Num::from_str_radix`] describes it.
        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                Self::from_str_radix(text, 10)
            }
        }
    )*};
}

parsing!(Natural Integer);
