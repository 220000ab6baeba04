//! An operation on seeded operands of any size.

use std::fmt;
use std::hint::black_box;

use polymul::{Backend, Modulus, Threads, Thresholds, gf2, ring};
use testkit::Random;

use crate::Algorithm;

/// One call, with its operands and its output.
pub type Job = Box<dyn FnMut()>;

/// How a workload runs.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The cut-offs.
    pub thresholds: Thresholds,
    /// The instructions.
    pub backend: Backend,
    /// The threads.
    pub threads: Threads,
    /// One of [`Workload::algorithms`], or `None` to follow the thresholds.
    pub algorithm: Option<Algorithm>,
}

impl Settings {
    /// The planner's choice, on the best back end and one thread.
    pub fn new(thresholds: Thresholds) -> Self {
        Self { thresholds, backend: Backend::detect(), threads: Threads::One, algorithm: None }
    }

    fn integer(&self) -> bigmul::Multiplier {
        let multiplier = bigmul::Multiplier::new().thresholds(self.thresholds.clone());
        let multiplier = multiplier.backend(self.backend).threads(self.threads);
        match self.algorithm {
            Some(Algorithm::Integer(algorithm)) => multiplier.algorithm(algorithm),
            _ => multiplier,
        }
    }

    fn word(&self, modulus: u64) -> polymul::Multiplier<u64> {
        let multiplier = polymul::Multiplier::new(modulus).expect(NONZERO);
        let multiplier = multiplier.thresholds(self.thresholds.clone());
        let multiplier = multiplier.backend(self.backend).threads(self.threads);
        match self.algorithm {
            Some(Algorithm::Word(algorithm)) => multiplier.algorithm(algorithm),
            _ => multiplier,
        }
    }

    fn ring(&self) -> ring::Multiplier {
        let mut multiplier = ring::Multiplier::default();
        multiplier.thresholds = self.thresholds.clone();
        if let Some(Algorithm::Ring(algorithm)) = self.algorithm {
            multiplier.algorithm = Some(algorithm);
        }
        multiplier
    }

    fn gf2(&self) -> gf2::Multiplier {
        let mut multiplier = gf2::Multiplier::default();
        multiplier.thresholds = self.thresholds.clone();
        (multiplier.backend, multiplier.threads) = (self.backend, self.threads);
        if let Some(Algorithm::Gf2(algorithm)) = self.algorithm {
            multiplier.algorithm = Some(algorithm);
        }
        multiplier
    }
}

const NONZERO: &str = "a workload's modulus is not 0";

/// An operation whose operands have a size n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// n limbs by n.
    Mul,
    /// The square of n limbs.
    Sqr,
    /// 3n/2 limbs by n.
    Lopsided,
    /// n coefficients by n, modulo this word.
    Poly(u64),
    /// The square of n coefficients, modulo this word.
    PolySqr(u64),
    /// n coefficients by n, modulo this word, which is known only through the ring trait.
    Ring(u64),
    /// n words by n in GF(2)\[X\].
    Gf2,
}

impl Workload {
    /// The algorithms that can be forced, at some size or other.
    pub fn algorithms(self) -> Vec<Algorithm> {
        fn all<A: Copy>(algorithms: &[A], family: fn(A) -> Algorithm) -> Vec<Algorithm> {
            algorithms.iter().copied().map(family).collect()
        }
        match self {
            Self::Mul | Self::Sqr | Self::Lopsided => {
                all(bigmul::Algorithm::ALL, Algorithm::Integer)
            }
            Self::Poly(_) | Self::PolySqr(_) => all(polymul::Algorithm::ALL, Algorithm::Word),
            Self::Ring(_) => all(ring::Algorithm::ALL, Algorithm::Ring),
            Self::Gf2 => all(gf2::Algorithm::ALL, Algorithm::Gf2),
        }
    }

    /// The algorithm that would run at this size.
    pub fn planned(self, settings: &Settings, n: usize) -> Option<Algorithm> {
        Some(match self {
            Self::Mul | Self::Lopsided => {
                Algorithm::Integer(settings.integer().plan(self.longer(n), n).ok()?.algorithm())
            }
            Self::Sqr => Algorithm::Integer(settings.integer().plan_sqr(n).ok()?.algorithm()),
            Self::Poly(modulus) | Self::PolySqr(modulus) => {
                Algorithm::Word(settings.word(modulus).plan(n, n).ok()?.algorithm())
            }
            Self::Ring(modulus) => {
                let (ring, zeros) = (Modulus::new(modulus).expect(NONZERO), vec![0; n]);
                Algorithm::Ring(settings.ring().plan(&ring, &zeros, &zeros).ok()?.algorithm())
            }
            Self::Gf2 => Algorithm::Gf2(settings.gf2().plan(n, n).algorithm),
        })
    }

    /// The call at size `n` > 0, unless a forced algorithm cannot take it or is far too slow for it.
    pub fn job(self, settings: &Settings, n: usize) -> Option<Job> {
        let suits =
            |forced: Algorithm| n <= forced.reach() && self.planned(settings, n) == Some(forced);
        if !settings.algorithm.is_none_or(suits) {
            return None;
        }
        let mut random = Random::new(1);
        let [a, b] = [self.longer(n), n].map(|len| match self {
            Self::Poly(m) | Self::PolySqr(m) | Self::Ring(m) => random.residues(len, m),
            _ => random.limbs(len),
        });
        let mut out = vec![0; a.len() + b.len()];
        Some(match self {
            Self::Mul | Self::Lopsided => {
                let multiplier = settings.integer();
                job(move || multiplier.mul(&mut out, &a, &b))
            }
            Self::Sqr => {
                let multiplier = settings.integer();
                job(move || multiplier.sqr(&mut out, &a))
            }
            Self::Poly(modulus) | Self::PolySqr(modulus) => {
                let (multiplier, square) = (settings.word(modulus), self != Self::Poly(modulus));
                out.pop();
                fallible(move || multiplier.mul_into(&mut out, &a, if square { &a } else { &b }))
            }
            Self::Ring(modulus) => {
                let (multiplier, ring) = (settings.ring(), Modulus::new(modulus).expect(NONZERO));
                fallible(move || multiplier.mul(&ring, &a, &b))
            }
            Self::Gf2 => {
                let multiplier = settings.gf2();
                job(move || multiplier.mul(&mut out, &a, &b))
            }
        })
    }

    /// The length of the first operand.
    fn longer(self, n: usize) -> usize {
        if self == Self::Lopsided { n + n / 2 } else { n }
    }
}

fn job<T>(mut call: impl FnMut() -> T + 'static) -> Job {
    Box::new(move || drop(black_box(call())))
}

/// A call that fails would pass for a fast one, so it panics.
fn fallible<T, E: fmt::Debug>(mut call: impl FnMut() -> Result<T, E> + 'static) -> Job {
    job(move || call().expect("the workload runs"))
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mul => write!(f, "integer-mul"),
            Self::Sqr => write!(f, "integer-sqr"),
            Self::Lopsided => write!(f, "integer-lopsided"),
            Self::Poly(modulus) => write!(f, "polynomial-mul-{modulus}"),
            Self::PolySqr(modulus) => write!(f, "polynomial-sqr-{modulus}"),
            Self::Ring(modulus) => write!(f, "ring-{modulus}"),
            Self::Gf2 => write!(f, "gf2"),
        }
    }
}
