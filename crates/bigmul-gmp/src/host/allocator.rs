//! Memory that never comes from a `malloc` of the host's own.
//!
//! Such a `malloc` may collect garbage, move the operands, jump out of the call, or allow only one
//! thread. glibc's would be no way round it, since the two may both expect to own `sbrk`. So where the
//! host has replaced `malloc`, the library allocates from pages that it maps itself, behind one lock.
//! Elsewhere it keeps to glibc's, which scales better over threads.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use dlmalloc::GlobalDlmalloc;

use super::objects;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

struct Allocator;

/// Tells whether the process has replaced any of glibc's functions that allocate. If so, the library
/// must also avoid whatever in glibc calls them.
#[inline]
pub fn is_replaced() -> bool {
    const UNKNOWN: u8 = 2;
    static IS_REPLACED: AtomicU8 = AtomicU8::new(UNKNOWN);
    if IS_REPLACED.load(Relaxed) == UNKNOWN {
        IS_REPLACED.store(find_replacement().into(), Relaxed);
    }
    IS_REPLACED.load(Relaxed) != 0
}

#[cold]
fn find_replacement() -> bool {
    let functions = [
        libc::malloc as *const (),
        libc::calloc as *const (),
        libc::realloc as *const (),
        libc::posix_memalign as *const (),
        libc::free as *const (),
    ];
    objects::inspect(|loaded| {
        functions.iter().any(|function| {
            let holder = loaded.holder(function.addr());
            holder.and_then(|holder| holder.definition(c"gnu_get_libc_version")).is_none()
        })
    })
}

/// Keeps a fork from leaving the lock held in the child.
pub fn prepare() {
    if is_replaced() {
        // SAFETY: the library calls this as it is loaded, and takes no call before then.
        unsafe { dlmalloc::enable_alloc_after_fork() };
    }
}

#[inline]
fn chosen() -> &'static dyn GlobalAlloc {
    if is_replaced() { &GlobalDlmalloc } else { &System }
}

// SAFETY: the choice never changes, so every block goes back to the allocator that made it.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract, which is the same.
        unsafe { chosen().alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract, which is the same.
        unsafe { chosen().alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the contract, which is the same.
        unsafe { chosen().realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the contract, which is the same.
        unsafe { chosen().dealloc(block, layout) }
    }
}
