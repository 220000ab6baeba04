//! Products of polynomials whose coefficients are big integers.

#[cfg(test)]
mod bounds;
mod coefficients;
mod fermat;
mod kronecker;
mod multi_prime;
mod plan;
mod room;
mod schoolbook;
mod shape;
mod uneven;

pub(crate) use coefficients::Coefficient;
use coefficients::{share, zeros};
use modring::allocation;
pub use plan::PolyPlan;
use plan::Recipe;
pub(crate) use room::require_one;
use shape::threads_for;

use crate::number::{Integer, Natural};
use crate::{Error, Multiplier, PolyAlgorithm};

fn product_len<C>(a: &[C], b: &[C]) -> usize {
    if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }
}

impl Multiplier {
    /// Forces an algorithm for polynomials. [`Multiplier::algorithm`] is for the integer products
    /// under it.
    pub fn poly_algorithm(mut self, algorithm: PolyAlgorithm) -> Self {
        self.poly_algorithm = Some(algorithm);
        self
    }

    /// Returns how these polynomials would be multiplied.
    ///
    /// # Errors
    /// [`Error::TooLarge`], [`Error::MemoryLimit`], or [`Error::Ring`] if the allocator refuses.
    pub fn plan_poly_integer(&self, a: &[Integer], b: &[Integer]) -> Result<PolyPlan, Error> {
        self.poly_plan(a, b)
    }

    /// Returns `a`·`b` in Z\[X\], constant terms first. The product has `a.len() + b.len() − 1` coefficients,
    /// never trimmed, and none if an operand is empty.
    ///
    /// # Errors
    /// Those of [`Multiplier::plan_poly_integer`].
    ///
    /// ```
    /// use bigmul::{Integer, Multiplier};
    /// let (a, b) = ([1, 2, 3].map(Integer::from), [4, -5].map(Integer::from));
    /// assert_eq!(Multiplier::new().mul_poly_integer(&a, &b)?, [4, 3, 2, -15].map(Integer::from));
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn mul_poly_integer(&self, a: &[Integer], b: &[Integer]) -> Result<Vec<Integer>, Error> {
        self.poly_product(a, b)
    }

    /// Returns the product of two polynomials modulo any positive number. Their coefficients may be
    /// unreduced, and those of the product are the least residues.
    ///
    /// # Errors
    /// [`Error::Ring`] if the modulus is 0, or those of [`Multiplier::mul_poly_integer`].
    ///
    /// ```
    /// use bigmul::{Multiplier, Natural};
    /// let p = (Natural::ONE << 255u8) - 19u8;
    /// let f = [&p - 1u8, Natural::ONE]; // X − 1
    /// let square = Multiplier::new().mul_poly_mod_natural(&f, &f, &p)?;
    /// assert_eq!(square, [Natural::ONE, &p - 2u8, Natural::ONE]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn mul_poly_mod_natural(
        &self,
        a: &[Natural],
        b: &[Natural],
        modulus: &Natural,
    ) -> Result<Vec<Natural>, Error> {
        self.poly_residues([a, b], |x| Natural::copied(x.limbs()), modulus)
    }

    pub(crate) fn poly_plan<C: Coefficient>(&self, a: &[C], b: &[C]) -> Result<PolyPlan, Error> {
        Ok(PolyPlan::new(self, Recipe::choose(self, a, b)?))
    }

    pub(crate) fn poly_product<C: Coefficient>(&self, a: &[C], b: &[C]) -> Result<Vec<C>, Error> {
        let (recipe, mut out) = (Recipe::choose(self, a, b)?, zeros(product_len(a, b))?);
        recipe.run(self, &mut out, a, b)?;
        Ok(out)
    }

    pub(crate) fn poly_product_into<C: Coefficient>(
        &self,
        out: &mut [C],
        a: &[C],
        b: &[C],
    ) -> Result<(), Error> {
        assert!(out.len() == product_len(a, b), "the output must have the product's length");
        Recipe::choose(self, a, b)?.run(self, out, a, b)
    }

    /// Does what [`Multiplier::mul_poly_mod_natural`] does, for any coefficients of which there is a `copy`.
    pub(crate) fn poly_residues<T>(
        &self,
        [a, b]: [&[T]; 2],
        copy: fn(&T) -> Result<Natural, Error>,
        modulus: &Natural,
    ) -> Result<Vec<Natural>, Error> {
        if modulus.is_empty() {
            return Err(modring::Error::ZeroModulus.into());
        }
        let divisor = self.divisor_natural(modulus)?;
        let lift = |f: &[T]| {
            let mut lifted = allocation::with_capacity(f.len())?;
            for x in f.iter().map(copy) {
                let x = x?;
                lifted.push(Integer::from(if x < *modulus {
                    x
                } else {
                    divisor.div_rem_natural(x)?.1
                }));
            }
            Ok::<_, Error>(lifted)
        };
        let product = self.mul_poly_integer(&lift(a)?, &lift(b)?)?;

        let mut out = allocation::filled(Natural::ZERO, product.len())?;
        let threads = threads_for(self, product.len().saturating_mul(2 * modulus.len()));
        share(&mut out, 1, threads, |first, out| {
            for (residue, x) in out.iter_mut().zip(&product[first..]) {
                *residue = divisor.div_rem_natural(x.magnitude())?.1;
            }
            Ok(())
        })?;
        Ok(out)
    }
}
