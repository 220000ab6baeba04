//! Removing unfinished files on the way out, with only the calls that a signal handler may make.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicPtr};
use std::{io, ptr};

use libc::{SIG_DFL, SIG_IGN, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};

/// A slot for each of the two outputs that a command may have. It holds null, or a C string that is
/// never freed, because a handler may be reading it.
static PATHS: [AtomicPtr<c_char>; 2] = [const { AtomicPtr::new(ptr::null_mut()) }; 2];

/// The signal that is waiting for the end of [`uninterrupted`], or one of the two values below.
static DEFERRED: AtomicI32 = AtomicI32::new(NOT_DEFERRING);
const NOT_DEFERRING: c_int = 0;
const NONE_YET: c_int = -1;

/// While this lives, a sudden end removes its file, if it has one.
pub struct Unfinished(Option<&'static AtomicPtr<c_char>>);

impl Unfinished {
    pub fn new(path: Option<&Path>) -> io::Result<Self> {
        let path = path.map(|path| CString::new(path.as_os_str().as_bytes())).transpose()?;
        let slot = path.map(CString::into_raw).map(|path| {
            let claim = |slot: &&AtomicPtr<c_char>| {
                slot.compare_exchange(ptr::null_mut(), path, SeqCst, SeqCst).is_ok()
            };
            PATHS.iter().find(claim).expect("at most two files are unfinished")
        });
        // SAFETY: the handler makes only async-signal-safe calls, and `old` is plain data.
        unsafe {
            for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU] {
                let mut old: libc::sigaction = std::mem::zeroed();
                libc::sigaction(signal, ptr::null(), &mut old);
                // What is ignored, as under `nohup`, stays so.
                if old.sa_sigaction == SIG_DFL {
                    libc::signal(signal, on_signal as *const () as libc::sighandler_t);
                }
            }
            // A write beyond `ulimit -f` then fails like any other.
            libc::signal(SIGXFSZ, SIG_IGN);
        }
        Ok(Self(slot))
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        if let Some(slot) = self.0 {
            slot.store(ptr::null_mut(), SeqCst);
        }
    }
}

/// Does `work`, and only then lets a signal that has come meanwhile end the process.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    DEFERRED.store(NONE_YET, SeqCst);
    let result = work();
    match DEFERRED.swap(NOT_DEFERRING, SeqCst) {
        NONE_YET => result,
        signal => die_of(signal),
    }
}

fn remove_unfinished() {
    for path in PATHS.iter().map(|slot| slot.load(SeqCst)).filter(|path| !path.is_null()) {
        // SAFETY: it is a C string that lives for ever.
        unsafe { libc::unlink(path) };
    }
}

extern "C" fn on_signal(signal: c_int) {
    let defer = |state| (state != NOT_DEFERRING).then_some(signal);
    if DEFERRED.try_update(SeqCst, SeqCst, defer).is_err() {
        die_of(signal);
    }
}

/// Dies of the signal after all, so that a shell sees why.
fn die_of(signal: c_int) -> ! {
    remove_unfinished();
    // SAFETY: the calls are async-signal-safe, and the set is initialised before it is read.
    unsafe {
        let mut all = std::mem::MaybeUninit::uninit();
        libc::sigfillset(all.as_mut_ptr());
        libc::signal(signal, SIG_DFL);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, all.as_ptr(), ptr::null_mut());
        libc::raise(signal);
        // The first process of a container does not die of it.
        libc::_exit(128 + signal)
    }
}

/// Takes no lock, since another thread may hold that of standard error.
pub fn end(message: &[u8]) -> ! {
    remove_unfinished();
    // SAFETY: the pointer and the length are those of a slice.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(1)
    }
}
