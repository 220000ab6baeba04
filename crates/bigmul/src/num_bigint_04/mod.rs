//! The crate's functions for num-bigint 0.4, behind the feature `num-bigint-04`.
//!
//! Each copies its operands and result, in linear time, around the function of the same name at the
//! crate root, and has the same errors and panics. [`Decimal`] takes these types too.
//!
//! ```
//! use bigmul::num_bigint_04::{BigUint, from_decimal, mul_biguint, to_decimal};
//! let a: BigUint = from_decimal("12345")?;
//! assert_eq!(to_decimal(&mul_biguint(&a, &BigUint::from(6789u32))), "83810205");
//! # Ok::<(), bigmul::Error>(())
//! ```

mod convert;

use std::fmt;

use convert::{New, Old};
use num_bigint_04::Sign;
pub use num_bigint_04::{BigInt, BigUint};

use crate::adapters::display::pad;
use crate::error::or_panic;
use crate::{Decimal, Error};

/// The same number in the crate's own type, for use with a [`Multiplier`](crate::Multiplier) or a
/// [`Divisor`](crate::Divisor).
///
/// # Panics
/// If memory runs out.
pub fn upgrade(a: &BigUint) -> crate::BigUint {
    or_panic(a.up())
}

/// The reverse of [`upgrade`].
pub fn downgrade(a: &crate::BigUint) -> BigUint {
    or_panic(a.down())
}

/// Wraps the functions of the module `original`: first those that panic, then those that return errors.
/// Arguments before the `;` are converted.
macro_rules! mirror {
    (
        $path:literal
        panicking { $($name:ident($($old:ident: $type:ty),*) -> $result:ty;)* }
        fallible { $($try_name:ident($($try_old:ident: $try_type:ty),*; $($same:ident: $plain:ty),*) -> $try_result:ty;)* }
    ) => {
        $(
            #[doc = concat!("[`", stringify!($name), "`](", $path, "::", stringify!($name), "()) on these types.")]
            pub fn $name($($old: $type),*) -> $result {
                or_panic(original::$name($(&or_panic($old.up())),*).down())
            }
        )*
        $(
            #[doc = concat!("[`", stringify!($try_name), "`](", $path, "::", stringify!($try_name), "()) on these types.")]
            pub fn $try_name($($try_old: $try_type,)* $($same: $plain),*) -> Result<$try_result, Error> {
                original::$try_name($(&$try_old.up()?,)* $($same),*)?.down()
            }
        )*
    };
}

use crate as original;

mirror! {
    "crate"
    panicking {
        mul_biguint(a: &BigUint, b: &BigUint) -> BigUint;
        mul_bigint(a: &BigInt, b: &BigInt) -> BigInt;
        mul_poly(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt>;
        sqrt(a: &BigUint) -> BigUint;
        sqrt_rem(a: &BigUint) -> (BigUint, BigUint);
        gcd(a: &BigUint, b: &BigUint) -> BigUint;
        extended_gcd(a: &BigUint, b: &BigUint) -> (BigUint, BigInt, BigInt);
        to_decimal(a: &BigUint) -> String;
    }
    fallible {
        div_rem(a: &BigUint, b: &BigUint;) -> (BigUint, BigUint);
        nth_root(a: &BigUint; n: u32) -> BigUint;
        pow(base: &BigUint; exponent: u64) -> BigUint;
        pow_mod(base: &BigUint, exponent: &BigUint, modulus: &BigUint;) -> BigUint;
        inverse_mod(a: &BigUint, modulus: &BigUint;) -> BigUint;
        crt(congruences: &[(BigUint, BigUint)];) -> BigUint;
        factorial(; n: u64) -> BigUint;
        binomial(; n: u64, k: u64) -> BigUint;
        fibonacci(; n: u64) -> BigUint;
        to_radix(a: &BigUint; radix: u32) -> String;
        from_decimal(; text: &str) -> BigUint;
        from_radix(; text: &str, radix: u32) -> BigUint;
    }
}

/// [`product`](crate::product()) on these types.
pub fn product(factors: impl IntoIterator<Item = BigUint>) -> BigUint {
    downgrade(&crate::product(factors.into_iter().map(|factor| upgrade(&factor))))
}

/// [`signed`](crate::signed) on these types.
pub mod signed {
    use super::{BigInt, Error, New, Old, or_panic};
    use crate::signed as original;

    mirror! {
        "crate::signed"
        panicking {
            to_decimal(a: &BigInt) -> String;
        }
        fallible {
            div_rem(a: &BigInt, b: &BigInt;) -> (BigInt, BigInt);
            div_mod_floor(a: &BigInt, b: &BigInt;) -> (BigInt, BigInt);
            pow(base: &BigInt; exponent: u64) -> BigInt;
            to_radix(a: &BigInt; radix: u32) -> String;
            from_decimal(; text: &str) -> BigInt;
            from_radix(; text: &str, radix: u32) -> BigInt;
        }
    }
}

impl fmt::Display for Decimal<&BigUint> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, false, &upgrade(self.0))
    }
}

impl fmt::Display for Decimal<&BigInt> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, self.0.sign() == Sign::Minus, &upgrade(self.0.magnitude()))
    }
}
