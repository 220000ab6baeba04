//! Plans for products modulo 2^(64K) + 1, and for Schönhage–Strassen's transform, which is made of them.

use ntt::convolution::{self, Factor, Goal, Shape};
use polymul::Cutoff;

use super::{Choice, Planner, cheapest};
use crate::error::{Error, MOST_LIMBS};
use crate::product::method::{FermatMethod, FermatProduct, Nested};
use crate::product::operands::Operands;
use crate::product::schonhage_strassen::SchonhageStrassen;

impl Planner<'_> {
    /// The plan for exactly this K.
    pub(in crate::product) fn fermat(
        self,
        limbs: usize,
        square: bool,
    ) -> Result<FermatProduct, Error> {
        if limbs > MOST_LIMBS / 2 {
            return Err(Error::TooLarge);
        }
        let (operands, threads) = (Operands { long: limbs, short: limbs, square }, || {
            self.threads(limbs).expected_count()
        });
        let fitting = |method: Option<FermatMethod>| {
            method
                .map(|method| FermatProduct { limbs, square, method })
                .filter(|plan| self.fits(|| plan.words(threads())))
        };
        let nested =
            || fitting(self.negacyclic(limbs, square).map(FermatMethod::SchonhageStrassen));
        let reduce = || fitting(self.method(operands).ok().map(FermatMethod::Reduce));
        let best = match self.choice(operands) {
            Choice::Classical(_) => reduce(),
            Choice::SchonhageStrassen => nested().or_else(reduce),
            Choice::Transform(family) => {
                let (goal, forced) = (
                    Goal::Wrapped(Shape::Negacyclic(limbs)),
                    family.filter(|_| self.forced.is_some()),
                );
                let plan = self.transform(forced, goal, limbs, operands.factor());
                let wrapped = fitting(
                    plan.filter(|plan| forced.is_none_or(|family| family == plan.family()))
                        .map(FermatMethod::Transform),
                );
                // A whole product is twice as long, and never the cheaper.
                wrapped.or_else(reduce).or_else(|| self.forced.is_none().then(nested)?)
            }
        };
        best.map_or_else(
            || Err(self.refusal(2 * limbs + self.words(&self.method(operands)?, operands))),
            Ok,
        )
    }

    /// A plan for some K of `least` limbs or a few more, for which a product is cheap. Its ring has a
    /// root of unity of order `order`, a power of two.
    pub(crate) fn fermat_at_least(
        self,
        least: usize,
        order: usize,
        square: bool,
    ) -> Option<FermatProduct> {
        let (multiple, plan) =
            (order.div_ceil(256), |limbs, method| FermatProduct { limbs, square, method });
        let limbs = least.next_multiple_of(multiple);
        let operands = Operands { long: limbs, short: limbs, square };
        if self.choice(operands) == Choice::SchonhageStrassen {
            let limbs = least.next_multiple_of(multiple.max(4).max(1 << (least.ilog2() / 2)));
            if let Some(nested) = self.negacyclic(limbs, square) {
                return Some(plan(limbs, FermatMethod::SchonhageStrassen(nested)));
            }
        }
        let reduce = self
            .for_part()
            .method(operands)
            .ok()
            .map(|whole| plan(limbs, FermatMethod::Reduce(whole)));
        let wrapped =
            self.wrapped_at_least(least, usize::MAX, (!square).then_some(usize::MAX).into());
        let wrapped = wrapped.and_then(|wrapped| {
            let limbs =
                Some(wrapped.wrap()?.len()).filter(|limbs| limbs.is_multiple_of(multiple))?;
            Some(plan(limbs, FermatMethod::Transform(wrapped)))
        });
        cheapest(wrapped.into_iter().chain(reduce), |plan| plan.nanoseconds(self.settings.costs()))
    }

    /// The transform that prepares an operand of `own` limbs for products with others of at most `other`,
    /// modulo 2^(64K) + 1 for some K ≥ `least`; if that beats whole products.
    pub(in crate::product) fn prepared_wrapping(
        self,
        own: usize,
        other: usize,
        least: usize,
    ) -> Option<convolution::Plan> {
        let short = own.min(other) < self.settings.cutoff(Cutoff::WrapAround).max(1);
        if short || self.forced.is_some() || least > MOST_LIMBS / 2 {
            return None;
        }
        let plan = self.wrapped_at_least(least, other, Factor::Prepared(own))?;
        let whole = self.prepared(own, other).map(|whole| whole.nanoseconds());
        let whole =
            whole.or_else(|| Some(self.plan(Operands::product(own, other)).ok()?.nanoseconds()));
        let fits = self.fits(|| plan.memory(self.threads(least).expected_count()));
        (fits && whole.is_none_or(|whole| plan.nanoseconds() < whole)).then_some(plan)
    }

    /// A wrapped product is worth a transform at half the size at which a whole one is.
    fn wrapped_at_least(
        self,
        least: usize,
        a: usize,
        b: Factor<usize, usize>,
    ) -> Option<convolution::Plan> {
        let doubled = Operands { long: 2 * least, short: 2 * least, square: b == Factor::Same };
        let worthwhile = matches!(self.for_part().choice(doubled), Choice::Transform(_));
        worthwhile.then(|| self.transform(None, Goal::WrappedAtLeast(least), a, b))?
    }

    /// The products of a Schönhage–Strassen transform's values, which nest from their own cut-off.
    fn pointwise(self, least: usize, order: usize, square: bool) -> Option<FermatProduct> {
        Self { may_nest: true, ..self.for_values() }.fermat_at_least(least, order, square)
    }

    /// The base-2 logarithms of the lengths worth trying for a result of this many limbs.
    fn log_lengths(self, limbs: usize) -> std::ops::RangeInclusive<u32> {
        let balanced = limbs.ilog2() / 2 + 2;
        // Where the products nest, a search at every level would multiply out.
        if self.settings.cutoff(Cutoff::SchonhageStrassen) <= limbs / 4 {
            balanced..=balanced
        } else {
            (balanced / 2).max(2)..=balanced + 1
        }
    }

    /// The cheapest plan that fits, or else the smallest.
    fn best(self, plans: impl Iterator<Item = Nested>, out_limbs: usize) -> Option<Box<Nested>> {
        let threads = self.threads(out_limbs).expected_count();
        let score = |plan: &Nested| match plan.words(threads, out_limbs) {
            words if words > self.most_words => 1e20 * words as f64,
            _ => plan.nanoseconds(self.settings.costs()),
        };
        cheapest(plans, score).map(Box::new)
    }

    /// A negacyclic transform for this K, over a strictly smaller one.
    fn negacyclic(self, limbs: usize, square: bool) -> Option<Box<Nested>> {
        // Four pieces of a smaller ring, doubled and rounded up, would be no smaller.
        if limbs < 12 {
            return None;
        }
        let logs = self.log_lengths(limbs).map(|log| log.min(limbs.trailing_zeros()));
        let plans = logs.filter(|&log| log >= 2).filter_map(|log| {
            let piece = limbs >> log;
            let pointwise = self
                .pointwise(2 * piece + 1, 2 << log, square)
                .filter(|plan| plan.limbs < limbs)?;
            Some(Nested {
                transform: SchonhageStrassen::negacyclic(1 << log, piece, pointwise.limbs, square),
                pointwise,
            })
        });
        self.best(plans, limbs + 1)
    }

    /// Each length is tried full, and truncated by rings that are up to 3/4 wider.
    pub(super) fn by_schonhage_strassen(self, operands: Operands) -> Option<Box<Nested>> {
        let choices = self
            .log_lengths(operands.total())
            .flat_map(|log| [8, 9, 10, 12, 14].map(|eighths| (1usize << log, eighths)));
        let plans = choices.filter_map(|(len, eighths)| {
            let least = 2 * operands.total().div_ceil(len) * eighths / 8 + 1;
            let pointwise = self.pointwise(least, len, operands.square)?;
            Some(Nested {
                transform: SchonhageStrassen::truncated(operands, pointwise.limbs),
                pointwise,
            })
        });
        self.best(plans, operands.total())
    }
}
