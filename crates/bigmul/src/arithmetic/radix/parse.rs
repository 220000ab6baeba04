//! Parsing by a product tree: a number is its high digits times a power of the radix, plus its low
//! digits. A node takes two transforms, of 0.85 times its length in decimal. Leaves use Horner's rule.

use modring::allocation::{push, zeroed};
use modring::{Scratch, Threads, limbs};
use polymul::Cutoff;

use super::powers::{Power, powers};
use super::word::Radix;
use crate::product::Wrapping;
use crate::product::{no_carry, with_limbs};
use crate::{Error, Multiplier};

/// What joins two halves of `digits` digits.
struct Level {
    digits: usize,
    twos: u64,
    /// The limbs of a half.
    half: usize,
    odd: Wrapping,
    /// The scratch for a node and all below it.
    scratch: usize,
    threads: Threads,
}

impl Level {
    fn new(multiplier: &Multiplier, power: &Power, below: usize) -> Result<Self, Error> {
        let half = power.bits().div_ceil(64) as usize;
        let odd = Wrapping::new(multiplier, power.odd.limbs(), half, half + power.odd.len())?;
        let (scratch, threads) = (half + below.max(odd.width()), multiplier.tree_threads(2 * half));
        Ok(Self { digits: power.digits, twos: power.twos, half, odd, scratch, threads })
    }
}

/// Returns what `make` makes of the number with these checked digits.
pub(super) fn parse<T>(
    multiplier: &Multiplier,
    radix: Radix,
    text: &[u8],
    make: impl FnOnce(&[u64]) -> Result<T, Error>,
) -> Result<T, Error> {
    let (words, cutoff) =
        (text.len().div_ceil(radix.word_digits), multiplier.cutoff(Cutoff::ParseTree));
    if words < cutoff {
        return with_limbs(words, |number| {
            leaf(radix, number, text);
            make(number)
        });
    }
    let mut levels = Vec::new();
    for power in powers(multiplier, radix, text.len(), cutoff)? {
        let level = Level::new(multiplier, &power, scratch_for(&levels))?;
        push(&mut levels, level)?;
    }
    let mut number = zeroed(levels.last().map_or(0, |top| 2 * top.half))?;
    node(radix, &levels, &mut number, text, &mut Scratch::new(scratch_for(&levels))?)?;
    drop(levels);
    make(&number)
}

fn scratch_for(levels: &[Level]) -> usize {
    levels.last().map_or(0, |level| level.scratch)
}

/// Overwrites `out`, which has room for the number.
fn node(
    radix: Radix,
    levels: &[Level],
    out: &mut [u64],
    text: &[u8],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let Some((level, below)) = levels.split_last() else {
        leaf(radix, out, text);
        return Ok(());
    };
    let (high_text, low_text) = text.split_at(text.len().saturating_sub(level.digits));
    let ((high, scratch), (low, rest)) =
        (scratch.split_at_mut(level.half), out.split_at_mut(level.half));
    if level.threads == Threads::One {
        node(radix, below, high, high_text, scratch)?;
        node(radix, below, low, low_text, scratch)?;
    } else {
        let (high, low) = level.threads.join(
            || node(radix, below, high, high_text, scratch),
            || node(radix, below, low, low_text, &mut Scratch::new(scratch_for(below))?),
        );
        high.and(low)?;
    }
    rest.fill(0);

    let product = &mut scratch[..level.odd.width()];
    level.odd.mul(product, high)?;
    let (product, out) = (limbs::trim(product), &mut out[(level.twos / 64) as usize..]);
    let (within, above) = out.split_at_mut(product.len());
    let carry = limbs::add_mul_limb(within, product, 1 << (level.twos % 64));
    no_carry(carry != 0 && limbs::add_limb(above, carry));
    Ok(())
}

fn leaf(radix: Radix, out: &mut [u64], text: &[u8]) {
    let mut len = 0;
    for digits in text.rchunks(radix.word_digits).rev() {
        let carry = limbs::mul_limb(&mut out[..len], radix.word, radix.read(digits));
        if carry != 0 {
            out[len] = carry;
            len += 1;
        }
    }
    out[len..].fill(0);
}
