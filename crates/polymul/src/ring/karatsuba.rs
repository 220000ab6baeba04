//! Karatsuba's product, for any ring and any lengths.
//!
//! With a = a₀ + a₁Y and b = b₀ + b₁Y, the middle term of a·b is (a₀ + a₁)(b₀ + b₁) − a₀b₀ − a₁b₁:
//! three products of half the length, and so n^1.585 operations.

use modring::Ring;

use super::blocks::{self, lengths};
use super::schoolbook;
use super::sums::{add_to, sub_from};

/// Karatsuba's product above the schoolbook one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Karatsuba {
    /// The length from which operands are split; at least 2.
    from: usize,
}

impl Karatsuba {
    pub fn new(from: usize) -> Self {
        Self { from: from.max(2) }
    }

    /// The scratch that is enough for these lengths and all lesser ones.
    pub fn scratch_len(short: usize, long: usize) -> usize {
        let half = long.div_ceil(2).min(short);
        if long < 2 { 0 } else { 2 * half + Self::scratch_len(half, half) }
    }

    /// The additions in a product of two operands of this length; a multiplication counts as two.
    pub fn cost(self, len: usize) -> f64 {
        let n = len as f64;
        if len < self.from { 3.0 * n * n } else { 3.0 * self.cost(len.div_ceil(2)) + 4.0 * n }
    }

    /// Writes `a · b`. Neither operand is empty.
    pub fn mul<R: Ring>(
        self,
        ring: &R,
        out: &mut [R::Element],
        [a, b]: [&[R::Element]; 2],
        scratch: &mut [R::Element],
    ) {
        let (short, long) = lengths(a, b);
        let half = long.div_ceil(2);
        if short < self.from {
            return schoolbook::mul(ring, out, a, b);
        }
        if short <= half {
            return blocks::mul(ring, out, [a, b], short, scratch, |out, a, b, scratch| {
                self.mul(ring, out, [a, b], scratch)
            });
        }
        let (middle, scratch) = scratch.split_at_mut(2 * half - 1);
        // The two sums borrow the output, which has at least 3·half − 1 coefficients.
        for (sum, operand) in out.chunks_exact_mut(half).zip([a, b]) {
            sum.clone_from_slice(&operand[..half]);
            add_to(ring, sum, &operand[half..]);
        }
        self.mul(ring, middle, [&out[..half], &out[half..2 * half]], scratch);

        let (low, high) = out.split_at_mut(2 * half);
        low[2 * half - 1] = ring.zero();
        self.mul(ring, &mut low[..2 * half - 1], [&a[..half], &b[..half]], scratch);
        self.mul(ring, high, [&a[half..], &b[half..]], scratch);
        sub_from(ring, middle, low);
        sub_from(ring, middle, high);
        add_to(ring, &mut out[half..], middle);
    }
}
