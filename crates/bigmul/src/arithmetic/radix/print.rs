//! Printing by a scaled remainder tree, which needs no division below its root.
//!
//! In radix b, a node of N digits with value v holds a fraction y = (v + θ)/bᴺ, where 0 < θ < 1. The
//! fractional part of y·b^(N/2) is such a fraction for the low half, with the same θ; it is the middle
//! of a product, so a node takes two transforms, of 0.85 times its length in decimal. And y itself is
//! one for the high half, whose θ is the low half's fraction. A leaf multiplies by a limb's worth of
//! digits at a time and takes the integer part.
//!
//! Why it is exact. The high half's θ may be as near 0 or 1 as it likes, but the low half's top bit
//! says which, and a nudge of 1/8 to 1/4 towards the middle puts it between 1/8 and 7/8. Every
//! fraction has 40 bits more than its digits need, so a rounding moves θ by at most 2⁻³⁹. Fewer than
//! 2³³ roundings follow the last nudge, which is too few to take θ to 0 or 1.

use std::borrow::Cow;

use modring::allocation::{resize, zeroed};
use modring::{Scratch, Threads, limbs};
use polymul::Cutoff;

use super::powers::{Power, powers};
use super::word::Radix;
use crate::product::{Wrapping, no_carry};
use crate::{Divisor, Error, Multiplier};

const GUARD_BITS: u64 = 40;

/// The form of a level's fractions.
#[derive(Clone, Copy)]
struct Precision {
    limbs: usize,
    /// The bit that is worth from 1/8 to 1/4 of the last digit.
    nudge: u64,
}

impl Precision {
    fn new(power: &Power, least_limbs: usize) -> Self {
        let limbs = least_limbs.max((power.bits() + GUARD_BITS).div_ceil(64) as usize);
        Self { limbs, nudge: 64 * limbs as u64 - power.bits() - 2 }
    }

    fn nudge(self, fraction: &mut [u64], up: bool) {
        let step = if up { limbs::add_limb } else { limbs::sub_limb };
        no_carry(step(&mut fraction[(self.nudge / 64) as usize..], 1 << (self.nudge % 64)));
    }
}

/// What splits a node into halves.
struct Level {
    half: Precision,
    odd: Wrapping,
    /// The node's low limbs: the others add only to the product's integer part.
    used: usize,
    /// The bit of the product at which the low half's fraction starts.
    start: u64,
    /// The scratch for a node and all below it.
    scratch: usize,
    threads: Threads,
}

impl Level {
    fn new(
        multiplier: &Multiplier,
        power: &Power,
        (half, whole): (Precision, Precision),
        below: usize,
    ) -> Result<Self, Error> {
        let point = 64 * whole.limbs as u64 - power.twos;
        let (used, start) = (point.div_ceil(64) as usize, point - 64 * half.limbs as u64);
        let unwrapped = used + power.odd.len() - (start / 64) as usize;
        let odd = Wrapping::new(multiplier, power.odd.limbs(), used, used.max(unwrapped))?;
        let scratch = half.limbs + 1 + below.max(odd.width());
        Ok(Self { half, odd, used, start, scratch, threads: multiplier.tree_threads(whole.limbs) })
    }
}

/// The digits of `number`, at least `digits` of them, which must be enough.
pub(super) fn by_tree(
    multiplier: &Multiplier,
    radix: Radix,
    number: Cow<'_, [u64]>,
    digits: usize,
) -> Result<Vec<u8>, Error> {
    // A split costs one product here, and so pays at half the length that a split by division does.
    let mut powers = powers(multiplier, radix, digits, multiplier.cutoff(Cutoff::PrintTree) / 2)?;
    let mut precisions = vec![Precision::new(&powers[0], 0)];
    for (level, (half, whole)) in powers.iter().zip(&powers[1..]).enumerate() {
        precisions
            .push(Precision::new(whole, precisions[level].limbs + half.twos.div_ceil(64) as usize));
    }
    let (top, precision) = (powers.pop().expect("the root is split"), precisions[powers.len()]);
    // The division comes before the levels' transforms, so that their peaks do not add up.
    let (half_digits, fractions) = (top.digits, fractions(multiplier, number, top, precision)?);
    let mut levels = Vec::new();
    for (half, pair) in powers.into_iter().zip(precisions.windows(2)) {
        let level = Level::new(multiplier, &half, (pair[0], pair[1]), scratch_for(&levels))?;
        modring::allocation::push(&mut levels, level)?;
    }

    let mut text = zeroed(2 * half_digits)?;
    let halves = text.chunks_mut(half_digits).zip(fractions);
    let results =
        multiplier.tree_threads(2 * precision.limbs).map(halves, |(text, mut fraction)| {
            node(radix, &levels, text, &mut fraction, &mut Scratch::new(scratch_for(&levels))?)
        });
    results.into_iter().collect::<Result<(), _>>()?;
    Ok(text)
}

/// The fractions of the high and the low half. Dividing `number` by the power gives the high half,
/// exactly, and the low half's fraction; dividing again by the same reciprocal gives the other.
fn fractions(
    multiplier: &Multiplier,
    number: Cow<'_, [u64]>,
    power: Power,
    precision: Precision,
) -> Result<[Vec<u64>; 2], Error> {
    let (len, scale) = (precision.limbs, 64 * precision.limbs as u64 - power.twos);
    let divisor = Divisor::unprepared(multiplier, power.odd.limbs().iter().copied())?;
    drop(power);
    let divisor = divisor.prepared(len.div_ceil(2) + 1)?;
    let low = divisor.estimate(&number, scale)?;
    drop(number);
    let high = divisor.estimate(limbs::trim(low.get(len..).unwrap_or_default()), scale)?;
    let mut fractions = [high, low];
    for fraction in &mut fractions {
        resize(fraction, len, 0)?;
        fraction.shrink_to_fit();
        precision.nudge(fraction, true);
    }
    Ok(fractions)
}

fn scratch_for(levels: &[Level]) -> usize {
    levels.last().map_or(0, |level| level.scratch)
}

fn node(
    radix: Radix,
    levels: &[Level],
    text: &mut [u8],
    fraction: &mut [u64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let Some((level, below)) = levels.split_last() else {
        leaf(radix, text, fraction);
        return Ok(());
    };
    let len = level.half.limbs;
    let (low, scratch) = scratch.split_at_mut(len + 1);
    let product = &mut scratch[..level.odd.width()];
    level.odd.mul(product, &fraction[..level.used])?;
    let middle = &product[(level.start / 64) as usize..level.used];
    let low = &mut low[..middle.len()];
    let _ = limbs::shl(low, middle, (level.start.wrapping_neg() % 64) as u32);

    let (low, high) = (top_limbs(low, len), top_limbs(fraction, len));
    level.half.nudge(high, low[len - 1] >> 63 == 0);
    let (high_text, low_text) = text.split_at_mut(text.len() / 2);
    if level.threads == Threads::One {
        node(radix, below, high_text, high, scratch)?;
        return node(radix, below, low_text, low, scratch);
    }
    let (high, low) = level.threads.join(
        || node(radix, below, high_text, high, scratch),
        || node(radix, below, low_text, low, &mut Scratch::new(scratch_for(below))?),
    );
    high.and(low)
}

/// The top `len` limbs, or all if there are fewer.
fn top_limbs(fraction: &mut [u64], len: usize) -> &mut [u64] {
    let dropped = fraction.len().saturating_sub(len);
    &mut fraction[dropped..]
}

fn leaf(radix: Radix, text: &mut [u8], fraction: &mut [u64]) {
    for (words_after, digits) in text.rchunks_mut(radix.word_digits).enumerate().rev() {
        let fraction = top_limbs(fraction, words_after + 2);
        radix.write(digits, limbs::mul_limb(fraction, radix.power(digits.len()), 0));
    }
}
