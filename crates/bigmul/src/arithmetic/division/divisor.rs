//! A divisor that is shifted, inverted and transformed once.

use modring::allocation::zeroed;
use modring::limbs;
use polymul::Cutoff;

use super::newton::{Accuracy, Newton};
use crate::number::{Natural, mul_pow2};
use crate::{Error, Multiplier};

/// A divisor for many divisions. A large one keeps its reciprocal, and the transforms of both.
///
/// ```
/// use bigmul::{Multiplier, Natural};
/// let divisor = Multiplier::new().divisor_natural(Natural::from(10u8).pow(5000))?;
/// let (quotient, remainder) = divisor.div_rem_natural(Natural::from(10u8).pow(5002) + 7u8)?;
/// assert_eq!((quotient, remainder), (100u8.into(), 7u8.into()));
/// # Ok::<(), bigmul::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Divisor {
    pub(crate) multiplier: Multiplier,
    /// The divisor times 2^`shift`, which sets the top bit.
    pub(crate) limbs: Vec<u64>,
    pub(crate) shift: u32,
    newton: Option<Newton>,
}

impl Multiplier {
    /// Returns a [`Divisor`] that uses these settings.
    ///
    /// # Errors
    /// Those of [`Multiplier::div_rem_natural`].
    pub fn divisor_natural(&self, divisor: impl AsRef<[u64]>) -> Result<Divisor, Error> {
        Divisor::for_any_quotient(self, limbs::trim(divisor.as_ref()).iter().copied())
    }
}

impl Divisor {
    /// Prepares a `divisor` without a leading zero limb for quotients of any length.
    pub(crate) fn for_any_quotient(
        multiplier: &Multiplier,
        divisor: impl ExactSizeIterator<Item = u64>,
    ) -> Result<Self, Error> {
        let block = divisor.len() + 1;
        Self::unprepared(multiplier, divisor)?.prepared(block)
    }

    /// `divisor` has no leading zero limb.
    pub(crate) fn unprepared(
        multiplier: &Multiplier,
        divisor: impl ExactSizeIterator<Item = u64>,
    ) -> Result<Self, Error> {
        let mut limbs = zeroed(divisor.len())?;
        let shift = normalise(&mut limbs, divisor)?;
        Ok(Self { multiplier: multiplier.clone(), limbs, shift, newton: None })
    }

    /// Prepares for quotients in blocks of this many limbs, if the divisor is long enough to gain.
    pub(crate) fn prepared(mut self, block: usize) -> Result<Self, Error> {
        if self.limbs.len() >= self.multiplier.cutoff(Cutoff::DivPrepared) {
            self.newton = Some(Newton::new(&self.multiplier, &self.limbs, block)?);
        }
        Ok(self)
    }

    /// Returns the quotient and the remainder of `dividend`, which may have any length.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn div_rem_natural(
        &self,
        dividend: impl AsRef<[u64]>,
    ) -> Result<(Natural, Natural), Error> {
        self.div_rem_limbs(dividend.as_ref().iter().copied())
    }

    pub(crate) fn div_rem_limbs(
        &self,
        dividend: impl ExactSizeIterator<Item = u64>,
    ) -> Result<(Natural, Natural), Error> {
        let mut window = mul_pow2(dividend, self.shift.into())?;
        let quotient = self.divide(&mut window, Accuracy::Exact)?;
        window.truncate(self.limbs.len());
        limbs::shr(&mut window, self.shift);
        Ok((Natural::from_limbs(quotient), Natural::from_limbs(window)))
    }

    /// The quotient of `dividend`·2^`bits`, as [`Accuracy::Estimate`] describes it.
    pub(crate) fn estimate(&self, dividend: &[u64], bits: u64) -> Result<Vec<u64>, Error> {
        let mut window = mul_pow2(dividend.iter().copied(), bits + u64::from(self.shift))?;
        self.divide(&mut window, Accuracy::Estimate)
    }

    /// The top bit of `window` is clear, so it is a window for this divisor, or else shorter.
    fn divide(&self, window: &mut [u64], accuracy: Accuracy) -> Result<Vec<u64>, Error> {
        let mut quotient = zeroed(window.len().saturating_sub(self.limbs.len()))?;
        self.divide_window(&mut quotient, window, accuracy)?;
        Ok(quotient)
    }

    /// Divides by the shifted divisor.
    pub(crate) fn divide_window(
        &self,
        quotient: &mut [u64],
        window: &mut [u64],
        accuracy: Accuracy,
    ) -> Result<(), Error> {
        match &self.newton {
            _ if quotient.is_empty() => Ok(()),
            Some(newton) => {
                newton.divide(&self.multiplier, quotient, window, &self.limbs, accuracy)
            }
            None => self.multiplier.divide_window(quotient, window, &self.limbs),
        }
    }
}

/// `out` = `divisor`, shifted to set its top bit. Returns the shift.
#[inline]
pub(super) fn normalise(out: &mut [u64], divisor: impl Iterator<Item = u64>) -> Result<u32, Error> {
    out.iter_mut().zip(divisor).for_each(|(to, limb)| *to = limb);
    let (shift, mut below) = (out.last().ok_or(Error::DivisionByZero)?.leading_zeros(), 0);
    for limb in out {
        (*limb, below) = (*limb << shift | below, *limb >> 1 >> (63 - shift));
    }
    Ok(shift)
}
