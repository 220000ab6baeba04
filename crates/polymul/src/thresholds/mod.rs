//! The cut-offs and the costs of the whole stack.

mod cutoff;
mod fitted;
#[cfg(feature = "profile")]
mod profile;

use std::fmt;
use std::ops::{Index, IndexMut};

pub use cutoff::Cutoff;
use ntt::{Costs, Tier};
#[cfg(feature = "profile")]
pub use profile::ProfileError;

/// A value for every [`Cutoff`], and the [`Costs`] of each [`Tier`]. Any values give right results;
/// good ones give them fast.
///
/// [`Tier::Wide`] may have a value of its own for a cut-off. Setting one by index or by
/// [`Thresholds::with`] sets it for every back end.
///
/// ```
/// use polymul::{Cutoff, Thresholds};
/// let mut thresholds = Thresholds::default();
/// thresholds[Cutoff::MulKaratsuba] = 40;
/// assert_eq!(thresholds[Cutoff::MulKaratsuba], 40);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Thresholds {
    common: [usize; Cutoff::ALL.len()],
    wide: [Option<usize>; Cutoff::ALL.len()],
    costs: [Costs; 3],
}

impl Thresholds {
    /// The values that `cargo xtask tune` last fitted.
    pub const DEFAULT: Self = {
        let costs =
            [Costs::fitted(Tier::Scalar), Costs::fitted(Tier::Narrow), Costs::fitted(Tier::Wide)];
        let (mut all, mut i) = (Self { common: [0; _], wide: [None; _], costs }, 0);
        while i < Cutoff::ALL.len() {
            let [common, wide] = fitted::values(Cutoff::ALL[i]);
            (all.common[i], all.wide[i]) = (common, if wide == common { None } else { Some(wide) });
            i += 1;
        }
        all
    };

    /// The same with one value changed.
    #[must_use]
    pub const fn with(mut self, cutoff: Cutoff, value: usize) -> Self {
        (self.common[cutoff as usize], self.wide[cutoff as usize]) = (value, None);
        self
    }

    /// The value of one cut-off; the same as indexing, and usable in a constant.
    #[inline]
    pub const fn get(&self, cutoff: Cutoff) -> usize {
        self.common[cutoff as usize]
    }

    /// The value of one cut-off on one tier.
    #[inline]
    pub const fn get_for(&self, cutoff: Cutoff, tier: Tier) -> usize {
        match (tier, self.wide[cutoff as usize]) {
            (Tier::Wide, Some(value)) => value,
            _ => self.get(cutoff),
        }
    }

    /// Sets a cut-off for [`Tier::Wide`] alone, or for the others alone.
    pub fn set_for(&mut self, cutoff: Cutoff, tier: Tier, value: usize) {
        let (common, wide) = match tier {
            Tier::Wide => (self.get(cutoff), value),
            _ => (value, self.get_for(cutoff, Tier::Wide)),
        };
        (self.common[cutoff as usize], self.wide[cutoff as usize]) =
            (common, (wide != common).then_some(wide));
    }

    /// The costs of one tier.
    #[inline]
    pub const fn costs(&self, tier: Tier) -> &Costs {
        &self.costs[tier as usize]
    }

    /// Sets the costs of one tier.
    pub fn set_costs(&mut self, tier: Tier, costs: Costs) {
        self.costs[tier as usize] = costs;
    }
}

impl Default for Thresholds {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Index<Cutoff> for Thresholds {
    type Output = usize;

    #[inline]
    fn index(&self, cutoff: Cutoff) -> &usize {
        &self.common[cutoff as usize]
    }
}

impl IndexMut<Cutoff> for Thresholds {
    fn index_mut(&mut self, cutoff: Cutoff) -> &mut usize {
        self.wide[cutoff as usize] = None;
        &mut self.common[cutoff as usize]
    }
}

impl fmt::Debug for Thresholds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(Cutoff::ALL.iter().map(|&cutoff| (cutoff, self[cutoff]))).finish()
    }
}
