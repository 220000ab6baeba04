//! Keeping the host's signal handlers off our worker threads.
//!
//! A worker blocks every signal that is sent to the process, so that the kernel picks one of the host's
//! threads. It must not block a *fault*, which is a signal that its own instruction raises, because the
//! kernel would then kill the process without calling the host's handler.

#![allow(unsafe_code)]

/// No system has smaller pages.
const PAGE_BYTES: usize = 4096;

/// Makes the calling thread take the faults that a worker would otherwise take on these arrays.
///
/// A garbage collector may protect its pages, and open each one in its handler of `SIGSEGV`. Such a
/// handler often needs its own thread's state, and seldom expects to run twice at once. So if the host
/// handles faults, this reads one item on each page, and writes it back on the pages of `output`.
pub fn touch_pages<T: Copy>(inputs: [&[T]; 2], output: &mut [T]) {
    if !system::handles_faults() {
        return;
    }
    let step = (PAGE_BYTES / size_of::<T>()).max(1);
    let on_each_page = |len: usize| (0..len).step_by(step).chain(len.checked_sub(1));
    for input in inputs {
        for index in on_each_page(input.len()) {
            // SAFETY: the pointer comes from a reference.
            unsafe { std::ptr::read_volatile(&input[index]) };
        }
    }
    for index in on_each_page(output.len()) {
        let item = &raw mut output[index];
        // SAFETY: the pointer comes from an exclusive reference.
        unsafe { item.write_volatile(item.read_volatile()) };
    }
}

#[cfg(feature = "parallel")]
pub(in crate::machine) use system::{accept_faults, with_signals_blocked};

#[cfg(unix)]
mod system {
    use std::{mem, ptr};

    /// Tells whether the host has a handler for a bad access to memory.
    pub fn handles_faults() -> bool {
        [libc::SIGSEGV, libc::SIGBUS].into_iter().any(|signal| {
            // SAFETY: zeros are a valid action, and a null pointer changes nothing.
            unsafe {
                let mut action: libc::sigaction = mem::zeroed();
                libc::sigaction(signal, ptr::null(), &mut action);
                ![libc::SIG_DFL, libc::SIG_IGN].contains(&action.sa_sigaction)
            }
        })
    }

    #[cfg(feature = "parallel")]
    const FAULTS: [libc::c_int; 6] =
        [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];

    /// Runs `start` with every signal but the faults blocked. The threads that it starts inherit that
    /// mask, so that there is no moment at which they accept a signal.
    #[cfg(feature = "parallel")]
    pub fn with_signals_blocked<R>(start: impl FnOnce() -> R) -> R {
        // SAFETY: zeros are a valid set, and each pointer is null or to a local.
        unsafe {
            let (mut blocked, mut old) = (mem::zeroed(), mem::zeroed());
            libc::sigfillset(&mut blocked);
            for fault in FAULTS {
                libc::sigdelset(&mut blocked, fault);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut old);
            let result = start();
            libc::pthread_sigmask(libc::SIG_SETMASK, &old, ptr::null_mut());
            result
        }
    }

    /// Unblocks the faults on the calling thread, which may have inherited a full mask.
    #[cfg(feature = "parallel")]
    pub fn accept_faults() {
        // SAFETY: zeros are a valid set, and each pointer is null or to a local.
        unsafe {
            let mut faults = mem::zeroed();
            libc::sigemptyset(&mut faults);
            for fault in FAULTS {
                libc::sigaddset(&mut faults, fault);
            }
            libc::pthread_sigmask(libc::SIG_UNBLOCK, &faults, ptr::null_mut());
        }
    }
}

/// Other systems have no signals.
#[cfg(not(unix))]
mod system {
    pub fn handles_faults() -> bool {
        false
    }

    #[cfg(feature = "parallel")]
    pub fn with_signals_blocked<R>(start: impl FnOnce() -> R) -> R {
        start()
    }

    #[cfg(feature = "parallel")]
    pub fn accept_faults() {}
}
