//! The settings, and the front doors.

use modring::{Backend, Threads, limbs};
use polymul::{Cutoff, Thresholds};

use crate::planner::{Operands, Planner};
use crate::{Algorithm, Error, Plan};

/// The settings behind every integer operation. The free functions use [`Multiplier::new`].
///
/// ```
/// use bigmul::{Algorithm, Multiplier};
/// let multiplier = Multiplier::new().algorithm(Algorithm::Ntt).memory_limit(1 << 20);
/// assert_eq!(multiplier.plan(100, 100)?.algorithm(), Algorithm::Ntt);
/// let mut product = [0; 2];
/// multiplier.try_mul(&mut product, &[2087271], &[1721967])?;
/// assert_eq!(product, [3594211782057, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Multiplier {
    pub(crate) thresholds: Thresholds,
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) poly_algorithm: Option<crate::PolyAlgorithm>,
    /// `None` is the best one, which a constant cannot name.
    backend: Option<Backend>,
    pub(crate) threads: Threads,
    pub(crate) memory_limit: usize,
}

impl Default for Multiplier {
    fn default() -> Self {
        Self::new()
    }
}

impl Multiplier {
    /// The most limbs of a result: 2³², which is 32 GiB, or 2²⁵ on a 32-bit target.
    pub const MOST_LIMBS: usize = 1 << if usize::BITS < 64 { 25 } else { 32 };
    pub(crate) const DEFAULT: &Self = &Self::new();

    /// The shipped thresholds, the best back end, rayon's current pool, and no memory limit.
    pub const fn new() -> Self {
        Self {
            thresholds: Thresholds::DEFAULT,
            algorithm: None,
            poly_algorithm: None,
            backend: None,
            threads: Threads::Pool,
            memory_limit: usize::MAX,
        }
    }

    /// Uses these cut-offs.
    pub fn thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds, ..self }
    }

    /// Forces an algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self }
    }

    /// Uses these instructions.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Uses these threads, for products that are large enough.
    pub fn threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// Takes the fastest method whose working memory is at most `bytes`. The operands, the result,
    /// the cached tables and the idle buffers that [`modring::Scratch`] keeps are not counted.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    #[inline]
    pub(crate) fn chosen_backend(&self) -> Backend {
        self.backend.unwrap_or_else(Backend::detect)
    }

    /// How operands of these many limbs would be multiplied.
    ///
    /// # Errors
    /// [`Error::TooLarge`] or [`Error::MemoryLimit`].
    pub fn plan(&self, a_limbs: usize, b_limbs: usize) -> Result<Plan, Error> {
        Planner::new(self).product(Operands::product(a_limbs, b_limbs))
    }

    /// How an operand of this many limbs would be squared.
    ///
    /// # Errors
    /// Those of [`Multiplier::plan`].
    pub fn plan_sqr(&self, limbs: usize) -> Result<Plan, Error> {
        Planner::new(self).product(Operands::square(limbs))
    }

    /// `out` = `a`·`b`.
    ///
    /// # Errors
    /// Those of [`Multiplier::plan`], or [`Error::Ring`] if the allocator refuses. After that last
    /// one `out` may have changed.
    ///
    /// # Panics
    /// Unless `out.len() == a.len() + b.len()`.
    #[inline]
    pub fn try_mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        if self.is_schoolbook(a.len().min(b.len()), Cutoff::MulKaratsuba) {
            limbs::mul(self.chosen_backend(), out, a, b);
            return Ok(());
        }
        self.planned(out, a, Some(b))
    }

    /// `out` = `a`².
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    ///
    /// # Panics
    /// Unless `out.len() == 2 * a.len()`.
    #[inline]
    pub fn try_sqr(&self, out: &mut [u64], a: &[u64]) -> Result<(), Error> {
        if self.is_schoolbook(a.len(), Cutoff::SqrKaratsuba) {
            limbs::sqr(self.chosen_backend(), out, a);
            return Ok(());
        }
        self.planned(out, a, None)
    }

    /// [`Multiplier::try_mul`], with a panic for an error.
    #[inline]
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        or_panic(self.try_mul(out, a, b));
    }

    /// [`Multiplier::try_sqr`], with a panic for an error.
    #[inline]
    pub fn sqr(&self, out: &mut [u64], a: &[u64]) {
        or_panic(self.try_sqr(out, a));
    }

    #[inline(never)]
    fn planned(&self, out: &mut [u64], a: &[u64], b: Option<&[u64]>) -> Result<(), Error> {
        match b {
            Some(b) => assert!(
                out.len() == a.len() + b.len(),
                "the output must have a.len() + b.len() limbs"
            ),
            None => assert!(out.len() == 2 * a.len(), "the output must have 2 * a.len() limbs"),
        }
        Planner::new(self).run(out, a, b)
    }

    /// The planner's first step, inlined so that the smallest products pay for nothing else.
    #[inline(always)]
    fn is_schoolbook(&self, short: usize, karatsuba: Cutoff) -> bool {
        self.algorithm.is_none() && short < self.thresholds[karatsuba].min(Planner::SHORTCUT)
    }
}

#[inline]
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// `out` = `a`·`b`, for operands of any lengths in any order. Whatever `out` held is overwritten.
///
/// # Panics
/// Unless `out.len() == a.len() + b.len()`; or if memory runs out, for which
/// [`Multiplier::try_mul`] returns an error instead.
///
/// ```
/// let mut product = [0; 2];
/// bigmul::mul(&mut product, &[1 << 63], &[6]);
/// assert_eq!(product, [0, 3]);
/// ```
#[inline]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    // Every path is a tail call, so the smallest products save no registers.
    #[inline(never)]
    fn in_general(out: &mut [u64], a: &[u64], b: &[u64]) {
        Multiplier::DEFAULT.mul(out, a, b);
    }
    match Backend::detected() {
        Some(backend) if Multiplier::DEFAULT.is_schoolbook(a.len(), Cutoff::MulKaratsuba) => {
            limbs::mul(backend, out, a, b)
        }
        _ => in_general(out, a, b),
    }
}

/// `out` = `a`², in about two thirds of the time of [`mul`].
///
/// # Panics
/// Unless `out.len() == 2 * a.len()`; or if memory runs out.
///
/// ```
/// let mut square = [0; 2];
/// bigmul::sqr(&mut square, &[u64::MAX]);
/// assert_eq!(square, [1, u64::MAX - 1]);
/// ```
#[inline]
pub fn sqr(out: &mut [u64], a: &[u64]) {
    #[inline(never)]
    fn in_general(out: &mut [u64], a: &[u64]) {
        Multiplier::DEFAULT.sqr(out, a);
    }
    match Backend::detected() {
        Some(backend) if Multiplier::DEFAULT.is_schoolbook(a.len(), Cutoff::SqrKaratsuba) => {
            limbs::sqr(backend, out, a)
        }
        _ => in_general(out, a),
    }
}
