//! One set of choices, as the settings of each family of products.

use polymul::{Backend, Threads, Thresholds, gf2, integer, ring};

use crate::Algorithm;

/// How a workload runs.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The cut-offs.
    pub thresholds: Thresholds,
    /// The instructions.
    pub backend: Backend,
    /// The threads.
    pub threads: Threads,
    /// One of [`Workload::algorithms`](crate::Workload::algorithms), or `None` to follow the thresholds.
    pub algorithm: Option<Algorithm>,
}

impl Settings {
    /// The planner's choice, on the best back end and one thread.
    pub fn new(thresholds: Thresholds) -> Self {
        Self { thresholds, backend: Backend::detect(), threads: Threads::One, algorithm: None }
    }

    pub(crate) fn integer(&self) -> bigmul::Multiplier {
        let multiplier = bigmul::Multiplier::new().thresholds(self.thresholds.clone());
        let multiplier = multiplier.backend(self.backend).threads(self.threads);
        match self.algorithm {
            Some(Algorithm::Integer(algorithm)) => multiplier.algorithm(algorithm),
            Some(Algorithm::ZPoly(algorithm)) => multiplier.poly_algorithm(algorithm),
            _ => multiplier,
        }
    }

    pub(crate) fn word(&self, modulus: u64) -> polymul::Multiplier<u64> {
        let multiplier = polymul::Multiplier::new(modulus).expect("the modulus is not 0");
        let multiplier = multiplier.thresholds(self.thresholds.clone());
        let multiplier = multiplier.backend(self.backend).threads(self.threads);
        match self.algorithm {
            Some(Algorithm::Word(algorithm)) => multiplier.algorithm(algorithm),
            _ => multiplier,
        }
    }

    pub(crate) fn ring(&self) -> ring::Multiplier {
        let mut multiplier = ring::Multiplier::default();
        multiplier.thresholds = self.thresholds.clone();
        if let Some(Algorithm::Ring(algorithm)) = self.algorithm {
            multiplier.algorithm = Some(algorithm);
        }
        multiplier
    }

    pub(crate) fn gf2(&self) -> gf2::Multiplier {
        let mut multiplier = gf2::Multiplier::default();
        multiplier.thresholds = self.thresholds.clone();
        (multiplier.backend, multiplier.threads) = (self.backend, self.threads);
        if let Some(Algorithm::Gf2(algorithm)) = self.algorithm {
            multiplier.algorithm = Some(algorithm);
        }
        multiplier
    }

    pub(crate) fn convolution(&self) -> integer::Multiplier {
        let mut multiplier = integer::Multiplier::default();
        multiplier.thresholds = self.thresholds.clone();
        (multiplier.backend, multiplier.threads) = (self.backend, self.threads);
        multiplier
    }
}
