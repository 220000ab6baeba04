//! Limbs to decimal text, and back.

use std::ffi::c_char;

use bigmul::Cutoff;

use crate::buffer::{extent, input, output, require};
use crate::context::{Context, with_multiplier};
use crate::number;
use crate::status::{Failure, Status, report};

/// Every number of this many digits fits a limb, and every limb fits one digit more.
const LIMB_DIGITS: usize = 19;

/// Enough bytes for the text of any number of this many limbs, with its final zero byte.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_decimal_size(limbs: usize) -> usize {
    // A limb is worth less than 19⅓ digits.
    limbs.saturating_mul(LIMB_DIGITS).saturating_add(limbs / 3 + 2)
}

/// Enough limbs for any number of this many decimal digits.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_limbs_for_digits(digits: usize) -> usize {
    digits.div_ceil(LIMB_DIGITS)
}

/// Writes the decimal digits of `a` to `text`, and a zero byte after them.
/// `bigmul_decimal_size(a_len)` bytes are enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_to_decimal(
    context: Option<&Context>,
    text: *mut c_char,
    text_len: usize,
    a: *const u64,
    a_len: usize,
) -> Status {
    report(|| {
        // SAFETY: the header asks the caller for arrays of these lengths.
        let a = unsafe { input("a", a, a_len)? };
        // SAFETY: the same, and the call has no other arrays.
        let text = unsafe { output("text", text.cast::<u8>(), text_len, &[extent(a)])? };
        let digits = with_multiplier(context, (Cutoff::TreeThreads, a_len), |multiplier| {
            multiplier.to_radix_natural(a, 10)
        })?;
        require("text", text, digits.len() + 1)?;
        let (used, rest) = text.split_at_mut(digits.len());
        used.copy_from_slice(digits.as_bytes());
        rest.fill(0);
        Ok(())
    })
}

/// Reads the number that the `text_len` bytes of `text` spell. One `+` and any zeros may lead; a `-`,
/// a space or a zero byte is refused. `bigmul_limbs_for_digits(text_len)` limbs are enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_from_decimal(
    context: Option<&Context>,
    out: *mut u64,
    out_len: usize,
    text: *const c_char,
    text_len: usize,
) -> Status {
    report(|| {
        // SAFETY: the header asks the caller for arrays of these lengths.
        let text = unsafe { input("text", text.cast::<u8>(), text_len)? };
        // SAFETY: the same, and the call has no other arrays.
        let out = unsafe { output("out", out, out_len, &[extent(text)])? };
        let text = str::from_utf8(text).map_err(|error| Failure::NotText(error.valid_up_to()))?;
        let size = (Cutoff::TreeThreads, text_len / LIMB_DIGITS);
        let value =
            with_multiplier(context, size, |multiplier| multiplier.from_radix_natural(text, 10))?;
        number::write([("out", out, &value)])
    })
}
