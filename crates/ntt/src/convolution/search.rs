//! The state of a search for the cheapest plan.

use modring::Scratch;

use super::plan::{Fit, Plan, Transform};
use super::request::{Context, Family, Goal, Request};
use crate::costs::Cost;
use crate::factor::Factor;
use crate::primes::Shape;
use crate::source::Encoding;

/// What a transform must hold, in limbs or coefficients.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Need {
    /// The whole product of `total`, unless it wraps round at `least_wrap` or later.
    Whole { total: usize, least_wrap: usize },
    /// This wrapped shape.
    Exactly(Shape),
    /// Any wrapped shape from this length on.
    AtLeast(usize),
}

pub(super) struct Search<'s> {
    pub(super) request: &'s Request,
    pub(super) context: &'s Context<'s>,
    /// The only family to try, if any.
    pub(super) only: Option<Family>,
    /// How the candidates that are being offered take the product.
    pub(super) fit: Fit,
    /// The limbs or coefficients that are wanted.
    pub(super) wanted: usize,
    /// With its score.
    pub(super) best: Option<(f64, Plan)>,
}

impl Search<'_> {
    pub(super) fn tries(&self, family: Family) -> bool {
        self.only.is_none_or(|only| only == family)
            && (family != Family::Fft || self.context.backend.has_vectors())
    }

    /// Whether an estimate could stand in for a prime.
    pub(super) fn may_estimate(&self) -> bool {
        let prepared = self.fit == Fit::Blocks || matches!(self.request.b, Factor::Prepared(_));
        !prepared && self.request.products() == 1 && self.context.backend.has_vectors()
    }

    /// The lengths of the operands, in a transform with room for this much. A plan in blocks serves
    /// a first operand of any length, whose stretches fill the transform.
    pub(super) fn lens_within(&self, capacity: usize) -> [usize; 2] {
        let [a, b] = self.request.lens().map(|len| len.min(capacity));
        [if self.fit == Fit::Blocks { capacity } else { a }, b]
    }

    /// [`Search::offer_as`] for the fit that is being tried.
    pub(super) fn offer(&mut self, transform: Transform, encoding: Encoding) -> Option<()> {
        self.offer_as(transform, encoding, self.fit)
    }

    /// Keeps a candidate if it is the cheapest so far that fits the memory, or else the smallest.
    /// `None` if it cannot do the product.
    pub(super) fn offer_as(
        &mut self,
        transform: Transform,
        encoding: Encoding,
        fit: Fit,
    ) -> Option<()> {
        let Context { backend, most_words, threads, .. } = *self.context;
        let (factor, lens) = (self.request.b.map(drop, drop), self.request.lens());
        let mut plan = Plan {
            transform,
            encoding,
            fit,
            lens,
            room: self.wanted,
            factor,
            summands: self.request.summands(),
            backend,
            nanoseconds: 0.0,
        };
        match (fit, transform, encoding) {
            (Fit::Wrapped, ..) => plan.lens = self.lens_within(plan.capacity()),
            // The FFT checks the norms of whatever fits.
            (Fit::Whole, Transform::Fft(_), Encoding::Digits(_))
                if factor == Factor::Prepared(()) =>
            {
                plan.lens[0] = plan.capacity() - lens[1];
            }
            _ => {}
        }
        if fit == Fit::Wrapped && self.request.goal != Goal::NearlyWhole {
            plan.room = plan.capacity();
        }
        plan.nanoseconds = self.nanoseconds(&plan)?;
        let words = if most_words == usize::MAX { 0 } else { plan.memory(threads) };
        let score = if words > most_words { 1e20 * words as f64 } else { plan.nanoseconds };
        if self.best.is_none_or(|(best, _)| score < best) {
            self.best = Some((score, plan));
        }
        Some(())
    }

    fn nanoseconds(&self, plan: &Plan) -> Option<f64> {
        let costs = self.context.costs;
        let (transform, primes, words) = match plan.transform {
            Transform::Fft(length) => (
                costs.fft(length),
                0,
                length.get() * (2 - usize::from(plan.factor == Factor::Same)),
            ),
            Transform::Ntt(ntt) => {
                let sizes = ntt.sizes(plan.backend)?;
                (sizes.cost(plan.backend, costs), ntt.primes.count(), sizes.words())
            }
        };
        let pages = costs[Cost::FreshWord] * words.saturating_sub(Scratch::KEPT_WORDS) as f64;
        let pairs = (primes * (primes + 1) / 2) as f64;
        let term = match plan.encoding {
            Encoding::Digits(_) if primes == 0 => costs[Cost::ShortDigit],
            Encoding::Digits(64) => costs[Cost::WholeLimb] + pairs * costs[Cost::Garner],
            Encoding::Digits(_) => costs[Cost::LongDigit] + pairs * costs[Cost::Garner],
            Encoding::Unsigned => costs[Cost::Residue],
            Encoding::Balanced(_) | Encoding::Pairs { .. } => {
                costs[Cost::Residue] + pairs * costs[Cost::Garner]
            }
            Encoding::Signed => pairs * (costs[Cost::Garner] + costs[Cost::Horner]),
        };
        let one = 2.0 * transform + term * plan.terms() as f64;
        let second = if plan.factor == Factor::Fresh(()) { transform } else { 0.0 };
        Some(
            pages
                + match (plan.fit, plan.overlap_and_step().1) {
                    (Fit::Blocks, 0) => return None,
                    (Fit::Blocks, step) => {
                        plan.encoding.terms(self.wanted).div_ceil(step) as f64 * one + second
                    }
                    // What wraps round takes the caller a product of twice its length.
                    (Fit::Wrapped, _) if self.request.goal == Goal::NearlyWhole => {
                        (one + second) * (2.0 * self.wanted as f64 / plan.capacity() as f64 - 1.0)
                    }
                    _ => one + second,
                },
        )
    }
}

/// What to expect of the squared norm of this many terms, in units of the largest square: random ones
/// have a third of that each, and three standard deviations are added.
#[inline]
pub(super) fn typical_squares(terms: f64) -> f64 {
    terms / 3.0 + terms.sqrt()
}
