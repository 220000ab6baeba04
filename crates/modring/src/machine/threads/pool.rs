//! Whether the current pool can be used, and its size.
//!
//! The current pool is rayon's, unless the thread has been lent a [`Team`] of our own workers.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicUsize};

use super::crew::Crew;
use super::workers::Team;
use crate::machine::pages::Pages;
use crate::machine::process;

/// The process in which this library first used the global pool, or 0. Its children lack the workers.
static OWNER: AtomicU32 = AtomicU32::new(0);
/// The size of the global pool, 1 if it failed to start, or 0 before its first use.
static GLOBAL_SIZE: AtomicUsize = AtomicUsize::new(0);

/// The size of the current pool, if that can be had without starting it.
pub(super) fn known_size() -> Option<usize> {
    if let Some(team) = Team::current() {
        return Some(team.known_size());
    }
    if rayon::current_thread_index().is_some() {
        return Some(rayon::current_num_threads());
    }
    match OWNER.load(Relaxed) {
        0 => None,
        owner if owner != process::id() => Some(1),
        _ => Some(GLOBAL_SIZE.load(Relaxed)).filter(|&size| size > 0),
    }
}

/// The size of a global pool that the host has not set up.
pub(super) fn default_size() -> usize {
    // Counting the cores reads several files.
    static SIZE: AtomicUsize = AtomicUsize::new(0);
    if SIZE.load(Relaxed) == 0 {
        let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let size = asked.filter(|&size| size > 0).unwrap_or_else(cores);
        SIZE.store(size.min(rayon::max_num_threads()), Relaxed);
    }
    SIZE.load(Relaxed)
}

/// The size of the current pool, which is started if need be; 1 if it cannot be.
pub(super) fn size() -> usize {
    static PAUSE: Pause = Pause::new();
    if let Some(team) = Team::current() {
        return team.size();
    }
    known_size().or_else(|| PAUSE.attempt(|| has_room(default_size()).then(start))).unwrap_or(1)
}

/// Asks one worker of the current pool to help `crew` when it has time.
pub(super) fn invite(crew: Arc<Crew>) {
    match Team::current() {
        Some(team) => team.invite(crew),
        None => rayon::spawn(move || crew.help()),
    }
}

/// Counts the calls that must pass, after the system has refused threads, before it is asked again.
pub(super) struct Pause(AtomicU32);

impl Pause {
    pub(super) const fn new() -> Self {
        Self(AtomicU32::new(0))
    }

    /// Calls `start` unless the pause lasts, and begins a pause if it fails.
    pub(super) fn attempt<R>(&self, start: impl FnOnce() -> Option<R>) -> Option<R> {
        if self.0.fetch_update(Relaxed, Relaxed, |calls| calls.checked_sub(1)).is_ok() {
            return None;
        }
        let started = start();
        if started.is_none() {
            self.0.store(1 << 16, Relaxed);
        }
        started
    }
}

fn start() -> usize {
    OWNER.store(process::id(), Relaxed);
    // Without threads, only rayon's own start falls back on the current one.
    let started =
        (!cfg!(target_family = "wasm")).then(|| rayon::ThreadPoolBuilder::new().build_global());
    let size = match started {
        // Only the system's refusal has a source; the other error says that the pool exists.
        Some(Err(error)) if error.source().is_some() => 1,
        // If an earlier attempt failed, rayon has no way to say so but a panic.
        _ => std::panic::catch_unwind(rayon::current_num_threads).unwrap_or(1),
    };
    GLOBAL_SIZE.store(size, Relaxed);
    size
}

/// Whether the address space has room for this many threads. One that starts and then finds no
/// memory aborts the process. Each takes a stack, and with 64-bit glibc an arena of 64 MiB.
pub(super) fn has_room(threads: usize) -> bool {
    const WORDS: usize = if usize::BITS == 64 { 9 << 20 } else { 1 << 19 };
    let mut reserved = Vec::new();
    !cfg!(target_os = "linux")
        || reserved.try_reserve_exact(threads).is_ok()
            && (0..threads).all(|_| Pages::new(WORDS).map(|pages| reserved.push(pages)).is_some())
}
