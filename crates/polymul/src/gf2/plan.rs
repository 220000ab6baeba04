//! The choice of a method.

use modring::{Backend, Threads};

use crate::{Cutoff, Thresholds};

/// A method for products in GF(2)\[X\]. Each works at every length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Every pair of words by every other: O(n²).
    Schoolbook,
    /// Three half-size products for one, down to the schoolbook: O(n^1.585).
    Karatsuba,
    /// Evaluation on a subspace of GF(2⁶⁴): O(n·log n) word products.
    AdditiveFft,
}

impl Algorithm {
    /// Every method, in the order of the sizes that suit it.
    pub const ALL: &[Self] = &[Self::Schoolbook, Self::Karatsuba, Self::AdditiveFft];
}

/// How one product is done; see [`Multiplier::plan`](super::Multiplier::plan).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The method of the outermost step.
    pub algorithm: Algorithm,
    /// The instructions.
    pub backend: Backend,
    /// [`Threads::One`] unless the work is shared.
    pub threads: Threads,
    pub(super) karatsuba_from: usize,
    pub(super) parallel_from: usize,
}

/// A [`Multiplier`](super::Multiplier) that borrows its thresholds.
#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    pub thresholds: &'a Thresholds,
    pub algorithm: Option<Algorithm>,
    pub backend: Backend,
    pub threads: Threads,
}

impl<'a> Settings<'a> {
    #[inline]
    pub(super) fn automatic(
        thresholds: &'a Thresholds,
        backend: Backend,
        threads: Threads,
    ) -> Self {
        Self { thresholds, algorithm: None, backend, threads }
    }

    #[inline]
    pub(super) fn plan(self, a_len: usize, b_len: usize) -> Plan {
        let Self { thresholds, algorithm, backend, threads } = self;
        let (short, total) = (a_len.min(b_len), a_len.saturating_add(b_len));
        let (fft, parallel_from) = (thresholds[Cutoff::Gf2Fft], thresholds[Cutoff::Gf2Parallel]);
        let karatsuba = match backend.has_carryless() {
            true => thresholds[Cutoff::Gf2Karatsuba],
            false => thresholds[Cutoff::Gf2PortableKaratsuba],
        };
        // The transform's cost follows the sum of the lengths, so lopsided products gain earlier.
        let algorithm = algorithm.unwrap_or(if total / 2 >= fft && short >= fft / 2 {
            Algorithm::AdditiveFft
        } else if short >= karatsuba {
            Algorithm::Karatsuba
        } else {
            Algorithm::Schoolbook
        });
        let threads =
            threads.only_if(algorithm == Algorithm::AdditiveFft && total >= parallel_from);
        Plan { algorithm, backend, threads, karatsuba_from: karatsuba.min(short), parallel_from }
    }
}
