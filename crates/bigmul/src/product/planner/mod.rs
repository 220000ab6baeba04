//! The one place that decides how a product is done: a pure function from lengths and settings to a
//! [`Method`].
//!
//! Cut-offs choose the algorithm, costs choose its parameters, and a memory limit moves a product to
//! the fastest algorithm that fits.

mod fermat;
#[cfg(test)]
mod tests;

use modring::Threads;
use ntt::convolution::{self, Domain, Factor, Family, Goal, Request};
use ntt::{Cost, mersenne};
use polymul::{Cutoff, Settings};

use super::algorithm::Algorithm;
use super::classical::Classical;
use super::method::{Direct, Method};
use super::operands::Operands;
use super::plan::Plan;
use crate::error::{Error, MOST_LIMBS};

/// A kind of algorithm. Where none is named within it, cut-offs or costs choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choice {
    Classical(Option<Algorithm>),
    Transform(Option<Family>),
    SchonhageStrassen,
}

/// The settings as they stand for one product or part of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Planner<'s> {
    settings: &'s Settings,
    forced: Option<Algorithm>,
    /// The memory limit in words, or `usize::MAX`.
    most_words: usize,
    /// Off for the whole products under a Schönhage–Strassen transform, so that recursion ends.
    may_nest: bool,
    /// Off for its values, which threads take whole.
    may_share: bool,
}

impl<'s> Planner<'s> {
    /// Under a memory limit, a product whose short operand is longer than this is refused, not done by
    /// a classical method.
    const MOST_FALLBACK: usize = 1 << 10;

    #[inline]
    fn choice(self, Operands { long, short, square }: Operands) -> Choice {
        let reaches = |len: usize, cutoff| len >= self.settings.cutoff(cutoff).max(1);
        let vectors = self.settings.chosen_backend().has_vectors();
        // A lopsided product transforms its short operand once, so it pays sooner.
        let effective = short + short.min(long - short) / 4;
        match self.forced {
            _ if short == 0 => Choice::Classical(Some(Algorithm::Schoolbook)),
            Some(Algorithm::Fft) => Choice::Transform(Some(Family::Fft)),
            Some(Algorithm::Ntt) => Choice::Transform(Some(Family::Primes)),
            Some(Algorithm::SchonhageStrassen) => Choice::SchonhageStrassen,
            Some(classical) => Choice::Classical(Some(classical)),
            None if self.may_nest && reaches(short, Cutoff::SchonhageStrassen) => {
                Choice::SchonhageStrassen
            }
            None if !vectors && reaches(short, Cutoff::ScalarNtt) => Choice::Transform(None),
            None if !vectors => Choice::Classical(None),
            None if !square && reaches(short, Cutoff::MulNtt) => {
                Choice::Transform(Some(Family::Primes))
            }
            None if reaches(effective, if square { Cutoff::SqrFft } else { Cutoff::MulFft }) => {
                Choice::Transform(None)
            }
            None => Choice::Classical(None),
        }
    }

    #[inline]
    pub(super) fn new(settings: &'s Settings, forced: Option<Algorithm>) -> Self {
        let bytes = settings.most_bytes();
        let most_words = if bytes == usize::MAX { bytes } else { bytes / 8 };
        Self { settings, forced, most_words, may_nest: true, may_share: true }
    }

    /// For a part of a product, whose memory the whole has counted.
    pub(crate) fn for_part(self) -> Self {
        Self { forced: None, most_words: usize::MAX, may_nest: false, ..self }
    }

    /// For the values of a transform over a Fermat ring.
    pub(crate) fn for_values(self) -> Self {
        Self { may_share: false, ..self.for_part() }
    }

    /// The threads for a result of this many limbs.
    #[inline]
    pub(crate) fn threads(self, limbs: usize) -> Threads {
        self.settings
            .threads_from(Cutoff::IntegerThreads, if self.may_share { limbs } else { 0 })
            .only_if(self.may_share)
    }

    pub(crate) fn plan(self, operands: Operands) -> Result<Plan, Error> {
        let method = self.method(operands)?;
        let shared = !matches!(method, Method::Direct(Direct::Classical(_)));
        let threads = self.threads(operands.total()).only_if(shared).expected_count();
        let nanoseconds = method.nanoseconds(operands, self.settings.costs());
        Ok(Plan { operands, backend: self.settings.chosen_backend(), threads, nanoseconds, method })
    }

    #[inline]
    pub(crate) fn method(self, operands: Operands) -> Result<Method, Error> {
        if operands.total() > MOST_LIMBS {
            return Err(Error::TooLarge);
        }
        match self.candidate(self.choice(operands), operands) {
            Some(method) if self.fits(|| self.words(&method, operands)) => Ok(method),
            first => self.second_choice(first, operands),
        }
    }

    #[inline]
    fn candidate(self, choice: Choice, operands: Operands) -> Option<Method> {
        match choice {
            Choice::Classical(_) => self.direct(choice, Goal::Whole, operands).map(Method::Direct),
            Choice::SchonhageStrassen => {
                self.by_schonhage_strassen(operands).map(Method::SchonhageStrassen)
            }
            Choice::Transform(_) => {
                let direct = self.direct(choice, Goal::NearlyWhole, operands)?;
                let Direct::Transform(residue) = direct else { return None };
                let Some(wrap) = residue.wrap() else { return Some(Method::Direct(direct)) };
                let excess = operands.total() - wrap.len();
                let (part, low_operands) = (
                    self.for_part(),
                    Operands { long: excess, short: excess.min(operands.short), ..operands },
                );
                let low = part.direct(part.choice(low_operands), Goal::Whole, low_operands)?;
                Some(Method::WrapAround { residue, low, low_operands })
            }
        }
    }

    #[inline]
    fn direct(self, choice: Choice, goal: Goal, operands: Operands) -> Option<Direct> {
        match choice {
            Choice::Classical(algorithm) => {
                Some(Direct::Classical(Classical::new(self.settings, algorithm, operands)))
            }
            Choice::Transform(family) => self
                .transform(family, goal, operands.long, operands.factor())
                .map(Direct::Transform),
            Choice::SchonhageStrassen => None,
        }
    }

    #[inline]
    fn transform(
        self,
        family: Option<Family>,
        goal: Goal,
        a: usize,
        b: Factor<usize, usize>,
    ) -> Option<convolution::Plan> {
        let mut context = self.settings.context(self.threads(if self.most_words < usize::MAX {
            a.saturating_mul(2)
        } else {
            0
        }));
        context.most_words = self.most_words;
        convolution::Plan::choose(
            &Request::new(Domain::Naturals, goal, a, b).preferring(family),
            &context,
        )
    }

    /// The transform with which to prepare an operand of `own` limbs for others of about `other`.
    pub(super) fn prepared(self, own: usize, other: usize) -> Option<convolution::Plan> {
        let Choice::Transform(family) = self.choice(Operands::product(own, other)) else {
            return None;
        };
        let plan = self.transform(family, Goal::Whole, other, Factor::Prepared(own));
        plan.filter(|plan| self.fits(|| plan.memory(self.threads(own + other).expected_count())))
    }

    /// The transform for sums of two products of operands of these lengths, with room for a sign.
    pub(super) fn sums(self, [a, b]: [usize; 2]) -> Option<convolution::Plan> {
        /// The spectra that a caller holds at once.
        const HELD: usize = 8;
        let long_enough = a.min(b) >= self.settings.cutoff(Cutoff::SumTransform).max(1);
        let goal = Goal::SumAtLeast { len: a + b + 1, products: 2 };
        let plan = (long_enough && self.forced.is_none() && a + b < MOST_LIMBS / 2)
            .then(|| self.transform(None, goal, a, Factor::Prepared(b)))??;
        let vectors = self.settings.chosen_backend().has_vectors();
        let pays = vectors || 2 * a.min(b) >= self.settings.cutoff(Cutoff::ScalarNtt);
        (pays && self.fits(|| HELD * plan.spectrum_words() + plan.memory(1))).then_some(plan)
    }

    /// The weighted transform for a product modulo 2^`bits` − 1, if it beats the whole product.
    pub(super) fn weighted(self, bits: u64, operands: Operands) -> Option<mersenne::Plan> {
        let (square, costs) = (operands.square, self.settings.costs());
        let plan = mersenne::Plan::new(bits, self.settings.chosen_backend())?;
        let fold = costs[Cost::LimbSum] * operands.total() as f64;
        let loses = |whole: Method| {
            whole.nanoseconds(operands, costs) + fold < plan.nanoseconds(square, costs)
        };
        let wins = match self.forced {
            Some(algorithm) => algorithm == Algorithm::Fft,
            None => !self.method(operands).is_ok_and(loses),
        };
        (wins && self.fits(|| plan.memory(square))).then_some(plan)
    }

    fn words(self, method: &Method, operands: Operands) -> usize {
        method.words(operands, self.threads(operands.total()).expected_count())
    }

    #[inline]
    fn fits(self, words: impl FnOnce() -> usize) -> bool {
        self.most_words == usize::MAX || words() <= self.most_words
    }

    fn refusal(self, words: usize) -> Error {
        Error::MemoryLimit { needed: words.saturating_mul(8), limit: self.settings.most_bytes() }
    }

    /// The fastest method that fits, when the first choice does not exist or does not fit.
    #[cold]
    fn second_choice(self, first: Option<Method>, operands: Operands) -> Result<Method, Error> {
        let (free, short) = (self.forced.is_none(), operands.short <= Self::MOST_FALLBACK);
        let choices = [
            (free, Choice::Transform(None)),
            (free && self.may_nest, Choice::SchonhageStrassen),
            (free && short, Choice::Classical(None)),
            (free && short, Choice::Classical(Some(Algorithm::Schoolbook))),
        ];
        let others = choices.into_iter().filter(|(allowed, _)| *allowed);
        let mut methods = Vec::from_iter(
            others.filter_map(|(_, choice)| self.candidate(choice, operands)).chain(first),
        );
        let least = methods
            .iter()
            .map(|method| self.words(method, operands))
            .min()
            .ok_or(Error::TooLarge)?;
        methods.retain(|method| self.fits(|| self.words(method, operands)));
        cheapest(methods, |method| method.nanoseconds(operands, self.settings.costs()))
            .ok_or(self.refusal(least))
    }
}

fn cheapest<T>(candidates: impl IntoIterator<Item = T>, cost: impl Fn(&T) -> f64) -> Option<T> {
    let costed = candidates.into_iter().map(|candidate| (cost(&candidate), candidate));
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}
