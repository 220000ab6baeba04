//! The one place that decides how a product modulo a word is done.
//!
//! The cut-offs of the modulus's class say where transforms start, and the engine chooses among them.

use modring::simd::{FLOAT_LIMIT, TINY_LIMIT};
use modring::{Backend, Threads};
use ntt::convolution::{self, Domain, Factor, Family, Goal, Request};

use super::algorithm::Algorithm;
use super::window::Window;
use crate::{Cutoff, Error, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Schoolbook,
    Karatsuba,
    Toom3,
    Packed,
    Transform(convolution::Plan),
}

/// How a product would be done. `Debug` shows every parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    method: Method,
    backend: Backend,
    threads: Threads,
}

impl Plan {
    /// The algorithm at the top.
    pub fn algorithm(&self) -> Algorithm {
        match self.method {
            Method::Schoolbook => Algorithm::Schoolbook,
            Method::Karatsuba => Algorithm::Karatsuba,
            Method::Toom3 => Algorithm::Toom3,
            Method::Packed => Algorithm::Packed,
            Method::Transform(plan) if plan.family() == Family::Fft => Algorithm::Fft,
            Method::Transform(plan) if plan.family() == Family::OwnPrime => Algorithm::Ntt,
            Method::Transform(_) => Algorithm::MultiPrime,
        }
    }

    /// The instructions.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The threads that may share the work.
    pub fn threads(&self) -> usize {
        self.threads.expected_count()
    }

    /// The time on one thread that the table of costs gives, if it is a transform.
    pub fn nanoseconds(&self) -> Option<f64> {
        if let Method::Transform(plan) = self.method { Some(plan.nanoseconds()) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Planner<'s> {
    pub(super) settings: &'s Settings,
    pub(super) modulus: u64,
    pub(super) forced: Option<Algorithm>,
}

impl Planner<'_> {
    pub(super) fn plan(self, window: Window) -> Result<Plan, Error> {
        let method = if window.len == 0 { Method::Schoolbook } else { self.method(window)? };
        Ok(Plan {
            method,
            backend: self.settings.chosen_backend(),
            threads: self.threads(window.len),
        })
    }

    #[inline]
    pub(super) fn method(self, window: Window) -> Result<Method, Error> {
        if let Some(method) = self.classical(window) {
            return Ok(method);
        }
        let factor = if window.square { Factor::Same } else { Factor::Fresh(window.short) };
        let plan = self.transform(window.goal(), window.long, factor);
        plan.map(Method::Transform).ok_or(Error::TooLong(window.total()))
    }

    /// The method, unless it is a transform.
    #[inline]
    pub(crate) fn classical(self, window: Window) -> Option<Method> {
        let (m, (karatsuba, transform)) = (self.modulus, self.class());
        match self.forced {
            Some(Algorithm::Schoolbook) => Some(Method::Schoolbook),
            Some(Algorithm::Toom3) if m % 2 != 0 && m % 3 != 0 => Some(Method::Toom3),
            Some(Algorithm::Packed) if m == 2 => Some(Method::Packed),
            Some(Algorithm::Karatsuba | Algorithm::Toom3) => Some(Method::Karatsuba),
            Some(Algorithm::Fft | Algorithm::Ntt | Algorithm::MultiPrime) => None,
            _ if m == 2 && self.reaches(window.short.min(window.len), Cutoff::PolyPacked) => {
                Some(Method::Packed)
            }
            _ if self.reaches(window.effective_len(), transform[usize::from(window.square)]) => {
                None
            }
            _ if window.len == window.total()
                && karatsuba.is_some_and(|cutoff| self.reaches(window.short, cutoff)) =>
            {
                Some(Method::Karatsuba)
            }
            _ => Some(Method::Schoolbook),
        }
    }

    /// The cut-offs of the modulus's class: Karatsuba's, where it pays before a transform does, and
    /// those of a transform for products and for squares.
    #[inline]
    fn class(self) -> (Option<Cutoff>, [Cutoff; 2]) {
        use Cutoff::*;
        match self.modulus {
            _ if !self.settings.chosen_backend().has_vectors() => {
                (Some(ScalarKaratsuba), [ScalarMulTransform, ScalarSqrTransform])
            }
            m @ FLOAT_LIMIT..0x4000_0000_0000_0000 if m % 256 == 1 => {
                (None, [WidePrimeMulTransform, WidePrimeSqrTransform])
            }
            FLOAT_LIMIT.. => (None, [WideMulTransform, WideSqrTransform]),
            ..=TINY_LIMIT => (None, [TinyMulTransform, TinySqrTransform]),
            m if m % 256 == 1 => (None, [PrimeMulTransform, PrimeSqrTransform]),
            m if m < 1 << 20 => (None, [SmallMulTransform, SmallSqrTransform]),
            m if m < 1 << 44 => (None, [MediumMulTransform, MediumSqrTransform]),
            _ => (Some(LargeKaratsuba), [LargeMulTransform, LargeSqrTransform]),
        }
    }

    /// The cheapest transform for this goal.
    pub(crate) fn transform(
        self,
        goal: Goal,
        a: usize,
        b: Factor<usize, usize>,
    ) -> Option<convolution::Plan> {
        let family = match self.forced {
            Some(Algorithm::Fft) => Some(Family::Fft),
            Some(Algorithm::Ntt) => Some(Family::OwnPrime),
            Some(Algorithm::MultiPrime) => Some(Family::Primes),
            _ => None,
        };
        let request = Request::new(Domain::Residues(self.modulus), goal, a, b).preferring(family);
        convolution::Plan::choose(&request, &self.settings.context(self.threads(a)))
    }

    /// The length from which Karatsuba's method splits again.
    pub(super) fn karatsuba_from(self) -> usize {
        self.settings.cutoff(if self.has_vectors() {
            Cutoff::LargeKaratsuba
        } else {
            Cutoff::ScalarKaratsuba
        })
    }

    /// Whether the schoolbook method takes vectors for rows of this length.
    #[inline]
    pub(super) fn wants_vectors(self, len: usize) -> bool {
        self.reaches(len, Cutoff::PolyVector) && self.has_vectors()
    }

    /// The planner's first step, so that the shortest products pay for nothing else.
    #[inline]
    pub(super) fn is_trivial(self, long: usize) -> bool {
        self.forced.is_none() && long <= 8 && !self.reaches(long, Cutoff::PolyVector)
    }

    #[inline]
    pub(crate) fn threads(self, len: usize) -> Threads {
        self.settings.threads_from(Cutoff::PolyThreads, len)
    }

    /// Whether there are vectors that hold a residue in a double.
    #[inline]
    pub(crate) fn has_vectors(self) -> bool {
        self.modulus < FLOAT_LIMIT && self.settings.chosen_backend().has_vectors()
    }

    #[inline]
    fn reaches(self, len: usize, cutoff: Cutoff) -> bool {
        len >= self.settings.cutoff(cutoff)
    }
}
