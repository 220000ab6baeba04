//! The choice of a method.

use modring::{Backend, Threads};

use crate::{Cutoff, Settings};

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

crate::named_algorithms!(Algorithm, crate::Error {
    Schoolbook = "schoolbook",
    Karatsuba = "karatsuba",
    AdditiveFft = "additive-fft",
});

/// How one product is done; see [`Multiplier::plan`](super::Multiplier::plan).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    pub(super) algorithm: Algorithm,
    pub(super) backend: Backend,
    pub(super) threads: Threads,
    pub(super) karatsuba_from: usize,
    pub(super) parallel_from: usize,
}

impl Plan {
    /// The algorithm at the top.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// The instructions.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The threads that share the work.
    pub fn threads(&self) -> usize {
        self.threads.expected_count()
    }

    #[inline]
    pub(super) fn choose(
        settings: &Settings,
        algorithm: Option<Algorithm>,
        a_len: usize,
        b_len: usize,
    ) -> Self {
        let backend = settings.chosen_backend();
        let (short, total) = (a_len.min(b_len), a_len.saturating_add(b_len));
        let (fft, parallel_from) =
            (settings.cutoff(Cutoff::Gf2Fft), settings.cutoff(Cutoff::Gf2Parallel));
        let karatsuba = match backend.has_carryless() {
            true => settings.cutoff(Cutoff::Gf2Karatsuba),
            false => settings.cutoff(Cutoff::Gf2PortableKaratsuba),
        };
        // The transform's cost follows the sum of the lengths, so lopsided products gain earlier.
        let algorithm = algorithm.unwrap_or(if total / 2 >= fft && short >= fft / 2 {
            Algorithm::AdditiveFft
        } else if short >= karatsuba {
            Algorithm::Karatsuba
        } else {
            Algorithm::Schoolbook
        });
        let threads = settings
            .threads_from(Cutoff::Gf2Parallel, total)
            .only_if(algorithm == Algorithm::AdditiveFft);
        Plan { algorithm, backend, threads, karatsuba_from: karatsuba.min(short), parallel_from }
    }
}
