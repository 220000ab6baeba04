//! The functions that ours hide from the rest of the process.

use std::ffi::{CStr, c_void};
use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{mem, ptr};

/// Returns what `symbol` would mean to the whole process without this library. If it would mean
/// nothing, the dynamic linker calls `malloc`.
pub fn next_definition(symbol: &CStr) -> Option<usize> {
    // SAFETY: the name is a C string, and the message is not used.
    unsafe {
        let found = libc::dlsym(libc::RTLD_NEXT, symbol.as_ptr());
        if found.is_null() {
            // The host must not take this error for its own.
            libc::dlerror();
            return None;
        }
        Some(found.expose_provenance())
    }
}

/// A function of glibc's that this library wraps. `F` is the type of a pointer to it.
pub struct Hidden<F> {
    name: &'static CStr,
    found: AtomicPtr<c_void>,
    function: PhantomData<F>,
}

impl<F: Copy> Hidden<F> {
    /// # Safety
    /// glibc must have a function of this name and type.
    pub const unsafe fn new(name: &'static CStr) -> Self {
        Self { name, found: AtomicPtr::new(ptr::null_mut()), function: PhantomData }
    }

    /// Returns the function. The first call searches for it, which a signal handler must not do.
    pub fn get(&self) -> F {
        if self.found.load(Relaxed).is_null() {
            let address = next_definition(self.name).expect("glibc has it");
            self.found.store(ptr::with_exposed_provenance_mut(address), Relaxed);
        }
        // SAFETY: see `new`.
        unsafe { mem::transmute_copy(&self.found.load(Relaxed)) }
    }
}
