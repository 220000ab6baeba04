//! A caller's pointers and lengths as slices, after every check that can be made on them.

use std::ops::Range;
use std::slice;

use crate::status::Failure;

/// The addresses of an array.
pub type Extent = Range<usize>;

pub fn extent<T>(items: &[T]) -> Extent {
    let Range { start, end } = items.as_ptr_range();
    start.addr()..end.addr()
}

/// The addresses of the `len` items from `start` on, if a slice may have them.
fn checked<T>(name: &'static str, start: *const T, len: usize) -> Result<Extent, Failure> {
    if start.is_null() {
        return Err(Failure::Null(name));
    } else if !start.is_aligned() {
        return Err(Failure::Misaligned(name));
    }
    let bytes = len.checked_mul(size_of::<T>()).filter(|&bytes| isize::try_from(bytes).is_ok());
    let end = bytes.and_then(|bytes| start.addr().checked_add(bytes));
    Ok(start.addr()..end.ok_or(Failure::Long(name))?)
}

/// # Safety
/// Unless it is refused, `start` points to `len` items, which do not change during `'a`.
pub unsafe fn input<'a, T>(
    name: &'static str,
    start: *const T,
    len: usize,
) -> Result<&'a [T], Failure> {
    if len == 0 {
        return Ok(&[]);
    }
    checked(name, start, len)?;
    // SAFETY: the pointer and the length are checked, and the caller answers for the items.
    Ok(unsafe { slice::from_raw_parts(start, len) })
}

/// # Safety
/// Unless it is refused, `start` points to room for `len` items. During `'a`, nothing else reaches
/// them, or else it is among the `others`.
pub unsafe fn output<'a, T>(
    name: &'static str,
    start: *mut T,
    len: usize,
    others: &[Extent],
) -> Result<&'a mut [T], Failure> {
    if len == 0 {
        return Ok(&mut []);
    }
    let own = checked(name, start, len)?;
    if others.iter().any(|other| own.start.max(other.start) < own.end.min(other.end)) {
        return Err(Failure::Overlap(name));
    }
    // SAFETY: as in `input`; and the other slices of the call lie elsewhere.
    Ok(unsafe { slice::from_raw_parts_mut(start, len) })
}

/// Refuses an output that is shorter than `needed`.
pub fn require<T>(name: &'static str, out: &[T], needed: usize) -> Result<(), Failure> {
    if out.len() < needed { Err(Failure::Short { name, len: out.len(), needed }) } else { Ok(()) }
}

/// Has `write` fill the first `needed` items of an output, and then clears the rest.
pub fn fill<T: Copy + Default>(
    name: &'static str,
    out: &mut [T],
    needed: usize,
    write: impl FnOnce(&mut [T]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    require(name, out, needed)?;
    let (result, rest) = out.split_at_mut(needed);
    write(result)?;
    rest.fill(T::default());
    Ok(())
}
