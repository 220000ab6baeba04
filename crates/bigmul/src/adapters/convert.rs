//! Copying numbers between our types and num-bigint's.

use num_bigint::{BigInt, BigUint};

use crate::Error;
use crate::number::{Integer, Natural};
use crate::product::bigint::from_limbs;

/// Copies a number into our type.
#[inline]
pub(crate) fn natural(number: &BigUint) -> Result<Natural, Error> {
    Natural::collected(number.iter_u64_digits())
}

/// Copies a number into num-bigint's type.
#[inline]
pub(super) fn biguint(number: &Natural) -> Result<BigUint, Error> {
    from_limbs(number.limbs())
}

fn integer(number: &BigInt) -> Result<Integer, Error> {
    Ok(Integer::from_biguint(number.sign(), natural(number.magnitude())?))
}

/// Copies an integer into num-bigint's type.
pub(super) fn bigint(number: &Integer) -> Result<BigInt, Error> {
    Ok(BigInt::from_biguint(number.sign(), biguint(number.magnitude())?))
}

/// Implements `From` for values and references, by a function that copies from a reference.
macro_rules! conversions {
    ($($from:ty => $to:ty, by $copy:path;)*) => {$(
        /// The conversion copies the limbs once, and panics if memory runs out.
        impl From<&$from> for $to {
            fn from(number: &$from) -> Self {
                $crate::error::or_panic($copy(number))
            }
        }

        /// The conversion copies the limbs once, and panics if memory runs out.
        impl From<$from> for $to {
            fn from(number: $from) -> Self {
                Self::from(&number)
            }
        }
    )*};
}
#[cfg(feature = "num-bigint-04")]
pub(crate) use conversions;

conversions! {
    BigUint => Natural, by natural;
    Natural => BigUint, by biguint;
    BigInt => Integer, by integer;
    Integer => BigInt, by bigint;
}
