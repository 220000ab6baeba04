//! The cut-offs of the whole stack.

mod cutoff;
mod fitted;
#[cfg(feature = "profile")]
mod profile;

use std::fmt;
use std::ops::{Index, IndexMut};

pub use cutoff::Cutoff;
#[cfg(feature = "profile")]
pub use profile::ProfileError;

/// A value for every [`Cutoff`]. Any values give right results; good ones give them fast.
///
/// ```
/// use polymul::{Cutoff, Thresholds};
/// let mut thresholds = Thresholds::default();
/// thresholds[Cutoff::MulKaratsuba] = 40;
/// assert_eq!(thresholds[Cutoff::MulKaratsuba], 40);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Thresholds([usize; Cutoff::ALL.len()]);

impl Thresholds {
    /// The values that `cargo xtask tune` last fitted.
    pub const DEFAULT: Self = {
        let (mut values, mut i) = ([0; Cutoff::ALL.len()], 0);
        while i < values.len() {
            values[i] = fitted::value(Cutoff::ALL[i]);
            i += 1;
        }
        Self(values)
    };

    /// The same with one value changed.
    #[must_use]
    pub const fn with(mut self, cutoff: Cutoff, value: usize) -> Self {
        self.0[cutoff as usize] = value;
        self
    }

    /// The value of one cut-off; the same as indexing, and usable in a constant.
    #[inline]
    pub const fn get(&self, cutoff: Cutoff) -> usize {
        self.0[cutoff as usize]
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
        &self.0[cutoff as usize]
    }
}

impl IndexMut<Cutoff> for Thresholds {
    fn index_mut(&mut self, cutoff: Cutoff) -> &mut usize {
        &mut self.0[cutoff as usize]
    }
}

impl fmt::Debug for Thresholds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(Cutoff::ALL.iter().map(|&cutoff| (cutoff, self[cutoff]))).finish()
    }
}
