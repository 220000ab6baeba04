//! An operand that is transformed once and multiplied by many others.

use modring::allocation::copied;

use crate::planner::{Operands, Planner};
use crate::transform::{Blocks, Spectrum};
use crate::{Error, Multiplier};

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
    settings: Multiplier,
    limbs: Vec<u64>,
    /// Absent where no transform would be used.
    spectrum: Option<(Blocks, Spectrum)>,
}

impl Multiplier {
    /// Prepares `operand` for others of about `other_limbs` limbs; any length works.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn prepare(&self, operand: &[u64], other_limbs: usize) -> Result<Prepared, Error> {
        let (planner, operands) =
            (Planner::new(self), Operands::product(operand.len(), other_limbs));
        planner.product(operands)?;
        let prepare = |blocks: Blocks| {
            blocks
                .transform
                .prepare(planner.machine(operands.total()), operand)
                .map(|spectrum| (blocks, spectrum))
        };
        let spectrum = planner.prepared(operand.len(), other_limbs).map(prepare).transpose()?;
        Ok(Prepared { settings: self.clone(), limbs: copied(operand)?, spectrum })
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
        let planner = Planner::new(&self.settings);
        match &self.spectrum {
            // Three transforms that are much shorter beat two of the prepared length.
            Some((blocks, spectrum))
                if 2 * out.len() > blocks.block + self.limbs.len()
                    && 16 * other.len() > blocks.block =>
            {
                let threads = planner.machine(out.len()).threads;
                blocks.product(planner.for_part(), threads, out, other, (&self.limbs, spectrum))
            }
            _ => self.settings.try_mul(out, &self.limbs, other),
        }
    }

    /// [`Prepared::try_mul`], with a panic for an error.
    pub fn mul(&self, out: &mut [u64], other: &[u64]) {
        crate::multiplier::or_panic(self.try_mul(out, other));
    }
}
