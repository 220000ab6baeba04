//! Powers, roots, divisors and primes, as methods. Each panics if memory runs out.

use num_bigint::Sign;
use num_traits::CheckedDiv;

use super::integer_operators::small_sum;
use crate::error::or_panic;
use crate::number::{Integer, Natural};
use crate::{Error, Multiplier};

impl Natural {
    /// Returns the number to a power; 0⁰ is 1.
    pub fn pow(&self, exponent: u32) -> Self {
        self.power(&Self::small(exponent.into()))
    }

    /// Returns the number to a power of any size.
    #[inline]
    pub(super) fn power(&self, exponent: &Self) -> Self {
        // An exponent beyond a limb leaves 0 and 1 as they are, and is too large for any other base.
        let exponent = u64::try_from(exponent).unwrap_or(u64::MAX);
        let small = self.as_small().zip(u32::try_from(exponent).ok());
        match small.and_then(|(base, exponent)| base.checked_pow(exponent)) {
            Some(power) => Self::small(power),
            None => or_panic(Multiplier::DEFAULT.pow_natural(self, exponent)),
        }
    }

    /// Returns the number to a power, modulo `modulus`. The time depends on the operands, so keep secrets
    /// out of them.
    ///
    /// # Panics
    /// If the modulus is 0.
    ///
    /// ```
    /// use bigmul::Natural;
    /// let prime = (Natural::ONE << 255u8) - 19u8;
    /// assert_eq!(Natural::from(7u8).modpow(&(&prime - 1u8), &prime), Natural::ONE);
    /// ```
    pub fn modpow(&self, exponent: &Self, modulus: &Self) -> Self {
        or_panic(Multiplier::DEFAULT.pow_mod_natural(self, exponent, modulus))
    }

    /// Returns the x below `modulus` whose product with the number is 1 modulo it, if there is one.
    ///
    /// # Panics
    /// If the modulus is 0.
    pub fn modinv(&self, modulus: &Self) -> Option<Self> {
        match Multiplier::DEFAULT.inverse_mod_natural(self, modulus) {
            Err(Error::NotInvertible) => None,
            inverse => Some(or_panic(inverse)),
        }
    }

    /// Returns the square root, rounded down.
    pub fn sqrt(&self) -> Self {
        or_panic(Multiplier::DEFAULT.sqrt_natural(self))
    }

    /// Returns the cube root, rounded down.
    pub fn cbrt(&self) -> Self {
        self.nth_root(3)
    }

    /// Returns the `n`-th root, rounded down.
    ///
    /// # Panics
    /// If `n` is 0.
    pub fn nth_root(&self, n: u32) -> Self {
        or_panic(Multiplier::DEFAULT.nth_root_natural(self, n))
    }

    /// Returns the greatest common divisor; that of 0 and 0 is 0.
    pub fn gcd(&self, other: &Self) -> Self {
        or_panic(Multiplier::DEFAULT.gcd_natural(self, other))
    }

    /// Returns the least common multiple, which is 0 if either number is.
    pub fn lcm(&self, other: &Self) -> Self {
        or_panic(Multiplier::DEFAULT.lcm(self, other))
    }

    /// Returns the Jacobi symbol of the number over `n`, which is −1, 0 or 1.
    ///
    /// # Panics
    /// Unless `n` is odd.
    ///
    /// ```
    /// assert_eq!(bigmul::Natural::from(1001u32).jacobi(&9907u32.into()), -1);
    /// ```
    pub fn jacobi(&self, n: &Self) -> i8 {
        or_panic(Multiplier::DEFAULT.jacobi(self, n))
    }

    /// Tells whether the number passes the Baillie–PSW test. Every prime does, and no composite number
    /// below 2⁶⁴. None above is known to.
    ///
    /// ```
    /// assert!(((bigmul::Natural::ONE << 521u32) - 1u8).is_probable_prime());
    /// ```
    pub fn is_probable_prime(&self) -> bool {
        or_panic(Multiplier::DEFAULT.is_probable_prime(self))
    }

    /// Returns the least [probable prime](Natural::is_probable_prime) above the number.
    ///
    /// ```
    /// let googol = bigmul::Natural::from(10u8).pow(100);
    /// assert_eq!(googol.next_prime(), googol + 267u32);
    /// ```
    pub fn next_prime(&self) -> Self {
        or_panic(Multiplier::DEFAULT.next_prime(self))
    }
}

impl Integer {
    /// Returns the sum, or `None` if memory runs out.
    pub fn checked_add(&self, other: &Self) -> Option<Self> {
        small_sum(self, other.sign(), other.magnitude())
            .or_else(|| self.sum_with(other.sign(), other.magnitude()).ok())
    }

    /// Returns the difference, or `None` if memory runs out.
    pub fn checked_sub(&self, other: &Self) -> Option<Self> {
        small_sum(self, -other.sign(), other.magnitude())
            .or_else(|| self.sum_with(-other.sign(), other.magnitude()).ok())
    }

    /// Returns the product, or `None` if memory runs out.
    pub fn checked_mul(&self, other: &Self) -> Option<Self> {
        Multiplier::DEFAULT.mul_integer(self, other).ok()
    }

    /// Returns the quotient rounded towards zero, or `None` if `other` is 0 or memory runs out.
    pub fn checked_div(&self, other: &Self) -> Option<Self> {
        let magnitude = self.magnitude().checked_div(other.magnitude())?;
        Some(Self::from_biguint(self.sign() * other.sign(), magnitude))
    }

    /// Returns the integer to a power; 0⁰ is 1.
    pub fn pow(&self, exponent: u32) -> Self {
        self.power(&Natural::small(exponent.into()))
    }

    /// Returns the integer to a power of any size.
    #[inline]
    pub(super) fn power(&self, exponent: &Natural) -> Self {
        let sign = if exponent.bit(0) { self.sign() } else { Sign::Plus };
        Self::from_biguint(sign, self.magnitude().power(exponent))
    }

    /// Returns the integer to a power, modulo `modulus`. The result has the sign of the modulus, or is 0.
    ///
    /// # Panics
    /// If the exponent is negative, or the modulus is 0.
    pub fn modpow(&self, exponent: &Self, modulus: &Self) -> Self {
        assert!(!exponent.is_minus(), "the exponent of a modular power must not be negative");
        let power = self.magnitude().modpow(exponent.magnitude(), modulus.magnitude());
        modulus.residue(self.is_minus() && exponent.bit(0), power)
    }

    /// Returns the x whose product with the integer is 1 modulo `modulus`, if there is one. It has the sign
    /// of the modulus, or is 0.
    ///
    /// # Panics
    /// If the modulus is 0.
    pub fn modinv(&self, modulus: &Self) -> Option<Self> {
        Some(modulus.residue(self.is_minus(), self.magnitude().modinv(modulus.magnitude())?))
    }

    /// Returns the residue, with the sign of this modulus, of a number that is smaller in `magnitude`.
    pub(super) fn residue(&self, is_minus: bool, magnitude: Natural) -> Self {
        let is_kept = is_minus == self.is_minus() || magnitude.is_empty();
        Self::from_biguint(
            self.sign(),
            if is_kept { magnitude } else { self.magnitude() - magnitude },
        )
    }

    /// Returns the square root, rounded down.
    ///
    /// # Panics
    /// If the integer is negative.
    pub fn sqrt(&self) -> Self {
        self.nth_root(2)
    }

    /// Returns the cube root, rounded towards zero.
    pub fn cbrt(&self) -> Self {
        self.nth_root(3)
    }

    /// Returns the `n`-th root, rounded towards zero.
    ///
    /// # Panics
    /// If `n` is 0, or if `n` is even and the integer is negative.
    pub fn nth_root(&self, n: u32) -> Self {
        assert!(!self.is_minus() || n % 2 == 1, "a negative number has no root of degree {n}");
        Self::from_biguint(self.sign(), self.magnitude().nth_root(n))
    }

    /// Returns the greatest common divisor, which is never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        self.magnitude().gcd(other.magnitude()).into()
    }

    /// Returns the least common multiple, which is never negative.
    pub fn lcm(&self, other: &Self) -> Self {
        self.magnitude().lcm(other.magnitude()).into()
    }

    /// Returns the Jacobi symbol of the integer over `n`, which is −1, 0 or 1.
    ///
    /// # Panics
    /// Unless `n` is odd and positive.
    pub fn jacobi(&self, n: &Self) -> i8 {
        assert!(!n.is_minus(), "the Jacobi symbol needs a positive denominator");
        let symbol = self.magnitude().jacobi(n.magnitude());
        // (−1/n) is −1 just if n is 3 modulo 4.
        if self.is_minus() && n.bit(1) { -symbol } else { symbol }
    }
}
