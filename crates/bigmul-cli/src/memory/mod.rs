//! How much memory the process may use, and how it keeps to that.

mod allocator;
mod cgroup;
pub mod peak;
mod shape;
mod watch;

use std::fmt::{self, Display};

pub use allocator::return_freed_blocks;
use anyhow::{Result, ensure};
use bytesize::{ByteSize, MB};
use memory_stats::memory_stats;
use sysinfo::System;

pub use self::shape::Shape;

/// What is resident before any work: the code, its libraries and its stacks.
const PROGRAM: u64 = 6 * MB;
/// The code and the stacks that a product has yet to touch when it starts.
const UNTOUCHED: u64 = 2 * MB;
/// The budget that justifies a thread, with its stack and its own idle buffers.
const PER_THREAD: u64 = 16 * MB;

/// The most that the process may take, and what says so.
#[derive(Clone, Copy, Debug)]
struct Limit {
    bytes: u64,
    source: &'static str,
}

impl Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.source, ByteSize(self.bytes).display().si())
    }
}

/// A limit, and the part of it that is spoken for.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    limit: Limit,
    held: u64,
}

impl Budget {
    /// The least of all the limits on this process. To be called before any thread starts.
    pub fn new(max_memory: Option<ByteSize>) -> Self {
        let address_space = address_space();
        let mut limit = Limit { bytes: installed(), source: "this machine has" };
        for (bytes, source) in [
            (cgroup::limit(), "the control group's limit is"),
            (address_space, "`ulimit` allows"),
            (max_memory.map(|size| size.0), "--max-memory is"),
        ] {
            if let Some(bytes) = bytes.filter(|&bytes| bytes < limit.bytes) {
                limit = Limit { bytes, source };
            }
        }
        if address_space.is_some() {
            allocator::share_one_heap();
        }
        Self { limit, held: PROGRAM }
    }

    pub fn left(self) -> u64 {
        self.limit.bytes.saturating_sub(self.held)
    }

    /// The budget once `bytes` more are held, or a refusal if they do not fit.
    pub fn beside(self, bytes: u64) -> Result<Self> {
        let (held, limit) = (self.held.saturating_add(bytes), self.limit);
        ensure!(
            held <= limit.bytes,
            "this needs {} of memory or more, and {limit}",
            ByteSize(held).display().si()
        );
        Ok(Self { held, limit })
    }

    /// The budget beside what is resident now, for work that fills it to the brim.
    pub fn measured(self) -> Self {
        let resident = memory_stats().map_or(0, |stats| stats.physical_mem as u64);
        Self { held: self.held.max(resident + UNTOUCHED), ..self }
    }

    pub fn most_threads(self) -> usize {
        (self.limit.bytes / PER_THREAD) as usize
    }

    /// From now on, holds on to no freed memory that would take the process beyond its limit.
    pub fn enforce(self) {
        return_freed_blocks();
        watch::start(self.limit);
    }
}

/// The installed memory, or all that can be addressed if the system does not say.
fn installed() -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    let addressable = isize::MAX as u64;
    Some(system.total_memory())
        .filter(|&bytes| bytes > 0)
        .map_or(addressable, |bytes| bytes.min(addressable))
}

/// What `ulimit -v` and `ulimit -d` allow.
#[cfg(unix)]
fn address_space() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data]
        .into_iter()
        .filter_map(|resource| getrlimit(resource).current)
        .min()
}

#[cfg(not(unix))]
fn address_space() -> Option<u64> {
    None
}
