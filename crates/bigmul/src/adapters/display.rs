//! Fast decimal text for `{}`.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};

use super::functions::to_decimal;

/// Formats a `BigUint` or a `BigInt` as `{}` does, flags and all, at the speed of
/// [`to_decimal`]. num-bigint's own `{}` is far slower on large numbers.
///
/// Formatting panics if memory runs out.
///
/// ```
/// use bigmul::{BigInt, Decimal};
/// let a = BigInt::from(-42);
/// assert_eq!(format!("{:06} {:+}", Decimal(&a), Decimal(a.magnitude())), "-00042 +42");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Decimal<T>(pub T);

/// Writes a number with this sign and magnitude.
fn pad(f: &mut fmt::Formatter<'_>, negative: bool, magnitude: &BigUint) -> fmt::Result {
    f.pad_integral(!negative, "", &to_decimal(magnitude))
}

impl fmt::Display for Decimal<&BigUint> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, false, self.0)
    }
}

impl fmt::Display for Decimal<&BigInt> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, self.0.sign() == Sign::Minus, self.0.magnitude())
    }
}
