//! How much memory a command may use.

use anyhow::{Result, ensure};
use bytesize::ByteSize;
use sysinfo::System;

/// The bytes that the numbers and the working memory must share.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    bytes: u64,
    /// What sets the bound, as a message puts it.
    bound: &'static str,
}

impl Budget {
    /// The machine's memory, or `max_memory` if that is less.
    pub fn new(max_memory: Option<ByteSize>) -> Self {
        let machine = machine_memory().min(isize::MAX as u64);
        match max_memory {
            Some(ByteSize(bytes)) if bytes < machine => Self { bytes, bound: "--max-memory is" },
            _ => Self { bytes: machine, bound: "this machine has" },
        }
    }

    pub fn bytes(self) -> u64 {
        self.bytes
    }

    /// What is left beside `held` bytes, or a refusal if they do not fit.
    pub fn left_beside(self, held: u64) -> Result<usize> {
        let (needed, bytes) = (ByteSize(held), ByteSize(self.bytes));
        ensure!(
            needed <= bytes,
            "this needs {needed} of memory or more, and {} {bytes}",
            self.bound
        );
        Ok((self.bytes - held) as usize)
    }
}

/// The installed memory, or a container's share of it; no bound if the system does not say.
fn machine_memory() -> u64 {
    let mut system = System::new();
    system.refresh_memory();
    if system.total_memory() == 0 {
        return u64::MAX;
    }
    system.cgroup_limits().map_or(system.total_memory(), |limits| limits.total_memory)
}
