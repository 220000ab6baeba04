//! The methods of [`Multiplier`] and [`Divisor`] on `BigUint`.

use modring::allocation;
use num_bigint::{BigInt, BigUint};

use super::convert::{bigint, biguint, natural};
use crate::arithmetic::radix::Radix;
use crate::product::bigint::{copy_limbs, from_limbs, len, require};
use crate::{DivisionAlgorithm, Divisor, Error, Multiplier};

impl Multiplier {
    /// Does what [`Multiplier::div_rem_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::div_rem_natural`].
    #[inline]
    pub fn div_rem(&self, a: &BigUint, b: &BigUint) -> Result<(BigUint, BigUint), Error> {
        /// Up to this many limbs, copying in and out costs as much as dividing.
        const SHORT: usize = 16;
        // These need no shift, and only num-bigint can take the limbs where they lie.
        if len(b) == 1 || a < b || len(a) <= SHORT && len(b) > 0 && b.bits().is_multiple_of(64) {
            require(8 * len(a))?;
            return Ok(num_integer::Integer::div_rem(a, b));
        }
        self.divide(None, a, b)
    }

    /// [`Multiplier::div_rem`] with `algorithm` at the top; the thresholds choose for the parts.
    ///
    /// ```
    /// use bigmul::{DivisionAlgorithm, Multiplier};
    /// let (a, b) = (83810206u32.into(), 6789u32.into());
    /// let result = Multiplier::new().div_rem_by(DivisionAlgorithm::Newton, &a, &b)?;
    /// assert_eq!(result, (12345u32.into(), 1u32.into()));
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn div_rem_by(
        &self,
        algorithm: DivisionAlgorithm,
        a: &BigUint,
        b: &BigUint,
    ) -> Result<(BigUint, BigUint), Error> {
        self.divide(Some(algorithm), a, b)
    }

    fn divide(
        &self,
        forced: Option<DivisionAlgorithm>,
        a: &BigUint,
        b: &BigUint,
    ) -> Result<(BigUint, BigUint), Error> {
        self.with_division(len(a), b.iter_u64_digits(), |division| {
            let [quotient, remainder] = division.run(forced, a.iter_u64_digits())?;
            Ok((from_limbs(quotient)?, from_limbs(remainder)?))
        })
    }

    /// Does what [`Multiplier::divisor_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::divisor_natural`].
    pub fn divisor(&self, divisor: &BigUint) -> Result<Divisor, Error> {
        Divisor::for_any_quotient(self, divisor.iter_u64_digits())
    }

    /// Does what [`Multiplier::sqrt_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::sqrt_natural`].
    #[inline]
    pub fn sqrt(&self, a: &BigUint) -> Result<BigUint, Error> {
        self.root(a.iter_u64_digits(), a.bits(), from_limbs)
    }

    /// Does what [`Multiplier::sqrt_rem_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::sqrt_rem_natural`].
    pub fn sqrt_rem(&self, a: &BigUint) -> Result<(BigUint, BigUint), Error> {
        self.root_and_remainder(a.iter_u64_digits(), a.bits(), from_limbs)
    }

    /// Does what [`Multiplier::nth_root_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::nth_root_natural`].
    pub fn nth_root(&self, a: &BigUint, n: u32) -> Result<BigUint, Error> {
        biguint(&self.nth_root_natural(&natural(a)?, n)?)
    }

    /// Does what [`Multiplier::gcd_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::gcd_natural`].
    pub fn gcd(&self, a: &BigUint, b: &BigUint) -> Result<BigUint, Error> {
        biguint(&self.gcd_natural(natural(a)?, natural(b)?)?)
    }

    /// Does what [`Multiplier::extended_gcd_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::extended_gcd_natural`].
    pub fn extended_gcd(
        &self,
        a: &BigUint,
        b: &BigUint,
    ) -> Result<(BigUint, BigInt, BigInt), Error> {
        let (gcd, x, y) = self.extended_gcd_natural(natural(a)?, natural(b)?)?;
        Ok((biguint(&gcd)?, bigint(&x)?, bigint(&y)?))
    }

    /// Does what [`Multiplier::inverse_mod_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::inverse_mod_natural`].
    pub fn inverse_mod(&self, a: &BigUint, modulus: &BigUint) -> Result<BigUint, Error> {
        biguint(&self.inverse_mod_natural(natural(a)?, natural(modulus)?)?)
    }

    /// Does what [`Multiplier::pow_mod_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::pow_mod_natural`].
    pub fn pow_mod(
        &self,
        base: &BigUint,
        exponent: &BigUint,
        modulus: &BigUint,
    ) -> Result<BigUint, Error> {
        biguint(&self.pow_mod_natural(natural(base)?, natural(exponent)?, natural(modulus)?)?)
    }

    /// Does what [`Multiplier::crt_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::crt_natural`].
    pub fn crt(&self, congruences: &[(BigUint, BigUint)]) -> Result<BigUint, Error> {
        let mut copies = allocation::with_capacity(congruences.len())?;
        for (residue, modulus) in congruences {
            copies.push((natural(residue)?, natural(modulus)?));
        }
        biguint(&self.crt_natural(&copies)?)
    }

    /// Does what [`Multiplier::pow_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::pow_natural`].
    pub fn pow(&self, base: &BigUint, exponent: u64) -> Result<BigUint, Error> {
        biguint(&self.pow_natural(natural(base)?, exponent)?)
    }

    /// Does what [`Multiplier::product_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::product_natural`].
    pub fn product(&self, factors: impl IntoIterator<Item = BigUint>) -> Result<BigUint, Error> {
        let mut copies = Vec::new();
        for factor in factors {
            allocation::push(&mut copies, natural(&factor)?)?;
        }
        biguint(&self.product_of(copies)?)
    }

    /// Does what [`Multiplier::factorial_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::factorial_natural`].
    pub fn factorial(&self, n: u64) -> Result<BigUint, Error> {
        biguint(&self.factorial_natural(n)?)
    }

    /// Does what [`Multiplier::binomial_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::binomial_natural`].
    pub fn binomial(&self, n: u64, k: u64) -> Result<BigUint, Error> {
        biguint(&self.binomial_natural(n, k)?)
    }

    /// Does what [`Multiplier::fibonacci_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::fibonacci_natural`].
    pub fn fibonacci(&self, n: u64) -> Result<BigUint, Error> {
        biguint(&self.fibonacci_natural(n)?)
    }

    /// Does what [`Multiplier::pi_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::pi_natural`].
    pub fn pi(&self, decimals: u64, progress: impl Fn(f64) + Sync) -> Result<BigUint, Error> {
        biguint(&self.pi_natural(decimals, progress)?)
    }

    /// Returns the decimal digits of `a`.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn to_decimal(&self, a: &BigUint) -> Result<String, Error> {
        self.to_radix(a, 10)
    }

    /// Does what [`Multiplier::to_radix_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::to_radix_natural`].
    pub fn to_radix(&self, a: &BigUint, radix: u32) -> Result<String, Error> {
        /// A copy of up to this many limbs lies on the stack.
        const SHORT: usize = 32;
        let radix = Radix::new(radix)?;
        if len(a) > SHORT {
            return self.text(allocation::collect(a.iter_u64_digits())?.into(), radix);
        }
        let copy = &mut [0; SHORT][..len(a)];
        copy_limbs(copy, a);
        self.text((&*copy).into(), radix)
    }

    /// Returns the number with these decimal digits.
    ///
    /// # Errors
    /// Those of [`Multiplier::from_radix_natural`].
    pub fn from_decimal(&self, text: &str) -> Result<BigUint, Error> {
        self.from_radix(text, 10)
    }

    /// Does what [`Multiplier::from_radix_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::from_radix_natural`].
    pub fn from_radix(&self, text: &str, radix: u32) -> Result<BigUint, Error> {
        self.parse(text, &['+'], radix, from_limbs)
    }
}

impl Divisor {
    /// Prepares `divisor` with the default settings; [`Multiplier::divisor`] takes others.
    ///
    /// # Errors
    /// Those of [`div_rem`](crate::div_rem).
    pub fn new(divisor: &BigUint) -> Result<Self, Error> {
        Multiplier::DEFAULT.divisor(divisor)
    }

    /// Does what [`Divisor::div_rem_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn div_rem(&self, dividend: &BigUint) -> Result<(BigUint, BigUint), Error> {
        let (quotient, remainder) = self.div_rem_limbs(dividend.iter_u64_digits())?;
        Ok((biguint(&quotient)?, biguint(&remainder)?))
    }

    /// Does what [`Divisor::pow_mod_natural`] does, for num-bigint's types.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    ///
    /// ```
    /// let modulus = bigmul::Divisor::new(&1000u32.into())?;
    /// assert_eq!(modulus.pow_mod(&2u8.into(), &10u8.into())?, 24u8.into());
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn pow_mod(&self, base: &BigUint, exponent: &BigUint) -> Result<BigUint, Error> {
        biguint(&self.pow_mod_natural(natural(base)?, natural(exponent)?)?)
    }
}
