//! Factorials and binomial coefficients, from the exponents of their primes.

use std::f64::consts::E;

use crate::arithmetic::prime_powers::{Factors, quotients};
use crate::number::Natural;
use crate::{Error, Multiplier};

/// The primes up to n are worth finding for a binomial coefficient if n is at most this many times k.
const MOST_SIEVED_RATIO: u64 = 128;

/// The exponent of the prime `p` in `n`!.
fn exponent(n: u64, p: u64) -> u64 {
    quotients(n, p).sum()
}

impl Multiplier {
    /// Returns `n`!.
    ///
    /// # Errors
    /// Those of [`Multiplier::pow_natural`].
    pub fn factorial_natural(&self, n: u64) -> Result<Natural, Error> {
        // n! > (n/e)ⁿ, and all but a few bits for each factor come from the last square.
        let per_factor = (n as f64 / E).log2();
        self.require_for(n as f64 * per_factor, n as f64 * (per_factor - 3.0) / 2.0)?;
        self.odd_prime_powers(n, |p| exponent(n, p))?.shifted_up(exponent(n, 2))
    }

    /// Returns the number of ways to choose `k` of `n` things, which is 0 if `k` > `n`.
    ///
    /// # Errors
    /// Those of [`Multiplier::pow_natural`].
    pub fn binomial_natural(&self, n: u64, k: u64) -> Result<Natural, Error> {
        let Some(rest) = n.checked_sub(k) else { return Ok(Natural::ZERO) };
        let (k, rest) = (k.min(rest), k.max(rest));
        // It is near (n/k)ᵏ·(n/(n − k))ⁿ⁻ᵏ, whose second factor is from 2ᵏ to eᵏ. Without the primes, the
        // way to it leads through k factors near n.
        let sieved = n / MOST_SIEVED_RATIO <= k;
        let per_factor = if sieved { 2.0 * n as f64 / k.max(1) as f64 } else { n as f64 };
        let bits = k as f64 * per_factor.log2();
        self.require_for(bits, bits / 2.0)?;
        if sieved {
            let of = |p| exponent(n, p) - exponent(k, p) - exponent(rest, p);
            self.odd_prime_powers(n, of)?.shifted_up(of(2))
        } else {
            let mut falling = Factors::default();
            (0..k).try_for_each(|i| falling.push(n - i))?;
            self.quotient(falling.product(self)?.limbs(), self.factorial_natural(k)?.limbs())
        }
    }
}
