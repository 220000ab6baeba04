//! The crate's functions for num-bigint 0.4, behind the feature `num-bigint-04`.
//!
//! Each has the errors and panics of the function of the same name at the crate root. It copies its operands
//! and its result once, and `From` converts to and from [`Natural`] and [`Integer`] likewise. [`Decimal`] takes these types too.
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
pub use num_bigint_04::{BigInt, BigUint};

use crate::error::or_panic;
use crate::{Decimal, Error, Integer, Multiplier, Natural};

/// The same number in num-bigint 0.5's type, for use with a [`Multiplier`] or a
/// [`Divisor`](crate::Divisor).
///
/// # Panics
/// If memory runs out.
pub fn upgrade(a: &BigUint) -> crate::BigUint {
    Natural::from(a).into()
}

/// The reverse of [`upgrade`].
pub fn downgrade(a: &crate::BigUint) -> BigUint {
    Natural::from(a).into()
}

/// Defines functions by methods of the default [`Multiplier`]: first those that panic, then those that return
/// errors. Arguments before the `;` are converted.
macro_rules! mirror {
    (
        $path:literal
        panicking { $($name:ident($($old:ident: $type:ty),*) -> $result:ty = $method:ident($($fixed:literal)?);)* }
        fallible { $(
            $try_name:ident($($try_old:ident: $try_type:ty),*; $($same:ident: $plain:ty),*) -> $try_result:ty
                = $try_method:ident($($try_fixed:literal)?);
        )* }
    ) => {
        $(
            #[doc = concat!("[`", stringify!($name), "`](", $path, "::", stringify!($name), "()) on these types.")]
            pub fn $name($($old: $type),*) -> $result {
                or_panic(or_panic(Multiplier::DEFAULT.$method($(&or_panic($old.up()),)* $($fixed)?)).down())
            }
        )*
        $(
            #[doc = concat!("[`", stringify!($try_name), "`](", $path, "::", stringify!($try_name), "()) on these types.")]
            pub fn $try_name($($try_old: $try_type,)* $($same: $plain),*) -> Result<$try_result, Error> {
                Multiplier::DEFAULT.$try_method($(&$try_old.up()?,)* $($same,)* $($try_fixed)?)?.down()
            }
        )*
    };
}

mirror! {
    "crate"
    panicking {
        mul_biguint(a: &BigUint, b: &BigUint) -> BigUint = mul_natural();
        mul_bigint(a: &BigInt, b: &BigInt) -> BigInt = mul_integer();
        mul_poly(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> = mul_poly_integer();
        sqrt(a: &BigUint) -> BigUint = sqrt_natural();
        sqrt_rem(a: &BigUint) -> (BigUint, BigUint) = sqrt_rem_natural();
        gcd(a: &BigUint, b: &BigUint) -> BigUint = gcd_natural();
        extended_gcd(a: &BigUint, b: &BigUint) -> (BigUint, BigInt, BigInt) = extended_gcd_natural();
        to_decimal(a: &BigUint) -> String = to_radix_natural(10);
    }
    fallible {
        div_rem(a: &BigUint, b: &BigUint;) -> (BigUint, BigUint) = div_rem_natural();
        nth_root(a: &BigUint; n: u32) -> BigUint = nth_root_natural();
        pow(base: &BigUint; exponent: u64) -> BigUint = pow_natural();
        pow_mod(base: &BigUint, exponent: &BigUint, modulus: &BigUint;) -> BigUint = pow_mod_natural();
        inverse_mod(a: &BigUint, modulus: &BigUint;) -> BigUint = inverse_mod_natural();
        crt(congruences: &[(BigUint, BigUint)];) -> BigUint = crt_natural();
        factorial(; n: u64) -> BigUint = factorial_natural();
        binomial(; n: u64, k: u64) -> BigUint = binomial_natural();
        fibonacci(; n: u64) -> BigUint = fibonacci_natural();
        to_radix(a: &BigUint; radix: u32) -> String = to_radix_natural();
        from_decimal(; text: &str) -> BigUint = from_radix_natural(10);
        from_radix(; text: &str, radix: u32) -> BigUint = from_radix_natural();
    }
}

/// [`product`](crate::product()) on these types.
pub fn product(factors: impl IntoIterator<Item = BigUint>) -> BigUint {
    or_panic(Multiplier::DEFAULT.product_natural(factors.into_iter().map(Natural::from))).into()
}

/// [`signed`](crate::signed) on these types.
pub mod signed {
    use super::{BigInt, Error, Multiplier, New, Old, or_panic};

    mirror! {
        "crate::signed"
        panicking {
            to_decimal(a: &BigInt) -> String = to_radix_integer(10);
        }
        fallible {
            div_rem(a: &BigInt, b: &BigInt;) -> (BigInt, BigInt) = div_rem_integer();
            div_mod_floor(a: &BigInt, b: &BigInt;) -> (BigInt, BigInt) = div_mod_floor_integer();
            pow(base: &BigInt; exponent: u64) -> BigInt = pow_integer();
            to_radix(a: &BigInt; radix: u32) -> String = to_radix_integer();
            from_decimal(; text: &str) -> BigInt = from_radix_integer(10);
            from_radix(; text: &str, radix: u32) -> BigInt = from_radix_integer();
        }
    }
}

impl fmt::Display for Decimal<&BigUint> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Natural::from(self.0).fmt(f)
    }
}

impl fmt::Display for Decimal<&BigInt> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Integer::from(self.0).fmt(f)
    }
}
