//! The decimals of π, by the Chudnovskys' series and binary splitting.
//!
//! π = 426880·√10005/S, where S is the sum in [`series`]. The root is x/y for a solution of Pell's
//! equation x² − 10005·y² = 1, which takes no division of its own.
//!
//! The result is computed with guard bits, to within 2 of their last place. If that leaves the last
//! decimal in doubt, as before a long run of nines or zeros, the guard is doubled.

mod series;

use crate::arithmetic::power::require_beside;
use crate::arithmetic::truncated::Truncated;
use crate::number::Natural;
use crate::{Error, Multiplier};

/// The series' share of the work, as `progress` hears of it.
const SERIES_SHARE: f64 = 0.75;

impl Multiplier {
    /// Returns ⌊π·10^`decimals`⌋: a 3, then that many decimals of π, truncated.
    ///
    /// As each part of the work ends, `progress` hears its estimated share of the whole, perhaps from
    /// several threads. The shares add up to 1.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`]. If the last product cannot be done, that is known before any
    /// work.
    ///
    /// ```
    /// assert_eq!(bigmul::Multiplier::new().pi_natural(6, |_| {})?, 3_141_592u32.into());
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn pi_natural(
        &self,
        decimals: u64,
        progress: impl Fn(f64) + Sync,
    ) -> Result<Natural, Error> {
        // A limb holds 19 decimals. Whatever cannot fit is refused before any work.
        let limbs = usize::try_from(decimals / 19).map_err(|_| Error::TooLarge)?;
        // The last product is held with its operands and the series' sum.
        require_beside(&self.plan(limbs, limbs)?, 5 * limbs)?;
        Chudnovsky { multiplier: self, progress: &progress }.truncated(decimals, 64)
    }
}

#[derive(Clone, Copy)]
struct Chudnovsky<'a> {
    multiplier: &'a Multiplier,
    progress: &'a (dyn Fn(f64) + Sync),
}

impl Chudnovsky<'_> {
    fn truncated(self, decimals: u64, guard: u64) -> Result<Natural, Error> {
        let lowest = self.approximate(decimals, guard)?.minus([2]);
        let below = lowest.shifted_down(guard)?;
        if below == lowest.plus([4])?.shifted_down(guard)? {
            return Ok(below);
        }
        Chudnovsky { progress: &|_| {}, ..self }.truncated(decimals, 2 * guard)
    }

    /// An integer within 2 of π·10^`decimals`·2^`guard`. The quotient is off by less than 1.25, and
    /// each of the few steps before it by less than 2⁻²⁴.
    fn approximate(self, decimals: u64, guard: u64) -> Result<Natural, Error> {
        // log₂ 10 < 3.322, and π < 4.
        let (multiplier, bits) =
            (self.multiplier, (decimals * 3322).div_ceil(1000) + guard + 2 + 32);
        let (sum, q) =
            series::sum(multiplier, bits, &|share| (self.progress)(SERIES_SHARE * share))?;
        let (x, y) = root_of_10005(multiplier, bits)?;
        let divisor = Truncated::new(sum, 0, bits)?.times(multiplier, &y, bits)?;
        drop(y);
        let mut dividend = Truncated::new(q, decimals + guard, bits)?.times(
            multiplier,
            &x.times(426_880)?,
            bits,
        )?;
        if decimals > 0 {
            dividend = dividend.times(multiplier, &multiplier.raised(&[5], decimals)?, bits)?;
        }
        let near = dividend.over(multiplier, divisor)?;
        (self.progress)(1.0 - SERIES_SHARE);
        Ok(near)
    }
}

/// x and y such that x/y is √10005 to this many `bits`. They are the parts of a power of the unit
/// 4001 + 40·√10005, and the relative error is below 1/x².
fn root_of_10005(multiplier: &Multiplier, bits: u64) -> Result<(Natural, Natural), Error> {
    // The unit is above 2^12.95, and x is above half its power.
    let (exponent, mut x, mut y) =
        ((bits + 2) * 10 / 259 + 1, Natural::small(4001), Natural::small(40));
    for bit in (0..exponent.ilog2()).rev() {
        y = multiplier.mul_natural(&x, &y)?.times(2)?;
        x = multiplier.sqr_natural(&x)?.times(2)?.minus([1]);
        if exponent >> bit & 1 == 1 {
            let [from_x, from_y] = [
                Natural::copied(x.limbs())?.times(40)?,
                Natural::copied(y.limbs())?.times(40 * 10005)?,
            ];
            (x, y) = (x.times(4001)?.plus(&from_y)?, y.times(4001)?.plus(&from_x)?);
        }
    }
    Ok((x, y))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Six nines follow decimal 761, and three zeros decimal 600.
    #[test]
    fn a_short_guard_grows_until_the_last_decimal_is_certain() {
        let multiplier = &Multiplier::new();
        let all = multiplier.pi(800, |_| {}).unwrap().to_string();
        assert_eq!((&all[601..604], &all[761..769]), ("000", "49999998"));
        for decimals in (0..30).chain(598..604).chain(758..770) {
            let short = Chudnovsky { multiplier, progress: &|_| {} }.truncated(decimals as u64, 1);
            assert_eq!(short.unwrap().to_string(), all[..=decimals]);
        }
    }
}
