//! Products of polynomials whose coefficients are num-bigint's.

use modring::{allocation, limbs};
use num_bigint::{BigInt, BigUint, Sign};

use super::convert::{biguint, natural};
use crate::error::or_panic;
use crate::poly::{Coefficient, require_one};
use crate::product::bigint::with_halves;
use crate::{Error, Multiplier, PolyPlan};

impl Coefficient for BigInt {
    const ZERO: Self = Self::ZERO;
    /// num-bigint keeps one machine word inline.
    const LEAST_ABORTING: usize = size_of::<usize>() / 8 + 1;

    #[inline(always)]
    fn sign(&self) -> Sign {
        self.sign()
    }

    #[inline(always)]
    fn bits(&self) -> u64 {
        self.bits()
    }

    #[inline(always)]
    fn limbs(&self) -> impl ExactSizeIterator<Item = u64> {
        self.iter_u64_digits()
    }

    /// The number is built in place, because moving a fresh one would wait for its stores.
    #[inline(always)]
    fn assign(&mut self, negative: bool, magnitude: &[u64]) -> Result<(), modring::Error> {
        let sign = std::hint::select_unpredictable(negative, Sign::Minus, Sign::Plus);
        match *limbs::trim(magnitude) {
            [limb] if self.limbs().len() < 2 => *self = Self::from_biguint(sign, limb.into()),
            ref limbs => with_halves(limbs, |halves| self.assign_from_slice(sign, halves)),
        }
        Ok(())
    }

    fn copied(&self) -> Result<Self, Error> {
        Ok(self.clone())
    }

    fn add(&mut self, term: &Self) -> Result<(), Error> {
        *self += term;
        Ok(())
    }
}

impl Multiplier {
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
        self.poly_plan(a, b)
    }

    /// [`mul_poly`] with these settings.
    ///
    /// # Errors
    /// Those of [`Multiplier::plan_poly`].
    pub fn mul_poly(&self, a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>, Error> {
        self.poly_product(a, b)
    }

    /// Does what [`Multiplier::mul_poly`] does, into the caller's integers, whose memory is used again. For coefficients of a limb or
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
        self.poly_product_into(out, a, b)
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
        let residues = self.poly_residues([a, b], natural, &natural(modulus)?)?;
        let mut out = allocation::with_capacity(residues.len())?;
        for residue in residues {
            require_one::<BigInt>(residue.len())?;
            out.push(biguint(&residue)?);
        }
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
