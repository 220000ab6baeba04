//! The powers of the radix at which a conversion tree splits.
//!
//! All the nodes of a level have the same number of digits, twice that of the level below, so a level
//! needs one power and one transform of it. Only the power's odd part is multiplied by: 5ʰ is 30%
//! shorter than 10ʰ.

use super::word::Radix;
use crate::number::Natural;
use crate::{Error, Multiplier};

/// radix^`digits`, which is `odd`·2^`twos`.
pub(super) struct Power {
    pub(super) digits: usize,
    pub(super) odd: Natural,
    pub(super) twos: u64,
}

impl Power {
    /// Its length in bits.
    pub(super) fn bits(&self) -> u64 {
        self.odd.bits() + self.twos
    }
}

/// The powers for a tree of at least `digits` digits, from the leaves' up to that of half the root.
/// The root is split, and so is any node that has `cutoff` limbs' worth of digits.
pub(super) fn powers(
    multiplier: &Multiplier,
    radix: Radix,
    digits: usize,
    cutoff: usize,
) -> Result<Vec<Power>, Error> {
    let (mut leaf, mut levels) = (digits.div_ceil(2), 1);
    while leaf / radix.word_digits >= cutoff.max(1) {
        (leaf, levels) = (leaf.div_ceil(2), levels + 1);
    }
    let (twos, mut powers) = (radix.base.trailing_zeros(), Vec::<Power>::with_capacity(levels));
    for digits in (0..levels).map(|level| leaf << level) {
        let odd = match powers.last() {
            Some(half) => multiplier.sqr_natural(&half.odd)?,
            None => multiplier.raised(&[radix.base >> twos], digits as u64)?,
        };
        powers.push(Power { digits, odd, twos: u64::from(twos) * digits as u64 });
    }
    Ok(powers)
}
