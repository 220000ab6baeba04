//! A natural number, and where its limbs lie.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use modring::{allocation, limbs};

use crate::Error;
use crate::error::or_panic;

/// A natural number of any size, with the methods, operators and traits of num-bigint's `BigUint`.
///
/// A number below 2¹²⁸ lies inline, and takes no allocation. An operator on an owned value reuses its
/// buffer where it can. Operators use the default settings, and panic on a negative difference, a
/// division by zero or exhausted memory. The `checked_` forms return `None` instead, and the methods of
/// [`Multiplier`](crate::Multiplier) return the error and take other settings.
///
/// ```
/// use bigmul::Natural;
/// let factorial: Natural = (1..=30u32).product();
/// assert_eq!(factorial.to_string(), "265252859812191058636308480000000");
/// assert_eq!((&factorial + 1u8) % 31u8, Natural::ZERO); // Wilson's theorem
/// assert_eq!((factorial >> 100u8).limbs(), [209]);
/// ```
#[derive(PartialEq, Eq)]
pub struct Natural(Limbs);

/// Each number has one form, and in both the least significant limb comes first.
#[derive(PartialEq, Eq)]
enum Limbs {
    Inline([u64; 2]),
    /// There are at least three limbs, and the last is not zero.
    Heap(Vec<u64>),
}

/// A number of fewer limbs than this grows often, and so doubles its room. A long one would waste too much.
const LEAST_EXACT_ROOM: usize = 256;

impl Natural {
    /// The number 0.
    pub const ZERO: Self = Self::small(0);
    /// The number 1.
    pub const ONE: Self = Self::small(1);

    /// Returns the 64-bit limbs, the least significant first. The last is not zero, so 0 has none.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        match &self.0 {
            Limbs::Inline(pair) => {
                &pair[..if pair[1] != 0 { 2 } else { usize::from(pair[0] != 0) }]
            }
            Limbs::Heap(limbs) => limbs,
        }
    }

    /// Makes a number of these limbs, the least significant first, without a copy. Zeros may lead.
    #[inline]
    pub fn from_limbs(mut limbs: Vec<u64>) -> Self {
        limbs.truncate(limbs::trim(&limbs).len());
        if let Some(value) = as_u128(&limbs) {
            return Self::small(value);
        }
        // A short remainder must not hold on to the room of a long dividend.
        if limbs.len() < limbs.capacity() / 4 {
            limbs.shrink_to_fit();
        }
        Self(Limbs::Heap(limbs))
    }

    #[inline(always)]
    pub(crate) const fn small(value: u128) -> Self {
        Self(Limbs::Inline([value as u64, (value >> 64) as u64]))
    }

    /// Returns the value if it is below 2¹²⁸.
    #[inline(always)]
    pub(crate) fn as_small(&self) -> Option<u128> {
        let Limbs::Inline([low, high]) = self.0 else { return None };
        Some(u128::from(high) << 64 | u128::from(low))
    }

    /// Makes a number of a copy of these limbs. Zeros may lead.
    #[inline]
    pub(crate) fn copied(limbs: &[u64]) -> Result<Self, Error> {
        let limbs = limbs::trim(limbs);
        Ok(match as_u128(limbs) {
            Some(value) => Self::small(value),
            None => Self(Limbs::Heap(allocation::copied(limbs)?)),
        })
    }

    /// Makes a number of the limbs that an iterator yields.
    #[inline]
    pub(crate) fn collected(limbs: impl ExactSizeIterator<Item = u64>) -> Result<Self, Error> {
        if limbs.len() <= 2 {
            return Ok(Self::small(limbs.zip([0, 64]).map(|(x, at)| u128::from(x) << at).sum()));
        }
        Ok(Self::from_limbs(allocation::collect(limbs)?))
    }

    /// Makes a number by having `fill` write to `len` limbs that start as zeros.
    #[inline]
    pub(crate) fn filled(
        len: usize,
        fill: impl FnOnce(&mut [u64]) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        // Up to four limbs, the result may well turn out to fit inline.
        let (mut few, mut many) = ([0; 4], Vec::new());
        if len > few.len() {
            many = allocation::zeroed(len)?;
        }
        fill(few.get_mut(..len).unwrap_or(&mut many))?;
        if len > few.len() { Ok(Self::from_limbs(many)) } else { Self::copied(&few) }
    }

    /// Sets the number to a copy of these limbs, in its own buffer if that has room.
    #[inline]
    pub(crate) fn assign(&mut self, limbs: &[u64]) -> Result<(), Error> {
        let limbs = limbs::trim(limbs);
        match &mut self.0 {
            Limbs::Heap(own)
                if (3.max(own.capacity() / 4)..=own.capacity()).contains(&limbs.len()) =>
            {
                own.clear();
                own.extend_from_slice(limbs);
            }
            _ => *self = Self::copied(limbs)?,
        }
        Ok(())
    }

    pub(crate) fn into_limbs(self) -> Result<Vec<u64>, Error> {
        match self.0 {
            Limbs::Heap(limbs) => Ok(limbs),
            Limbs::Inline(_) => Ok(allocation::copied(self.limbs())?),
        }
    }

    /// Lends the limbs to `change`, with zeros above them if they are fewer than `len`. `change` returns
    /// one more limb for the top, which is most often 0.
    #[inline]
    pub(crate) fn edit(
        &mut self,
        len: usize,
        change: impl FnOnce(&mut [u64]) -> u64,
    ) -> Result<(), Error> {
        let limbs = match &mut self.0 {
            Limbs::Heap(limbs) => limbs,
            &mut Limbs::Inline([low, high]) if len <= 2 => {
                let mut limbs = [low, high, 0];
                limbs[2] = change(&mut limbs[..2]);
                return self.assign(&limbs);
            }
            _ => self.spill(len)?,
        };
        if len > limbs.len() {
            lengthen(limbs, len)?;
        }
        match change(limbs) {
            0 if limbs.last() == Some(&0) => self.trim(),
            0 => {}
            top => {
                let len = limbs.len();
                lengthen(limbs, len + 1)?;
                limbs[len] = top;
            }
        }
        Ok(())
    }

    /// Lets a number on the heap grow to `len` limbs where it lies. One that is inline stays so.
    #[inline]
    pub(crate) fn make_room(&mut self, len: usize) -> Result<(), Error> {
        if let Limbs::Heap(limbs) = &mut self.0
            && limbs.capacity() < len
        {
            let mut roomy = allocation::with_capacity(len)?;
            roomy.extend_from_slice(limbs);
            *limbs = roomy;
        }
        Ok(())
    }

    /// Keeps only the low `len` limbs.
    pub(crate) fn truncate(&mut self, len: usize) {
        match &mut self.0 {
            Limbs::Heap(limbs) => limbs.truncate(len),
            Limbs::Inline(pair) => pair[len.min(2)..].fill(0),
        }
        self.trim();
    }

    /// Moves inline limbs to the heap, with zeros up to `len`. The caller must restore the form.
    fn spill(&mut self, len: usize) -> Result<&mut Vec<u64>, Error> {
        let mut limbs = allocation::with_capacity(len + 1)?;
        limbs.extend_from_slice(self.limbs());
        self.0 = Limbs::Heap(limbs);
        let Limbs::Heap(limbs) = &mut self.0 else { unreachable!("they have just been moved") };
        Ok(limbs)
    }

    /// Restores the form of a number whose top limbs may have become zero.
    fn trim(&mut self) {
        if let Limbs::Heap(limbs) = &mut self.0 {
            *self = Self::from_limbs(std::mem::take(limbs));
        }
    }

    /// Returns the number of limbs.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.limbs().len()
    }

    /// Tells whether the number is 0, and so has no limbs.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.as_small() == Some(0)
    }

    /// Returns the lowest limb, which is 0 for the number 0.
    #[inline]
    pub(crate) fn low_limb(&self) -> u64 {
        match &self.0 {
            Limbs::Inline([low, _]) => *low,
            Limbs::Heap(limbs) => limbs[0],
        }
    }
}

/// Returns the value of at most two limbs.
#[inline(always)]
pub(crate) fn as_u128(limbs: &[u64]) -> Option<u128> {
    match *limbs {
        [] => Some(0),
        [low] => Some(low.into()),
        [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
        _ => None,
    }
}

/// Adds zeros at the top, up to `len` limbs.
#[inline]
fn lengthen(limbs: &mut Vec<u64>, len: usize) -> Result<(), Error> {
    if len > limbs.capacity() {
        allocation::resize(limbs, if len < LEAST_EXACT_ROOM { 2 * len } else { len }, 0)?;
    }
    limbs.resize(len, 0);
    Ok(())
}

impl AsRef<[u64]> for Natural {
    #[inline]
    fn as_ref(&self) -> &[u64] {
        self.limbs()
    }
}

impl Default for Natural {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Clone for Natural {
    #[inline]
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Limbs::Inline(pair) => Limbs::Inline(*pair),
            Limbs::Heap(limbs) => {
                Limbs::Heap(or_panic(allocation::copied(limbs).map_err(Error::from)))
            }
        })
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        or_panic(self.assign(source.limbs()));
    }
}

impl Ord for Natural {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.as_small(), other.as_small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => limbs::cmp(self.limbs(), other.limbs()),
        }
    }
}

impl PartialOrd for Natural {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Natural {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.limbs().hash(state);
    }
}
