//! Schönhage and Strassen's product of polynomials: the [nested](super::nested) product of radix 2.
//!
//! In `A[X]/(Xᴸ + 1)`, multiplying by X rotates the coefficients and negates the one that wraps
//! round. The butterflies absorb that sign, so a layer costs one addition a coefficient.

use std::iter::zip;

use modring::Ring;

use super::nesting::{Level, Radix};

/// The radix 2.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Binary;

impl Radix for Binary {
    const RADIX: usize = 2;
    const LAYER_COST: f64 = 2.0;

    fn split<R: Ring>(ring: &R, pieces: &mut [R::Element], level: &Level, shift: usize) {
        for (x, y) in pairs(pieces, level.inner) {
            y.rotate_right(shift);
            for (x, y) in zip(&mut x[..shift], &mut y[..shift]) {
                (*x, *y) = (ring.sub(x, y), ring.add(x, y));
            }
            add_and_sub(ring, &mut x[shift..], &mut y[shift..]);
        }
    }

    fn join<R: Ring>(ring: &R, pieces: &mut [R::Element], level: &Level, shift: usize) {
        for (x, y) in pairs(pieces, level.inner) {
            for (x, y) in zip(&mut x[..shift], &mut y[..shift]) {
                (*x, *y) = (ring.add(x, y), ring.sub(y, x));
            }
            add_and_sub(ring, &mut x[shift..], &mut y[shift..]);
            y.rotate_left(shift);
        }
    }
}

/// Each piece of the first half with its partner in the second.
fn pairs<T>(pieces: &mut [T], width: usize) -> impl Iterator<Item = (&mut [T], &mut [T])> {
    let (low, high) = pieces.split_at_mut(pieces.len() / 2);
    zip(low.chunks_exact_mut(width), high.chunks_exact_mut(width))
}

#[inline]
fn add_and_sub<R: Ring>(ring: &R, x: &mut [R::Element], y: &mut [R::Element]) {
    zip(x, y).for_each(|(x, y)| (*x, *y) = (ring.add(x, y), ring.sub(x, y)));
}
