//! Marks the requests for memory whose refusal the library can survive.
//!
//! A global allocator that ends the process when memory runs out, as the command's does, must let these fail.

use std::cell::Cell;

thread_local!(static IS_REFUSABLE: Cell<bool> = const { Cell::new(false) });

/// Whether this thread's current request has a way to go on if it is refused.
pub fn is_refusable() -> bool {
    IS_REFUSABLE.get()
}

/// Marks this thread's requests as refusable while it lives. Its methods are never inlined,
/// because the optimiser may assume that an allocator reads no variable.
pub(crate) struct Refusable(bool);

impl Refusable {
    #[inline(never)]
    pub(crate) fn new() -> Self {
        Self(IS_REFUSABLE.replace(true))
    }
}

impl Drop for Refusable {
    #[inline(never)]
    fn drop(&mut self) {
        IS_REFUSABLE.set(self.0);
    }
}
