//! Radices that are powers of two, in linear time: eight digits of w bits are w whole bytes.

use modring::allocation::zeroed;

use super::word::Radix;
use crate::Error;

/// Returns the low `digits` of `number`.
pub(super) fn print(radix: Radix, number: &[u64], digits: usize) -> Result<Vec<u8>, Error> {
    let (mut text, width) = (zeroed(digits)?, radix.base.ilog2());
    let limb = |at: usize| number.get(at).map_or(0, |&limb| u128::from(limb));
    for (position, digits) in (0u64..).step_by(8 * width as usize).zip(text.rchunks_mut(8)) {
        let at = (position / 64) as usize;
        let mut bits = ((limb(at + 1) << 64 | limb(at)) >> (position % 64)) as u64;
        for digit in digits.iter_mut().rev() {
            (*digit, bits) = (radix.symbol(bits & (radix.base - 1)), bits >> width);
        }
    }
    Ok(text)
}

/// Returns the number with these checked digits.
pub(super) fn parse(radix: Radix, text: &[u8]) -> Result<Vec<u64>, Error> {
    let width = radix.base.ilog2();
    let mut number = zeroed(text.len().div_ceil(64) * width as usize + 1)?;
    for (position, digits) in (0u64..).step_by(8 * width as usize).zip(text.rchunks(8)) {
        let bits = digits.iter().fold(0, |bits, &symbol| bits << width | radix.value(symbol));
        let (at, shifted) = ((position / 64) as usize, u128::from(bits) << (position % 64));
        number[at] |= shifted as u64;
        number[at + 1] = (shifted >> 64) as u64;
    }
    Ok(number)
}
