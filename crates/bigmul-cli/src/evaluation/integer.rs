//! The operations on integers: what each accepts, the memory that it takes, and its work.

use std::{array, mem};

use anyhow::{Context, Result, ensure};
use bigmul::{Integer, Multiplier, Natural, Sign};

use super::size::Size;
use crate::input::Operation::{self, *};
use crate::memory::peak;

/// Refuses the arguments that are wrong, among those that are known.
pub fn admit<'a>(
    operation: Operation,
    arguments: impl IntoIterator<Item = Option<&'a Integer>>,
) -> Result<()> {
    for (index, number) in arguments.into_iter().enumerate() {
        let Some(number) = number else { continue };
        let (is_natural, is_positive) = (number.sign() != Sign::Minus, number.sign() == Sign::Plus);
        match (operation, if matches!(operation, Crt(_)) { index % 2 } else { index }) {
            (Quotient | ExactQuotient | Remainder, 1) => {
                ensure!(*number != Integer::ZERO, bigmul::Error::DivisionByZero);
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
            (Jacobi, 1) => {
                ensure!(is_positive && number.bit(0), "the Jacobi symbol needs an odd, positive n")
            }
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
        Gcd | ExtendedGcd | InverseMod | Jacobi => peak::gcd(bits(first), bits(last)),
        Lcm => peak::gcd(bits(first), bits(last)).max(peak::multiplying(all)),
        IsProbablePrime | NextPrime => peak::primes(all),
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
    mut arguments: Vec<Integer>,
    multiplier: &Multiplier,
) -> Result<Vec<Integer>> {
    let [a, b, c] = match operation {
        Crt(_) => Default::default(),
        _ => array::from_fn(|i| arguments.get_mut(i).map(mem::take).unwrap_or_default()),
    };
    let result = match operation {
        Crt(_) => crt(multiplier, arguments)?.into(),
        Negate => -a,
        Add => a + b,
        Subtract => a - b,
        Multiply => multiplier.mul_integer(&a, &b)?,
        Quotient => multiplier.div_rem_integer(&a, &b)?.0,
        Remainder => multiplier.div_rem_integer(&a, &b)?.1,
        ExactQuotient => {
            let (quotient, remainder) = multiplier.div_rem_integer(&a, &b)?;
            ensure!(
                remainder == Integer::ZERO,
                "this is a fraction, and an integer must stand here"
            );
            quotient
        }
        Power => pow(multiplier, &a, &b)?,
        Factorial => multiplier.factorial_natural(word(&a)?)?.into(),
        Binomial => multiplier.binomial_natural(word(&a)?, word(&b)?)?.into(),
        Fibonacci => multiplier.fibonacci_natural(word(&a)?)?.into(),
        Gcd => multiplier.gcd_natural(a.magnitude(), b.magnitude())?.into(),
        ExtendedGcd => {
            let (gcd, x, y) = multiplier.extended_gcd_natural(a.magnitude(), b.magnitude())?;
            let signed =
                |factor: Integer, of: Integer| if of < Integer::ZERO { -factor } else { factor };
            return Ok(vec![gcd.into(), signed(x, a), signed(y, b)]);
        }
        InverseMod => pow_mod(multiplier, a, &Integer::from(-1), b.magnitude())?.into(),
        PowMod => pow_mod(multiplier, a, &b, c.magnitude())?.into(),
        Sqrt => multiplier.sqrt_natural(a.magnitude())?.into(),
        SqrtRem => {
            let (root, remainder) = multiplier.sqrt_rem_natural(a.magnitude())?;
            return Ok(vec![root.into(), remainder.into()]);
        }
        Lcm => multiplier.lcm(a.magnitude(), b.magnitude())?.into(),
        Jacobi => multiplier.jacobi(residue(multiplier, a, b.magnitude())?, b.magnitude())?.into(),
        IsProbablePrime => {
            multiplier.is_probable_prime(a.into_biguint().unwrap_or_default())?.into()
        }
        NextPrime => multiplier.next_prime(a.into_biguint().unwrap_or_default())?.into(),
        NthRoot => {
            ensure!(b.bit(0) || a.sign() != Sign::Minus, "a negative number has no even root");
            // Any degree beyond the bits gives the same root.
            let degree = word(&b.min((a.bits() + 1).into()))?;
            Integer::from_biguint(a.sign(), multiplier.nth_root_natural(a.magnitude(), degree)?)
        }
    };
    Ok(vec![result])
}

/// The number from 0 to `modulus` − 1.
pub fn residue(multiplier: &Multiplier, number: Integer, modulus: &Natural) -> Result<Natural> {
    let (sign, mut rest) = number.into_parts();
    if rest >= *modulus {
        rest = multiplier.div_rem_natural(&rest, modulus)?.1;
    }
    Ok(if sign == Sign::Minus && rest != Natural::ZERO { modulus - rest } else { rest })
}

/// The exponent may have any size if the base is 0, 1 or −1.
pub fn pow(multiplier: &Multiplier, base: &Integer, exponent: &Integer) -> Result<Integer> {
    let exponent = match base.bits() {
        0 | 1 if exponent.bits() > 1 => 2 + u64::from(exponent.bit(0)),
        _ => word(exponent)?,
    };
    Ok(multiplier.pow_integer(base, exponent)?)
}

/// The least number with each residue, for the modulus that follows it.
fn crt(multiplier: &Multiplier, arguments: Vec<Integer>) -> Result<Natural> {
    let (mut arguments, mut congruences) = (arguments.into_iter(), Vec::new());
    while let (Some(number), Some(modulus)) = (arguments.next(), arguments.next()) {
        let modulus = modulus.into_parts().1;
        congruences.push((residue(multiplier, number, &modulus)?, modulus));
    }
    Ok(multiplier.crt_natural(&congruences)?)
}

/// A negative exponent takes the inverse.
pub fn pow_mod(
    multiplier: &Multiplier,
    base: Integer,
    exponent: &Integer,
    modulus: &Natural,
) -> Result<Natural> {
    let mut base = residue(multiplier, base, modulus)?;
    if exponent.sign() == Sign::Minus {
        base = multiplier.inverse_mod_natural(&base, modulus)?;
    }
    Ok(multiplier.pow_mod_natural(&base, exponent.magnitude(), modulus)?)
}

pub fn word<'a, W: TryFrom<&'a Integer>>(number: &'a Integer) -> Result<W> {
    number.try_into().ok().context("the argument is too large")
}
