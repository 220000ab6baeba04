//! The settings of every integer operation, and the products that callers ask for.

use modring::internal::mul_if_tiny;
use modring::{Backend, KeptMemory, Threads, limbs};
use polymul::{Cutoff, Settings, Thresholds, Tier};

use super::algorithm::{Algorithm, PolyAlgorithm};
use super::method::{Direct, Method};
use super::operands::Operands;
use super::plan::Plan;
use super::planner::Planner;
use crate::error::{Error, MOST_LIMBS, or_panic};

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
    pub(crate) settings: Settings,
    algorithm: Option<Algorithm>,
    pub(crate) poly_algorithm: Option<PolyAlgorithm>,
}

impl Default for Multiplier {
    fn default() -> Self {
        Self::new()
    }
}

impl Multiplier {
    /// The most limbs of a result: 2³², which is 32 GiB, or 2²⁵ on a 32-bit target.
    pub const MOST_LIMBS: usize = MOST_LIMBS;
    pub(crate) const DEFAULT: &Self = &Self::new();
    /// Shorter products get no span.
    const TRACED_LIMBS: usize = 1 << 12;
    /// Products shorter than this, and than Karatsuba's cut-off, are schoolbook whatever else is set.
    const SHORTCUT: usize = 64;

    /// The shipped thresholds, the best back end, rayon's current pool, and no memory limit.
    pub const fn new() -> Self {
        Self { settings: Settings::new(), algorithm: None, poly_algorithm: None }
    }

    polymul::settings_methods!(thresholds: Thresholds, backend: Backend, threads: Threads);

    /// Forces an algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self }
    }

    /// Takes the fastest method whose working memory is at most `bytes`. The operands, the result,
    /// the cached tables and the idle buffers that [`modring::Scratch`] keeps are not counted.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { settings: self.settings.memory_limit(bytes), ..self }
    }

    #[inline]
    pub(crate) fn cutoff(&self, cutoff: Cutoff) -> usize {
        self.settings.cutoff(cutoff)
    }

    /// Whether every product must take one algorithm, with no short cut.
    #[inline]
    pub(crate) fn is_forced(&self) -> bool {
        self.algorithm.is_some()
    }

    #[inline]
    pub(crate) fn planner(&self) -> Planner<'_> {
        Planner::new(&self.settings, self.algorithm)
    }

    /// For a run of products of up to this many limbs, unless they are small or memory is limited.
    pub(crate) fn keep_memory(&self, limbs: usize) -> Option<KeptMemory> {
        (limbs >= 1 << 18 && self.settings.most_bytes() == usize::MAX).then(KeptMemory::new)
    }

    /// How operands of these many limbs would be multiplied.
    ///
    /// # Errors
    /// [`Error::TooLarge`] or [`Error::MemoryLimit`].
    pub fn plan(&self, a_limbs: usize, b_limbs: usize) -> Result<Plan, Error> {
        self.planner().plan(Operands::product(a_limbs, b_limbs))
    }

    /// How an operand of this many limbs would be squared.
    ///
    /// # Errors
    /// Those of [`Multiplier::plan`].
    pub fn plan_sqr(&self, limbs: usize) -> Result<Plan, Error> {
        self.planner().plan(Operands::square(limbs))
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
            limbs::mul(self.settings.chosen_backend(), out, a, b);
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
            limbs::sqr(self.settings.chosen_backend(), out, a);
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
        if self.is_forced() {
            return self.run(out, a, b);
        }
        let (a, b) = (without_low_zeros(a), b.map(without_low_zeros));
        let (zeros, rest) = out.split_at_mut(out.len() - Operands::of(a, b).total());
        zeros.fill(0);
        self.run(rest, a, b)
    }

    /// `out` = `a`·`b`, or `a`² without `b`.
    #[inline]
    pub(crate) fn run(&self, out: &mut [u64], a: &[u64], b: Option<&[u64]>) -> Result<(), Error> {
        let ((long, short), operands) = (Operands::ordered(a, b), Operands::of(a, b));
        match self.method(operands)? {
            Method::Direct(Direct::Classical(classical)) => classical.run(out, long, short),
            method => {
                self.traced(&method, operands, |threads| method.run(out, long, short, threads))
            }
        }
    }

    /// [`Multiplier::try_mul`] for one of many like products. Forced methods are slow to plan, so the
    /// latest is kept in `known`.
    #[inline]
    pub(crate) fn mul_again(
        &self,
        known: &mut Option<(Operands, Method)>,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
    ) -> Result<(), Error> {
        if self.algorithm.is_none() {
            return self.try_mul(out, a, b);
        }
        let ((long, short), operands) = (Operands::ordered(a, Some(b)), Operands::of(a, Some(b)));
        let (_, method) = match known {
            Some(known) if known.0 == operands => known,
            _ => known.insert((operands, self.method(operands)?)),
        };
        method.run(out, long, short, self.planner().threads(operands.total()))
    }

    /// The method for a product that is about to be done.
    #[inline]
    pub(super) fn method(&self, operands: Operands) -> Result<Method, Error> {
        if self.settings.most_bytes() < usize::MAX {
            // Memory is planned for the expected threads, which from here on are the true ones.
            self.planner().threads(operands.total()).count();
        }
        self.planner().method(operands)
    }

    /// Runs `work` with the product's threads, inside its span.
    #[inline]
    pub(super) fn traced<R>(
        &self,
        method: &Method,
        operands: Operands,
        work: impl FnOnce(Threads) -> R,
    ) -> R {
        let _span = (operands.total() >= Self::TRACED_LIMBS).then(|| {
            let (algorithm, backend) = (method.algorithm().name(), self.settings.chosen_backend());
            tracing::debug_span!("mul", algorithm, operands.long, operands.short, %backend, ?method)
                .entered()
        });
        work(self.planner().threads(operands.total()))
    }

    /// The planner's first step, inlined so that the smallest products pay for nothing else.
    #[inline(always)]
    fn is_schoolbook(&self, short: usize, karatsuba: Cutoff) -> bool {
        self.algorithm.is_none() && short < self.cutoff(karatsuba).min(Self::SHORTCUT)
    }
}

#[inline]
fn without_low_zeros(number: &[u64]) -> &[u64] {
    &number[number.iter().take_while(|&&limb| limb == 0).count()..]
}

/// [`Multiplier::is_schoolbook`] for the default settings, in constants.
#[inline(always)]
fn is_short(backend: Backend, a: &[u64], karatsuba: Cutoff) -> bool {
    let below =
        |tier| a.len() < Thresholds::DEFAULT.get_for(karatsuba, tier).min(Multiplier::SHORTCUT);
    below(Tier::Narrow) && below(Tier::Wide) || below(Tier::of(backend))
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
    fn by_length(out: &mut [u64], a: &[u64], b: &[u64]) {
        match Backend::detected() {
            Some(backend) if is_short(backend, a, Cutoff::MulKaratsuba) => {
                limbs::mul(backend, out, a, b)
            }
            _ => in_general(out, a, b),
        }
    }
    #[inline(never)]
    fn in_general(out: &mut [u64], a: &[u64], b: &[u64]) {
        Multiplier::DEFAULT.mul(out, a, b);
    }
    if !mul_if_tiny(out, a, Some(b)) {
        by_length(out, a, b);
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
    fn by_length(out: &mut [u64], a: &[u64]) {
        match Backend::detected() {
            Some(backend) if is_short(backend, a, Cutoff::SqrKaratsuba) => {
                limbs::sqr(backend, out, a)
            }
            _ => in_general(out, a),
        }
    }
    #[inline(never)]
    fn in_general(out: &mut [u64], a: &[u64]) {
        Multiplier::DEFAULT.sqr(out, a);
    }
    if !mul_if_tiny(out, a, None) {
        by_length(out, a);
    }
}
