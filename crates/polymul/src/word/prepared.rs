//! An operand that is transformed once and multiplied by many others.

use std::ops::Range;

use modring::Word;
use modring::allocation::zeroed;
use ntt::convolution::{Convolution, Factor, Goal, Spectrum};

use super::multiplier::Multiplier;
use super::window::{Window, product_len};
use crate::Error;

/// An operand with its transform, from [`Multiplier::prepare`]. Each product then takes two
/// transforms instead of three.
///
/// ```
/// let prepared = polymul::Multiplier::new(97u32)?.prepare(&[1; 300], 300)?;
/// assert_eq!(prepared.mul(&[2; 300])?[299], 600 % 97);
/// # Ok::<(), polymul::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prepared<W> {
    multiplier: Multiplier<W>,
    operand: Vec<W>,
    /// Absent where no transform would be used.
    spectrum: Option<(Convolution, Spectrum)>,
}

impl<W: Word> Multiplier<W> {
    /// Prepares `operand` for others of up to `other_len` coefficients. Any length works, but a longer
    /// one may not gain from the preparation.
    pub fn prepare(&self, operand: &[W], other_len: usize) -> Result<Prepared<W>, Error> {
        self.prepare_window(operand, other_len, 0..product_len(operand.len(), other_len))
    }

    /// The same, when only the coefficients in `wanted` will be asked of [`Prepared::mul_window`].
    pub fn prepare_window(
        &self,
        operand: &[W],
        other_len: usize,
        wanted: Range<usize>,
    ) -> Result<Prepared<W>, Error> {
        let (planner, operand) = (self.planner(), self.placed(operand, 0, operand.len())?);
        let whole = Window::whole(operand.len(), other_len);
        let len = wanted.end.min(whole.len).saturating_sub(wanted.start);
        let window = Window { start: wanted.start, len, ..whole };
        let mut spectrum = None;
        if len > 0 && planner.classical(window).is_none() {
            let plan = |goal, len| planner.transform(goal, len, Factor::Prepared(operand.len()));
            // Blocks serve any length, even one that no plan takes.
            let plan = plan(window.goal(), other_len)
                .or_else(|| plan(Goal::Whole, operand.len().saturating_mul(1 << 10)));
            let convolution = Convolution::new(plan.ok_or(Error::TooLong(whole.len))?)?;
            let values = convolution.prepare(operand[..].into(), planner.threads(whole.len))?;
            spectrum = Some((convolution, values));
        }
        Ok(Prepared { multiplier: self.clone(), operand, spectrum })
    }
}

impl<W: Word> Prepared<W> {
    /// The prepared operand, canonical.
    pub fn coefficients(&self) -> &[W] {
        &self.operand
    }

    /// The prepared operand times `other`, as [`Multiplier::mul`] gives it.
    pub fn mul(&self, other: &[W]) -> Result<Vec<W>, Error> {
        let mut out = zeroed(product_len(self.operand.len(), other.len()))?;
        self.mul_window(&mut out, other, 0)?;
        Ok(out)
    }

    /// `out` = the coefficients of the product from `start` on, with zeros past its end.
    pub fn mul_window(&self, out: &mut [W], other: &[W], start: usize) -> Result<(), Error> {
        let whole = Window::whole(self.operand.len(), other.len());
        let (out, zeros) = out.split_at_mut(whole.len.saturating_sub(start).min(out.len()));
        zeros.fill(W::ZERO);
        match &self.spectrum {
            _ if out.is_empty() => Ok(()),
            Some((convolution, spectrum))
                if convolution.plan().serves(other.len(), start, out.len()) =>
            {
                let other = self.multiplier.admitted(other, convolution.plan().reduces())?;
                let factor = Factor::Prepared((self.operand[..].into(), spectrum));
                self.multiplier.convolve(convolution, out, start, &other, factor)
            }
            _ => self.multiplier.mul_window(out, &self.operand, other, start),
        }
    }
}
