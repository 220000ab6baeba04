//! Fibonacci numbers by doubling, in two squares a step.
//!
//! With x = F(k) and y = F(k − 1): F(2k − 1) = x² + y², F(2k + 1) = 4x² − y² + 2·(−1)ᵏ, and F(2k) is
//! their difference. The last step needs just one of the three, which is a single product.

use crate::number::Natural;
use crate::{Error, Multiplier};

/// log₂ of the golden ratio.
const BITS_PER_INDEX: f64 = 0.694_241_913_6;

/// `number` + 2·(−1)ᵏ.
fn corrected(number: Natural, k: u64) -> Result<Natural, Error> {
    if k.is_multiple_of(2) { number.plus([2]) } else { Ok(number.minus([2])) }
}

impl Multiplier {
    /// Returns the Fibonacci number F(`n`), where F(0) = 0 and F(1) = 1.
    ///
    /// # Errors
    /// Those of [`Multiplier::pow_natural`].
    pub fn fibonacci_natural(&self, n: u64) -> Result<Natural, Error> {
        if n < 2 {
            return Ok(Natural::small(n.into()));
        }
        let bits = n as f64 * BITS_PER_INDEX;
        self.require_for(bits, bits / 2.0)?;
        let (x, y) = self.fibonacci_pair(n / 2)?;
        let (left, right) = if n.is_multiple_of(2) {
            (y.times(2)?.plus(&x)?, x)
        } else {
            (x.shifted_up(1)?.plus(&y)?, x.times(2)?.minus(&y))
        };
        let product = self.mul_natural(&left, &right)?;
        if n.is_multiple_of(2) { Ok(product) } else { corrected(product, n / 2) }
    }

    /// F(`n`) and F(`n` − 1), for a positive `n`.
    fn fibonacci_pair(&self, n: u64) -> Result<(Natural, Natural), Error> {
        if n == 1 {
            return Ok((Natural::small(1), Natural::default()));
        }
        let (x, y) = self.fibonacci_pair(n / 2)?;
        let (xx, yy) = (self.sqr_natural(&x)?, self.sqr_natural(&y)?);
        let (above, below) = (corrected(xx.shifted_up(2)?.minus(&yy), n / 2)?, xx.plus(&yy)?);
        Ok(if n.is_multiple_of(2) {
            (above.minus(&below), below)
        } else {
            (Natural::copied(above.limbs())?, above.minus(&below))
        })
    }
}
