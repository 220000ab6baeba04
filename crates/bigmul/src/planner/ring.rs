//! Plans for products modulo 2^(64K) + 1, and for Schönhage–Strassen's transform, which is made of them.

use modring::{Fermat, Scratch, Threads};
use polymul::Cutoff;

use super::{Method, Operands, Planner, cheapest};
use crate::schonhage_strassen::SchonhageStrassen;
use crate::transform::{Energy, FftShape, Machine, NttShape, Outcome, Transform};
use crate::{Algorithm, Error, Multiplier};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum RingMethod {
    /// The whole product, reduced.
    Reduce,
    Transform(Transform),
    SchonhageStrassen(Box<SchonhageStrassen>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RingPlan {
    /// K.
    pub(crate) limbs: usize,
    pub(crate) square: bool,
    pub(crate) method: RingMethod,
}

impl RingPlan {
    fn operands(&self) -> Operands {
        Operands { long: self.limbs, short: self.limbs, square: self.square }
    }

    pub(crate) fn cost(&self, planner: Planner<'_>) -> f64 {
        let operands = self.operands();
        match &self.method {
            RingMethod::Reduce => {
                let whole = planner
                    .method(operands)
                    .map_or(f64::INFINITY, |method| planner.cost(&method, operands));
                whole + 2.0 * self.limbs as f64 + 100.0
            }
            RingMethod::Transform(transform) => {
                operands.transforms() * transform.cost(planner.backend)
            }
            RingMethod::SchonhageStrassen(plan) => plan.cost(planner),
        }
    }

    pub(crate) fn scratch_words(&self, planner: Planner<'_>) -> usize {
        let reduce = |planner: Planner<'_>| 2 * self.limbs + planner.words_for(self.operands());
        match &self.method {
            RingMethod::Reduce => reduce(planner),
            RingMethod::Transform(transform) => {
                let may_decline =
                    planner.energy == Energy::Typical && transform.algorithm() == Algorithm::Fft;
                let retry = if may_decline { reduce(planner.for_part().cautious()) } else { 0 };
                transform.scratch_words(!self.square, self.limbs + 1).max(retry)
            }
            RingMethod::SchonhageStrassen(plan) => {
                plan.scratch_words(planner, planner.machine(self.limbs).threads, self.limbs + 1)
            }
        }
    }

    /// `out` = `a`·`b`, or `a`² without `b`, for normal elements of the ring.
    pub(crate) fn product(
        &self,
        planner: Planner<'_>,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
    ) -> Result<(), Error> {
        let (ring, other) = (Fermat::new(self.limbs), b.unwrap_or(a));
        for (minus_one, rest) in [(a, other), (other, a)] {
            if minus_one[self.limbs] == 1 {
                out.copy_from_slice(rest);
                ring.negate(out);
                return Ok(());
            }
        }
        let (a, b) = (&a[..self.limbs], b.map(|b| &b[..self.limbs]));
        let machine: Machine = planner.machine(self.limbs);
        let planner = match &self.method {
            RingMethod::Reduce => planner,
            RingMethod::SchonhageStrassen(plan) => {
                return plan.product(planner.for_part(), machine.threads, out, a, b);
            }
            RingMethod::Transform(transform) => {
                match transform.product(machine, out, a, b.into())? {
                    Outcome::Done => return Ok(()),
                    Outcome::Declined => planner.for_part().cautious(),
                }
            }
        };
        let mut whole = Scratch::new(2 * self.limbs)?;
        planner.run(&mut whole, a, b)?;
        ring.reduce(out, &whole);
        Ok(())
    }
}

impl Planner<'_> {
    /// The plan for exactly this ring.
    pub(crate) fn ring(self, limbs: usize, square: bool) -> Result<RingPlan, Error> {
        if limbs > Multiplier::MOST_LIMBS / 2 {
            return Err(Error::TooLarge);
        }
        let plan = |method| RingPlan { limbs, square, method };
        let (reduce, operands) = (plan(RingMethod::Reduce), plan(RingMethod::Reduce).operands());
        let wish = self.forced.or_else(|| self.rung(operands));
        let wrapped = |algorithm| match algorithm {
            Algorithm::Fft if self.backend.has_vectors() => FftShape::for_ring(limbs, self.energy)
                .map(|shape| RingMethod::Transform(Transform::Fft(shape))),
            Algorithm::Ntt => NttShape::for_ring(limbs, false, self.backend)
                .map(|shape| RingMethod::Transform(Transform::Ntt(shape))),
            Algorithm::SchonhageStrassen => {
                self.negacyclic(limbs, square).map(RingMethod::SchonhageStrassen)
            }
            _ => None,
        };
        let fits = |plan: &RingPlan| {
            self.limit >= usize::MAX / 8 || plan.scratch_words(self) <= self.limit
        };
        let mut plans = Vec::new();
        match wish {
            Some(Algorithm::Fft | Algorithm::Ntt) if self.forced.is_none() => {
                plans.extend(
                    [Algorithm::Fft, Algorithm::Ntt]
                        .into_iter()
                        .filter_map(wrapped)
                        .map(plan)
                        .filter(fits),
                );
                plans.extend(
                    Some(reduce.clone()).filter(fits).filter(|_| self.method(operands).is_ok()),
                );
                if plans.is_empty() {
                    plans.extend(wrapped(Algorithm::SchonhageStrassen).map(plan).filter(fits));
                }
            }
            _ => plans.extend(wish.and_then(wrapped).map(plan).filter(fits)),
        }
        if let Some(best) = cheapest(plans, |plan| plan.cost(self)) {
            return Ok(best);
        }
        let needed = 8 * (2 * limbs + self.scratch_words(&self.method(operands)?, operands));
        fits(&reduce)
            .then_some(reduce)
            .ok_or(Error::MemoryLimit { needed, limit: self.settings.memory_limit })
    }

    /// A ring of `least` limbs or a few more, for which a product is cheap. It has a root of unity of
    /// order `order`, a power of two.
    pub(crate) fn ring_at_least(self, least: usize, order: usize, square: bool) -> RingPlan {
        let multiple = order.div_ceil(256);
        let plan = |limbs, method| RingPlan { limbs, square, method };
        let reduce = plan(least.next_multiple_of(multiple), RingMethod::Reduce);
        let wish = self.rung(reduce.operands());
        if wish == Some(Algorithm::SchonhageStrassen) {
            let limbs = least.next_multiple_of(multiple.max(4).max(1 << (least.ilog2() / 2)));
            if let Some(inner) = self.negacyclic(limbs, square) {
                return plan(limbs, RingMethod::SchonhageStrassen(inner));
            }
        }
        // A ring is worth a transform at half the size at which a whole product is.
        let transformed =
            self.for_part().rung(Operands { long: 2 * least, short: 2 * least, square }).is_some();
        let fft = self
            .fft(least, (least + least / 8, least + least / 8))
            .map(|shape| Transform::Fft(shape.narrowed(least)));
        let ntt = NttShape::for_ring(least, true, self.backend).map(Transform::Ntt);
        let transforms =
            [fft, ntt].into_iter().flatten().filter(|_| transformed).filter_map(|transform| {
                let limbs =
                    transform.ring_limbs().filter(|limbs| limbs.is_multiple_of(multiple))?;
                Some(plan(limbs, RingMethod::Transform(transform)))
            });
        cheapest(transforms.chain([reduce.clone()]), |plan| plan.cost(self.for_part()))
            .unwrap_or(reduce)
    }

    /// The planner of a Schönhage–Strassen transform's rings, which recurse from their own cut-off.
    fn for_pointwise(self) -> Self {
        Self { may_recurse: true, ..self.for_part().on(Threads::One) }
    }

    /// The base-2 logarithms of the lengths worth trying for a result of this many limbs.
    fn log_lengths(self, limbs: usize) -> std::ops::RangeInclusive<u32> {
        let balanced = limbs.ilog2() / 2 + 2;
        // Where the rings recurse, a search at every level would multiply out.
        if self.cutoff(Cutoff::SchonhageStrassen) <= limbs / 4 {
            balanced..=balanced
        } else {
            (balanced / 2).max(2)..=balanced + 1
        }
    }

    /// The cheapest plan that fits, or else the smallest.
    fn best(
        self,
        plans: impl Iterator<Item = SchonhageStrassen>,
        out_limbs: usize,
    ) -> Option<Box<SchonhageStrassen>> {
        let threads = self.machine(out_limbs).threads;
        let score = |plan: &SchonhageStrassen| match plan.scratch_words(self, threads, out_limbs) {
            words if words > self.limit => 1e20 * words as f64,
            _ => plan.cost(self),
        };
        cheapest(plans, score).map(Box::new)
    }

    /// A negacyclic transform for the ring, over a strictly smaller one.
    fn negacyclic(self, limbs: usize, square: bool) -> Option<Box<SchonhageStrassen>> {
        // Four pieces of a smaller ring, doubled and rounded up, would be no smaller.
        if limbs < 12 {
            return None;
        }
        let logs = self.log_lengths(limbs).map(|log| log.min(limbs.trailing_zeros()));
        let plans = logs.filter(|&log| log >= 2).filter_map(|log| {
            let piece = limbs >> log;
            let inner = self.for_pointwise().ring_at_least(2 * piece + 1, 2 << log, square);
            (inner.limbs < limbs).then(|| SchonhageStrassen::negacyclic(1 << log, piece, inner))
        });
        self.best(plans, limbs + 1)
    }

    /// Each length is tried full, and truncated by rings that are up to 3/4 wider.
    pub(super) fn by_schonhage_strassen(self, operands: Operands) -> Option<Method> {
        let choices = self
            .log_lengths(operands.total())
            .flat_map(|log| [8, 9, 10, 12, 14].map(|eighths| (1usize << log, eighths)));
        let plans = choices.map(|(len, eighths)| {
            let piece = operands.total().div_ceil(len);
            let inner = self.for_pointwise().ring_at_least(
                2 * piece * eighths / 8 + 1,
                len,
                operands.square,
            );
            SchonhageStrassen::truncated(operands, inner)
        });
        self.best(plans, operands.total()).map(Method::SchonhageStrassen)
    }
}
