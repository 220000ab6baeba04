//! Fallible allocation of words that start on a cache line.

pub(super) const LINE_WORDS: usize = 8;
#[cfg(target_os = "linux")]
const HUGE_PAGE: usize = 2 << 20;

/// An owned run of initialised words.
#[derive(Debug)]
pub(super) enum Pages {
    Heap(Vec<u64>),
    /// Large buffers bypass the allocator, so that they get huge pages (which are several times
    /// cheaper to touch) and go back to the system when dropped.
    #[cfg(target_os = "linux")]
    Mapped(memmap2::MmapMut),
}

impl Pages {
    pub(super) const EMPTY: Self = Self::Heap(Vec::new());

    pub(super) fn new(words: usize) -> Option<Self> {
        #[cfg(target_os = "linux")]
        {
            let bytes = words.checked_mul(8)?;
            if bytes >= HUGE_PAGE / 4 {
                // One spare page, so that the words can start on a huge page's boundary.
                let bytes = bytes.checked_next_multiple_of(HUGE_PAGE)?.checked_add(HUGE_PAGE)?;
                let map = memmap2::MmapMut::map_anon(bytes).ok()?;
                // Only advice: a kernel without huge pages refuses, and the memory still works.
                let _ = map.advise(memmap2::Advice::HugePage);
                return Some(Self::Mapped(map));
            }
        }
        let padded = words.checked_add(LINE_WORDS - 1)?;
        let mut heap = Vec::new();
        heap.try_reserve_exact(padded).ok()?;
        heap.resize(padded, 0);
        Some(Self::Heap(heap))
    }

    /// Gives the pages past the first `words` back to the system, if it can; they read as zeros again.
    #[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
    pub(super) fn release_after(&mut self, words: usize) -> bool {
        match self {
            Self::Heap(_) => false,
            #[cfg(target_os = "linux")]
            Self::Mapped(map) => {
                let kept = 8 * (slack(bytemuck::cast_slice(map), HUGE_PAGE) + words);
                let (advice, len) = (memmap2::UncheckedAdvice::DontNeed, map.len() - kept);
                #[allow(unsafe_code)]
                // SAFETY: the map is private and anonymous, and no borrow of it is alive.
                let released = unsafe { map.unchecked_advise_range(advice, kept, len) };
                released.is_ok()
            }
        }
    }

    #[inline]
    pub(super) fn words(&self) -> &[u64] {
        let (all, alignment) = match self {
            Self::Heap(heap) => (&heap[..], 8 * LINE_WORDS),
            #[cfg(target_os = "linux")]
            Self::Mapped(map) => (bytemuck::cast_slice(map), HUGE_PAGE),
        };
        &all[slack(all, alignment)..]
    }

    #[inline]
    pub(super) fn words_mut(&mut self) -> &mut [u64] {
        let len = self.words().len();
        let all = match self {
            Self::Heap(heap) => &mut heap[..],
            #[cfg(target_os = "linux")]
            Self::Mapped(map) => bytemuck::cast_slice_mut(map),
        };
        let skipped = all.len() - len;
        &mut all[skipped..]
    }
}

/// How many words lie before the first multiple of `alignment` bytes.
#[inline]
pub(super) fn slack(words: &[u64], alignment: usize) -> usize {
    ((words.as_ptr().addr().wrapping_neg() & (alignment - 1)) / 8).min(words.len())
}
