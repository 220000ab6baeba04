//! Arithmetic with the signs, rounding and refusals of Python's own.

use bigmul::{Integer, Multiplier, Natural, Sign};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::failure::{Result, bad_value};
use crate::int::{Index, Int, from_limbs, residue, words};
use crate::threads::detached;

/// Python's own product takes less time than the conversions if one factor has at most the first of
/// these numbers of bits, or both have at most the second.
const SHORT_BITS: [u64; 2] = [192, 1024];

/// Return `a * b`.
///
/// >>> mul(-1237, 2587)
/// -3200119
#[pyfunction]
#[pyo3(signature = (a, b, /))]
pub fn mul<'py>(py: Python<'py>, a: Index<'py>, b: Index<'py>) -> PyResult<Bound<'py, PyAny>> {
    if a.bits.min(b.bits) <= SHORT_BITS[0] || a.bits.max(b.bits) <= SHORT_BITS[1] {
        return a.int.mul(b.int);
    }
    let (a_negative, a_bytes) = a.split()?;
    let (b_negative, b_bytes) =
        if a.int.is(&b.int) { (a_negative, a_bytes.clone()) } else { b.split()? };
    let (a, b) = (words(a_bytes.as_bytes())?, words(b_bytes.as_bytes())?);
    from_limbs(py, a_negative != b_negative, a.len() + b.len(), |out| {
        let multiplier = Multiplier::new();
        let product =
            || if a == b { multiplier.try_sqr(out, a) } else { multiplier.try_mul(out, a, b) };
        Ok(detached(py, product)?)
    })
}

/// Return `(a // b, a % b)`: the quotient is rounded down, and the remainder has the sign of `b`.
///
/// Raises ZeroDivisionError if `b` is 0.
///
/// >>> divmod(-7, 2)
/// (-4, 1)
#[pyfunction]
#[pyo3(signature = (a, b, /))]
pub fn divmod(py: Python<'_>, a: Int, b: Int) -> Result<(Int, Int)> {
    let (quotient, remainder) =
        detached(py, || Multiplier::new().div_mod_floor_integer(&a.0, &b.0))?;
    Ok((Int(quotient), Int(remainder)))
}

/// Return `base ** exp`, or `base ** exp % mod`.
///
/// With `mod`, a negative `exp` gives a power of the inverse. Raises ValueError if there is no inverse,
/// if `mod` is 0, or if `exp` is negative without `mod`, where the built-in `pow` would give a float.
///
/// >>> pow(-6, 3), pow(3, -1, 7)
/// (-216, 5)
#[pyfunction]
#[pyo3(signature = (base, exp, r#mod=None))]
pub fn pow(py: Python<'_>, base: Int, exp: Int, r#mod: Option<Int>) -> Result<Int> {
    detached(py, || match r#mod {
        Some(modulus) => modular_power(&base.0, &exp, modulus.0),
        None => power(&base.0, &exp),
    })
}

fn power(base: &Integer, exp: &Int) -> Result<Int> {
    if exp.is_negative() {
        return Err(match base.sign() {
            Sign::NoSign => bigmul::Error::DivisionByZero.into(),
            _ => bad_value("a negative exponent needs a modulus"),
        });
    }
    let exp = match u64::try_from(&exp.0) {
        Ok(exp) => exp,
        // For 0, 1 and −1, only its parity counts.
        Err(_) if base.bits() <= 1 => 2 + u64::from(exp.0.bit(0)),
        Err(_) => return Err(bigmul::Error::TooLarge.into()),
    };
    Ok(Int(Multiplier::new().pow_integer(base, exp)?))
}

fn modular_power(base: &Integer, exp: &Int, modulus: Integer) -> Result<Int> {
    let sign = modulus.sign();
    if sign == Sign::NoSign {
        return Err(modring::Error::ZeroModulus.into());
    }
    let (multiplier, positive) = (Multiplier::new(), Integer::from(modulus.into_parts().1));
    let mut base = residue(base, &positive)?;
    if exp.is_negative() {
        base = multiplier.inverse_mod_natural(&base, positive.magnitude())?;
    }
    let power = multiplier.pow_mod_natural(&base, exp.0.magnitude(), positive.magnitude())?.into();
    Ok(Int(if sign == Sign::Minus {
        multiplier.div_mod_floor_integer(&power, &-positive)?.1
    } else {
        power
    }))
}

/// Return the square root of `n`, rounded down.
///
/// Raises ValueError if `n` is negative.
///
/// >>> isqrt(200_000_000)
/// 14142
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn isqrt(py: Python<'_>, n: Int) -> Result<Int> {
    if n.is_negative() {
        return Err(bad_value("a negative number has no square root"));
    }
    Ok(detached(py, || Multiplier::new().sqrt_natural(n.0.magnitude()))?.into())
}

/// Return the greatest common divisor, which is never negative. That of no integers is 0.
///
/// >>> gcd(-12, 18, 27)
/// 3
#[pyfunction]
#[pyo3(signature = (*integers))]
pub fn gcd(py: Python<'_>, integers: &Bound<'_, PyTuple>) -> Result<Int> {
    let mut divisor = Natural::ZERO;
    for integer in integers {
        let Int(integer) = integer.extract()?;
        divisor = detached(py, || Multiplier::new().gcd_natural(&divisor, integer.magnitude()))?;
    }
    Ok(divisor.into())
}

/// Return `n!`.
///
/// Raises ValueError if `n` is negative.
///
/// >>> factorial(10)
/// 3628800
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn factorial(py: Python<'_>, n: Int) -> Result<Int> {
    if n.is_negative() {
        return Err(bad_value("a negative number has no factorial"));
    }
    let n = u64::try_from(&n.0).map_err(|_| bigmul::Error::TooLarge)?;
    Ok(detached(py, || Multiplier::new().factorial_natural(n))?.into())
}
