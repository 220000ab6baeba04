//! The free functions on `BigUint`, which use the default settings.

use num_bigint::{BigInt, BigUint};

use crate::error::or_panic;
use crate::{Error, Multiplier};

/// The quotient and remainder of `a` by `b`. For many divisions by one number, see [`Divisor`](crate::Divisor).
///
/// # Errors
/// [`Error::DivisionByZero`], or [`Error::Ring`] if the allocator refuses.
///
/// ```
/// let (quotient, remainder) = bigmul::div_rem(&3200120u32.into(), &1237u32.into())?;
/// assert_eq!((quotient, remainder), (2587u32.into(), 1u32.into()));
/// # Ok::<(), bigmul::Error>(())
/// ```
#[inline]
pub fn div_rem(a: &BigUint, b: &BigUint) -> Result<(BigUint, BigUint), Error> {
    Multiplier::DEFAULT.div_rem(a, b)
}

/// ⌊√`a`⌋.
///
/// # Panics
/// If memory runs out; [`Multiplier::sqrt`] returns an error instead.
///
/// ```
/// assert_eq!(bigmul::sqrt(&200_000_000u32.into()), 14142u32.into());
/// ```
#[inline]
pub fn sqrt(a: &BigUint) -> BigUint {
    or_panic(Multiplier::DEFAULT.sqrt(a))
}

/// s = ⌊√`a`⌋, and `a` − s².
///
/// # Panics
/// If memory runs out; [`Multiplier::sqrt_rem`] returns an error instead.
///
/// ```
/// let (root, remainder) = bigmul::sqrt_rem(&((1u64 << 62) - 1).into());
/// assert_eq!((root, remainder), (2147483647u32.into(), 4294967294u32.into()));
/// ```
pub fn sqrt_rem(a: &BigUint) -> (BigUint, BigUint) {
    or_panic(Multiplier::DEFAULT.sqrt_rem(a))
}

/// The `n`-th root of `a`, rounded down.
///
/// # Errors
/// [`Error::ZeroDegree`] if `n` is 0, or [`Error::Ring`] if the allocator refuses.
///
/// ```
/// assert_eq!(bigmul::nth_root(&999_999u32.into(), 3)?, 99u8.into());
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn nth_root(a: &BigUint, n: u32) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.nth_root(a, n)
}

/// The greatest common divisor of `a` and `b`; that of 0 and 0 is 0.
///
/// # Panics
/// If memory runs out; [`Multiplier::gcd`] returns an error instead.
///
/// ```
/// assert_eq!(bigmul::gcd(&935u32.into(), &867u32.into()), 17u8.into());
/// ```
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    or_panic(Multiplier::DEFAULT.gcd(a, b))
}

/// g = gcd(`a`, `b`), and the least |x| and |y| for which `a`·x + `b`·y = g. If `a` = `b`, x is 0.
///
/// # Panics
/// If memory runs out; [`Multiplier::extended_gcd`] returns an error instead.
///
/// ```
/// let (g, x, y) = bigmul::extended_gcd(&240u8.into(), &46u8.into());
/// assert_eq!((g, x, y), (2u8.into(), (-9).into(), 47.into()));
/// ```
pub fn extended_gcd(a: &BigUint, b: &BigUint) -> (BigUint, BigInt, BigInt) {
    or_panic(Multiplier::DEFAULT.extended_gcd(a, b))
}

/// The x below `modulus` for which `a`·x ≡ 1. Modulo 1 it is 0.
///
/// # Errors
/// [`Error::NotInvertible`]; or [`Error::Ring`] if the modulus is 0, or the allocator refuses.
///
/// ```
/// assert_eq!(bigmul::inverse_mod(&3u8.into(), &10u8.into()), Ok(7u8.into()));
/// assert_eq!(bigmul::inverse_mod(&4u8.into(), &10u8.into()), Err(bigmul::Error::NotInvertible));
/// ```
pub fn inverse_mod(a: &BigUint, modulus: &BigUint) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.inverse_mod(a, modulus)
}

/// `base` to the power `exponent`, modulo any `modulus`; 0⁰ is 1. For many powers with one modulus,
/// see [`Divisor::pow_mod`](crate::Divisor::pow_mod). The time depends on the operands, so keep secrets out of them.
///
/// # Errors
/// [`Error::Ring`] if the modulus is 0, or if the allocator refuses.
///
/// ```
/// assert_eq!(bigmul::pow_mod(&4u8.into(), &13u8.into(), &497u32.into())?, 445u32.into());
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn pow_mod(base: &BigUint, exponent: &BigUint, modulus: &BigUint) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.pow_mod(base, exponent, modulus)
}

/// The least number that has each `(residue, modulus)`. The moduli may share factors.
///
/// # Errors
/// [`Error::Contradiction`] if no number has them all; or [`Error::Ring`] if a modulus is 0, or the
/// allocator refuses.
///
/// ```
/// let congruences = [(899u32, 935u32), (66, 867), (15, 61)].map(|(r, m)| (r.into(), m.into()));
/// assert_eq!(bigmul::crt(&congruences)?, 883539u32.into());
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn crt(congruences: &[(BigUint, BigUint)]) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.crt(congruences)
}

/// `base` to the power `exponent`; 0⁰ is 1.
///
/// # Errors
/// [`Error::TooLarge`], or [`Error::Ring`] if the allocator refuses. A result that cannot be held is
/// refused before any work.
///
/// ```
/// assert_eq!(bigmul::pow(&6u8.into(), 10)?, 60466176u32.into());
/// assert_eq!(bigmul::pow(&6u8.into(), u64::MAX), Err(bigmul::Error::TooLarge));
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn pow(base: &BigUint, exponent: u64) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.pow(base, exponent)
}

/// The product of all the `factors`; that of none is 1.
///
/// # Panics
/// If memory runs out; [`Multiplier::product`] returns an error instead.
///
/// ```
/// use bigmul::BigUint;
/// assert_eq!(bigmul::product((1..=10u8).map(BigUint::from)), 3628800u32.into());
/// ```
pub fn product(factors: impl IntoIterator<Item = BigUint>) -> BigUint {
    or_panic(Multiplier::DEFAULT.product(factors))
}

/// `n`!.
///
/// # Errors
/// Those of [`pow`].
///
/// ```
/// assert_eq!(bigmul::factorial(10)?, 3628800u32.into());
/// assert_eq!(bigmul::factorial(u64::MAX), Err(bigmul::Error::TooLarge));
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn factorial(n: u64) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.factorial(n)
}

/// The number of ways to choose `k` of `n` things, which is 0 if `k` > `n`.
///
/// # Errors
/// Those of [`pow`].
///
/// ```
/// assert_eq!(bigmul::binomial(49, 6)?, 13983816u32.into());
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn binomial(n: u64, k: u64) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.binomial(n, k)
}

/// The Fibonacci number F(`n`), where F(0) = 0 and F(1) = 1.
///
/// # Errors
/// Those of [`pow`].
///
/// ```
/// assert_eq!(bigmul::fibonacci(50)?, 12586269025u64.into());
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn fibonacci(n: u64) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.fibonacci(n)
}

/// The decimal digits of `a`.
///
/// # Panics
/// If memory runs out; [`Multiplier::to_decimal`] returns an error instead.
///
/// ```
/// assert_eq!(bigmul::to_decimal(&(1u128 << 64).into()), "18446744073709551616");
/// ```
pub fn to_decimal(a: &BigUint) -> String {
    or_panic(Multiplier::DEFAULT.to_decimal(a))
}

/// The digits of `a` in a radix from 2 to 36, in lower case and without a prefix.
///
/// # Errors
/// [`Error::InvalidRadix`], or [`Error::Ring`] if the allocator refuses.
///
/// ```
/// assert_eq!(bigmul::to_radix(&1295u32.into(), 36)?, "zz");
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn to_radix(a: &BigUint, radix: u32) -> Result<String, Error> {
    Multiplier::DEFAULT.to_radix(a, radix)
}

/// The number with these decimal digits. One `+` and any zeros may lead; a `-` or a separator is
/// refused.
///
/// # Errors
/// [`Error::EmptyText`], [`Error::InvalidDigit`], or [`Error::Ring`] if the allocator refuses.
///
/// ```
/// use bigmul::{Error, from_decimal};
/// assert_eq!(from_decimal("0042"), Ok(42u8.into()));
/// assert_eq!(from_decimal("+10"), Ok(10u8.into()));
/// assert_eq!(from_decimal("1,234"), Err(Error::InvalidDigit { position: 1, found: ',', radix: 10 }));
/// ```
pub fn from_decimal(text: &str) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.from_decimal(text)
}

/// The number with these digits in a radix from 2 to 36, in either case. One `+` may lead, but no
/// prefix such as `0x`.
///
/// # Errors
/// [`Error::InvalidRadix`], or those of [`from_decimal`].
///
/// ```
/// assert_eq!(bigmul::from_radix("fF", 16), Ok(255u8.into()));
/// ```
pub fn from_radix(text: &str, radix: u32) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.from_radix(text, radix)
}
