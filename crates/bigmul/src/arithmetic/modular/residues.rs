//! Many products modulo one number m of n limbs.
//!
//! A residue x is held as x times a fixed power of two, in n limbs. For a short odd m that is Montgomery's
//! form, x·2⁶⁴ⁿ mod m. Otherwise it is x·2ˢ, below the shifted divisor m·2ˢ of a prepared [`Divisor`].
//! Either way each residue has one form, and sums and comparisons work on the forms.

use modring::allocation::{resize, zeroed};
use modring::internal::OddModulus;
use modring::limbs;
use polymul::Cutoff;

use super::windows::{self, Ring};
use crate::arithmetic::division::Accuracy;
use crate::number::{Natural, mul_pow2};
use crate::{Divisor, Error, Multiplier};

enum Reduction<'m> {
    /// Montgomery's, inside a kernel that also multiplies.
    Fused(OddModulus<'m>),
    /// Montgomery's, inside a kernel that also multiplies, in vectors of 52-bit digits.
    Digits(OddModulus<'m>),
    /// Montgomery's, after a product by any algorithm.
    Montgomery(OddModulus<'m>),
    Division(&'m Divisor),
}

/// The ring of residues modulo m, with the room for its products.
pub(in crate::arithmetic) struct Residues<'m> {
    multiplier: &'m Multiplier,
    /// Every form lies below this number, which is m or m·2ˢ.
    bound: &'m [u64],
    reduction: Reduction<'m>,
    /// The room for a product of 2n limbs.
    wide: Vec<u64>,
}

impl Multiplier {
    /// Lends the residues modulo a number that is not 0 and has no leading zero.
    pub(in crate::arithmetic) fn with_residues<R>(
        &self,
        modulus: &[u64],
        work: impl FnOnce(&mut Residues<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        if modulus[0] & 1 == 0 || modulus.len() >= self.cutoff(Cutoff::PowModDivision) {
            return work(&mut Residues::by_division(&self.divisor_natural(modulus)?)?);
        }
        let odd = OddModulus::new(self.settings.chosen_backend(), modulus);
        let reduction = match modulus.len() {
            _ if self.is_forced() => Reduction::Montgomery(odd),
            ..=OddModulus::MOST_FUSED => Reduction::Fused(odd),
            n if odd.has_digits() && n >= self.cutoff(Cutoff::PowModDigits) => {
                Reduction::Digits(odd)
            }
            _ => Reduction::Montgomery(odd),
        };
        let wide = zeroed(2 * modulus.len())?;
        work(&mut Residues { multiplier: self, bound: modulus, reduction, wide })
    }
}

impl<'m> Residues<'m> {
    pub(super) fn by_division(divisor: &'m Divisor) -> Result<Self, Error> {
        let (multiplier, bound) = (&divisor.multiplier, &divisor.limbs[..]);
        let wide = zeroed(2 * bound.len())?;
        Ok(Self { multiplier, bound, reduction: Reduction::Division(divisor), wide })
    }

    /// Returns the form of any number.
    pub(in crate::arithmetic) fn enter(&self, number: &[u64]) -> Result<Vec<u64>, Error> {
        let n = self.bound.len();
        let mut form = match self.reduction {
            Reduction::Division(divisor) => {
                let (_, residue) = divisor.div_rem_natural(number)?;
                mul_pow2(residue.limbs().iter().copied(), divisor.shift.into())?
            }
            _ => {
                let raised = mul_pow2(number.iter().copied(), 64 * n as u64)?;
                self.multiplier.remainder(limbs::trim(&raised), self.bound)?.into_limbs()?
            }
        };
        resize(&mut form, n, 0)?;
        Ok(form)
    }

    /// Returns the least residue of `base` to a positive power.
    pub(super) fn power(&mut self, base: &[u64], exponent: &[u64]) -> Result<Natural, Error> {
        let base = self.enter(base)?;
        let mut power = windows::power(self, base, exponent)?;
        match self.reduction {
            Reduction::Division(divisor) => limbs::shr(&mut power, divisor.shift),
            Reduction::Fused(odd) | Reduction::Digits(odd) | Reduction::Montgomery(odd) => {
                let (low, high) = self.wide.split_at_mut(power.len());
                low.copy_from_slice(&power);
                high.fill(0);
                odd.reduce(&mut power, &mut self.wide);
            }
        }
        Ok(Natural::from_limbs(power))
    }

    /// Adds the form `y` to the form `x`.
    pub(in crate::arithmetic) fn add(&self, x: &mut [u64], y: &[u64]) {
        if limbs::add_assign(x, y) || limbs::cmp(x, self.bound).is_ge() {
            let _ = limbs::sub_assign(x, self.bound);
        }
    }

    /// Subtracts the form `y` from the form `x`.
    pub(in crate::arithmetic) fn sub(&self, x: &mut [u64], y: &[u64]) {
        if limbs::sub_assign(x, y) {
            let _ = limbs::add_assign(x, self.bound);
        }
    }

    fn mul_and_divide(
        &mut self,
        divisor: &Divisor,
        x: &mut [u64],
        y: Option<&[u64]>,
    ) -> Result<(), Error> {
        // A short base stays short in its form, and its first powers are then cheap.
        let (n, a, b) = (x.len(), limbs::trim(x), y.map(limbs::trim));
        let (product, above) = self.wide.split_at_mut(a.len() + b.unwrap_or(a).len());
        match b {
            Some(b) => self.multiplier.try_mul(product, a, b)?,
            None => self.multiplier.try_sqr(product, a)?,
        }
        limbs::shr(product, divisor.shift);
        above.fill(0);
        // With a zero limb on top, any number is a window; and so is any product of two residues.
        let k = (product.len() + 1).saturating_sub(n).min(n);
        divisor.divide_window(&mut x[..k], &mut self.wide[..n + k], Accuracy::Exact)?;
        x.copy_from_slice(&self.wide[..n]);
        Ok(())
    }
}

impl Ring for Residues<'_> {
    #[inline]
    fn mul(&mut self, x: &mut [u64], y: Option<&[u64]>) -> Result<(), Error> {
        match self.reduction {
            Reduction::Fused(ref odd) => odd.mul(x, y),
            Reduction::Digits(ref odd) => odd.mul_in_digits(x, y, &mut self.wide),
            Reduction::Montgomery(ref odd) => {
                match y {
                    Some(y) => self.multiplier.try_mul(&mut self.wide, x, y)?,
                    None => self.multiplier.try_sqr(&mut self.wide, x)?,
                }
                odd.reduce(x, &mut self.wide);
            }
            Reduction::Division(divisor) => self.mul_and_divide(divisor, x, y)?,
        }
        Ok(())
    }
}
