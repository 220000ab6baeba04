//! Powers by repeated squaring, and products of many factors by a balanced tree.

use modring::{Threads, allocation, limbs};
use polymul::Cutoff;

use crate::number::{Natural, trailing_zeros, whole_limbs};
use crate::product::bigint::{LEAST_PROBED, require};
use crate::{Error, Multiplier, Plan};

/// Up to this many factors of one limb are multiplied in turn.
pub(super) const LEAF_FACTORS: usize = 16;

/// Returns the product of at most [`LEAF_FACTORS`] limbs.
pub(super) fn product_of_limbs(factors: impl Iterator<Item = u64>) -> Result<Natural, Error> {
    let (mut product, mut len) = ([1; LEAF_FACTORS + 1], 1);
    for factor in factors {
        product[len] = limbs::mul_limb(&mut product[..len], factor, 0);
        len += usize::from(product[len] != 0);
    }
    Natural::copied(&product[..len])
}

/// log₂ of a positive number, from its two leading limbs.
fn log2(number: &[u64]) -> f64 {
    let (dropped, leading) = number.split_at(number.len().saturating_sub(2));
    let leading = leading.iter().rfold(0.0, |high, &limb| high * 2f64.powi(64) + limb as f64);
    leading.log2() + 64.0 * dropped.len() as f64
}

/// Refuses unless there is memory for the product that `plan` describes, and for `limbs` beside it.
pub(crate) fn require_beside(plan: &Plan, limbs: usize) -> Result<(), Error> {
    Ok(require(plan.memory().saturating_add(limbs.saturating_mul(8)))?)
}

/// Where two or more `factors`, of `total` bits, part most nearly into halves.
fn middle(factors: &[Natural], total: u64) -> usize {
    let mut before = 0;
    let first_half = factors.iter().take_while(|factor| {
        before += factor.bits();
        2 * before - factor.bits() < total
    });
    first_half.count().clamp(1, factors.len() - 1)
}

fn total_bits(factors: &[Natural]) -> u64 {
    factors.iter().map(Natural::bits).sum()
}

impl Multiplier {
    /// Returns `base` to the power `exponent`; 0⁰ is 1.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`]. A result that is too large, or whose last square exceeds the
    /// memory limit or what the allocator grants, is refused before any work.
    pub fn pow_natural(&self, base: impl AsRef<[u64]>, exponent: u64) -> Result<Natural, Error> {
        let base = base.as_ref();
        let Some(twos) = trailing_zeros(base).filter(|_| exponent > 0) else {
            return Ok(Natural::small((exponent == 0).into()));
        };
        let odd = Natural::field(base, twos..u64::MAX)?;
        let bits = (log2(odd.limbs()) + twos as f64) * exponent as f64;
        if bits >= 8.0 * LEAST_PROBED as f64 {
            self.require_for(bits, log2(odd.limbs()) * (exponent / 2) as f64)?;
        }
        let mut power = self.raised(odd.limbs(), exponent)?;
        power.shift_up(twos * exponent).map(|()| power)
    }

    /// Refuses unless there is memory for a result of this many `bits`, and on the way to it for the
    /// square of a number of `squared` bits.
    pub(crate) fn require_for(&self, bits: f64, squared: f64) -> Result<(), Error> {
        let (limbs, half) = (whole_limbs(bits as u64)?, whole_limbs(squared as u64)?);
        if half > 0 {
            require_beside(&self.plan_sqr(half)?, 3 * half)?;
        }
        // The result is held twice while it is converted.
        Ok(require(limbs.saturating_mul(16))?)
    }

    /// Returns `base` to a positive power, without asking for the memory first.
    pub(crate) fn raised(&self, base: &[u64], exponent: u64) -> Result<Natural, Error> {
        let mut power = Natural::copied(base)?;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.sqr_natural(&power)?;
            if exponent >> bit & 1 == 1 {
                self.mul_assign(&mut power, base)?;
            }
        }
        Ok(power)
    }

    /// Returns the product of all the `factors`; that of none is 1.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`]. If the last product cannot be done, that is known before the
    /// first.
    pub fn product_natural(
        &self,
        factors: impl IntoIterator<Item = Natural>,
    ) -> Result<Natural, Error> {
        self.product_of(allocation::collect(factors)?)
    }

    /// Does what [`Multiplier::product_natural`] does, for factors that are already collected.
    pub(crate) fn product_of(&self, mut factors: Vec<Natural>) -> Result<Natural, Error> {
        if factors.contains(&Natural::ZERO) {
            return Ok(Natural::ZERO);
        }
        match &mut factors[..] {
            [only] => return Ok(std::mem::take(only)),
            [a, b] => return self.mul_natural(a, b),
            _ => {}
        }
        let total = total_bits(&factors);
        if total / 8 >= LEAST_PROBED as u64 {
            let least_limbs = |side: &[Natural]| whole_limbs(total_bits(side) - side.len() as u64);
            let (left, right) = factors.split_at(middle(&factors, total));
            let (left, right) = (least_limbs(left)?, least_limbs(right)?);
            require_beside(&self.plan(left, right)?, left + right)?;
        }
        self.product_tree(&mut factors)
    }

    /// Uses up the factors.
    fn product_tree(&self, factors: &mut [Natural]) -> Result<Natural, Error> {
        if factors.len() <= LEAF_FACTORS && factors.iter().all(|factor| factor.bits() <= 64) {
            return product_of_limbs(factors.iter().map(Natural::low_limb));
        }
        if let [only] = factors {
            return Ok(std::mem::take(only));
        }
        let total = total_bits(factors);
        let (left, right) = factors.split_at_mut(middle(factors, total));
        let threads = self.tree_threads((total / 64) as usize);
        let (left, right) = threads.join(|| self.product_tree(left), || self.product_tree(right));
        self.mul_natural(left?, right?)
    }

    /// The threads for the two branches of a tree's node of this many limbs. Under a tight memory
    /// limit they take turns, since each may use all of it.
    pub(crate) fn tree_threads(&self, limbs: usize) -> Threads {
        let ample = self.settings.most_bytes() / 256 >= limbs;
        self.settings.threads_from(Cutoff::TreeThreads, limbs).only_if(ample)
    }
}
