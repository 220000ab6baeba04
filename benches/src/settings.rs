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
        let multiplier = ring::Multiplier::new().thresholds(self.thresholds.clone());
        if let Some(Algorithm::Ring(forced)) = self.algorithm {
            multiplier.algorithm(forced)
        } else {
            multiplier
        }
    }

    pub(crate) fn gf2(&self) -> gf2::Multiplier {
        let multiplier = gf2::Multiplier::new()
            .thresholds(self.thresholds.clone())
            .backend(self.backend)
            .threads(self.threads);
        if let Some(Algorithm::Gf2(forced)) = self.algorithm {
            multiplier.algorithm(forced)
        } else {
            multiplier
        }
    }

    pub(crate) fn convolution(&self) -> integer::Multiplier {
        integer::Multiplier::new()
            .thresholds(self.thresholds.clone())
            .backend(self.backend)
            .threads(self.threads)
    }
}
