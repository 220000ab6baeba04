//! A plan as callers see it.

use std::fmt;

use modring::Backend;

use super::algorithm::Algorithm;
use super::method::Method;
use super::operands::Operands;

/// How a product would be done. `Debug` shows every parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub(super) operands: Operands,
    pub(super) backend: Backend,
    pub(super) threads: usize,
    pub(super) nanoseconds: f64,
    pub(super) method: Method,
}

/// A time is never NaN.
impl Eq for Plan {}

impl Plan {
    /// The algorithm at the top.
    pub fn algorithm(&self) -> Algorithm {
        self.method.algorithm()
    }

    /// The instructions.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The threads that share the work, as [`Threads::expected_count`](crate::Threads::expected_count)
    /// gives them.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The most working memory, in bytes, that any operands of these lengths need.
    pub fn memory(&self) -> usize {
        self.method.words(self.operands, self.threads).saturating_mul(8)
    }

    /// The time on one thread that the table of costs gives.
    pub fn nanoseconds(&self) -> f64 {
        self.nanoseconds
    }

    /// The levels of Schönhage–Strassen recursion; 0 for the other algorithms.
    pub fn depth(&self) -> u32 {
        if let Method::SchonhageStrassen(nested) = &self.method { nested.depth() } else { 0 }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Operands { long, short, .. }, threads) = (self.operands, self.threads);
        write!(f, "{long} × {short} limbs by {} on {}, ", self.algorithm(), self.backend)?;
        let plural = if threads == 1 { "" } else { "s" };
        write!(f, "{threads} thread{plural}, {} bytes of working memory", self.memory())
    }
}
