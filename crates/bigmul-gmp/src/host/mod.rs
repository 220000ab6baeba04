//! Living in a program that expects GMP.
//!
//! GMP holds no lock and keeps nothing between calls, so its hosts leave it at any instruction: they
//! jump out of a signal handler, or cancel the thread. A product of ours holds cached buffers, tables
//! behind locks, and perhaps workers. So whatever would end it early is made to wait.

pub mod allocator;
pub mod hidden;
pub mod message;
pub mod objects;
pub mod signals;
pub mod stack;
pub mod thread_locals;

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

const CANCEL_DEFERRED: c_int = 0;
const CANCEL_DISABLE: c_int = 1;

/// Larger than any `fenv_t`.
type FloatEnvironment = MaybeUninit<[u128; 8]>;

// A thread that has been cancelled unwinds out of these.
unsafe extern "C-unwind" {
    fn pthread_setcancelstate(state: c_int, old: *mut c_int) -> c_int;
    fn pthread_setcanceltype(kind: c_int, old: *mut c_int) -> c_int;
}

unsafe extern "C" {
    safe fn fegetexcept() -> c_int;
    fn feholdexcept(saved: *mut FloatEnvironment) -> c_int;
    fn fesetenv(saved: *const FloatEnvironment) -> c_int;
}

/// Runs `work` to its end, and then lets through the signals and the cancellation that came meanwhile.
///
/// So this may never return. Neither it nor its callers may own anything that has a destructor.
/// `work` is told whether it interrupts another call on its thread.
#[inline(always)]
pub fn sheltered(work: &mut dyn FnMut(bool)) {
    let (mut kind, mut state) = (0, 0);
    signals::deferred(|is_nested| {
        // Both, because a cancellation that is already on its way looks only at the kind.
        // SAFETY: the values are glibc's, and each pointer is null or to a local.
        unsafe {
            pthread_setcanceltype(CANCEL_DEFERRED, &mut kind);
            pthread_setcancelstate(CANCEL_DISABLE, &mut state);
            without_traps(&mut || work(is_nested));
            pthread_setcancelstate(state, ptr::null_mut());
            pthread_setcanceltype(kind, ptr::null_mut());
        }
    });
}

/// Runs `work` with no floating-point trap, and stops its panic. A cancellation cannot unwind through
/// a frame that catches, so this one is kept apart.
#[inline(never)]
fn without_traps(work: &mut dyn FnMut()) {
    let (has_traps, mut saved) = (fegetexcept() > 0 || vectors_trap(), FloatEnvironment::uninit());
    if has_traps {
        // SAFETY: there is room for the environment.
        unsafe { feholdexcept(&mut saved) };
    }
    let _ = catch_unwind(AssertUnwindSafe(work));
    if has_traps {
        // SAFETY: it was saved above.
        unsafe { fesetenv(&saved) };
    }
}

/// On x86-64, `fegetexcept` looks only at the x87 unit.
fn vectors_trap() -> bool {
    #[cfg(target_arch = "x86_64")]
    {
        const MASKS: u32 = 0x1f80;
        let mut control = 0u32;
        // SAFETY: it stores four bytes in a local.
        unsafe {
            std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut control, options(nostack, preserves_flags))
        };
        control & MASKS != MASKS
    }
    #[cfg(not(target_arch = "x86_64"))]
    false
}
