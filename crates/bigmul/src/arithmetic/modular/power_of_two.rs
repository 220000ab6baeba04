//! Powers modulo 2ᵏ, whose products need no reduction but to drop their high limbs.

use modring::allocation::{copied, zeroed};
use modring::limbs;

use super::low_product::{low_product, short_low_product};
use super::windows::{self, Ring};
use crate::number::{Natural, trailing_zeros};
use crate::{Error, Multiplier};

/// The numbers modulo B^n, where B = 2⁶⁴. That is a multiple of 2ᵏ, so the top bits are cleared only at the end.
struct LowLimbs<'m> {
    multiplier: &'m Multiplier,
    /// The number n.
    len: usize,
    /// The room for a result and for the work on it, which is 3n limbs.
    scratch: Vec<u64>,
}

impl Ring for LowLimbs<'_> {
    #[inline]
    fn mul(&mut self, x: &mut [u64], y: Option<&[u64]>) -> Result<(), Error> {
        #[inline(always)]
        fn in_place<const N: usize>(x: &mut [u64], y: Option<&[u64]>) {
            let product = short_low_product::<N>(x, y);
            x.copy_from_slice(&product);
        }
        match x.len() {
            1 => in_place::<1>(x, y),
            2 => in_place::<2>(x, y),
            3 => in_place::<3>(x, y),
            4 => in_place::<4>(x, y),
            n => {
                let (product, scratch) = self.scratch.split_at_mut(n);
                low_product(self.multiplier, product, x, y, scratch)?;
                x.copy_from_slice(product);
            }
        }
        Ok(())
    }
}

impl LowLimbs<'_> {
    /// Returns the low n limbs of a number.
    fn enter(&self, number: &[u64]) -> Result<Vec<u64>, Error> {
        let mut low = zeroed(self.len)?;
        low.iter_mut().zip(number).for_each(|(to, &limb)| *to = limb);
        Ok(low)
    }

    /// Returns a number that is `base` to a positive power, modulo 2^`twos`.
    fn power(&mut self, base: &[u64], exponent: &[u64], twos: u64) -> Result<Vec<u64>, Error> {
        let base = self.enter(base)?;
        match (trailing_zeros(&base), exponent) {
            (Some(0), _) => {
                // The order of an odd number divides 2^(k − 1).
                let exponent = Natural::field(exponent, 0..twos - 1)?;
                if exponent.is_empty() {
                    return self.enter(&[1]);
                }
                windows::power(self, base, exponent.limbs())
            }
            (Some(each), &[count]) if each.saturating_mul(count) < twos => {
                windows::power(self, base, exponent)
            }
            _ => self.enter(&[]),
        }
    }

    /// Returns the inverse of an `odd` number, by Newton's step x·(2 − `odd`·x), which doubles the good bits.
    fn inverse(&mut self, odd: &[u64]) -> Result<Vec<u64>, Error> {
        // An odd number is its own inverse modulo 8.
        let (odd, mut inverse, mut good) = (self.enter(odd)?, self.enter(&odd[..1])?, 3u64);
        while good < 64 * odd.len() as u64 {
            good *= 2;
            let len = odd.len().min(good.div_ceil(64) as usize);
            let mut factor = copied(&odd[..len])?;
            self.mul(&mut factor, Some(&inverse[..len]))?;
            let _ = limbs::negate(&mut factor);
            let _ = limbs::add_limb(&mut factor, 2);
            self.mul(&mut inverse[..len], Some(&factor))?;
        }
        Ok(inverse)
    }
}

/// Returns `base` to a positive power modulo `odd`·2^`twos`, given the same power modulo `odd` as `low`.
pub(super) fn joined_power(
    multiplier: &Multiplier,
    [base, exponent]: [&[u64]; 2],
    twos: u64,
    (low, odd): (Natural, &Natural),
) -> Result<Natural, Error> {
    let len = twos.div_ceil(64) as usize;
    let mut ring = LowLimbs { multiplier, len, scratch: zeroed(3 * len)? };
    // The result is `low` + `odd`·t, for the t that makes it right modulo 2^`twos`.
    let mut t = ring.power(base, exponent, twos)?;
    if *odd != Natural::ONE {
        let _ = limbs::sub_assign(&mut t, &ring.enter(low.limbs())?);
        let inverse = ring.inverse(odd.limbs())?;
        ring.mul(&mut t, Some(&inverse))?;
    }
    multiplier.mul_natural(odd, Natural::field(&t, 0..twos)?)?.plus(&low)
}
