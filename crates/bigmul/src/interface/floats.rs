//! Conversions with floating-point numbers. They are put together from bits, so that the processor's
//! rounding mode has no part in them.

use num_traits::float::FloatCore;

use crate::error::or_panic;
use crate::number::{Integer, Natural};

/// Returns the encoding of the float that is nearest to `number`, with ties to even. The format has
/// `digits` significant bits, and its infinity stands for 2^`max_exp` and above.
fn nearest(number: &Natural, digits: u32, max_exp: i32) -> u64 {
    let (bits, digits, max_exp) = (number.bits(), u64::from(digits), max_exp as u64);
    if bits == 0 {
        return 0;
    } else if bits > max_exp {
        return (2 * max_exp - 1) << (digits - 1);
    }
    let with_half = or_panic(number.scaled(digits + 1, bits)).low_limb();
    let has_rest = number.trailing_zeros().is_some_and(|zeros| zeros + digits + 1 < bits);
    let rounds_up = with_half & 1 == 1 && (has_rest || with_half & 2 != 0);
    // The leading 1 of the significand adds 1 to the exponent field, and so does a carry out of it.
    ((bits + max_exp - 3) << (digits - 1)) + (with_half >> 1) + u64::from(rounds_up)
}

pub(super) fn to_f64(number: &Natural) -> f64 {
    f64::from_bits(nearest(number, f64::MANTISSA_DIGITS, f64::MAX_EXP))
}

pub(super) fn to_f32(number: &Natural) -> f32 {
    f32::from_bits(nearest(number, f32::MANTISSA_DIGITS, f32::MAX_EXP) as u32)
}

/// Returns `value` without its fraction, unless it is not finite.
pub(super) fn truncated(value: f64) -> Option<Integer> {
    let (significand, exponent, sign) = value.is_finite().then(|| value.integer_decode())?;
    let (significand, bits) = (Natural::small(significand.into()), exponent.unsigned_abs().into());
    let magnitude =
        if exponent < 0 { significand.shifted_down(bits) } else { significand.shifted_up(bits) };
    let sign = if sign < 0 { num_bigint::Sign::Minus } else { num_bigint::Sign::Plus };
    Some(Integer::from_biguint(sign, or_panic(magnitude)))
}
