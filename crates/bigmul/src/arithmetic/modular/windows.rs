//! Powers by sliding windows.
//!
//! The exponent is read in runs of at most w bits that end in a 1, and each run is one product with an
//! odd power from a table.

use modring::allocation::{copied, zeroed};

use crate::Error;
use crate::number::bits;

/// The table may take this many limbs, or two powers if that is more.
const MOST_TABLE_LIMBS: usize = 1 << 22;

/// A ring whose elements all have one length in limbs.
pub(in crate::arithmetic) trait Ring {
    /// Multiplies `x` by `y`, or without `y` by itself.
    fn mul(&mut self, x: &mut [u64], y: Option<&[u64]>) -> Result<(), Error>;
}

/// Tells whether a bit of `number` is set. The bit lies within its limbs.
#[inline]
pub(in crate::arithmetic) fn bit(number: &[u64], at: u64) -> bool {
    number[(at / 64) as usize] >> (at % 64) & 1 == 1
}

/// Returns the 64 bits of `number` below the bit at `end`, with zeros past its lowest. `end` is not 0.
#[inline]
fn word_below(number: &[u64], end: u64) -> u64 {
    let (top, shift) = (((end - 1) / 64) as usize, end.wrapping_neg() % 64);
    let below = top.checked_sub(1).map_or(0, |below| number[below]);
    number[top] << shift | below >> 1 >> (63 - shift)
}

/// Returns the w for which the table's 2ʷ⁻¹ products and the runs' bits/(w + 1) are fewest.
fn best_width(bits: u64, limbs: usize) -> u64 {
    let widest = (2 * MOST_TABLE_LIMBS / limbs).max(4).ilog2();
    (1..widest.into())
        .find(|width| 1 << (width - 1) >= bits / ((width + 1) * (width + 2)))
        .unwrap_or(widest.into())
}

/// Returns `base` to a positive power.
pub(super) fn power(
    ring: &mut impl Ring,
    base: Vec<u64>,
    exponent: &[u64],
) -> Result<Vec<u64>, Error> {
    let (n, mut end) = (base.len(), bits(exponent));
    let width = best_width(end, n);
    let table = odd_powers(ring, base, 1 << (width - 1))?;
    // Takes the run whose top bit, a 1, is just below `end`. Returns its length and its power.
    let run_below = |end: u64| {
        let run = word_below(exponent, end) >> (64 - width);
        let twos = run.trailing_zeros();
        (width - u64::from(twos), &table[(run >> twos >> 1) as usize * n..][..n])
    };
    let (len, first) = run_below(end);
    let mut power = copied(first)?;
    end -= len;
    while end > 0 {
        let zeros = end.min(word_below(exponent, end).leading_zeros().into());
        end -= zeros;
        let run = (end > 0 && zeros < 64).then(|| run_below(end));
        let len = run.map_or(0, |(len, _)| len);
        (0..zeros + len).try_for_each(|_| ring.mul(&mut power, None))?;
        if let Some((_, factor)) = run {
            ring.mul(&mut power, Some(factor))?;
        }
        end -= len;
    }
    Ok(power)
}

/// Returns x, x³, x⁵ and so on, back to back.
fn odd_powers(ring: &mut impl Ring, mut x: Vec<u64>, count: usize) -> Result<Vec<u64>, Error> {
    if count == 1 {
        return Ok(x);
    }
    let (n, mut table) = (x.len(), zeroed(count * x.len())?);
    table[..n].copy_from_slice(&x);
    ring.mul(&mut x, None)?;
    for start in (n..table.len()).step_by(n) {
        table.copy_within(start - n..start, start);
        ring.mul(&mut table[start..start + n], Some(&x))?;
    }
    Ok(table)
}
