//! Conversion to and from digits: text in radices from 2 to 36, and bytes in radices up to 256.

mod binary;
mod parse;
mod powers;
mod print;
mod remainders;
mod word;

use std::borrow::Cow;

use modring::limbs;
use polymul::Cutoff;
pub(crate) use word::Radix;

use crate::number::{Natural, bits};
use crate::{Error, Multiplier};

/// Counts the zeros before a number, whose last digit is never one of them.
#[inline]
fn leading_zeros(radix: Radix, digits: &[u8]) -> usize {
    digits[..digits.len() - 1].iter().take_while(|&&digit| digit == radix.symbol(0)).count()
}

/// Lends the decimal digits of `number`, without an allocation.
#[inline]
pub(crate) fn with_decimal_digits<R>(number: u128, work: impl FnOnce(&str) -> R) -> R {
    const RADIX: Radix = Radix::DECIMAL;
    let (mut text, mut rest) = ([b'0'; 2 * RADIX.word_digits + 1], number);
    let mut free = &mut text[..];
    while rest > u64::MAX.into() {
        let digits = free.split_off_mut(free.len() - RADIX.word_digits..).expect("there is room");
        let quotient = rest / u128::from(RADIX.word);
        RADIX.write(digits, (rest - quotient * u128::from(RADIX.word)) as u64);
        rest = quotient;
    }
    let start = free.len() - RADIX.count_digits(rest as u64);
    RADIX.write(&mut free[start..], rest as u64);
    work(str::from_utf8(&text[start..]).expect("digits are ASCII"))
}

impl Multiplier {
    /// Returns the digits of `a` in a radix from 2 to 36, in lower case and without a prefix.
    ///
    /// # Errors
    /// [`Error::InvalidRadix`], or those of [`Multiplier::try_mul`].
    pub fn to_radix_natural(&self, a: impl AsRef<[u64]>, radix: u32) -> Result<String, Error> {
        self.text(limbs::trim(a.as_ref()).into(), Radix::new(radix)?)
    }

    /// Returns the number with these digits, in a radix from 2 to 36 and in either case. One `+` may lead,
    /// but no prefix such as `0x`, and there are no separators.
    ///
    /// # Errors
    /// [`Error::InvalidRadix`], [`Error::EmptyText`], [`Error::InvalidDigit`], or those of
    /// [`Multiplier::try_mul`].
    pub fn from_radix_natural(&self, text: &str, radix: u32) -> Result<Natural, Error> {
        self.parse(text, &['+'], radix, Natural::copied)
    }

    /// Returns the text of `a`, which has no leading zero limb.
    #[inline(always)]
    pub(crate) fn text(&self, a: Cow<'_, [u64]>, radix: Radix) -> Result<String, Error> {
        if let (10, &[word]) = (radix.base, &*a) {
            return Ok(with_decimal_digits(word.into(), str::to_owned));
        }
        Ok(String::from_utf8(self.digits(a, radix)?).expect("digits are ASCII"))
    }

    /// Returns the digits of `a`, the most significant first. `a` has no leading zero limb, and if it is
    /// owned it is freed before the memory peaks.
    #[inline(always)]
    pub(crate) fn digits(&self, a: Cow<'_, [u64]>, radix: Radix) -> Result<Vec<u8>, Error> {
        let binary = radix.base.is_power_of_two();
        if !binary && a.len() < self.cutoff(Cutoff::PrintTree).max(2) {
            return remainders::by_words(radix, &a);
        }
        // One digit rounds up, and one covers the error of the logarithm.
        let count = ((bits(&a) as f64 / (radix.base as f64).log2()) as usize).saturating_add(2);
        let mut digits = match binary {
            true => binary::print(radix, &a, count)?,
            false if a.len() < self.cutoff(Cutoff::PrintFractions) => {
                remainders::by_halves(self, radix, &a, count)?
            }
            false => print::by_tree(self, radix, a, count)?,
        };
        digits.drain(..leading_zeros(radix, &digits));
        Ok(digits)
    }

    /// Returns what `make` makes of the magnitude of a number that may start with one of these `signs`.
    #[inline]
    pub(crate) fn parse<T>(
        &self,
        text: &str,
        signs: &[char],
        radix: u32,
        make: impl FnOnce(&[u64]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let radix = Radix::new(radix)?;
        self.value(radix.digits(text, usize::from(text.starts_with(signs)))?, radix, make)
    }

    /// Returns what `make` makes of the number with these checked digits, of which there is at least one.
    pub(crate) fn value<T>(
        &self,
        digits: &[u8],
        radix: Radix,
        make: impl FnOnce(&[u64]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let digits = &digits[leading_zeros(radix, digits)..];
        if digits.len() <= radix.word_digits {
            return make(&[radix.read(digits)]);
        }
        if radix.base.is_power_of_two() {
            return make(&binary::parse(radix, digits)?);
        }
        let _kept = self.keep_memory(digits.len() / 19);
        parse::parse(self, radix, digits, make)
    }
}
