//! Products modulo 2ᴺ + 1 and 2ᴺ − 1.
//!
//! If N is whole limbs and has enough factors of 2, the product wraps round inside a transform of half
//! the usual length. For other N, a weighted transform does the same modulo 2ᴺ − 1; or else the whole
//! product is folded.

mod fold;
mod prepared;

use fold::Wrap;
use modring::{Fermat, Scratch, limbs};
pub(crate) use prepared::Wrapping;

use super::carry::no_carry;
use super::method::FermatMethod;
use super::multiplier::Multiplier;
use super::operands::Operands;
use crate::Error;

impl Multiplier {
    /// `out` = `a`·`b` modulo 2^`bits` + 1, at most 2^`bits`. The operands have any lengths.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    ///
    /// # Panics
    /// Unless `out` has `bits / 64 + 1` limbs.
    ///
    /// ```
    /// let mut out = [0];
    /// bigmul::Multiplier::new().mul_mod_fermat(&mut out, &[16], &[3], 4)?;
    /// assert_eq!(out, [48 % 17]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn mul_mod_fermat(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        bits: u64,
    ) -> Result<(), Error> {
        Wrap::Fermat(bits).checked_product(self, out, a, Some(b))
    }

    /// `out` = `a`² modulo 2^`bits` + 1, as [`Multiplier::mul_mod_fermat`] describes.
    pub fn sqr_mod_fermat(&self, out: &mut [u64], a: &[u64], bits: u64) -> Result<(), Error> {
        Wrap::Fermat(bits).checked_product(self, out, a, None)
    }

    /// `out` = `a`·`b` modulo 2^`bits` − 1, below the modulus. The operands have any lengths.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`], or [`Error::Ring`] if `bits` is 0.
    ///
    /// # Panics
    /// Unless `out` has `bits.div_ceil(64)` limbs.
    ///
    /// ```
    /// let mut out = [0];
    /// bigmul::Multiplier::new().mul_mod_mersenne(&mut out, &[16], &[3], 5)?;
    /// assert_eq!(out, [48 % 31]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn mul_mod_mersenne(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        bits: u64,
    ) -> Result<(), Error> {
        Wrap::Mersenne(bits).checked_product(self, out, a, Some(b))
    }

    /// `out` = `a`² modulo 2^`bits` − 1, as [`Multiplier::mul_mod_mersenne`] describes.
    pub fn sqr_mod_mersenne(&self, out: &mut [u64], a: &[u64], bits: u64) -> Result<(), Error> {
        Wrap::Mersenne(bits).checked_product(self, out, a, None)
    }
}

impl Wrap {
    fn checked_product(
        self,
        multiplier: &Multiplier,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
    ) -> Result<(), Error> {
        assert!(
            out.len() as u64 == self.limbs(),
            "the output must have the limbs of the largest residue"
        );
        if self == Self::Mersenne(0) {
            return Err(modring::Error::ZeroModulus.into());
        }
        self.product(multiplier, out, a, b)
    }

    fn product(
        self,
        multiplier: &Multiplier,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
    ) -> Result<(), Error> {
        let (a, b) = (self.residue(a)?, b.map(|b| self.residue(b)).transpose()?);
        let (a, b) = (&*a, b.as_deref());
        let (a_digits, b_digits) = (limbs::trim(a), b.map(limbs::trim));
        let whole_limbs = a_digits.len() + b_digits.unwrap_or(a_digits).len();
        let (limbs, planner) = ((self.bits() / 64) as usize, multiplier.planner());
        if self.bits().is_multiple_of(64) && whole_limbs > limbs && limbs > 0 {
            match self {
                Self::Fermat(_) => {
                    return planner.fermat(limbs, b.is_none())?.run(
                        out,
                        a,
                        b,
                        planner.threads(limbs),
                    );
                }
                Self::Mersenne(bits) if limbs.is_multiple_of(2) => {
                    if limbs >= 32
                        || !matches!(
                            planner.fermat(limbs / 2, b.is_none())?.method,
                            FermatMethod::Reduce(_)
                        )
                    {
                        return halves(multiplier, out, a, b, bits / 2);
                    }
                }
                Self::Mersenne(_) => {}
            }
        }
        if let Self::Mersenne(bits) = self
            && let Some(plan) = planner.weighted(bits, Operands::of(a_digits, b_digits))
            && plan.mul(out, a, b, planner.threads(limbs))?
        {
            return Ok(());
        }
        let mut whole = Scratch::new(whole_limbs)?;
        multiplier.run(&mut whole, a_digits, b_digits)?;
        self.fold(out, &whole)
    }
}

/// The product modulo B² − 1 from x modulo B + 1 and y modulo B − 1: it is x + (B + 1)·t, where
/// t = (y − x)/2 modulo B − 1, and halving is a rotation.
fn halves(
    multiplier: &Multiplier,
    out: &mut [u64],
    a: &[u64],
    b: Option<&[u64]>,
    bits: u64,
) -> Result<(), Error> {
    let half = out.len() / 2;
    let mut scratch = Scratch::new(Fermat::new(half).width() + half)?;
    let (x, t) = scratch.split_at_mut(half + 1);
    Wrap::Fermat(bits).product(multiplier, x, a, b)?;
    Wrap::Mersenne(bits).product(multiplier, t, a, b)?;
    // Each borrow has added B, which is 1 too many. The result never becomes B − 1.
    let borrows = u64::from(limbs::sub_assign(t, &x[..half])) + x[half];
    if limbs::sub_limb(t, borrows) {
        no_carry(limbs::sub_limb(t, 1));
    }
    let lowest = t[0] & 1;
    limbs::shr(t, 1);
    t[half - 1] |= lowest << 63;
    out.chunks_mut(half).for_each(|out| out.copy_from_slice(t));
    no_carry(limbs::add_assign(out, x));
    Ok(())
}
