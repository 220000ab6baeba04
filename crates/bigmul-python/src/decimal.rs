//! Decimal text, as `str` writes it and `int` reads it.

use std::borrow::Cow;

use bigmul::{Integer, Multiplier};
use modring::allocation;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::failure::{Result, bad_value};
use crate::int::Int;
use crate::threads::detached;

/// Return `str(n)`, without the interpreter's limit on the number of digits.
///
/// >>> to_decimal(-2**64)
/// '-18446744073709551616'
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn to_decimal(py: Python<'_>, n: Int) -> Result<Bound<'_, PyString>> {
    let text = detached(py, || Multiplier::new().to_radix_integer(&n.0, 10))?;
    Ok(PyString::from_bytes(py, text.as_bytes())?)
}

/// Return `int(text)`, without the interpreter's limit on the number of digits.
///
/// A sign, white space around the number, and single underscores between digits are allowed. The digits
/// must be ASCII. Raises ValueError for anything else.
///
/// >>> from_decimal(' -1_000 ')
/// -1000
#[pyfunction]
#[pyo3(signature = (text, /))]
pub fn from_decimal(py: Python<'_>, text: &str) -> Result<Int> {
    detached(py, || {
        let signed = text.trim_start();
        let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let digits = plain_digits(text, unsigned)?;
        let magnitude = Integer::from(Multiplier::new().from_radix_natural(&digits, 10)?);
        Ok(Int(if signed.starts_with('-') { -magnitude } else { magnitude }))
    })
}

/// The digits in `tail`, which is what follows the sign in `text`.
fn plain_digits<'a>(text: &str, tail: &'a str) -> Result<Cow<'a, str>> {
    let (number, bytes) = (tail.trim_end(), tail.trim_end().as_bytes());
    let is_digit = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_digit);
    let Some(first) = bytes.iter().position(|byte| !byte.is_ascii_digit()) else {
        return Ok(number.into());
    };
    let separates = |index| bytes[index] == b'_' && index > 0 && is_digit(index + 1);
    if let Some(index) = (first..bytes.len()).find(|&index| !is_digit(index) && !separates(index)) {
        let (before, rest) = text.split_at(text.len() - tail.len() + index);
        let (position, found) = (before.chars().count(), rest.chars().next().unwrap_or_default());
        return Err(bigmul::Error::InvalidDigit { position, found, radix: 10 }.into());
    }
    let mut digits = allocation::copied(bytes)?;
    digits.retain(u8::is_ascii_digit);
    Ok(String::from_utf8(digits).map_err(bad_value)?.into())
}
