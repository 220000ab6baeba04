//! Fallible allocation of words that start on a cache line.

pub(super) const LINE_WORDS: usize = 8;

/// An owned run of initialised words.
#[derive(Debug)]
pub(super) enum Pages {
    Heap(Vec<u64>),
    /// Large buffers bypass the allocator, so that they get huge pages (which are several times
    /// cheaper to touch) and go back to the system when dropped.
    #[cfg(target_os = "linux")]
    Mapped(linux::Mapping),
}

impl Pages {
    pub(super) const EMPTY: Self = Self::Heap(Vec::new());

    pub(super) fn new(words: usize) -> Option<Self> {
        #[cfg(target_os = "linux")]
        if words >= linux::GRAIN / 8 {
            return linux::Mapping::new(words, linux::huge_page()).map(Self::Mapped);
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
            Self::Mapped(mapping) => mapping.release_after(words),
        }
    }

    #[inline]
    pub(super) fn words(&self) -> &[u64] {
        match self {
            Self::Heap(heap) => &heap[slack(heap, 8 * LINE_WORDS)..],
            #[cfg(target_os = "linux")]
            Self::Mapped(mapping) => mapping.words(),
        }
    }

    #[inline]
    pub(super) fn words_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Heap(heap) => {
                let skipped = slack(heap, 8 * LINE_WORDS);
                &mut heap[skipped..]
            }
            #[cfg(target_os = "linux")]
            Self::Mapped(mapping) => mapping.words_mut(),
        }
    }
}

/// How many words lie before the first multiple of `alignment` bytes.
#[inline]
pub(super) fn slack(words: &[u64], alignment: usize) -> usize {
    ((words.as_ptr().addr().wrapping_neg() & (alignment - 1)) / 8).min(words.len())
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::File;
    use std::io::Read;
    use std::ops::Range;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use memmap2::{Advice, MmapMut, UncheckedAdvice};

    /// The bytes of the smallest mapping, and a multiple of every size of ordinary page.
    pub(super) const GRAIN: usize = 512 << 10;
    /// A mapping grows by less than this to fill its last huge page. Those can be as large as
    /// 512 MiB, and a tail that does not fill one gets ordinary pages.
    const MOST_PADDING: usize = 2 << 20;
    const HUGE_PAGE_FILE: &str = "/sys/kernel/mm/transparent_hugepage/hpage_pmd_size";

    /// The bytes of a huge page, or [`GRAIN`] if the kernel names none as large.
    pub(super) fn huge_page() -> usize {
        // Not a lock, which a fork could leave held: threads that race each read the file.
        static KNOWN: AtomicUsize = AtomicUsize::new(0);
        let mut bytes = KNOWN.load(Ordering::Relaxed);
        if bytes == 0 {
            bytes = File::open(HUGE_PAGE_FILE).ok().and_then(read_size).unwrap_or(GRAIN);
            KNOWN.store(bytes, Ordering::Relaxed);
        }
        bytes
    }

    /// Reads without the allocator, which may be exhausted.
    fn read_size(mut file: impl Read) -> Option<usize> {
        let mut text = [0; 24];
        let len = file.read(&mut text).ok()?;
        let bytes: usize = str::from_utf8(&text[..len]).ok()?.trim().parse().ok()?;
        (bytes.is_power_of_two() && bytes >= GRAIN).then_some(bytes)
    }

    /// Anonymous memory, which starts on a huge page if it fills one.
    #[derive(Debug)]
    pub(in super::super) struct Mapping {
        map: MmapMut,
        /// The bytes in use, which are whole grains and start on a page.
        used: Range<usize>,
    }

    impl Mapping {
        pub(super) fn new(words: usize, huge_page: usize) -> Option<Self> {
            let step = huge_page.min(MOST_PADDING);
            let bytes = words.checked_mul(8)?.checked_next_multiple_of(step)?;
            let spare = if bytes >= huge_page { huge_page } else { 0 };
            let map = MmapMut::map_anon(bytes.checked_add(spare)?).ok()?;
            let start = map.as_ptr().addr().wrapping_neg().checked_rem(spare).unwrap_or(0);
            // Only advice: a kernel without huge pages refuses, and the memory still works.
            let _ = map.advise_range(Advice::HugePage, start, bytes);
            Some(Self { map, used: start..start + bytes })
        }

        pub(super) fn release_after(&mut self, words: usize) -> bool {
            // Whole grains, or the page that holds the last of the words would be cleared too.
            let kept = (8 * words.min(self.used.len() / 8)).next_multiple_of(GRAIN);
            let (start, len) = (self.used.start + kept, self.used.len() - kept);
            #[allow(unsafe_code)]
            // SAFETY: the range lies in a private, anonymous map, of which no borrow is alive.
            let released =
                unsafe { self.map.unchecked_advise_range(UncheckedAdvice::DontNeed, start, len) };
            released.is_ok()
        }

        #[inline]
        pub(super) fn words(&self) -> &[u64] {
            bytemuck::cast_slice(&self.map[self.used.clone()])
        }

        #[inline]
        pub(super) fn words_mut(&mut self) -> &mut [u64] {
            bytemuck::cast_slice_mut(&mut self.map[self.used.clone()])
        }
    }

    #[cfg(test)]
    mod tests {
        use super::*;

        const HUGE_PAGES: [usize; 5] = [GRAIN, 1 << 20, 2 << 20, 32 << 20, 512 << 20];

        #[test]
        fn the_kernel_names_the_size() {
            assert_eq!(read_size(&b"536870912\n"[..]), Some(512 << 20));
            for text in ["", "0\n", "4096\n", "3000000\n", "never\n"] {
                assert_eq!(read_size(text.as_bytes()), None, "{text}");
            }
            let named = std::fs::read_to_string(HUGE_PAGE_FILE).map(|text| text.trim().parse());
            assert_eq!(huge_page(), named.map_or(GRAIN, |bytes| GRAIN.max(bytes.unwrap())));
        }

        #[test]
        fn any_huge_page_aligns_what_fills_it_and_pads_little() {
            for huge_page in HUGE_PAGES {
                for bytes in [GRAIN, GRAIN + 8, (3 << 20) + 8, (32 << 20) + 8] {
                    let mapping = Mapping::new(bytes / 8, huge_page).unwrap();
                    let words = mapping.words();
                    assert!((bytes..bytes + MOST_PADDING).contains(&(8 * words.len())));
                    assert!(mapping.map.len() <= 16 * words.len());
                    let alignment = if bytes >= huge_page { huge_page } else { 64 };
                    assert_eq!(words.as_ptr().addr() % alignment, 0, "{bytes} in {huge_page}");
                }
                assert!(Mapping::new(usize::MAX / 8, huge_page).is_none());
            }
        }

        #[test]
        fn a_release_keeps_every_word_before_it() {
            let (grain, len) = (GRAIN / 8, 4 * GRAIN / 8);
            for huge_page in HUGE_PAGES {
                let mut mapping = Mapping::new(len, huge_page).unwrap();
                for kept in [0, 1, grain - 1, grain, grain + 1, len, usize::MAX] {
                    mapping.words_mut().fill(7);
                    assert!(mapping.release_after(kept));
                    let (words, kept) = (mapping.words(), kept.min(len));
                    assert!(words[..kept].iter().all(|&word| word == 7), "{kept}");
                    assert!(words.iter().skip(kept + grain).all(|&word| word == 0), "{kept}");
                }
            }
        }
    }
}
