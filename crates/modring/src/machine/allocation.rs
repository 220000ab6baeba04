//! Vectors that are made or refused: where the standard ones abort, these return
//! [`Error::OutOfMemory`]. The idle buffers of [`Scratch`] are freed before anything is refused.
//!
//! ```
//! use modring::allocation;
//! assert_eq!(allocation::collect((1..4).map(|k| k * k))?, [1, 4, 9]);
//! assert!(allocation::zeroed::<u64>(usize::MAX / 16).is_err());
//! # Ok::<(), modring::Error>(())
//! ```

use std::alloc::{Layout, alloc};

use bytemuck::Zeroable;

use super::refusable::Refusable;
use crate::{Error, Scratch};

/// Zeroed blocks miss the fast path of some allocators, so those up to this size are filled instead.
const MOST_FILLED_BYTES: usize = 8 << 10;
/// A smaller request is not marked as [`Refusable`], which the smallest products would notice.
const LEAST_REFUSABLE_BYTES: usize = 4 << 10;

/// An empty vector with room for `len` items.
#[inline]
pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, Error> {
    granted::<T, _>(len, || allocate(len, alloc))
}

/// `len` zeros. The pages of a large vector are not touched.
#[inline]
pub fn zeroed<T: Zeroable + Copy>(len: usize) -> Result<Vec<T>, Error> {
    if len.saturating_mul(size_of::<T>()) <= MOST_FILLED_BYTES {
        return filled(T::zeroed(), len);
    }
    let mut zeros = granted::<T, _>(len, || allocate(len, std::alloc::alloc_zeroed))?;
    #[allow(unsafe_code)]
    // SAFETY: the block holds `len` items whose bytes are all zero, which `Zeroable` makes valid.
    unsafe {
        zeros.set_len(len);
    }
    Ok(zeros)
}

/// `len` clones of `value`.
#[inline]
pub fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, Error> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// A copy of `items`.
#[inline]
pub fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>, Error> {
    let mut copy = with_capacity(items.len())?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// All the `items`, in one allocation if they know their number.
#[inline]
pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut items = items.into_iter();
    let (least, most) = items.size_hint();
    let mut all = with_capacity(least)?;
    if most == Some(least) {
        all.extend(items);
    } else {
        items.try_for_each(|item| push(&mut all, item))?;
    }
    Ok(all)
}

/// Appends `item`, in amortised constant time.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    if items.len() == items.capacity() {
        granted::<T, _>(items.len().saturating_mul(2).max(1), || items.try_reserve(1).ok())?;
    }
    items.push(item);
    Ok(())
}

/// Lengthens `items` to `len` with clones of `value`, or cuts them to it.
#[inline]
pub fn resize<T: Clone>(items: &mut Vec<T>, len: usize, value: T) -> Result<(), Error> {
    granted::<T, _>(len, || items.try_reserve_exact(len.saturating_sub(items.len())).ok())?;
    items.resize(len, value);
    Ok(())
}

/// Asks whether the allocator would grant `bytes`, by taking them untouched and giving them back.
///
/// This goes before long work whose result could not be held, and before code that can only abort.
/// Nothing is reserved: another thread may take the memory in between.
#[inline]
pub fn probe(bytes: usize) -> Result<(), Error> {
    let _refusable = Refusable::new();
    // The optimiser would remove a block that is never used, and take it as granted.
    with_capacity::<u8>(bytes).map(|block| drop(std::hint::black_box(block)))
}

/// What `attempt` gives, which asks for `len` items.
#[inline]
fn granted<T, R>(len: usize, mut attempt: impl FnMut() -> Option<R>) -> Result<R, Error> {
    let bytes = len.saturating_mul(size_of::<T>());
    let refusable = (bytes >= LEAST_REFUSABLE_BYTES).then(Refusable::new);
    let first = attempt();
    drop(refusable);
    let result = first.or_else(|| {
        Scratch::clear_cache();
        attempt()
    });
    result.ok_or(Error::OutOfMemory { bytes })
}

/// An empty vector on a block from `source`, one of the global allocator's two. Unlike
/// `Vec::try_reserve`, this is inlined, which the smallest products notice.
#[inline]
#[allow(unsafe_code)]
fn allocate<T>(len: usize, source: unsafe fn(Layout) -> *mut u8) -> Option<Vec<T>> {
    let layout = Layout::array::<T>(len).ok()?;
    if layout.size() == 0 {
        return Some(Vec::new());
    }
    // SAFETY: the layout is not empty.
    let block = unsafe { source(layout) };
    // SAFETY: the block is from the global allocator, with the layout of `len` items.
    (!block.is_null()).then(|| unsafe { Vec::from_raw_parts(block.cast(), 0, len) })
}
