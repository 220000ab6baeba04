//! Making the host's signal handlers wait until a call of ours has ended.
//!
//! Blocking the signals would cost two system calls a product. Worse, the kernel would hand them to
//! another thread, whose handler would then jump into this one's stack. So `sigaction` and `signal`
//! are wrapped, to put a relay in front of each handler. The relay calls the handler at once, unless
//! its thread is inside [`deferred`]; that sends the signal to the thread again as it ends.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize, compiler_fence};
use std::{mem, ptr};

use libc::{SIG_DFL, SIG_ERR, SIG_IGN, sighandler_t, siginfo_t};

use super::hidden::Hidden;

/// The signals with which programs are interrupted.
const SIGNALS: [c_int; 9] = {
    use libc::*;
    [SIGINT, SIGALRM, SIGHUP, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU]
};

/// The host's latest handler for each.
static HANDLERS: [AtomicUsize; SIGNALS.len()] = [const { AtomicUsize::new(0) }; _];
/// Until something is deferred, the relay need not touch thread-local storage, which can allocate.
static IN_USE: AtomicBool = AtomicBool::new(false);

thread_local! {
    static THREAD: Thread = const {
        Thread {
            is_deferring: AtomicBool::new(false),
            has_waiting: AtomicBool::new(false),
            waiting: [const { Cell::new(None) }; _],
        }
    };
}

/// The relay writes `waiting` only while `is_deferring`, and nothing reads it then.
struct Thread {
    is_deferring: AtomicBool,
    has_waiting: AtomicBool,
    waiting: [Cell<Option<siginfo_t>>; SIGNALS.len()],
}

/// One that takes only the number ignores the other registers.
type Handler = unsafe extern "C-unwind" fn(c_int, *mut siginfo_t, *mut c_void);
type SetAction = unsafe extern "C" fn(c_int, *const libc::sigaction, *mut libc::sigaction) -> c_int;
type SetHandler = unsafe extern "C" fn(c_int, sighandler_t) -> sighandler_t;

// SAFETY: that is the type of glibc's function.
static SIGACTION: Hidden<SetAction> = unsafe { Hidden::new(c"sigaction") };
// SAFETY: that is the type of glibc's function.
static SIGNAL: Hidden<SetHandler> = unsafe { Hidden::new(c"signal") };
// SAFETY: that is the type of glibc's function.
static SYSV_SIGNAL: Hidden<SetHandler> = unsafe { Hidden::new(c"__sysv_signal") };

/// Runs `work`, and then the handlers of the signals that came meanwhile, which may not return.
///
/// `work` is told whether it interrupts another, from the handler of a signal that has no relay.
#[inline(always)]
pub fn deferred(mut work: impl FnMut(bool)) {
    if !IN_USE.load(Relaxed) {
        IN_USE.store(true, Relaxed);
    }
    THREAD.with(|thread| {
        let is_nested = thread.is_deferring.load(Relaxed);
        thread.is_deferring.store(true, Relaxed);
        compiler_fence(SeqCst);
        work(is_nested);
        compiler_fence(SeqCst);
        thread.is_deferring.store(is_nested, Relaxed);
        compiler_fence(SeqCst);
        if thread.has_waiting.load(Relaxed) && !is_nested {
            thread.send_again();
        }
    });
}

impl Thread {
    /// Keeps a signal for later.
    ///
    /// # Safety
    /// `info` must be what the kernel gave the relay.
    unsafe fn keep(&self, index: usize, info: *const siginfo_t) {
        let signal = SIGNALS[index];
        // SAFETY: zeros are valid in both structures. The kernel fills `info` if the flag asks it to.
        let info = unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            SIGACTION.get()(signal, ptr::null(), &mut action);
            if action.sa_flags & libc::SA_RESETHAND != 0 && action.sa_sigaction == SIG_DFL {
                // A handler for one use has not had it yet.
                action.sa_sigaction = relay_address();
                SIGACTION.get()(signal, &action, ptr::null_mut());
            }
            if action.sa_flags & libc::SA_SIGINFO != 0 { *info } else { mem::zeroed() }
        };
        self.waiting[index].set(Some(info));
        self.has_waiting.store(true, Relaxed);
    }

    /// If a handler jumps away, the other signals wait for the end of the next call.
    #[cold]
    fn send_again(&self) {
        for (&signal, waiting) in SIGNALS.iter().zip(&self.waiting) {
            let Some(info) = waiting.take() else { continue };
            // SAFETY: a thread may send itself any signal, with any information.
            unsafe {
                let (process, thread) = (libc::getpid(), libc::syscall(libc::SYS_gettid));
                if libc::syscall(libc::SYS_rt_tgsigqueueinfo, process, thread, signal, &info) != 0 {
                    libc::raise(signal);
                }
            }
        }
        self.has_waiting.store(false, Relaxed);
    }
}

unsafe extern "C-unwind" fn relay(signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
    let Some(index) = index_of(signal) else { return };
    // SAFETY: the arguments are the kernel's, and a handler is stored before its relay is installed.
    unsafe {
        if IN_USE.load(Relaxed) && THREAD.with(|thread| thread.is_deferring.load(Relaxed)) {
            return THREAD.with(|thread| thread.keep(index, info));
        }
        mem::transmute::<sighandler_t, Handler>(HANDLERS[index].load(SeqCst))(
            signal, info, context,
        );
    }
}

fn relay_address() -> sighandler_t {
    relay as Handler as sighandler_t
}

fn index_of(signal: c_int) -> Option<usize> {
    SIGNALS.iter().position(|&known| known == signal)
}

/// Calls `install` with the relay in place of `handler`. It returns the handler that was there, and
/// this returns what the host takes that to be.
fn relayed(
    signal: c_int,
    handler: sighandler_t,
    install: impl FnOnce(sighandler_t) -> sighandler_t,
) -> sighandler_t {
    let Some(index) = index_of(signal) else { return install(handler) };
    let (hosts, old) = match [SIG_DFL, SIG_IGN, SIG_ERR, relay_address()].contains(&handler) {
        true => (HANDLERS[index].load(SeqCst), install(handler)),
        false => (HANDLERS[index].swap(handler, SeqCst), install(relay_address())),
    };
    if old == relay_address() { hosts } else { old }
}

/// Finds glibc's functions ahead of their use, since handlers call them and must not search.
pub fn prepare() {
    let _ = (SIGACTION.get(), SIGNAL.get(), SYSV_SIGNAL.get());
}

#[unsafe(no_mangle)]
unsafe extern "C" fn sigaction(
    signal: c_int,
    new: *const libc::sigaction,
    old: *mut libc::sigaction,
) -> c_int {
    let mut status = 0;
    // SAFETY: each of the caller's pointers is null or to an action.
    unsafe {
        let new = new.as_ref().copied();
        let handler =
            relayed(signal, new.map_or(SIG_DFL, |new| new.sa_sigaction), |sa_sigaction| {
                let new = new.map(|new| libc::sigaction { sa_sigaction, ..new });
                status =
                    SIGACTION.get()(signal, new.as_ref().map_or(ptr::null(), ptr::from_ref), old);
                if status == 0 && !old.is_null() { (*old).sa_sigaction } else { SIG_ERR }
            });
        if handler != SIG_ERR {
            (*old).sa_sigaction = handler;
        }
    }
    status
}

#[unsafe(no_mangle)]
unsafe extern "C" fn signal(signal: c_int, handler: sighandler_t) -> sighandler_t {
    // SAFETY: the caller keeps the contract of `signal`.
    relayed(signal, handler, |handler| unsafe { SIGNAL.get()(signal, handler) })
}

/// What `signal` is in strict ISO C.
#[unsafe(no_mangle)]
unsafe extern "C" fn __sysv_signal(signal: c_int, handler: sighandler_t) -> sighandler_t {
    // SAFETY: as for `signal`.
    relayed(signal, handler, |handler| unsafe { SYSV_SIGNAL.get()(signal, handler) })
}

/// Other names of those two.
macro_rules! aliases {
    ($($alias:ident = $function:ident;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $alias(number: c_int, handler: sighandler_t) -> sighandler_t {
            // SAFETY: both have the same contract.
            unsafe { $function(number, handler) }
        }
    )*};
}

aliases! {
    bsd_signal = signal;
    ssignal = signal;
    sysv_signal = __sysv_signal;
}
