//! The length of a natural number in bits, and its shifts.

use std::ops::Range;

use modring::internal::append;
use modring::{allocation, limbs};

use super::natural::{Natural, push_top};
use crate::error::{Error, MOST_LIMBS};

/// Returns the whole limbs in this many bits, unless that is too many for a result.
pub(crate) fn whole_limbs(bits: u64) -> Result<usize, Error> {
    usize::try_from(bits / 64).ok().filter(|&len| len < MOST_LIMBS).ok_or(Error::TooLarge)
}

/// Returns the fewest bits that hold `number`.
#[inline]
pub(crate) fn bits(number: &[u64]) -> u64 {
    let number = limbs::trim(number);
    number.last().map_or(0, |top| 64 * number.len() as u64 - u64::from(top.leading_zeros()))
}

/// Returns the exponent of 2 in `number`, or `None` for 0.
#[inline]
pub(crate) fn trailing_zeros(number: &[u64]) -> Option<u64> {
    let at = number.iter().position(|&limb| limb != 0)?;
    Some(64 * at as u64 + u64::from(number[at].trailing_zeros()))
}

/// Writes `number`·2^`shift` to the start of `out`, for `shift` < 64, with its top limb if there is room.
#[inline]
pub(crate) fn write_shifted(
    out: &mut [u64],
    number: impl ExactSizeIterator<Item = u64>,
    shift: u32,
) {
    let ((low, top), mut below) = (out.split_at_mut(number.len()), 0);
    for (to, limb) in low.iter_mut().zip(number) {
        (*to, below) = (limb << shift | below, limb >> 1 >> (63 - shift));
    }
    if let Some(top) = top.first_mut() {
        *top = below;
    }
}

/// Returns `number`·2^`bits`, with a top limb for what is shifted out, even if that is nothing.
pub(crate) fn mul_pow2(
    number: impl ExactSizeIterator<Item = u64>,
    bits: u64,
) -> Result<Vec<u64>, Error> {
    let start = whole_limbs(bits)?;
    let mut shifted = allocation::zeroed(start + number.len() + 1)?;
    write_shifted(&mut shifted[start..], number, (bits % 64) as u32);
    Ok(shifted)
}

impl Natural {
    /// Returns the fewest bits that hold the number, which is 0 for 0.
    #[inline]
    pub fn bits(&self) -> u64 {
        bits(self.limbs())
    }

    /// Returns the number of zero bits below the lowest one, or `None` for 0.
    #[inline]
    pub fn trailing_zeros(&self) -> Option<u64> {
        match self.as_small() {
            Some(value) => (value != 0).then(|| value.trailing_zeros().into()),
            None => trailing_zeros(self.heap_limbs()),
        }
    }

    /// Returns the number that the bits of `number` in `range` make.
    pub(crate) fn field(number: &[u64], range: Range<u64>) -> Result<Self, Error> {
        let end = range.end.min(bits(number));
        let (low, top) = number.split_at((end / 64) as usize);
        let top = top.first().map_or(0, |top| top & ((1 << (end % 64)) - 1));
        let (start, shift) = (range.start.min(end), (range.start % 64) as u32);
        match low[(start / 64) as usize..] {
            _ if start == end => Ok(Self::ZERO),
            [] => Ok(Self::small((top >> shift).into())),
            ref low => Self::above(low, top, shift),
        }
    }

    /// Returns the number that has `top` above the `low` limbs, of which there are some, over 2^`shift`.
    #[inline(always)]
    fn above(low: &[u64], top: u64, shift: u32) -> Result<Self, Error> {
        let join = |high: u64, low: u64| (u128::from(high) << 64 | u128::from(low)) >> (shift % 64);
        let highest = join(top, low[low.len() - 1]);
        match *low {
            [_] => Ok(Self::small(highest)),
            [first, second] if highest >> 64 == 0 => {
                Ok(Self::small(highest << 64 | u128::from(join(second, first) as u64)))
            }
            _ => Self::appended(
                low.len() + 1,
                #[inline(always)]
                |out| {
                    match shift {
                        0 => append::copy(out, &low[..low.len() - 1]),
                        _ => append::shifted(out, low, shift),
                    }
                    append::limb(out, highest as u64);
                    push_top(out, (highest >> 64) as u64);
                },
            ),
        }
    }

    /// Returns the number divided by 2^`bits`, and rounded down.
    #[inline]
    pub(crate) fn shifted_down(&self, bits: u64) -> Result<Self, Error> {
        let kept = usize::try_from(bits / 64).ok().and_then(|dropped| self.limbs().get(dropped..));
        match *kept.unwrap_or_default() {
            [] => Ok(Self::ZERO),
            [top] => Ok(Self::small((top >> (bits % 64)).into())),
            [ref low @ .., top] => Self::above(low, top, (bits % 64) as u32),
        }
    }

    /// Returns the number times 2^`bits`.
    #[inline]
    pub(crate) fn shifted_up(&self, bits: u64) -> Result<Self, Error> {
        let number = self.limbs();
        let (Some(first), Some(last)) = (number.first(), number.last()) else {
            return Ok(Self::ZERO);
        };
        let (start, shift) = (whole_limbs(bits)?, (bits % 64) as u32);
        Self::appended(
            start + number.len() + 1,
            #[inline(always)]
            |out| {
                // One zero is not worth a call.
                if start == 1 {
                    append::limb(out, 0)
                } else {
                    append::zeros(out, start)
                }
                if shift == 0 {
                    return append::copy(out, number);
                }
                append::limb(out, first << shift);
                append::shifted(out, number, 64 - shift);
                push_top(out, last >> (64 - shift));
            },
        )
    }

    /// Returns the number times 2^`up`, divided by 2^`down` and rounded down.
    pub(crate) fn scaled(&self, up: u64, down: u64) -> Result<Self, Error> {
        if up > down { self.shifted_up(up - down) } else { self.shifted_down(down - up) }
    }

    /// Divides by 2^`bits` in place, and rounds down.
    pub(crate) fn shift_down(&mut self, bits: u64) {
        let Some(dropped) = usize::try_from(bits / 64).ok().filter(|&n| n < self.len()) else {
            return *self = Self::ZERO;
        };
        let outcome = self.edit(0, |own| {
            let kept = own.len() - dropped;
            if dropped > 0 {
                own.copy_within(dropped.., 0);
                own[kept..].fill(0);
            }
            limbs::shr(&mut own[..kept], (bits % 64) as u32);
            0
        });
        outcome.expect("a number that shrinks takes no memory");
    }

    /// Multiplies by 2^`bits` in place.
    pub(crate) fn shift_up(&mut self, bits: u64) -> Result<(), Error> {
        if self.is_empty() || bits == 0 {
            return Ok(());
        }
        let (len, start, shift) = (self.len(), whole_limbs(bits)?, (bits % 64) as u32);
        self.edit(start + len, |own| {
            if start > 0 {
                own.copy_within(..len, start);
                own[..start].fill(0);
            }
            let mut below = 0;
            for limb in &mut own[start..] {
                (*limb, below) = (*limb << shift | below, *limb >> 1 >> (63 - shift));
            }
            below
        })
    }
}
