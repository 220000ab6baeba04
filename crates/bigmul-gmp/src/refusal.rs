//! Why calls were left to GMP, other than for their size.

use std::fmt::{self, Display};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::host::stack;

/// One such reason.
#[derive(Clone, Copy)]
pub enum Refusal {
    Cpu,
    Version,
    Stack,
    Nested,
    Early,
    Operands,
}

const REFUSALS: [Refusal; 6] = {
    use Refusal::*;
    [Cpu, Version, Stack, Nested, Early, Operands]
};

/// Whether each kind of refusal has happened.
static REFUSED: [AtomicBool; REFUSALS.len()] = [const { AtomicBool::new(false) }; _];

impl Refusal {
    /// Records that a call was refused for this reason.
    #[cold]
    pub fn note(self) {
        // Threads that only read the flag do not slow each other.
        if !self.has_happened() {
            REFUSED[self as usize].store(true, Relaxed);
        }
    }

    /// Returns the reasons that have been recorded.
    pub fn noted() -> impl Iterator<Item = Self> {
        REFUSALS.into_iter().filter(|refusal| refusal.has_happened())
    }

    fn has_happened(self) -> bool {
        REFUSED[self as usize].load(Relaxed)
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let needed = stack::NEEDED_BYTES >> 10;
        match self {
            Self::Cpu => write!(f, "this CPU has neither AVX2 nor NEON"),
            Self::Version => write!(f, "their function is undocumented, and this GMP is untested"),
            Self::Stack => {
                write!(f, "their stack had under {needed} KiB left, or was of unknown size")
            }
            Self::Nested => write!(f, "they came from a signal handler during another call"),
            Self::Early => write!(f, "they came before the settings were read"),
            Self::Operands => {
                write!(f, "memory was refused, or the library does not take such arguments")
            }
        }
    }
}
