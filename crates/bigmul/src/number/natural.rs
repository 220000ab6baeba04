//! A natural number, and where its limbs lie.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use modring::internal::{Recycled, append};
use modring::{allocation, limbs};

use crate::Error;
use crate::error::or_panic;

/// A natural number of any size, with the methods, operators and traits of num-bigint's `BigUint`.
///
/// A number below 2¹²⁸ lies inline, and takes no allocation. An operator on an owned value reuses its
/// buffer where it can. Operators use the default settings, and panic on a negative difference, a
/// division by zero or exhausted memory. The `checked_` forms return `None` instead, and the methods of
/// [`Multiplier`](crate::Multiplier) return the error and take other settings. An assignment such as `+=`
/// that runs out of memory leaves its number with some other value.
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
    Heap(Recycled),
}

/// A number of fewer limbs than this grows often, and so doubles its room. A long one would waste too much.
const LEAST_EXACT_ROOM: usize = 256;

impl Natural {
    // The constants call no function. That shows the compiler that they have nothing to drop, and so lets
    // `&Natural::ZERO` live for ever.

    /// The number 0.
    pub const ZERO: Self = Self(Limbs::Inline([0, 0]));
    /// The number 1.
    pub const ONE: Self = Self(Limbs::Inline([1, 0]));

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

    /// Makes a number of these limbs, the least significant first. Zeros may lead.
    ///
    /// The number keeps the vector, unless it lies inline or fills less than a quarter of it.
    #[inline]
    pub fn from_limbs(limbs: Vec<u64>) -> Self {
        Self::trimmed(limbs.into())
    }

    /// Makes a number of these limbs, among which zeros may lead.
    #[inline(always)]
    fn trimmed(mut limbs: Recycled) -> Self {
        let len = limbs::trim(&limbs).len();
        if let Some(value) = as_u128(&limbs[..len]) {
            return Self::small(value);
        }
        limbs.truncate(len);
        // A short remainder must not hold on to the room of a long dividend.
        if len < limbs.capacity() / 4 {
            limbs = shrunk(limbs.into_vec()).into();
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

    /// Returns the limbs of a number that does not lie inline, and none for one that does. Unlike
    /// [`Self::limbs`], this does not need the number's own address.
    #[inline(always)]
    pub(crate) fn heap_limbs(&self) -> &[u64] {
        if let Limbs::Heap(limbs) = &self.0 { limbs } else { &[] }
    }

    /// Makes a number of a copy of these limbs. Zeros may lead.
    #[inline(always)]
    pub(crate) fn copied(limbs: &[u64]) -> Result<Self, Error> {
        Ok(Self::copied_or_refused(limbs)?)
    }

    #[inline(always)]
    fn copied_or_refused(limbs: &[u64]) -> Result<Self, modring::Error> {
        let limbs = limbs::trim(limbs);
        Ok(match as_u128(limbs) {
            Some(value) => Self::small(value),
            None => Self(Limbs::Heap(Recycled::copied(limbs)?)),
        })
    }

    /// Makes a number of the limbs that an iterator yields.
    #[inline]
    pub(crate) fn collected(limbs: impl ExactSizeIterator<Item = u64>) -> Result<Self, Error> {
        if limbs.len() <= 2 {
            return Ok(Self::small(limbs.zip([0, 64]).map(|(x, at)| u128::from(x) << at).sum()));
        }
        Self::appended(limbs.len(), |out| out.extend(limbs))
    }

    /// Makes a number by having `write` append at most `len` limbs to an empty vector.
    #[inline(always)]
    pub(crate) fn appended(len: usize, write: impl FnOnce(&mut Vec<u64>)) -> Result<Self, Error> {
        let mut limbs = Recycled::with_capacity(len)?;
        write(&mut limbs);
        Ok(Self::trimmed(limbs))
    }

    /// Makes a number by having `fill` write to `len` limbs that start as zeros.
    #[inline(always)]
    pub(crate) fn filled(
        len: usize,
        fill: impl FnOnce(&mut [u64]) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let mut limbs = Recycled::zeroed(len)?;
        fill(&mut limbs)?;
        Ok(Self::trimmed(limbs))
    }

    /// Returns the same number, moved field by field.
    ///
    /// An inlined operator passes through this whatever it gives to a call or gets from one. The call then
    /// has the address of a copy, and the compiler may keep the caller's own numbers in registers.
    #[inline(always)]
    pub(crate) fn detached(self) -> Self {
        Self(match self.0 {
            Limbs::Inline([low, high]) => Limbs::Inline([low, high]),
            Limbs::Heap(limbs) => Limbs::Heap(limbs),
        })
    }

    /// Sets the number to a copy of these limbs, in its own buffer if that has room.
    #[inline]
    pub(crate) fn assign(&mut self, limbs: &[u64]) -> Result<(), modring::Error> {
        let limbs = limbs::trim(limbs);
        match &mut self.0 {
            Limbs::Heap(own)
                if (3.max(own.capacity() / 4)..=own.capacity()).contains(&limbs.len()) =>
            {
                own.clear();
                own.extend_from_slice(limbs);
            }
            _ => *self = Self::copied_or_refused(limbs)?,
        }
        Ok(())
    }

    /// Tells whether the number has a buffer that holds `len` limbs.
    #[inline]
    pub(crate) fn has_room_for(&self, len: usize) -> bool {
        matches!(&self.0, Limbs::Heap(limbs) if limbs.capacity() >= len)
    }

    pub(crate) fn into_limbs(self) -> Result<Vec<u64>, Error> {
        match self.0 {
            Limbs::Heap(limbs) => Ok(limbs.into_vec()),
            Limbs::Inline(_) => Ok(allocation::copied(self.limbs())?),
        }
    }

    /// Lends the limbs to `change`, with zeros above them if they are fewer than `len`. `change` returns
    /// one more limb for the top, which is most often 0. If there is no memory for that limb, the number
    /// is left valid but wrong.
    #[inline(always)]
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
                return Ok(self.assign(&limbs)?);
            }
            _ => self.spill(len)?,
        };
        if len > limbs.len() {
            reserve(limbs, len)?;
            limbs.resize(len, 0);
        }
        match change(limbs) {
            0 if limbs.last() == Some(&0) => self.trim(),
            0 => {}
            top => {
                let len = limbs.len();
                reserve(limbs, len + 1).inspect_err(|_| limbs[len - 1] = top)?;
                append::limb(limbs, top);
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
            let mut roomy = Recycled::with_capacity(len)?;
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
    fn spill(&mut self, len: usize) -> Result<&mut Recycled, Error> {
        let mut limbs = Recycled::with_capacity(len + 1)?;
        limbs.extend_from_slice(self.limbs());
        self.0 = Limbs::Heap(limbs);
        let Limbs::Heap(limbs) = &mut self.0 else { unreachable!("they have just been moved") };
        Ok(limbs)
    }

    /// Restores the form of a number whose top limbs may have become zero.
    fn trim(&mut self) {
        *self = match std::mem::take(self).0 {
            Limbs::Heap(limbs) => Self::trimmed(limbs),
            inline => Self(inline),
        };
    }

    /// Returns the number of limbs.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Limbs::Inline([low, high]) => usize::from(low | high != 0) + usize::from(*high != 0),
            Limbs::Heap(limbs) => limbs.len(),
        }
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

/// Appends a `top` limb, for which there is room, unless it is zero.
#[inline(always)]
pub(super) fn push_top(limbs: &mut Vec<u64>, top: u64) {
    // A carry is as good as random, so this does not branch on it.
    let len = limbs.len();
    append::limb(limbs, top);
    limbs.truncate(len + usize::from(top != 0));
}

/// Makes room for `len` limbs.
#[inline(always)]
fn reserve(limbs: &mut Recycled, len: usize) -> Result<(), Error> {
    #[cold]
    fn grow(limbs: &mut Recycled, len: usize) -> Result<(), Error> {
        let old = limbs.len();
        if len < LEAST_EXACT_ROOM {
            let mut roomy = Recycled::with_capacity(2 * len)?;
            roomy.extend_from_slice(limbs);
            *limbs = roomy;
        } else {
            allocation::resize(limbs, len, 0)?;
            limbs.truncate(old);
        }
        Ok(())
    }
    if len > limbs.capacity() { grow(limbs, len) } else { Ok(()) }
}

/// Moves limbs to a block of their own size, if there is memory for one.
#[cold]
fn shrunk(limbs: Vec<u64>) -> Vec<u64> {
    let old = Recycled::from(limbs);
    Recycled::copied(&old).unwrap_or(old).into_vec()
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
                Limbs::Heap(or_panic(Recycled::copied(limbs).map_err(Error::from)))
            }
        })
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        or_panic(self.assign(source.limbs()).map_err(Error::from));
    }
}

impl Ord for Natural {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Limbs::Heap(a), Limbs::Heap(b)) => {
                a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
            }
            (Limbs::Heap(_), _) => Ordering::Greater,
            (_, Limbs::Heap(_)) => Ordering::Less,
            _ => self.as_small().cmp(&other.as_small()),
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
