//! An operand that is transformed once and multiplied by many others.

use modring::allocation::copied;
use ntt::convolution::{Convolution, Factor, Spectrum};

use super::multiplier::Multiplier;
use crate::Error;

/// An operand with its transform, from [`Multiplier::prepare`]. Each product then takes two
/// transforms instead of three.
///
/// ```
/// let factor = vec![3; 500];
/// let prepared = bigmul::Multiplier::new().prepare(&factor, 500)?;
/// let mut product = vec![0; 501];
/// prepared.mul(&mut product, &[2]);
/// assert_eq!(product[..500], [6; 500]);
/// # Ok::<(), bigmul::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prepared {
    multiplier: Multiplier,
    limbs: Vec<u64>,
    /// The fewest limbs of another operand that gains from the preparation. Three transforms that are
    /// much shorter beat two of the prepared length.
    shortest: usize,
    /// Absent where no transform would be used.
    spectrum: Option<(Convolution, Spectrum)>,
}

impl Multiplier {
    /// Prepares `operand` for others of about `other_limbs` limbs; any length works.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn prepare(&self, operand: &[u64], other_limbs: usize) -> Result<Prepared, Error> {
        let (planner, own, mut spectrum) = (self.planner(), operand.len(), None);
        self.plan(own, other_limbs)?;
        if let Some(plan) = planner.prepared(own, other_limbs) {
            let convolution = Convolution::new(plan)?;
            let values = convolution.prepare(operand.into(), planner.threads(own + other_limbs))?;
            spectrum = Some((convolution, values));
        }
        let block = other_limbs.min(5 * own);
        let shortest = (block.saturating_sub(own) / 2).max(block / 16) + 1;
        Ok(Prepared { multiplier: self.clone(), limbs: copied(operand)?, shortest, spectrum })
    }
}

impl Prepared {
    /// The prepared operand.
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// `out` = the prepared operand times `other`.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    ///
    /// # Panics
    /// Unless `out` is as long as the two operands together.
    pub fn try_mul(&self, out: &mut [u64], other: &[u64]) -> Result<(), Error> {
        assert!(
            out.len() == self.limbs.len() + other.len(),
            "the output must be as long as both operands"
        );
        match &self.spectrum {
            Some((convolution, spectrum))
                if other.len() >= self.shortest
                    && convolution.plan().serves(other.len(), 0, out.len()) =>
            {
                let (factor, threads) = (
                    (self.limbs[..].into(), spectrum),
                    self.multiplier.planner().threads(out.len()),
                );
                Ok(convolution.mul_limbs(out, other.into(), Factor::Prepared(factor), threads)?)
            }
            _ => self.multiplier.try_mul(out, &self.limbs, other),
        }
    }

    /// [`Prepared::try_mul`], with a panic for an error.
    pub fn mul(&self, out: &mut [u64], other: &[u64]) {
        crate::error::or_panic(self.try_mul(out, other));
    }
}
