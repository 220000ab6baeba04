//! The operations on integers: what each accepts, the memory that it takes, and its work.

use std::{array, mem};

use anyhow::{Context, Result, ensure};
use bigmul::{BigInt, BigUint, Multiplier};
use num_bigint::Sign;

use super::size::Size;
use crate::input::Operation::{self, *};
use crate::memory::peak;

/// Refuses the arguments that are wrong, among those that are known.
pub fn admit<'a>(
    operation: Operation,
    arguments: impl IntoIterator<Item = Option<&'a BigInt>>,
) -> Result<()> {
    for (index, number) in arguments.into_iter().enumerate() {
        let Some(number) = number else { continue };
        let (is_natural, is_positive) = (number.sign() != Sign::Minus, number.sign() == Sign::Plus);
        match (operation, if matches!(operation, Crt(_)) { index % 2 } else { index }) {
            (Quotient | ExactQuotient | Remainder, 1) => {
                ensure!(*number != BigInt::ZERO, bigmul::Error::DivisionByZero);
            }
            (Power, 1) => ensure!(is_natural, "the exponent must not be negative"),
            (Factorial | Fibonacci | Sqrt | SqrtRem, _) => {
                ensure!(is_natural, "the argument must not be negative");
            }
            (Binomial, _) => {
                ensure!(u64::try_from(number).is_ok(), "the arguments must be from 0 to 2^64-1");
            }
            (InverseMod, 1) | (PowMod, 2) | (Crt(_), 1) => {
                ensure!(is_positive, "the modulus must be positive")
            }
            (NthRoot, 1) => ensure!(is_positive, "the root's degree must be positive"),
            _ => {}
        }
    }
    Ok(())
}

/// The peak memory, with the arguments and the results. `bits` picks the bound to go by.
pub fn peak(operation: Operation, arguments: &[Size], result: Size, bits: fn(Size) -> u64) -> u64 {
    let (first, last) = (arguments[0], arguments[arguments.len() - 1]);
    let all = arguments.iter().copied().map(bits).sum::<u64>();
    let work = match operation {
        Negate => 0,
        Add | Subtract => bits(result) / 8,
        Multiply | Power | Factorial | Fibonacci => peak::multiplying(bits(result)),
        Binomial => {
            // It may come from n·(n − 1)···(n − k + 1), or from the primes up to n.
            let (n, k) = (first.least_word(), last.least_word());
            let falling = k.min(n.saturating_sub(k)).saturating_mul(bits(first));
            peak::binomial(falling.min(n).min(8 * bits(result)))
        }
        Quotient | ExactQuotient | Remainder => return peak::dividing(bits(first), bits(last)),
        Sqrt | SqrtRem | NthRoot => peak::root(all),
        Gcd | ExtendedGcd | InverseMod => peak::gcd(bits(first), bits(last)),
        Crt(_) => peak::gcd(all, all / 2),
        PowMod => {
            let power = peak::modular_power(bits(arguments[1]), bits(last));
            power.max(peak::gcd(bits(first), bits(last)))
        }
    };
    all / 8 + work
}

/// The results for arguments that are admitted.
pub fn apply(
    operation: Operation,
    mut arguments: Vec<BigInt>,
    multiplier: &Multiplier,
) -> Result<Vec<BigInt>> {
    let [a, b, c] = match operation {
        Crt(_) => Default::default(),
        _ => array::from_fn(|i| arguments.get_mut(i).map(mem::take).unwrap_or_default()),
    };
    let result = match operation {
        Crt(_) => crt(multiplier, arguments)?.into(),
        Negate => -a,
        Add => a + b,
        Subtract => a - b,
        Multiply => multiplier.mul_bigint(&a, &b)?,
        Quotient => multiplier.div_rem_bigint(&a, &b)?.0,
        Remainder => multiplier.div_rem_bigint(&a, &b)?.1,
        ExactQuotient => {
            let (quotient, remainder) = multiplier.div_rem_bigint(&a, &b)?;
            ensure!(
                remainder == BigInt::ZERO,
                "this is a fraction, and an integer must stand here"
            );
            quotient
        }
        Power => pow(multiplier, &a, &b)?,
        Factorial => multiplier.factorial(word(&a)?)?.into(),
        Binomial => multiplier.binomial(word(&a)?, word(&b)?)?.into(),
        Fibonacci => multiplier.fibonacci(word(&a)?)?.into(),
        Gcd => multiplier.gcd(a.magnitude(), b.magnitude())?.into(),
        ExtendedGcd => {
            let (gcd, x, y) = multiplier.extended_gcd(a.magnitude(), b.magnitude())?;
            let signed =
                |factor: BigInt, of: BigInt| if of < BigInt::ZERO { -factor } else { factor };
            return Ok(vec![gcd.into(), signed(x, a), signed(y, b)]);
        }
        InverseMod => pow_mod(multiplier, a, &BigInt::from(-1), b.magnitude())?.into(),
        PowMod => pow_mod(multiplier, a, &b, c.magnitude())?.into(),
        Sqrt => multiplier.sqrt(a.magnitude())?.into(),
        SqrtRem => {
            let (root, remainder) = multiplier.sqrt_rem(a.magnitude())?;
            return Ok(vec![root.into(), remainder.into()]);
        }
        NthRoot => {
            ensure!(b.bit(0) || a.sign() != Sign::Minus, "a negative number has no even root");
            // Any degree beyond the bits gives the same root.
            let degree = word(&b.min((a.bits() + 1).into()))?;
            BigInt::from_biguint(a.sign(), multiplier.nth_root(a.magnitude(), degree)?)
        }
    };
    Ok(vec![result])
}

/// The number from 0 to `modulus` − 1.
pub fn residue(multiplier: &Multiplier, number: BigInt, modulus: &BigUint) -> Result<BigUint> {
    let (sign, mut rest) = number.into_parts();
    if rest >= *modulus {
        rest = multiplier.div_rem(&rest, modulus)?.1;
    }
    Ok(if sign == Sign::Minus && rest != BigUint::ZERO { modulus - rest } else { rest })
}

/// The exponent may have any size if the base is 0, 1 or −1.
pub fn pow(multiplier: &Multiplier, base: &BigInt, exponent: &BigInt) -> Result<BigInt> {
    let exponent = match base.bits() {
        0 | 1 if exponent.bits() > 1 => 2 + u64::from(exponent.bit(0)),
        _ => word(exponent)?,
    };
    Ok(multiplier.pow_bigint(base, exponent)?)
}

/// The least number with each residue, for the modulus that follows it.
fn crt(multiplier: &Multiplier, arguments: Vec<BigInt>) -> Result<BigUint> {
    let (mut arguments, mut congruences) = (arguments.into_iter(), Vec::new());
    while let (Some(number), Some(modulus)) = (arguments.next(), arguments.next()) {
        let modulus = modulus.into_parts().1;
        congruences.push((residue(multiplier, number, &modulus)?, modulus));
    }
    Ok(multiplier.crt(&congruences)?)
}

/// A negative exponent takes the inverse.
pub fn pow_mod(
    multiplier: &Multiplier,
    base: BigInt,
    exponent: &BigInt,
    modulus: &BigUint,
) -> Result<BigUint> {
    let mut base = residue(multiplier, base, modulus)?;
    if exponent.sign() == Sign::Minus {
        base = multiplier.inverse_mod(&base, modulus)?;
    }
    Ok(multiplier.pow_mod(&base, exponent.magnitude(), modulus)?)
}

pub fn word<'a, W: TryFrom<&'a BigInt>>(number: &'a BigInt) -> Result<W> {
    number.try_into().ok().context("the argument is too large")
}
