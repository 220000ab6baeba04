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

use coefficients::{share, zeros};
use modring::allocation;
use num_bigint::{BigInt, BigUint};
pub use plan::PolyPlan;
use plan::Recipe;
use room::{Room, require_one};
use shape::threads_for;

use crate::error::or_panic;
use crate::product::bigint::from_limbs;
use crate::{Error, Multiplier, PolyAlgorithm};

fn product_len(a: &[BigInt], b: &[BigInt]) -> usize {
    if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }
}

impl Multiplier {
    /// Forces an algorithm for polynomials. [`Multiplier::algorithm`] is for the integer products
    /// under it.
    pub fn poly_algorithm(mut self, algorithm: PolyAlgorithm) -> Self {
        self.poly_algorithm = Some(algorithm);
        self
    }

    /// How these polynomials would be multiplied.
    ///
    /// # Errors
    /// [`Error::TooLarge`], [`Error::MemoryLimit`], or [`Error::Ring`] if the allocator refuses.
    ///
    /// ```
    /// use bigmul::{BigInt, Multiplier, PolyAlgorithm};
    /// let f = vec![BigInt::from(-7); 100];
    /// let multiplier = Multiplier::new().poly_algorithm(PolyAlgorithm::Kronecker);
    /// assert_eq!(multiplier.plan_poly(&f, &f)?.algorithm(), PolyAlgorithm::Kronecker);
    /// assert_eq!(multiplier.mul_poly(&f, &f)?[99], BigInt::from(4900));
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn plan_poly(&self, a: &[BigInt], b: &[BigInt]) -> Result<PolyPlan, Error> {
        Ok(PolyPlan::new(self, Recipe::choose(self, a, b)?))
    }

    /// [`mul_poly`] with these settings.
    ///
    /// # Errors
    /// Those of [`Multiplier::plan_poly`].
    pub fn mul_poly(&self, a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>, Error> {
        let (recipe, mut out) = (Recipe::choose(self, a, b)?, zeros(product_len(a, b))?);
        recipe.run(self, &mut out, a, b)?;
        Ok(out)
    }

    /// The same into the caller's integers, whose memory is used again. For coefficients of a limb or
    /// two, allocating it is much of the time.
    ///
    /// # Errors
    /// Those of [`Multiplier::plan_poly`]. After a refusal of memory, `out` may have changed.
    ///
    /// # Panics
    /// Unless `out` has the length of the product.
    ///
    /// ```
    /// use bigmul::{BigInt, Multiplier};
    /// let (f, mut square) = ([1, -1].map(BigInt::from), [BigInt::ZERO; 3]);
    /// Multiplier::new().mul_poly_into(&mut square, &f, &f)?;
    /// assert_eq!(square, [1, -2, 1].map(BigInt::from));
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn mul_poly_into(
        &self,
        out: &mut [BigInt],
        a: &[BigInt],
        b: &[BigInt],
    ) -> Result<(), Error> {
        assert!(out.len() == product_len(a, b), "the output must have the product's length");
        Recipe::choose(self, a, b)?.run(self, out, a, b)
    }

    /// [`mul_poly_mod`] with these settings.
    ///
    /// # Errors
    /// [`Error::Ring`] if the modulus is 0, and those of [`Multiplier::mul_poly`].
    pub fn mul_poly_mod(
        &self,
        a: &[BigUint],
        b: &[BigUint],
        modulus: &BigUint,
    ) -> Result<Vec<BigUint>, Error> {
        if *modulus == BigUint::ZERO {
            return Err(modring::Error::ZeroModulus.into());
        }
        let divisor = self.divisor(modulus)?;
        let reduce = |x: &BigUint| {
            if x < modulus {
                require_one(x.iter_u64_digits().len())?;
                return Ok(x.clone());
            }
            let (_, rest) = divisor.div_rem_limbs(x.iter_u64_digits())?;
            require_one(rest.len())?;
            from_limbs(rest.limbs())
        };
        let lift = |f: &[BigUint]| {
            let mut lifted = allocation::with_capacity(f.len())?;
            for x in f {
                lifted.push(BigInt::from(reduce(x)?));
            }
            Ok::<_, Error>(lifted)
        };
        let product = self.mul_poly(&lift(a)?, &lift(b)?)?;

        let (len, width) = (product.len(), modulus.iter_u64_digits().len());
        let mut out = allocation::filled(BigUint::ZERO, len)?;
        let threads = threads_for(self, len.saturating_mul(2 * width));
        share(&mut out, 1, Room::uniform(len, width).threads(threads), |first, out| {
            for (residue, x) in out.iter_mut().zip(&product[first..]) {
                *residue = reduce(x.magnitude())?;
            }
            Ok(())
        })?;
        Ok(out)
    }
}

/// `a`·`b` in Z\[X\], constant terms first. The product has `a.len() + b.len() − 1` coefficients, never
/// trimmed, and none if an operand is empty.
///
/// # Panics
/// If memory runs out; [`Multiplier::mul_poly`] returns an error instead.
///
/// ```
/// use bigmul::BigInt;
/// let (a, b) = ([1, 2, 3].map(BigInt::from), [4, -5].map(BigInt::from));
/// assert_eq!(bigmul::mul_poly(&a, &b), [4, 3, 2, -15].map(BigInt::from));
/// ```
pub fn mul_poly(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    or_panic(Multiplier::DEFAULT.mul_poly(a, b))
}

/// [`mul_poly`] modulo any positive integer. Coefficients may arrive unreduced; results are canonical.
///
/// # Errors
/// [`Error::Ring`] if the modulus is 0 or the allocator refuses.
///
/// ```
/// use bigmul::BigUint;
/// let p = (BigUint::ONE << 255) - 19u8;
/// let f = [&p - 1u8, BigUint::ONE]; // X − 1
/// assert_eq!(bigmul::mul_poly_mod(&f, &f, &p)?, [BigUint::ONE, &p - 2u8, BigUint::ONE]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn mul_poly_mod(
    a: &[BigUint],
    b: &[BigUint],
    modulus: &BigUint,
) -> Result<Vec<BigUint>, Error> {
    Multiplier::DEFAULT.mul_poly_mod(a, b, modulus)
}
