//! Powers by repeated squaring, and products of many factors by a balanced tree.

use modring::{Threads, limbs};
use num_bigint::BigUint;
use polymul::Cutoff;

use crate::bigint::{from_limbs, zeroed};
use crate::multiplier::or_panic;
use crate::planner::Planner;
use crate::{Error, Multiplier};

/// The whole limbs in this many bits, unless that is too many for a result.
fn whole_limbs(bits: u64) -> Result<usize, Error> {
    usize::try_from(bits / 64)
        .ok()
        .filter(|&len| len < Multiplier::MOST_LIMBS)
        .ok_or(Error::TooLarge)
}

/// `number`·2^`bits`, with a top limb for what is shifted out, even if that is nothing.
pub(crate) fn mul_pow2(
    number: impl ExactSizeIterator<Item = u64>,
    bits: u64,
) -> Result<Vec<u64>, Error> {
    let (start, shift, mut below) = (whole_limbs(bits)?, bits % 64, 0);
    let mut shifted = zeroed(start + number.len() + 1)?;
    for (to, limb) in shifted[start..].iter_mut().zip(number) {
        (*to, below) = (limb << shift | below, limb >> 1 >> (63 - shift));
    }
    *shifted.last_mut().expect("there is a top limb") = below;
    Ok(shifted)
}

/// log₂ of a positive number, from its leading 64 bits.
fn log2(number: &BigUint) -> f64 {
    let dropped = number.bits().saturating_sub(64);
    let leading = (number >> dropped).iter_u64_digits().sum::<u64>();
    (leading as f64).log2() + dropped as f64
}

impl Multiplier {
    /// `base` to the power `exponent`; 0⁰ is 1.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`]. A result that is too large, or whose last square exceeds the
    /// memory limit, is refused before any work.
    pub fn pow(&self, base: &BigUint, exponent: u64) -> Result<BigUint, Error> {
        let Some(twos) = base.trailing_zeros().filter(|_| exponent > 0) else {
            return Ok(u8::from(exponent == 0).into());
        };
        let odd = base >> twos;
        // Only asks whether the allocator would grant the result: the pages are never touched.
        drop(zeroed(whole_limbs((log2(base) * exponent as f64) as u64)?)?);
        if exponent > 1 {
            self.plan_sqr(whole_limbs((log2(&odd) * (exponent / 2) as f64) as u64)?)?;
        }
        let power = self.pow_limbs(&odd.to_u64_digits(), exponent)?;
        Ok(from_limbs(&mul_pow2(power.into_iter(), twos * exponent)?))
    }

    /// A positive power, without leading zero limbs.
    pub(crate) fn pow_limbs(&self, base: &[u64], exponent: u64) -> Result<Vec<u64>, Error> {
        let mut power = base.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            power = self.trimmed_product(&power, None)?;
            if exponent >> bit & 1 == 1 {
                power = self.trimmed_product(&power, Some(base))?;
            }
        }
        Ok(power)
    }

    /// `a`·`b`, or `a`² without `b`, without leading zero limbs.
    pub(crate) fn trimmed_product(&self, a: &[u64], b: Option<&[u64]>) -> Result<Vec<u64>, Error> {
        let mut product = zeroed(a.len() + b.unwrap_or(a).len())?;
        Planner::new(self).run(&mut product, a, b)?;
        product.truncate(limbs::trim(&product).len());
        Ok(product)
    }

    /// The product of all the `factors`; that of none is 1.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn product(&self, factors: impl IntoIterator<Item = BigUint>) -> Result<BigUint, Error> {
        let mut factors = Vec::from_iter(factors);
        if factors.contains(&BigUint::ZERO) {
            return Ok(BigUint::ZERO);
        }
        self.product_tree(&mut factors)
    }

    /// Cuts where the two sides have the most nearly equal bits, and uses up the factors.
    fn product_tree(&self, factors: &mut [BigUint]) -> Result<BigUint, Error> {
        if factors.len() < 2 {
            return Ok(factors.first_mut().map_or(1u8.into(), std::mem::take));
        }
        let (total, mut before) = (factors.iter().map(BigUint::bits).sum::<u64>(), 0);
        let first_half = factors.iter().take_while(|factor| {
            before += factor.bits();
            2 * before - factor.bits() < total
        });
        let (left, right) = factors.split_at_mut(first_half.count().clamp(1, factors.len() - 1));
        let threads = self.tree_threads((total / 64) as usize);
        let (left, right) = threads.join(|| self.product_tree(left), || self.product_tree(right));
        self.mul_biguint(&left?, &right?)
    }

    /// The threads for the two branches of a tree's node of this many limbs. Under a tight memory
    /// limit they take turns, since each may use all of it.
    pub(crate) fn tree_threads(&self, limbs: usize) -> Threads {
        let ample = self.memory_limit / 256 >= limbs;
        self.threads.only_if(ample && limbs >= self.thresholds[Cutoff::TreeThreads])
    }
}

/// `base` to the power `exponent`; 0⁰ is 1.
///
/// # Errors
/// [`Error::TooLarge`], before any work; or [`Error::Ring`] if the allocator refuses.
///
/// ```
/// assert_eq!(bigmul::pow(&6u8.into(), 10)?, 60466176u32.into());
/// assert_eq!(bigmul::pow(&6u8.into(), u64::MAX), Err(bigmul::Error::TooLarge));
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn pow(base: &BigUint, exponent: u64) -> Result<BigUint, Error> {
    Multiplier::DEFAULT.pow(base, exponent)
}

/// The product of all the `factors`; that of none is 1.
///
/// # Panics
/// If memory runs out; [`Multiplier::product`] returns an error instead.
///
/// ```
/// use bigmul::BigUint;
/// assert_eq!(bigmul::product((1..=10u8).map(BigUint::from)), 3628800u32.into());
/// ```
pub fn product(factors: impl IntoIterator<Item = BigUint>) -> BigUint {
    or_panic(Multiplier::DEFAULT.product(factors))
}
