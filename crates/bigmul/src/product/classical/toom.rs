//! Toom's products: 3 × 3 pieces (n^1.465), and 4 × 2 and 3 × 2 for lopsided operands.
//!
//! The operands are polynomials in B = 2^(64k). Their product is evaluated at 0, ∞, 1, −1 and, if it
//! has five coefficients, at 2. The interpolation is Bodrato's sequence (2007), in which every
//! intermediate value is non-negative.

use modring::limbs::{self, add_assign, sub_assign};

use super::pieces::Pieces;
use crate::product::carry::no_carry;

/// How the operands are cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Split {
    /// k, the limbs of a piece.
    piece: usize,
    /// The degree of the product, 3 or 4.
    degree: usize,
    pub(super) balanced: bool,
}

impl Split {
    /// The split into these numbers of pieces, if none is empty and the recursion halves the size.
    pub(super) fn new(
        long_pieces: usize,
        short_pieces: usize,
        long: usize,
        short: usize,
    ) -> Option<Self> {
        let piece = long.div_ceil(long_pieces).max(short.div_ceil(short_pieces));
        let filled = long > (long_pieces - 1) * piece && short > (short_pieces - 1) * piece;
        let split = Self {
            piece,
            degree: long_pieces + short_pieces - 2,
            balanced: long_pieces == short_pieces,
        };
        (filled && 2 * (piece + 1) <= long).then_some(split)
    }

    /// The values at 1 and −1, the second as its magnitude; returns whether it is negative.
    fn at_plus_and_minus_one(
        self,
        plus: &mut [u64],
        minus: &mut [u64],
        x: &[u64],
        odd: &mut [u64],
    ) -> bool {
        for (parity, sum) in [&mut *plus, &mut *odd].into_iter().enumerate() {
            sum.fill(0);
            x.chunks(self.piece)
                .skip(parity)
                .step_by(2)
                .for_each(|piece| no_carry(add_assign(sum, piece)));
        }
        let negative = limbs::abs_diff(minus, plus, odd);
        no_carry(add_assign(plus, odd));
        negative
    }

    fn at_two(self, value: &mut [u64], x: &[u64], doubled: &mut [u64]) {
        doubled.fill(0);
        for piece in x.chunks(self.piece).rev() {
            no_carry(limbs::add(value, doubled, piece));
            no_carry(limbs::add(doubled, value, value));
        }
    }
}

#[inline(never)]
pub(super) fn mul(
    pieces: impl Pieces,
    split: Split,
    out: &mut [u64],
    a: &[u64],
    b: Option<&[u64]>,
    mut scratch: &mut [u64],
) {
    let (k, five_points) = (split.piece, split.degree == 4);
    let mut take = |len: usize| scratch.split_off_mut(..len).expect("the scratch was declared");
    let [plus, minus, two] = [(); 3].map(|()| take(2 * k + 2));
    let [a_value, b_value, a_minus, b_minus] = [(); 4].map(|()| take(k + 1));
    let spare = &mut out[..k + 1];

    let a_negative = split.at_plus_and_minus_one(a_value, a_minus, a, spare);
    let b_negative =
        b.map_or(a_negative, |b| split.at_plus_and_minus_one(b_value, b_minus, b, spare));
    pieces.mul(plus, a_value, b.and(Some(b_value)), scratch);
    pieces.mul(minus, a_minus, b.and(Some(b_minus)), scratch);
    if five_points {
        split.at_two(a_value, a, spare);
        b.inspect(|b| split.at_two(b_value, b, spare));
        pieces.mul(two, a_value, b.and(Some(b_value)), scratch);
    }
    let top = |x: &[u64]| (x.len() - 1) / k * k;
    let (zero, rest) = out.split_at_mut(2 * k);
    let (gap, infinity) = rest.split_at_mut((split.degree - 2) * k);
    pieces.mul(zero, &a[..k], b.map(|b| &b[..k]), scratch);
    pieces.mul(infinity, &a[top(a)..], b.map(|b| &b[top(b)..]), scratch);
    gap.fill(0);

    // With coefficients c₀, c₁, …, `minus` becomes the sum of the odd ones, and `plus` c₁ + c₂ + ….
    let negative = a_negative != b_negative;
    if five_points {
        no_carry(if negative { add_assign(two, minus) } else { sub_assign(two, minus) });
        divide_by_three(two);
    }
    no_carry(if negative { add_assign(minus, plus) } else { limbs::sub_from(minus, plus) });
    limbs::shr(minus, 1);
    no_carry(sub_assign(plus, zero));
    if five_points {
        // `two` is c₁ + c₂ + 3c₃ + 5c₄, and becomes c₃.
        no_carry(sub_assign(two, plus));
        limbs::shr(two, 1);
        no_carry(sub_assign(two, infinity) | sub_assign(two, infinity));
        no_carry(sub_assign(plus, infinity));
    }
    no_carry(sub_assign(plus, minus));
    no_carry(sub_assign(minus, if five_points { two } else { infinity }));
    for (coefficient, power) in [minus, plus, two].into_iter().zip(1..split.degree) {
        no_carry(add_assign(&mut out[power * k..], limbs::trim(coefficient)));
    }
}

/// The exact quotient, from the low end: modulo 2⁶⁴, dividing by 3 is multiplying by its inverse.
fn divide_by_three(x: &mut [u64]) {
    const INVERSE: u64 = 0xaaaa_aaaa_aaaa_aaab;
    let mut borrow = 0;
    for limb in x {
        let (difference, under) = limb.overflowing_sub(borrow);
        *limb = difference.wrapping_mul(INVERSE);
        borrow = u64::from(under) + ((u128::from(*limb) * 3) >> 64) as u64;
    }
    no_carry(borrow != 0);
}
