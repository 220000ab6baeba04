//! The recursion that Schönhage and Strassen's product and its ternary variant share.
//!
//! Let r be 2 or 3, and Φ(Z) = 1 + Z + … + Z^(r−1). In the ring B(L) = `A[X]/Φ(Xᴸ)`, of degree
//! (r − 1)·L, X is a root of unity of order r·L, and multiplying by it only moves coefficients.
//!
//! An operand is cut into (r − 1)·t pieces of m coefficients, t a power of r. That makes it a
//! polynomial in Y = Xᵐ modulo Φ(Yᵗ), over a ring B(L) that holds the product of two pieces. If t
//! divides L, Φ(Yᵗ) is the product of the Yᵗ − X^(jL), 0 < j < r, and butterflies split each of
//! those into linear factors. What is left are (r − 1)·t products in B(L), done in the same way.
//! With t near √n, that is n·log n·log log n operations.
//!
//! Nothing is divided, so the result is a power of r times the product. X commutes with A.

use std::iter;

use modring::Ring;
use modring::allocation::filled;

use super::blocks::{self, lengths};
use super::nesting::{Nesting, Radix};
use super::sums::{add_to, pad, sub_from};
use crate::Error;

/// Writes r^`nesting.exponent()` times `a · b`. Neither operand is empty.
pub(super) fn scaled_mul<X: Radix, R: Ring>(
    ring: &R,
    nesting: &Nesting<X>,
    out: &mut [R::Element],
    [a, b]: [&[R::Element]; 2],
) -> Result<(), Error> {
    let nested = Nested { ring, nesting };
    let mut scratch = filled(ring.zero(), lengths(a, b).0 + nesting.scratch_len())?;
    blocks::mul(ring, out, [a, b], nesting.block_len, &mut scratch, |out, a, b, scratch| {
        nested.mul(0, out, [a, b], scratch)
    });
    Ok(())
}

/// Writes `a · b`, given the inverse of r. Neither operand is empty.
pub(super) fn mul<X: Radix, R: Ring>(
    ring: &R,
    nesting: &Nesting<X>,
    radix_inverse: &R::Element,
    out: &mut [R::Element],
    operands: [&[R::Element]; 2],
) -> Result<(), Error> {
    scaled_mul(ring, nesting, out, operands)?;
    let scale = ring.pow(radix_inverse, nesting.exponent());
    out.iter_mut().for_each(|x| *x = ring.mul(x, &scale));
    Ok(())
}

struct Nested<'a, X, R> {
    ring: &'a R,
    nesting: &'a Nesting<X>,
}

impl<X: Radix, R: Ring> Nested<'_, X, R> {
    /// Writes a scaled polynomial that is congruent to `a · b` modulo Φ(X^(mt)).
    fn mul(
        &self,
        depth: usize,
        out: &mut [R::Element],
        [a, b]: [&[R::Element]; 2],
        scratch: &mut [R::Element],
    ) {
        let ring = self.ring;
        let Some(level) = self.nesting.levels.get(depth) else {
            return self.nesting.base.mul(ring, out, [a, b], scratch);
        };
        let width = level.width::<X>();
        let (x, scratch) = scratch.split_at_mut(level.spread_len::<X>());
        let (y, scratch) = scratch.split_at_mut(x.len());
        for (pieces, operand) in [(&mut *x, a), (&mut *y, b)] {
            let sources = operand.chunks(level.piece_len).chain(iter::repeat(&[][..]));
            for (piece, source) in pieces.chunks_exact_mut(width).zip(sources) {
                pad(ring, piece, source);
            }
            X::open(ring, pieces, level);
        }
        let len = level.points * width;
        for (j, (x, y)) in (1..).zip(x.chunks_exact_mut(len).zip(y.chunks_exact_mut(len))) {
            self.convolve(depth, [x, y], j * level.inner, scratch);
        }
        X::close(ring, x, level);
        out.fill(ring.zero());
        for (start, piece) in (0..out.len()).step_by(level.piece_len).zip(x.chunks_exact(width)) {
            add_to(ring, &mut out[start..], &piece[..2 * level.piece_len - 1]);
        }
    }

    /// Replaces `x` by a scaled `x · y` modulo Yᵏ − X^`exponent`, where each has k pieces and k
    /// divides the exponent. Spoils `y`.
    fn convolve(
        &self,
        depth: usize,
        [x, y]: [&mut [R::Element]; 2],
        exponent: usize,
        scratch: &mut [R::Element],
    ) {
        let level = &self.nesting.levels[depth];
        if x.len() == level.width::<X>() {
            return self.mul_pieces(depth + 1, x, y, scratch);
        }
        let (shift, len) = (exponent / X::RADIX, x.len() / X::RADIX);
        X::split(self.ring, x, level, shift);
        X::split(self.ring, y, level, shift);
        for (j, (x, y)) in x.chunks_exact_mut(len).zip(y.chunks_exact_mut(len)).enumerate() {
            self.convolve(depth, [x, y], shift + j * level.inner, scratch);
        }
        X::join(self.ring, x, level, shift);
    }

    /// Replaces `x` by a scaled `x · y` in B(L).
    fn mul_pieces(
        &self,
        depth: usize,
        x: &mut [R::Element],
        y: &[R::Element],
        scratch: &mut [R::Element],
    ) {
        let (ring, width) = (self.ring, x.len());
        let piece_len = self.nesting.levels.get(depth).map_or(width, |level| level.piece_len);
        let (product, scratch) = scratch.split_at_mut(width + piece_len - 1);
        self.mul(depth, product, [x, y], scratch);
        let (low, high) = product.split_at_mut(width);
        x.swap_with_slice(low);
        // X^((r−1)L) = −1 − … − X^((r−2)L), and X^(rL) = 1.
        let inner = width / (X::RADIX - 1);
        x.chunks_exact_mut(inner).for_each(|part| sub_from(ring, part, high));
        add_to(ring, x, high.get(inner..).unwrap_or_default());
    }
}
