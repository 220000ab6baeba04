//! Asking the allocator for many coefficients before they are made, if their type aborts when it is refused.
//!
//! One request for their sum does, if nothing else is allocated until they are made. Where something
//! is, by other threads or by the work between them, either memory is ample or each is asked for alone.

use modring::{Threads, allocation};

use super::coefficients::Coefficient;
use crate::Error;
use crate::product::bigint::require;

/// What an allocator adds to a block, at most.
const BLOCK_OVERHEAD: usize = 24;
/// What a heap may take beyond its blocks when it grows.
const HEAP_SLACK: usize = 256 << 10;
/// The address space that an allocator may reserve for a thread's heap.
const THREAD_HEAP: usize = 64 << 20;
/// Memory is ample if it holds the coefficients this many times over, besides the threads' heaps.
const AMPLE: usize = 4;

/// Refuses unless one coefficient of this many limbs can be made now.
#[inline]
pub(crate) fn require_one<C: Coefficient>(limbs: usize) -> Result<(), Error> {
    if limbs >= C::LEAST_ABORTING {
        allocation::probe(8 * limbs)?;
    }
    Ok(())
}

/// The bytes that must be asked for, before some coefficients are made.
#[derive(Clone, Copy)]
pub(super) struct Room(usize);

impl Room {
    /// For `count` coefficients of at most `limbs` limbs.
    #[inline]
    pub(super) fn uniform<C: Coefficient>(count: usize, limbs: usize) -> Self {
        Self(if limbs < C::LEAST_ABORTING {
            0
        } else {
            count.saturating_mul(8 * limbs + BLOCK_OVERHEAD)
        })
    }

    /// For coefficients of these many limbs.
    pub(super) fn of<C: Coefficient>(limbs: impl Iterator<Item = usize>) -> Self {
        Self(limbs.map(|limbs| Self::uniform::<C>(1, limbs).0).fold(0, usize::saturating_add))
    }

    /// Refuses unless they can all be made now.
    #[inline]
    pub(super) fn require(self) -> Result<(), modring::Error> {
        require(self.0.saturating_add(self.0.min(HEAP_SLACK)))
    }

    /// Whether this many `threads` can make them and work too, without asking again.
    pub(super) fn is_ample(self, threads: usize) -> bool {
        let heaps = if self.0 < HEAP_SLACK && threads == 1 { 0 } else { threads };
        let bytes = self.0.saturating_mul(AMPLE).saturating_add(heaps.saturating_mul(THREAD_HEAP));
        self.0 == 0 || require(bytes).is_ok()
    }

    /// `threads`, or only the caller's if they might take the last memory from one another.
    pub(super) fn threads(self, threads: Threads) -> Threads {
        threads.only_if(threads != Threads::One && self.is_ample(threads.count()))
    }
}
