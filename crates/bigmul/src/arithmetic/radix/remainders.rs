//! Printing by divisions, which suits numbers of up to a few hundred limbs.
//!
//! A short number is divided again and again by the greatest power of the radix that fits a limb. A longer
//! one is first split into halves, by a power with half its digits.

use modring::allocation::zeroed;
use modring::{Modulus, limbs};
use polymul::Cutoff;

use super::powers::{Power, powers};
use super::word::Radix;
use crate::number::Natural;
use crate::product::with_limbs;
use crate::{Error, Multiplier};

/// The divisions that one pass over a short number does side by side.
const CHAINS: usize = 3;

/// Returns the digits of a short number.
#[inline]
pub(super) fn by_words(radix: Radix, number: &[u64]) -> Result<Vec<u8>, Error> {
    with_words(radix, number, |words| {
        let (&top, others) = words.split_last().unwrap_or((&0, &[]));
        let mut text = zeroed(radix.count_digits(top) + others.len() * radix.word_digits)?;
        write_words(radix, &mut text, words);
        Ok(text)
    })
}

/// Returns the digits of `number`, at least `digits` of them, which must be enough.
pub(super) fn by_halves(
    multiplier: &Multiplier,
    radix: Radix,
    number: &[u64],
    digits: usize,
) -> Result<Vec<u8>, Error> {
    let powers = powers(multiplier, radix, digits, multiplier.cutoff(Cutoff::PrintTree))?;
    let mut text = zeroed(2 * powers.last().expect("the root is split").digits)?;
    split(multiplier, radix, &powers, &mut text, number)?;
    Ok(text)
}

/// Fills `text` with a `number` that fits it. The last of the `powers` has half its digits.
fn split(
    multiplier: &Multiplier,
    radix: Radix,
    powers: &[Power],
    text: &mut [u8],
    number: &[u64],
) -> Result<(), Error> {
    let Some((power, below)) = powers.split_last() else {
        return with_words(radix, number, |words| {
            write_words(radix, text, words);
            Ok(())
        });
    };
    let (high, middle) =
        multiplier.div_rem_natural(Natural::field(number, power.twos..u64::MAX)?, &power.odd)?;
    let low = middle.shifted_up(power.twos)?.plus(Natural::field(number, 0..power.twos)?)?;
    let (high_text, low_text) = text.split_at_mut(power.digits);
    split(multiplier, radix, below, high_text, high.limbs())?;
    split(multiplier, radix, below, low_text, low.limbs())
}

/// Fills `text` with the digits of these `words`, and with zeros before them.
#[inline(always)]
fn write_words(radix: Radix, text: &mut [u8], words: &[u64]) {
    for (index, digits) in text.rchunks_mut(radix.word_digits).enumerate() {
        radix.write(digits, words.get(index).copied().unwrap_or(0));
    }
}

/// Lends the digits of `number` in the base `radix.word`, the least significant first. The last is not 0.
#[inline(always)]
fn with_words<R>(
    radix: Radix,
    number: &[u64],
    work: impl FnOnce(&[u64]) -> Result<R, Error>,
) -> Result<R, Error> {
    // Such a digit holds at least 56 bits.
    with_limbs(2 * number.len() + number.len() / 7 + CHAINS + 1, |buffer| {
        let (copy, words) = buffer.split_at_mut(number.len());
        copy.copy_from_slice(number);
        // The constant spares decimal its shifts.
        let count = match radix.word == Radix::DECIMAL.word {
            true => to_words(words, copy, Radix::DECIMAL.word),
            false => to_words(words, copy, radix.word),
        };
        work(limbs::trim(&words[..count]))
    })
}

/// Writes the digits of `number` in the base `word`, the least significant first, and counts them. Zeros may
/// lead. Each pass divides several times, since one division's steps must wait for each other.
#[inline(always)]
fn to_words(words: &mut [u64], mut number: &mut [u64], word: u64) -> usize {
    let (divisor, mut count) = (Modulus::new(word).expect("it is a power of the radix"), 0);
    while number.len() > 1 {
        let mut remainders = [0; CHAINS];
        for limb in number.iter_mut().rev() {
            for remainder in &mut remainders {
                (*limb, *remainder) = divisor.div_rem(*remainder, *limb);
            }
        }
        words[count..count + CHAINS].copy_from_slice(&remainders);
        count += CHAINS;
        let len = limbs::trim(number).len();
        number = &mut number[..len];
    }
    let Some(&last) = number.first() else { return count };
    (words[count], words[count + 1]) = (last % word, last / word);
    count + 2
}
