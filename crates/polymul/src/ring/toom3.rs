//! Toom's three-way product, for rings in which 2 and 3 are invertible.
//!
//! Both operands are quadratics in Y = Xᵏ. Their product is found from its values at 0, 1, −1, −2
//! and ∞: five products of a third of the length, and so n^1.465 operations.

use modring::Ring;

use super::blocks::{self, lengths};
use super::karatsuba::Karatsuba;
use super::sums::{add_to, pad, sub_from};

/// From this length on, two thirds rounded up leave something over for the last third.
const LEAST_LEN: usize = 5;

/// Toom's product above Karatsuba's.
pub(super) struct Toom3<'r, R: Ring> {
    pub ring: &'r R,
    pub half: R::Element,
    pub third: R::Element,
    /// The length from which operands are split in three.
    pub from: usize,
    pub below: Karatsuba,
}

/// The scratch that is enough for these lengths and all lesser ones.
pub(super) fn scratch_len(short: usize, long: usize) -> usize {
    let len = long.min(2 * short);
    let k = len.div_ceil(3);
    if len < LEAST_LEN { Karatsuba::scratch_len(len, len) } else { 6 * k + scratch_len(k, 2 * k) }
}

impl<R: Ring> Toom3<'_, R> {
    /// Writes `a · b`. Neither operand is empty.
    pub fn mul(
        &self,
        out: &mut [R::Element],
        [a, b]: [&[R::Element]; 2],
        scratch: &mut [R::Element],
    ) {
        let ring = self.ring;
        let (short, long) = lengths(a, b);
        let k = long.div_ceil(3);
        if short < self.from.max(LEAST_LEN) {
            return self.below.mul(ring, out, [a, b], scratch);
        }
        if short <= 2 * k {
            return blocks::mul(ring, out, [a, b], short, scratch, |out, a, b, scratch| {
                self.mul(out, [a, b], scratch)
            });
        }
        let value_len = 2 * k - 1;
        let (values, scratch) = scratch.split_at_mut(3 * value_len);
        let (at_one, values) = values.split_at_mut(value_len);
        let (at_minus_one, at_minus_two) = values.split_at_mut(value_len);

        // The operands' values borrow the output, which has more than 4k coefficients.
        for (points, operand) in out.chunks_exact_mut(2 * k).zip([a, b]) {
            self.evaluate_at_units(points, operand);
        }
        self.mul(at_one, [&out[..k], &out[2 * k..3 * k]], scratch);
        self.mul(at_minus_one, [&out[k..2 * k], &out[3 * k..4 * k]], scratch);
        for (points, operand) in out.chunks_exact_mut(2 * k).zip([a, b]) {
            self.step_to_minus_two(&mut points[k..], operand);
        }
        self.mul(at_minus_two, [&out[k..2 * k], &out[3 * k..4 * k]], scratch);

        let (low, at_infinity) = out.split_at_mut(4 * k);
        let (at_zero, gap) = low.split_at_mut(value_len);
        gap.fill(ring.zero());
        self.mul(at_zero, [&a[..k], &b[..k]], scratch);
        self.mul(at_infinity, [&a[2 * k..], &b[2 * k..]], scratch);
        self.interpolate(at_zero, [at_one, at_minus_one, at_minus_two], at_infinity);
        for (power, coefficient) in (1..).zip([at_one, at_minus_one, at_minus_two]) {
            add_to(ring, &mut out[power * k..], coefficient);
        }
    }

    /// Writes the operand's values at 1 and at −1, one after the other.
    fn evaluate_at_units(&self, points: &mut [R::Element], operand: &[R::Element]) {
        let (ring, k) = (self.ring, points.len() / 2);
        let (at_one, at_minus_one) = points.split_at_mut(k);
        pad(ring, at_one, &operand[2 * k..]);
        add_to(ring, at_one, &operand[..k]);
        for ((plus, minus), odd) in at_one.iter_mut().zip(at_minus_one).zip(&operand[k..]) {
            (*plus, *minus) = (ring.add(plus, odd), ring.sub(plus, odd));
        }
    }

    /// a(−2) = 2·(a(−1) + a₂) − a₀.
    fn step_to_minus_two(&self, value: &mut [R::Element], operand: &[R::Element]) {
        let ring = self.ring;
        add_to(ring, value, &operand[2 * value.len()..]);
        value.iter_mut().zip(operand).for_each(|(x, low)| *x = ring.sub(&ring.add(x, x), low));
    }

    /// Turns the values at 1, −1 and −2 into the coefficients c₁, c₂ and c₃ of the quartic.
    fn interpolate(&self, c0: &[R::Element], values: [&mut [R::Element]; 3], c4: &[R::Element]) {
        let ring = self.ring;
        let [c1, c2, c3] = values;
        for (((c0, c1), c2), c3) in c0.iter().zip(&mut *c1).zip(&mut *c2).zip(&mut *c3) {
            let slope = ring.mul(&ring.sub(c3, c1), &self.third); // −c₁ + c₂ − 3c₃ + 5c₄
            *c1 = ring.mul(&ring.sub(c1, c2), &self.half); // c₁ + c₃
            let alternating = ring.sub(c2, c0); // −c₁ + c₂ − c₃ + c₄
            *c3 = ring.mul(&ring.sub(&alternating, &slope), &self.half); // c₃ − 2c₄
            *c2 = ring.add(&alternating, c1); // c₂ + c₄
        }
        c3.iter_mut().zip(c4).for_each(|(c3, c4)| *c3 = ring.add(c3, &ring.add(c4, c4)));
        sub_from(ring, c2, c4);
        sub_from(ring, c1, c3);
    }
}

/// The counted operations for `len` coefficients by as many, weighted to match measured times.
pub(super) fn cost(len: usize, from: usize, below: Karatsuba) -> f64 {
    if len < from.max(5) {
        1.27 * below.cost(len)
    } else {
        5.0 * cost(len.div_ceil(3), from, below) + 18.0 * len as f64
    }
}
