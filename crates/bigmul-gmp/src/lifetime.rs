//! What the library does as the process starts, unloads a library, and ends.

use std::ffi::{c_int, c_void};
use std::process;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::exports::ENTRIES;
use crate::host::hidden::Hidden;
use crate::host::{self, allocator, message, signals, thread_locals};
use crate::settings::{Settings, wants_summary};
use crate::summary;

type Finalize = unsafe extern "C-unwind" fn(*mut c_void);
type Close = unsafe extern "C-unwind" fn(*mut c_void) -> c_int;
type Exit = extern "C" fn(c_int) -> !;

// SAFETY: that is the type of glibc's function.
static FINALIZE: Hidden<Finalize> = unsafe { Hidden::new(c"__cxa_finalize") };
// SAFETY: that is the type of glibc's function.
static DLCLOSE: Hidden<Close> = unsafe { Hidden::new(c"dlclose") };
// SAFETY: that is the type of glibc's function.
static EXIT: Hidden<Exit> = unsafe { Hidden::new(c"_exit") };

/// The process that loaded the library, until it has printed its summary.
static OWES_SUMMARY: AtomicU32 = AtomicU32::new(0);

/// The dynamic linker calls this before `main`, but after it has started the program's other libraries.
#[used]
#[unsafe(link_section = ".init_array")]
static AT_START: extern "C" fn() = start;

/// The dynamic linker calls this in `exit`.
#[used]
#[unsafe(link_section = ".fini_array")]
static AT_EXIT: extern "C" fn() = finish;

extern "C" fn start() {
    thread_locals::prepare();
    allocator::prepare();
    signals::prepare();
    let _ = (FINALIZE.get(), DLCLOSE.get(), EXIT.get());
    ENTRIES.iter().for_each(|entry| entry.prepare());
    Settings::prepare();
    OWES_SUMMARY.store(process::id(), Relaxed);
    if wants_summary() {
        message::keep_standard_error();
    }
}

extern "C" fn finish() {
    OWES_SUMMARY.store(0, Relaxed);
    if wants_summary() {
        host::sheltered(&mut |_| summary::print());
    }
}

/// Each library calls this as it is unloaded, whoever unloads it. Another may then come to lie at its
/// addresses, and mean another GMP.
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn __cxa_finalize(library: *mut c_void) {
    // SAFETY: the caller keeps glibc's contract.
    unsafe { FINALIZE.get()(library) };
    ENTRIES.iter().for_each(|entry| entry.routes.close());
}

/// A GMP that bypasses this library may be gone by the end, as PHP's is, so the summary looks first.
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn dlclose(handle: *mut c_void) -> c_int {
    if wants_summary() {
        summary::survey();
    }
    // SAFETY: the caller keeps glibc's contract.
    unsafe { DLCLOSE.get()(handle) }
}

/// A program that ends here still gets its summary. A forked child does not, because it may share its
/// parent's memory, or find the dynamic linker's lock held for good.
#[unsafe(no_mangle)]
extern "C" fn _exit(status: c_int) -> ! {
    if OWES_SUMMARY.load(Relaxed) == process::id() {
        finish();
    }
    EXIT.get()(status)
}

/// The name of `_exit` in ISO C.
#[unsafe(no_mangle)]
extern "C" fn _Exit(status: c_int) -> ! {
    _exit(status)
}
