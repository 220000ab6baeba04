//! Schönhage and Strassen's product (1971), n·log n·log log n.
//!
//! The operands are cut into pieces of p limbs, which are convolved over Z/(2ᴺ+1), N ≥ 64·(2p + 1):
//! room for a signed sum of products of two pieces. Twiddles there are shifts. A whole product is a
//! truncated cyclic convolution. A product in a Fermat ring is a negacyclic one, so the pointwise
//! products are the same problem again, and recurse or drop to a lower rung.
//!
//! The transformed first operand is twice the size of the product. The second is transformed one part
//! at a time, in the output if that has room, and nothing else is large.

use std::sync::OnceLock;

use modring::{Fermat, Scratch, Threads, limbs};
use ntt::FermatPlan;

use crate::Error;
use crate::planner::{Operands, Planner, RingMethod, RingPlan};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SchonhageStrassen {
    len: usize,
    /// The coefficients of the product, more than half the length.
    count: usize,
    piece: usize,
    negacyclic: bool,
    pointwise: RingPlan,
}

impl SchonhageStrassen {
    const PARTS: usize = 4;

    pub(crate) fn negacyclic(len: usize, piece: usize, pointwise: RingPlan) -> Self {
        Self { len, count: len, piece, negacyclic: true, pointwise }
    }

    /// The whole product, with the largest pieces that the ring holds.
    pub(crate) fn truncated(operands: Operands, pointwise: RingPlan) -> Self {
        let piece = (pointwise.limbs - 1) / 2;
        let count = operands.long.div_ceil(piece) + operands.short.div_ceil(piece) - 1;
        Self { len: count.next_power_of_two(), count, piece, negacyclic: false, pointwise }
    }

    pub(crate) fn depth(&self) -> u32 {
        1 + if let RingMethod::SchonhageStrassen(inner) = &self.pointwise.method {
            inner.depth()
        } else {
            0
        }
    }

    fn width(&self) -> usize {
        self.pointwise.limbs + 1
    }

    fn parts(&self) -> usize {
        Self::PARTS.min(self.len)
    }

    fn part_words(&self) -> usize {
        if self.pointwise.square { 0 } else { self.len / self.parts() * self.width() }
    }

    pub(crate) fn cost(&self, planner: Planner<'_>) -> f64 {
        let transforms = if self.pointwise.square { 2.0 } else { 3.0 };
        let layers = f64::from(self.len.ilog2() + if self.count < self.len { 3 } else { 2 });
        let butterflies = transforms * layers * (1.4 * self.width() as f64 + 50.0);
        self.count as f64 * (butterflies + self.pointwise.cost(planner.for_part().on(Threads::One)))
    }

    pub(crate) fn scratch_words(
        &self,
        planner: Planner<'_>,
        threads: Threads,
        out_limbs: usize,
    ) -> usize {
        let each_thread =
            2 * self.width() + self.pointwise.scratch_words(planner.for_part().on(Threads::One));
        let part = if self.part_words() > out_limbs { self.part_words() } else { 0 };
        self.len * self.width() + part + threads.expected_count() * each_thread
    }

    /// `out` = `a`·`b`, or `a`² without `b`: whole, or as a normal element if negacyclic.
    pub(crate) fn product(
        &self,
        planner: Planner<'_>,
        threads: Threads,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
    ) -> Result<(), Error> {
        let (ring, planner) = (Fermat::new(self.pointwise.limbs), planner.on(Threads::One));
        let plan = if self.negacyclic { FermatPlan::negacyclic } else { FermatPlan::cyclic }(
            ring, self.len,
        );
        let plan = plan.expect("the planner chose a ring with the root");
        let mut elements = Scratch::new(plan.words())?;
        let mut own =
            Scratch::new(if self.part_words() > out.len() { self.part_words() } else { 0 })?;
        let other = if own.is_empty() { &mut out[..self.part_words()] } else { &mut own[..] };

        let part_len = self.len / self.parts();
        let parts =
            elements.chunks_mut(part_len * self.width()).take(self.count.div_ceil(part_len));
        for (index, values) in parts.enumerate() {
            let (part, count) =
                (plan.part(index, self.parts()), part_len.min(self.count - index * part_len));
            for (elements, operand) in [(&mut *values, Some(a)), (&mut *other, b)] {
                if let Some(operand) = operand {
                    part.load(elements, operand, self.piece, threads);
                    part.forward(elements, count, threads);
                }
            }
            self.multiply(planner, threads, &mut values[..count * self.width()], other)?;
        }
        plan.inverse(&mut elements, self.count, threads);
        self.join(ring, out, &elements)
    }

    /// The pointwise products; `other` is empty for a square.
    fn multiply(
        &self,
        planner: Planner<'_>,
        threads: Threads,
        values: &mut [u64],
        other: &[u64],
    ) -> Result<(), Error> {
        let (width, failure) = (self.width(), OnceLock::new());
        threads.for_each(values.chunks_mut(width).enumerate(), |(i, value)| {
            let mut attempt = || {
                let mut copy = Scratch::new(width)?;
                copy.copy_from_slice(value);
                self.pointwise.product(planner, value, &copy, other.get(i * width..(i + 1) * width))
            };
            if let Err(error) = attempt() {
                let _ = failure.set(error);
            }
        });
        failure.into_inner().map_or(Ok(()), Err)
    }

    /// Divides each coefficient by the length and adds it in at its place. What is left over after
    /// a piece is carried to the next, in two's complement.
    fn join(&self, ring: Fermat, out: &mut [u64], elements: &[u64]) -> Result<(), Error> {
        let (width, piece) = (self.width(), self.piece);
        let mut scratch = Scratch::new(2 * width)?;
        let (sum, carry) = scratch.split_at_mut(width);
        carry.fill(0);
        let (body, rest) = out.split_at_mut(out.len().min(self.count * piece));
        for (out, element) in body.chunks_mut(piece).zip(elements.chunks(width)) {
            ring.div_pow2(sum, element, self.len.ilog2().into());
            if sum[width - 1] == 1 || sum[width - 2] >> 63 == 1 {
                // The upper half of the ring stands for negative numbers: take off 2ᴺ + 1.
                let _ = limbs::sub_limb(sum, 1) | limbs::sub_limb(&mut sum[width - 1..], 1);
            }
            let _ = limbs::add_assign(sum, carry);
            out.copy_from_slice(&sum[..out.len()]);
            carry[..width - piece].copy_from_slice(&sum[piece..]);
            carry[width - piece..].fill((sum[width - 1] as i64 >> 63) as u64);
        }
        if self.negacyclic {
            rest[0] = 0;
            let _ = limbs::sub_assign(out, carry)
                | limbs::add_limb(&mut out[width..], carry[width - 1] & 1);
            Fermat::new(self.len * piece).normalise(out);
        } else {
            rest.copy_from_slice(&carry[..rest.len()]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::planner::Method;
    use crate::{Algorithm, Backend, Cutoff, Multiplier, Thresholds};

    fn check_preconditions(plan: &SchonhageStrassen) {
        let (ring, order) = (plan.pointwise.limbs, plan.len << usize::from(plan.negacyclic));
        assert!(ring > 2 * plan.piece && plan.piece > 0, "a coefficient must fit: {plan:?}");
        assert!((256 * ring as u64).is_multiple_of(order as u64), "there must be a root: {plan:?}");
        assert!(plan.len.is_power_of_two() && plan.count <= plan.len);
        if let RingMethod::SchonhageStrassen(inner) = &plan.pointwise.method {
            assert!(
                inner.negacyclic && inner.len * inner.piece == ring && inner.pointwise.limbs < ring
            );
            check_preconditions(inner);
        }
    }

    #[test]
    fn the_chosen_parameters_meet_their_preconditions_at_all_sizes() {
        let growing = std::iter::successors(Some(300), |limbs| Some(limbs + limbs / 9));
        for long in (1..300).chain(growing.take_while(|&limbs| limbs <= Multiplier::MOST_LIMBS / 2))
        {
            for (backend, cutoff) in
                Backend::available().into_iter().flat_map(|b| [0, 1000, usize::MAX].map(|c| (b, c)))
            {
                let mut thresholds = Thresholds::default();
                thresholds[Cutoff::SchonhageStrassen] = cutoff;
                let settings = Multiplier::new()
                    .algorithm(Algorithm::SchonhageStrassen)
                    .backend(backend)
                    .thresholds(thresholds);
                for short in [long, long.div_ceil(3), 1] {
                    let Ok(Method::SchonhageStrassen(plan)) =
                        Planner::new(&settings).method(Operands::product(long, short))
                    else {
                        panic!("no plan for {long} × {short}");
                    };
                    assert!(
                        plan.count + 1 >= long.div_ceil(plan.piece) + short.div_ceil(plan.piece)
                    );
                    check_preconditions(&plan);
                }
            }
        }
    }
}
