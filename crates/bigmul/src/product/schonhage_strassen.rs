//! Schönhage and Strassen's product (1971), n·log n·log log n.
//!
//! The operands are cut into pieces of p limbs, which are convolved over Z/(2ᴺ+1), N ≥ 64·(2p + 1):
//! room for a signed sum of products of two pieces. Twiddles there are shifts. A whole product is a
//! truncated cyclic convolution. A product in a Fermat ring is a negacyclic one, so the pointwise
//! products are the same problem again, and recurse or take another algorithm.
//!
//! The transformed first operand is twice the size of the product. The second is transformed one part
//! at a time, in the output if that has room, and nothing else is large.

use std::sync::OnceLock;

use modring::{Fermat, Scratch, Threads, limbs};
use ntt::{Cost, Costs, FermatPlan};

use super::operands::Operands;
use crate::Error;

/// Writes the product of two normal elements, or the square of one.
type Pointwise<'a> = &'a (dyn Fn(&mut [u64], &[u64], Option<&[u64]>) -> Result<(), Error> + Sync);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SchonhageStrassen {
    pub(super) len: usize,
    /// The coefficients of the product, more than half the length.
    pub(super) count: usize,
    /// p.
    pub(super) piece: usize,
    /// N/64.
    pub(super) limbs: usize,
    pub(super) negacyclic: bool,
    pub(super) square: bool,
}

impl SchonhageStrassen {
    const PARTS: usize = 4;

    pub(super) fn negacyclic(len: usize, piece: usize, limbs: usize, square: bool) -> Self {
        Self { len, count: len, piece, limbs, negacyclic: true, square }
    }

    /// The whole product, with the largest pieces that the ring holds.
    pub(super) fn truncated(Operands { long, short, square }: Operands, limbs: usize) -> Self {
        let piece = (limbs - 1) / 2;
        let count = long.div_ceil(piece) + short.div_ceil(piece) - 1;
        Self { len: count.next_power_of_two(), count, piece, limbs, negacyclic: false, square }
    }

    fn width(&self) -> usize {
        self.limbs + 1
    }

    fn parts(&self) -> usize {
        Self::PARTS.min(self.len)
    }

    fn part_words(&self) -> usize {
        if self.square { 0 } else { self.len / self.parts() * self.width() }
    }

    /// Given those of one pointwise product.
    pub(super) fn nanoseconds(&self, costs: &Costs, pointwise: f64) -> f64 {
        let transforms = if self.square { 2.0 } else { 3.0 };
        let layers = f64::from(self.len.ilog2() + if self.count < self.len { 3 } else { 2 });
        let element = costs[Cost::FermatElement] + costs[Cost::FermatLimb] * self.width() as f64;
        self.count as f64 * (transforms * layers * element + pointwise)
    }

    /// The working memory, given that of one pointwise product.
    pub(super) fn words(&self, threads: usize, out_limbs: usize, pointwise: usize) -> usize {
        let part = if self.part_words() > out_limbs { self.part_words() } else { 0 };
        self.len * self.width() + part + threads * (2 * self.width() + pointwise)
    }

    /// `out` = `a`·`b`: whole, or as a normal element if negacyclic.
    pub(super) fn product(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        threads: Threads,
        pointwise: Pointwise<'_>,
    ) -> Result<(), Error> {
        let ring = Fermat::new(self.limbs);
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
            self.multiply(pointwise, threads, &mut values[..count * self.width()], other)?;
        }
        plan.inverse(&mut elements, self.count, threads);
        self.join(ring, out, &elements)
    }

    /// The pointwise products; `other` is empty for a square.
    fn multiply(
        &self,
        pointwise: Pointwise<'_>,
        threads: Threads,
        values: &mut [u64],
        other: &[u64],
    ) -> Result<(), Error> {
        let (width, failure) = (self.width(), OnceLock::new());
        threads.for_each(values.chunks_mut(width).enumerate(), |(i, value)| {
            let mut attempt = || {
                let mut copy = Scratch::new(width)?;
                copy.copy_from_slice(value);
                pointwise(value, &copy, other.get(i * width..(i + 1) * width))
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
