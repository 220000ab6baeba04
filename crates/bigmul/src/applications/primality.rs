//! The tests for Mersenne and Fermat primes, which are nothing but squares modulo 2ᴺ ∓ 1.

use modring::allocation::zeroed;
use modring::limbs;

use crate::{Error, Multiplier};

impl Multiplier {
    /// Whether 2^`exponent` − 1 is prime, by the Lucas–Lehmer test. `progress` hears of each of the
    /// `exponent` − 2 squares; a composite exponent needs none.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    ///
    /// ```
    /// assert!(bigmul::Multiplier::new().lucas_lehmer(127, || {})?);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn lucas_lehmer(&self, exponent: u64, mut progress: impl FnMut()) -> Result<bool, Error> {
        if exponent == 2 || !modring::is_prime(exponent) {
            return Ok(exponent == 2);
        }
        let len = usize::try_from(exponent.div_ceil(64)).map_err(|_| Error::TooLarge)?;
        self.plan_sqr(len)?;
        let _kept = self.keep_memory(len);
        let (mut term, mut square) = (zeroed(len)?, zeroed(len)?);
        term[0] = 4;
        for _ in 2..exponent {
            self.sqr_mod_mersenne(&mut square, &term, exponent)?;
            std::mem::swap(&mut term, &mut square);
            if limbs::sub_limb(&mut term, 2) {
                // Cutting the borrow off at bit p has added 2ᵖ, which is 1 too many.
                term[len - 1] &= (1 << (exponent % 64)) - 1;
                term[0] -= 1;
            }
            progress();
        }
        Ok(limbs::trim(&term).is_empty())
    }

    /// Whether the Fermat number 2^(2^`index`) + 1 is prime, by Pépin's test. `progress` hears of each
    /// of the 2^`index` − 1 squares.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    ///
    /// ```
    /// assert!(!bigmul::Multiplier::new().pepin(5, || {})?);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn pepin(&self, index: u32, mut progress: impl FnMut()) -> Result<bool, Error> {
        let bits = 1u64.checked_shl(index).ok_or(Error::TooLarge)?;
        let len = usize::try_from(bits / 64).map_err(|_| Error::TooLarge)?;
        self.plan_sqr(len)?;
        let _kept = self.keep_memory(len);
        let (mut power, mut square) = (zeroed(len + 1)?, zeroed(len + 1)?);
        // 3 is a quadratic non-residue of every Fermat prime but itself, for which 2 serves.
        power[0] = if index == 0 { 2 } else { 3 };
        for _ in 1..bits {
            self.sqr_mod_fermat(&mut square, &power, bits)?;
            std::mem::swap(&mut power, &mut square);
            progress();
        }
        Ok(power[len] >> (bits % 64) == 1)
    }
}
