//! The n-th root by Newton's iteration, on numbers that are no longer than the root.
//!
//! Let the real root of a have r bits before the point. An *estimate* of p bits is an integer within 2 of
//! the root times 2ᵖ⁻ʳ. From one of h bits, x, whose relative error is ε ≤ 2²⁻ʰ, Newton's step
//! x + x·(a − xⁿ)/(n·xⁿ) has a relative error below n·ε². That is a quarter of the last of p bits, if
//! 2h ≥ p + log₂ n + 6. Working with 8 guard bits adds under 1/8, and rounding the step under 1.
//!
//! The last estimate has 32 bits after the point. They decide the floor, unless the root is next to an
//! integer; and only then is a whole power computed.

use crate::arithmetic::truncated::Truncated;
use crate::number::Natural;
use crate::{Error, Multiplier};

const FRACTION_BITS: u64 = 32;
const GUARD_BITS: u64 = 8;
/// An estimate of up to this many bits is found one bit at a time.
const MOST_BISECTED: u64 = 56;

struct Root<'a> {
    multiplier: &'a Multiplier,
    radicand: &'a Natural,
    n: u32,
    /// r.
    bits: u64,
}

impl Root<'_> {
    fn estimate(&self, p: u64) -> Result<Natural, Error> {
        if p <= MOST_BISECTED {
            return self.bisect(p);
        }
        let (multiplier, n) = (self.multiplier, u64::from(self.n));
        let h = (p + u64::from(n.ilog2()) + 8) / 2;
        let x = self.estimate(h)?;
        let Truncated { mantissa, exponent } =
            Truncated::pow(multiplier, &x, self.n, p + GUARD_BITS)?;
        // Both sides of xⁿ ≈ a·2^(n·(h − r)), with all the bits that are worked with.
        let spare = p + GUARD_BITS - mantissa.bits();
        let power = mantissa.shifted_up(spare)?;
        let target = self.radicand.scaled(n * h + spare, n * self.bits + exponent)?;
        // The step has p − h + 3 bits, so the divisor may lose its last h.
        let divisor = power.shifted_down(h)?.times(n)?;
        let too_large = power > target;
        let gap = if too_large { power.minus(&target) } else { target.minus(&power) };
        let dividend = multiplier.mul_natural(&x, &gap)?.scaled(p - h, h)?;
        let (step, x) = (multiplier.div_rem_natural(&dividend, &divisor)?.0, x.shifted_up(p - h)?);
        if too_large { Ok(x.minus(&step)) } else { x.plus(&step) }
    }

    /// Compares powers with the radicand in their leading words, which errs by under 2⁻⁶⁰ of the root.
    fn bisect(&self, p: u64) -> Result<Natural, Error> {
        // A number is its length in bits, and its leading word.
        let mul = |(i, x): (u64, u64), (j, y): (u64, u64)| {
            let product = u128::from(x) * u128::from(y);
            let zeros = product.leading_zeros();
            (i + j - u64::from(zeros), (product << zeros >> 64) as u64)
        };
        let power = |base| {
            (0..self.n.ilog2()).rev().fold(base, |power, bit| {
                let square = mul(power, power);
                if self.n >> bit & 1 == 1 { mul(square, base) } else { square }
            })
        };
        let target =
            (self.radicand.bits(), self.radicand.scaled(64, self.radicand.bits())?.low_limb());
        let root = (64 - p..63).rev().fold(1 << 63, |root, bit| {
            if power((self.bits, root | 1 << bit)) <= target { root | 1 << bit } else { root }
        });
        Ok(Natural::small((root >> (64 - p)).into()))
    }
}

impl Multiplier {
    /// Returns the `n`-th root of `a`, rounded down.
    ///
    /// # Errors
    /// [`Error::ZeroDegree`], or those of [`Multiplier::try_mul`].
    pub fn nth_root_natural(&self, a: &Natural, n: u32) -> Result<Natural, Error> {
        match n {
            0 => return Err(Error::ZeroDegree),
            1 => return Natural::copied(a.limbs()),
            2 => return self.sqrt_natural(a),
            _ if a.bits() <= n.into() => return Ok(Natural::small(a.bits().min(1).into())),
            _ => {}
        }
        let (radicand, bits) = (a, a.bits().div_ceil(n.into()));
        let estimate =
            Root { multiplier: self, radicand, n, bits }.estimate(bits + FRACTION_BITS)?;
        let lowest = estimate.minus([2]);
        let (below, above) =
            (lowest.shifted_down(FRACTION_BITS)?, lowest.plus([4])?.shifted_down(FRACTION_BITS)?);
        let fits = above == below || self.raised(above.limbs(), n.into())? <= *radicand;
        Ok(if fits { above } else { below })
    }
}
