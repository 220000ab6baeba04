//! Worker threads of our own, for hosts that know nothing of rayon.
//!
//! rayon's global pool never ends, so it keeps a process alive after the host's last thread has called
//! `pthread_exit`, and its workers accept the host's signals. These workers block signals, and run only
//! while one of the host's threads that have used them is alive.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};
use std::{fmt, io, mem, ptr};

use super::crew::Crew;
use super::pool::{self, Pause};
use super::users;
use crate::machine::host::signals;
use crate::machine::process;

/// An idle worker yields this many times before it sleeps, because one product often follows another.
const YIELDS: usize = 32;

thread_local! {
    /// The team that this thread has been lent or belongs to, or null.
    static CURRENT: Cell<*const Arc<Team>> = const { Cell::new(ptr::null()) };
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

/// A pool that [`Threads::Pool`](crate::Threads::Pool) means inside [`Workers::lend`].
///
/// The workers start when they are first needed. They end when the last thread that has used them does,
/// and start again for the next. A child that is forked after their first start works alone.
pub struct Workers(Arc<Team>);

/// What the workers and their users share.
pub(super) struct Team {
    /// The number of workers, plus one for the calling thread. `None` stands for rayon's default.
    asked: Option<usize>,
    starts_on_demand: bool,
    /// The process in which the workers first started, or 0. A forked child must not touch `state`.
    process: AtomicU32,
    pause: Pause,
    state: Mutex<State>,
    wake: Condvar,
}

#[derive(Default)]
struct State {
    invitations: VecDeque<Arc<Crew>>,
    running: Vec<JoinHandle<()>>,
    /// How often the workers have been stopped. A worker ends when this changes.
    stops: u64,
    /// The number of the host's live threads that have used the workers.
    users: usize,
}

impl Workers {
    /// Makes a pool that shares work among `threads` threads, of which the caller is one.
    pub fn new(threads: usize) -> Self {
        Self::with(Some(threads), true)
    }

    /// Makes a pool whose workers start only in [`Workers::start`], and so never during a product.
    pub fn started_by_hand(threads: usize) -> Self {
        Self::with(Some(threads), false)
    }

    fn with(asked: Option<usize>, starts_on_demand: bool) -> Self {
        Self(Arc::new(Team {
            asked,
            starts_on_demand,
            process: AtomicU32::new(0),
            pause: Pause::new(),
            state: Mutex::default(),
            wake: Condvar::new(),
        }))
    }

    /// Starts the workers now, and keeps them for at least as long as the calling thread lives.
    pub fn start(&self) -> io::Result<()> {
        if self.0.known_size() > 1 { self.0.engage(|| true).map(drop) } else { Ok(()) }
    }

    /// Runs `work` on the calling thread, with these workers as its current pool.
    #[inline]
    pub fn lend<R>(&self, work: impl FnOnce() -> R) -> R {
        self.0.make_current(work)
    }
}

impl Default for Workers {
    /// Makes a pool of as many threads as rayon's global pool would have.
    fn default() -> Self {
        Self::with(None, true)
    }
}

impl Drop for Workers {
    /// Waits for the workers to end.
    fn drop(&mut self) {
        if self.0.is_inherited() {
            // The handles name threads that this process does not have.
            mem::forget(self.0.clone());
        } else {
            self.0.stop(self.0.state());
        }
    }
}

impl fmt::Debug for Workers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Workers").field(&self.0.asked).finish()
    }
}

impl Team {
    /// Returns the team that the calling thread has been lent, or belongs to.
    #[allow(unsafe_code)]
    pub(super) fn current() -> Option<Arc<Self>> {
        // SAFETY: the pointer is null outside `make_current`, which borrows what it points to.
        unsafe { CURRENT.get().as_ref() }.cloned()
    }

    #[inline]
    fn make_current<R>(self: &Arc<Self>, work: impl FnOnce() -> R) -> R {
        struct Restore(*const Arc<Team>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let _restore = Restore(CURRENT.replace(self));
        work()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells whether the workers belong to a process of which this one is a fork.
    fn is_inherited(&self) -> bool {
        let owner = self.process.load(SeqCst);
        owner != 0 && owner != process::id()
    }

    /// Returns the number of threads that would share work, and starts none.
    pub(super) fn known_size(&self) -> usize {
        if self.is_inherited() { 1 } else { self.asked.unwrap_or_else(pool::default_size).max(1) }
    }

    /// Returns the number of threads that share work, after starting the workers if that is possible.
    pub(super) fn size(self: &Arc<Self>) -> usize {
        let size = self.known_size();
        if size == 1 || IS_WORKER.get() {
            return size;
        }
        let may_start = || self.starts_on_demand && pool::has_room(size - 1);
        let running = || self.engage(may_start).ok().filter(|&are_running| are_running);
        self.pause.attempt(running).map_or(1, |_| size)
    }

    /// Counts the calling thread as a user, and starts the workers if there are none and `may_start`
    /// agrees. Returns whether they are running.
    fn engage(self: &Arc<Self>, may_start: impl FnOnce() -> bool) -> io::Result<bool> {
        self.process.store(process::id(), SeqCst);
        let mut state = self.state();
        if state.running.is_empty() {
            if !may_start() {
                return Ok(false);
            }
            if let Err(error) = signals::with_signals_blocked(|| self.spawn(&mut state)) {
                self.stop(state);
                return Err(error);
            }
        }
        state.users += usize::from(users::enrol(self));
        Ok(true)
    }

    /// Starts the workers, and waits until each has made its first allocations. A thread that came to
    /// those later, when the host had used up its memory, would abort the process.
    fn spawn(self: &Arc<Self>, state: &mut State) -> io::Result<()> {
        let arrivals: Arc<[OnceLock<()>]> =
            (1..self.known_size()).map(|_| OnceLock::new()).collect();
        for index in 0..arrivals.len() {
            let (team, arrivals, stops) = (self.clone(), arrivals.clone(), state.stops);
            let worker = thread::Builder::new().name("bigmul".into()).spawn(move || {
                signals::accept_faults();
                IS_WORKER.set(true);
                let _ = arrivals[index].set(());
                team.make_current(|| team.serve(stops));
            });
            state.running.push(worker?);
        }
        arrivals.iter().for_each(|arrival| *arrival.wait());
        Ok(())
    }

    /// Notes that a user has ended, and ends the workers if it was the last.
    #[cfg(unix)]
    pub(super) fn lose_user(&self) {
        if !self.is_inherited() {
            let mut state = self.state();
            state.users -= 1;
            if state.users == 0 {
                self.stop(state);
            }
        }
    }

    /// Ends the workers, and waits for them.
    fn stop(&self, mut state: MutexGuard<'_, State>) {
        let running = mem::take(&mut state.running);
        state.stops += 1;
        drop(state);
        self.wake.notify_all();
        running.into_iter().for_each(|worker| drop(worker.join()));
    }

    /// Asks one worker to help `crew` when it has time.
    pub(super) fn invite(&self, crew: Arc<Crew>) {
        self.state().invitations.push_back(crew);
        self.wake.notify_one();
    }

    /// The life of a worker that was started after this many `stops`. It answers every invitation before
    /// it ends, because a crew counts on those that it has sent.
    fn serve(&self, stops: u64) {
        let (mut state, mut yields) = (self.state(), 0);
        loop {
            if let Some(crew) = state.invitations.pop_front() {
                drop(state);
                crew.help();
                (state, yields) = (self.state(), 0);
            } else if state.stops != stops {
                return;
            } else if yields < YIELDS {
                drop(state);
                thread::yield_now();
                (state, yields) = (self.state(), yields + 1);
            } else {
                state = self.wake.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
        }
    }
}
