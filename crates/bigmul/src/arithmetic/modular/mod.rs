//! Powers modulo any number.
//!
//! An even modulus is split into its odd part and a power of two, each of which has a cheaper product
//! than the whole, and the two powers are joined by Chinese remaindering.

mod low_product;
mod power_of_two;
mod residues;
mod windows;

use std::hint::select_unpredictable;

use modring::{Modulus, Montgomery, limbs};
use polymul::Cutoff;
pub(super) use residues::Residues;
pub(super) use windows::{Ring, bit};

use crate::number::{Natural, bits, trailing_zeros};
use crate::{Divisor, Error, Multiplier};

impl Multiplier {
    /// Returns `base` to the power `exponent`, modulo any `modulus`; 0⁰ is 1. The time depends on the
    /// operands, so keep secrets out of them.
    ///
    /// # Errors
    /// [`Error::Ring`] if the modulus is 0, or those of [`Multiplier::try_mul`].
    pub fn pow_mod_natural(
        &self,
        base: impl AsRef<[u64]>,
        exponent: impl AsRef<[u64]>,
        modulus: impl AsRef<[u64]>,
    ) -> Result<Natural, Error> {
        let [base, exponent, modulus] =
            [base.as_ref(), exponent.as_ref(), modulus.as_ref()].map(limbs::trim);
        self.modular_power(base, exponent, modulus)
    }

    fn modular_power(
        &self,
        base: &[u64],
        exponent: &[u64],
        modulus: &[u64],
    ) -> Result<Natural, Error> {
        let twos = match *modulus {
            [] => return Err(modring::Error::ZeroModulus.into()),
            [1] => return Ok(Natural::ZERO),
            [word] => return Ok(Natural::small(word_power(base, exponent, word)?.into())),
            _ if exponent.is_empty() => return Ok(Natural::ONE),
            _ => trailing_zeros(modulus).expect("the modulus is not 0"),
        };
        // A long modulus is reduced by division, which a few twos do not slow.
        let is_long = modulus.len() >= self.cutoff(Cutoff::PowModDivision);
        if twos == 0 || is_long && twos < bits(modulus) / 8 {
            return self.with_residues(modulus, |residues| residues.power(base, exponent));
        }
        let odd = Natural::field(modulus, twos..u64::MAX)?;
        let low = self.modular_power(base, exponent, odd.limbs())?;
        power_of_two::joined_power(self, [base, exponent], twos, (low, &odd))
    }
}

/// Returns a power modulo one limb.
fn word_power(base: &[u64], exponent: &[u64], modulus: u64) -> Result<u64, Error> {
    /// Starts from the lowest bit, so that each square need not wait for a product.
    fn power(one: u64, base: u64, exponent: &[u64], mul: impl Fn(u64, u64) -> u64) -> u64 {
        let step = |(power, square), at| {
            (mul(power, select_unpredictable(bit(exponent, at), square, one)), mul(square, square))
        };
        (0..bits(exponent)).fold((one, base), step).0
    }
    let ring = Modulus::new(modulus)?;
    let base = limbs::rem(base, &ring);
    Ok(match Montgomery::new(modulus) {
        Ok(odd) => odd.leave(power(odd.enter(1), odd.enter(base), exponent, |a, b| odd.mul(a, b))),
        Err(_) => power(1, base, exponent, |a, b| ring.mul(a, b)),
    })
}

impl Divisor {
    /// Returns `base` to the power `exponent`, modulo this divisor; 0⁰ is 1.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn pow_mod_natural(
        &self,
        base: impl AsRef<[u64]>,
        exponent: impl AsRef<[u64]>,
    ) -> Result<Natural, Error> {
        let [base, exponent] = [base.as_ref(), exponent.as_ref()].map(limbs::trim);
        if exponent.is_empty() || self.limbs.len() < self.multiplier.cutoff(Cutoff::PowModDivision)
        {
            let modulus = Natural::field(&self.limbs, self.shift.into()..u64::MAX)?;
            return self.multiplier.modular_power(base, exponent, modulus.limbs());
        }
        Residues::by_division(self)?.power(base, exponent)
    }
}
