//! The system's allocator, with a message and status 1 in place of an abort when it refuses.
//!
//! Where the library only probes for memory, or has another way to go on, it hears the refusal.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use modring::internal::is_refusable;

use crate::exit;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

struct Allocator;

// SAFETY: every call goes to `System` unchanged, and `granted` does not unwind.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` needs.
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as for `alloc`.
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as for `alloc`; the block came from `System`.
        granted(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as for `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() && !is_refusable() {
        exit::fail(format_args!("out of memory: the system refused {bytes} bytes more"));
    }
    block
}

/// Makes glibc give large blocks back when they are freed. By default it keeps those of up to 32 MiB.
pub fn return_freed_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only tunes the allocator, under its own lock.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 128 << 10);
    }
}

/// Makes glibc keep one heap for all threads. By default each reserves 64 MiB of address space.
pub fn share_one_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: as in `return_freed_blocks`.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}
