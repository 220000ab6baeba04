//! Working memory, recycled through two bounded caches: a small one a thread, and a shared one.

use std::cell::RefCell;
use std::fmt;
use std::ops::{Deref, DerefMut};

use super::pages::{LINE_WORDS, Pages, slack};
use super::process::SharedCache;
use crate::Error;

/// Buffers below this many words stay with their thread, which needs no lock.
const SMALL_WORDS: usize = 1 << 16;
const MOST_BUFFERS: usize = 8;
/// A request leaves alone a buffer this many times its size, or the next large one would map another.
/// For a buffer past the cache's limit, a quarter of that is enough.
const MOST_EXCESS: usize = 16;
/// A buffer of up to this many times a cache's limit keeps that much of its pages.
const MOST_PARTLY_KEPT: usize = 6;

thread_local! {
    static SMALL: RefCell<Cache<{ 2 << 17 }>> = const { RefCell::new(Cache { idle: Vec::new(), keepers: 0 }) };
}
static LARGE: SharedCache<Cache<{ Scratch::KEPT_WORDS }>> = SharedCache::new();

/// Idle buffers of at most `MOST` words in all, the oldest first.
#[derive(Default)]
struct Cache<const MOST: usize> {
    idle: Vec<Pages>,
    /// The live [`KeptMemory`]s, which lift the limit.
    keepers: usize,
}

impl<const MOST: usize> Cache<MOST> {
    fn take(&mut self, words: usize) -> Option<Pages> {
        // Most often a product is followed by another of its size.
        let snug = words..=words.saturating_add(2 * LINE_WORDS);
        if let Some(pages) = self.idle.pop_if(|pages| snug.contains(&pages.words().len())) {
            return Some(pages);
        }
        let sizes = self.idle.iter().map(|pages| pages.words().len()).enumerate().rev();
        let times = |excess| words.saturating_add(LINE_WORDS).saturating_mul(excess);
        let suitable = words..=times(MOST_EXCESS).min(MOST.max(times(MOST_EXCESS / 4)));
        let best = sizes.filter(|(_, size)| suitable.contains(size)).min_by_key(|&(_, size)| size);
        if best.is_none() && words > MOST {
            // They would only add to the peak, and then make way for this one.
            self.idle.clear();
        }
        Some(self.idle.remove(best?.0))
    }

    fn put(&mut self, pages: Pages) {
        if self.idle.try_reserve(1).is_ok() {
            self.idle.push(pages);
        }
        if self.idle.len() > MOST_BUFFERS {
            self.idle.remove(0);
        }
        self.trim();
    }

    fn trim(&mut self) {
        if self.keepers > 0 {
            return;
        }
        self.idle.retain_mut(|pages| match pages.words().len() {
            len if len <= MOST => true,
            len => len <= MOST_PARTLY_KEPT * MOST && pages.release_after(MOST),
        });
        while self.idle.iter().map(|pages| pages.words().len().min(MOST)).sum::<usize>() > MOST {
            self.idle.remove(0);
        }
    }
}

/// While one of these lives, the process keeps its eight latest large buffers whole.
///
/// That saves a run of large products from touching fresh pages in each. The buffers still make way
/// for a larger one, and for a request that would be refused.
///
/// ```
/// let kept = modring::KeptMemory::new();
/// for _ in 0..2 {
///     modring::Scratch::new(1 << 20)?.fill(7);
/// }
/// drop(kept); // Back to at most 64 MiB.
/// # Ok::<(), modring::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct KeptMemory(());

impl KeptMemory {
    /// Starts keeping.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        LARGE.write().keepers += 1;
        Self(())
    }
}

impl Drop for KeptMemory {
    fn drop(&mut self) {
        let mut cache = LARGE.write();
        // After a fork the cache may have started afresh.
        cache.keepers = cache.keepers.saturating_sub(1);
        cache.trim();
    }
}

/// A buffer of words with arbitrary contents, starting on a cache line.
///
/// Fresh pages are slow, so dropped buffers are kept for reuse: at most 2 MiB a thread and 64 MiB
/// for the process, in up to 384 MiB of address space. Unless a [`KeptMemory`] lives, anything more goes
/// straight back to the system; and so do the kept ones before a request is refused.
///
/// ```
/// let mut scratch = modring::Scratch::new(1000)?;
/// scratch.fill(7);
/// assert_eq!(scratch.len(), 1000);
/// # Ok::<(), modring::Error>(())
/// ```
pub struct Scratch {
    pages: Pages,
    len: usize,
}

impl Scratch {
    /// The most words that the process keeps for reuse, without a [`KeptMemory`].
    pub const KEPT_WORDS: usize = 64 << 17;

    /// A buffer of `len` words, or [`Error::OutOfMemory`].
    pub fn new(len: usize) -> Result<Self, Error> {
        let recycled = match len {
            0 => Some(Pages::EMPTY),
            1..SMALL_WORDS => SMALL.try_with(|cache| cache.borrow_mut().take(len)).ok().flatten(),
            _ => LARGE.write().take(len),
        };
        let first_attempt = || {
            let _refusable = super::refusable::Refusable::new();
            Pages::new(len)
        };
        let pages = recycled.or_else(first_attempt).or_else(|| {
            // The idle buffers may be all that stands in the way.
            Self::clear_cache();
            Pages::new(len)
        });
        let pages = pages.ok_or(Error::OutOfMemory { bytes: len.saturating_mul(8) })?;
        let mut scratch = Self { pages, len };
        if cfg!(debug_assertions) {
            // A NaN, so that tests catch any code that counts on zeros.
            scratch.fill(0xfff8_dead_beef_f00d);
        }
        Ok(scratch)
    }

    /// Like [`Scratch::new`], for callers with no way to report an error.
    ///
    /// # Panics
    /// If the allocator refuses.
    pub fn or_panic(len: usize) -> Self {
        Self::new(len).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The part of `words` from its first cache-line boundary on; at most 7 words are lost.
    #[inline]
    pub fn align(words: &mut [u64]) -> &mut [u64] {
        let skipped = slack(words, 8 * LINE_WORDS);
        &mut words[skipped..]
    }

    /// Frees the shared cache, and the calling thread's own with its idle blocks for short numbers.
    pub fn clear_cache() {
        super::recycled::clear();
        LARGE.write().idle.clear();
        let _ = SMALL.try_with(|cache| cache.borrow_mut().idle.clear());
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let pages = std::mem::replace(&mut self.pages, Pages::EMPTY);
        match self.len {
            0 => {}
            // A thread that is ending has no cache left, and the buffer is simply freed.
            1..SMALL_WORDS => drop(SMALL.try_with(|cache| cache.borrow_mut().put(pages))),
            _ => LARGE.write().put(pages),
        }
    }
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        let mut copy = Self::or_panic(self.len);
        copy.copy_from_slice(self);
        copy
    }
}

impl Deref for Scratch {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.pages.words()[..self.len]
    }
}

impl DerefMut for Scratch {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.pages.words_mut()[..self.len]
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scratch({} words)", self.len)
    }
}
