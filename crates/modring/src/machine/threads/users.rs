//! Telling a [`Team`] when a thread that has used it ends.
//!
//! Rust's thread-local destructors do not run when the main thread calls `pthread_exit`, but the
//! destructor of a POSIX key does. It also stays silent in `exit`, where no worker needs to be stopped.

#![cfg_attr(unix, allow(unsafe_code))]

use std::sync::Arc;

use super::workers::Team;

/// Arranges that [`Team::lose_user`] is called when the calling thread ends. Returns false if that was
/// arranged before, or cannot be.
#[cfg(unix)]
pub(super) fn enrol(team: &Arc<Team>) -> bool {
    let Some(key) = posix::key() else { return false };
    // SAFETY: the key's value is null or a box of `Teams`, which only this thread reaches.
    let teams = unsafe {
        if libc::pthread_getspecific(key).is_null() {
            let teams = Box::into_raw(Box::<posix::Teams>::default());
            if libc::pthread_setspecific(key, teams.cast()) != 0 {
                drop(Box::from_raw(teams));
                return false;
            }
            let _ = posix::KEEPS_LIBRARY_LOADED.try_with(|_| ());
        }
        &mut *libc::pthread_getspecific(key).cast::<posix::Teams>()
    };
    teams.retain(|known| known.strong_count() > 0);
    let is_new = teams.iter().all(|known| known.as_ptr() != Arc::as_ptr(team));
    if is_new {
        teams.push(Arc::downgrade(team));
    }
    is_new
}

/// Elsewhere a process ends with its main thread, so nothing needs to be arranged.
#[cfg(not(unix))]
pub(super) fn enrol(_: &Arc<Team>) -> bool {
    false
}

#[cfg(unix)]
mod posix {
    use std::ffi::c_void;
    use std::sync::Weak;
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::{AcqRel, Acquire};

    use super::Team;

    /// The teams that one thread has used.
    pub type Teams = Vec<Weak<Team>>;

    thread_local! {
        /// `dlclose` leaves a library in place while one of its thread-local destructors is pending.
        /// It makes no such exception for the destructor of a key.
        pub static KEEPS_LIBRARY_LOADED: Vec<u8> = const { Vec::new() };
    }

    /// Returns the key of each thread's [`Teams`]. It takes no lock, which a fork could leave held.
    pub fn key() -> Option<libc::pthread_key_t> {
        const NONE: usize = usize::MAX;
        static KEY: AtomicUsize = AtomicUsize::new(NONE);
        if KEY.load(Acquire) == NONE {
            let mut key = 0;
            // SAFETY: the pointer is to a local, and a key is deleted only if nobody else has seen it.
            unsafe {
                if libc::pthread_key_create(&mut key, Some(leave_teams)) != 0 {
                    return None;
                }
                if KEY.compare_exchange(NONE, key as usize, AcqRel, Acquire).is_err() {
                    libc::pthread_key_delete(key);
                }
            }
        }
        Some(KEY.load(Acquire) as libc::pthread_key_t)
    }

    unsafe extern "C" fn leave_teams(teams: *mut c_void) {
        // Waiting for a worker would act on a pending cancellation, and unwind out of this function.
        #[cfg(target_os = "linux")]
        {
            use std::ffi::c_int;
            const DISABLE: c_int = 1;
            unsafe extern "C" {
                safe fn pthread_setcancelstate(state: c_int, old: &mut c_int) -> c_int;
            }
            pthread_setcancelstate(DISABLE, &mut 0);
        }
        // SAFETY: `enrol` made the box, and the system has just taken it from the key.
        let teams = unsafe { Box::from_raw(teams.cast::<Teams>()) };
        teams.iter().filter_map(Weak::upgrade).for_each(|team| team.lose_user());
    }
}
