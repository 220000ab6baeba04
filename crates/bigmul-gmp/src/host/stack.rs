//! Whether the calling thread's stack has room for a call of ours.

use std::cell::Cell;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::ptr;

use modring::internal::host::thread_stack;

use super::allocator;

/// Over twice the most that a call has been seen to take.
pub const NEEDED_BYTES: usize = 192 << 10;
/// A stack without a limit reaches down to the heap, where coroutines keep theirs. So only its top counts.
const MOST_BYTES: usize = 64 << 20;

thread_local! {
    /// The lowest address and the size of the thread's stack.
    static EXTENT: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
}

/// False also on a stack that the host has allocated itself, as for a coroutine: its size is unknown.
#[inline]
pub fn has_room() -> bool {
    let (lowest, size) = EXTENT.get().unwrap_or_else(measure);
    let here = ptr::from_ref(&lowest).addr();
    (NEEDED_BYTES..size).contains(&here.wrapping_sub(lowest))
}

#[cold]
fn measure() -> (usize, usize) {
    // SAFETY: neither call has any conditions.
    let is_main = unsafe { libc::syscall(libc::SYS_gettid) == libc::getpid().into() };
    // glibc's own answer calls `malloc`, and on the main thread it needs `/proc`.
    let stack = if allocator::is_replaced() { None } else { thread_stack() };
    let stack = stack.or_else(|| if is_main { main_stack() } else { guarded_stack() });
    let stack = stack.unwrap_or_default();
    let size = stack.len().min(MOST_BYTES);
    EXTENT.set(Some((stack.end - size, size)));
    (stack.end - size, size)
}

/// Returns the addresses to which the main thread's stack may grow.
fn main_stack() -> Option<Range<usize>> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the pointer is to a local.
    let (status, name) = unsafe {
        (libc::getrlimit(libc::RLIMIT_STACK, &mut limit), libc::getauxval(libc::AT_EXECFN) as usize)
    };
    // The kernel puts the program's name at the very top.
    let top = name + libc::PATH_MAX as usize;
    (status == 0 && name != 0).then(|| top.saturating_sub(limit.rlim_cur as usize)..top)
}

/// Returns the addresses of a stack as glibc makes them: one mapping, with a guard below it and the
/// thread's descriptor at its top.
fn guarded_stack() -> Option<Range<usize>> {
    // SAFETY: it has no conditions.
    let top = unsafe { libc::pthread_self() } as usize;
    let mut guard_end = None;
    for line in BufReader::new(File::open("/proc/self/maps").ok()?).split(b'\n') {
        let line = line.ok()?;
        let mut fields = line.split(|byte| b"- ".contains(byte));
        let mut address = || usize::from_str_radix(str::from_utf8(fields.next()?).ok()?, 16).ok();
        let (start, end) = (address()?, address()?);
        if (start..end).contains(&top) {
            return (guard_end == Some(start)).then_some(start..top);
        }
        // The permissions follow, and begin with a dash if the mapping cannot be read.
        guard_end = fields.next()?.is_empty().then_some(end);
    }
    None
}
