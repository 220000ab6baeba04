//! The one place that decides how a product is done.
//!
//! [`Thresholds`](crate::Thresholds) choose the rung; within a rung, estimated cycles choose the
//! parameters; and a memory limit moves a product to the next rung that fits.

mod plan;
mod ring;
mod rungs;
mod transforms;

use modring::{Backend, Threads};
pub(crate) use plan::Method;
pub use plan::Plan;
use polymul::Cutoff;
pub(crate) use ring::{RingMethod, RingPlan};
pub(crate) use rungs::Rungs;

use crate::classical::{Classical, Step};
use crate::transform::{Energy, Machine};
use crate::{Algorithm, Error, Multiplier};

/// The lengths of a product's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operands {
    pub(crate) long: usize,
    pub(crate) short: usize,
    pub(crate) square: bool,
}

impl Operands {
    pub(crate) fn product(a: usize, b: usize) -> Self {
        Self { long: a.max(b), short: a.min(b), square: false }
    }

    pub(crate) fn square(len: usize) -> Self {
        Self { long: len, short: len, square: true }
    }

    #[inline(always)]
    pub(crate) fn of(a: &[u64], b: Option<&[u64]>) -> Self {
        b.map_or(Self::square(a.len()), |b| Self::product(a.len(), b.len()))
    }

    /// The longer operand first.
    #[inline(always)]
    pub(crate) fn ordered<'a>(
        a: &'a [u64],
        b: Option<&'a [u64]>,
    ) -> (&'a [u64], Option<&'a [u64]>) {
        match b {
            Some(b) if b.len() > a.len() => (b, Some(a)),
            _ => (a, b),
        }
    }

    pub(crate) fn total(self) -> usize {
        self.long.saturating_add(self.short)
    }

    /// The transforms that a product takes.
    pub(crate) fn transforms(self) -> f64 {
        if self.square { 2.0 } else { 3.0 }
    }
}

/// The settings as they stand for one product or part of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Planner<'m> {
    settings: &'m Multiplier,
    pub(crate) backend: Backend,
    threads: Threads,
    forced: Option<Algorithm>,
    /// The memory limit, in words.
    limit: usize,
    energy: Energy,
    /// Off for the whole products under a Schönhage–Strassen transform, so that recursion ends.
    may_recurse: bool,
}

impl<'m> Planner<'m> {
    /// Products shorter than this, and than Karatsuba's cut-off, are schoolbook whatever else is set.
    pub(crate) const SHORTCUT: usize = 64;
    /// Under a memory limit, a product whose short operand is longer than this is refused, not done by
    /// a quadratic method.
    const MOST_FALLBACK: usize = 1 << 10;

    #[inline]
    pub(crate) fn new(settings: &'m Multiplier) -> Self {
        Self {
            settings,
            backend: settings.chosen_backend(),
            threads: settings.threads,
            forced: settings.algorithm,
            limit: settings.memory_limit / 8,
            energy: Energy::Typical,
            may_recurse: true,
        }
    }

    /// For operands that the FFT has declined.
    pub(crate) fn cautious(self) -> Self {
        Self { energy: Energy::Worst, ..self }
    }

    pub(crate) fn on(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// For a part of a product, whose memory the whole has counted.
    pub(crate) fn for_part(self) -> Self {
        Self { forced: None, limit: usize::MAX, may_recurse: false, ..self }
    }

    fn cutoff(self, cutoff: Cutoff) -> usize {
        self.settings.thresholds[cutoff]
    }

    /// The back end, and the threads for a result of this many limbs.
    #[inline]
    pub(crate) fn machine(self, limbs: usize) -> Machine {
        Machine {
            backend: self.backend,
            threads: self.threads.only_if(limbs >= self.cutoff(Cutoff::IntegerThreads)),
        }
    }

    #[inline]
    fn classical(self, square: bool) -> Classical {
        Classical { backend: self.backend, rungs: Rungs::new(&self.settings.thresholds, square) }
    }

    /// The transform that the thresholds choose, if any.
    #[inline]
    fn rung(self, Operands { long, short, square }: Operands) -> Option<Algorithm> {
        let [fft, ntt] = if square {
            [Cutoff::SqrFft, Cutoff::SqrNtt]
        } else {
            [Cutoff::MulFft, Cutoff::MulNtt]
        };
        let (vectors, reaches) =
            (self.backend.has_vectors(), |cutoff| short >= self.cutoff(cutoff).max(1));
        if self.may_recurse && reaches(Cutoff::SchonhageStrassen) {
            Some(Algorithm::SchonhageStrassen)
        } else if reaches(if vectors { ntt } else { Cutoff::ScalarNtt }) {
            Some(Algorithm::Ntt)
        } else {
            // A lopsided product transforms its short operand once, so it pays sooner.
            let credited = short + short.min(long - short) / 4;
            (vectors && credited >= self.cutoff(fft).max(1)).then_some(Algorithm::Fft)
        }
    }

    /// `out` = `a`·`b`, or `a`² without `b`.
    pub(crate) fn run(self, out: &mut [u64], a: &[u64], b: Option<&[u64]>) -> Result<(), Error> {
        let operands = Operands::of(a, b);
        let (long, short) = Operands::ordered(a, b);
        self.execute(&self.method(operands)?, out, long, short)
    }

    pub(crate) fn product(self, operands: Operands) -> Result<Plan, Error> {
        let method = self.method(operands)?;
        let memory = 8 * self.scratch_words(&method, operands);
        Ok(Plan { operands, machine: self.machine(operands.total()), memory, method })
    }

    #[inline]
    pub(crate) fn method(self, operands: Operands) -> Result<Method, Error> {
        if operands.total() > Multiplier::MOST_LIMBS {
            return Err(Error::TooLarge);
        }
        let wish = self.forced.or_else(|| self.rung(operands));
        match self.candidate(wish, operands) {
            Some(method) if self.fits(&method, operands) => Ok(method),
            first => self.second_choice(first, operands),
        }
    }

    #[inline]
    fn fits(self, method: &Method, operands: Operands) -> bool {
        self.limit >= usize::MAX / 8 || self.scratch_words(method, operands) <= self.limit
    }

    /// The best method of one algorithm; `None` for the wish leaves the classical rungs to choose.
    #[inline]
    fn candidate(self, wish: Option<Algorithm>, operands: Operands) -> Option<Method> {
        match wish {
            _ if operands.short == 0 => Some(Method::Classical(Step::Schoolbook)),
            None => Some(Method::Classical(self.classical(operands.square).rungs.step(operands))),
            Some(Algorithm::Fft) => self.by_fft(operands),
            Some(Algorithm::Ntt) => self.by_transform(Algorithm::Ntt, operands),
            Some(Algorithm::SchonhageStrassen) => self.by_schonhage_strassen(operands),
            Some(wish) => {
                Some(Method::Classical(Step::nearest(wish, operands.long, operands.short)))
            }
        }
    }

    /// The fastest method that fits, when the first choice does not exist or does not fit.
    #[cold]
    fn second_choice(self, first: Option<Method>, operands: Operands) -> Result<Method, Error> {
        let mut methods = Vec::from_iter(first);
        if self.forced.is_none() {
            let mut wishes = vec![Some(Algorithm::Fft), Some(Algorithm::Ntt)];
            wishes.extend(self.may_recurse.then_some(Some(Algorithm::SchonhageStrassen)));
            wishes.extend(
                [None, Some(Algorithm::Schoolbook)]
                    .iter()
                    .filter(|_| operands.short <= Self::MOST_FALLBACK),
            );
            methods.extend(wishes.into_iter().filter_map(|wish| self.candidate(wish, operands)));
        }
        let needs = methods.iter().map(|method| self.scratch_words(method, operands));
        let least = needs.min().ok_or(Error::TooLarge)?;
        methods.retain(|method| self.fits(method, operands));
        let cheapest = cheapest(methods, |method| self.cost(method, operands));
        cheapest.ok_or(Error::MemoryLimit { needed: 8 * least, limit: self.settings.memory_limit })
    }
}

#[inline]
pub(crate) fn cheapest<T>(
    candidates: impl IntoIterator<Item = T>,
    cost: impl Fn(&T) -> f64,
) -> Option<T> {
    let costed = candidates.into_iter().map(|candidate| (cost(&candidate), candidate));
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}
