//! Schönhage's ternary product: the [nested](super::nested) product of radix 3.
//!
//! In `A[X]/(X²ᴸ + Xᴸ + 1)`, ω = Xᴸ is a cube root of unity. An element is p + qω, stored as the L
//! coefficients of p and then those of q, and ω·(p + qω) = −q + (p − q)ω. Multiplying by X rotates
//! both halves, and multiplies the pair that wraps round by ω.

use std::iter::zip;

use modring::Ring;

use super::nesting::{Level, Radix};

/// The radix 3.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Ternary;

impl Radix for Ternary {
    const RADIX: usize = 3;
    const LAYER_COST: f64 = 4.0;

    /// From U + V·Yᵗ to F = U + ωV and G = U + ω²V. Fresh pieces have no part in ω.
    fn open<R: Ring>(ring: &R, pieces: &mut [R::Element], level: &Level) {
        for_each_in_halves(pieces, level, |[fp, fq], [gp, gq]| {
            (*fq, *gp, *gq) = (gp.clone(), ring.sub(fp, gp), ring.neg(gp));
        });
    }

    /// With D = F − G: 3U = F + 2G − ωD, and 3V = −(1 + 2ω)·D.
    fn close<R: Ring>(ring: &R, pieces: &mut [R::Element], level: &Level) {
        for_each_in_halves(pieces, level, |[fp, fq], [gp, gq]| {
            let (dp, dq) = (ring.sub(fp, gp), ring.sub(fq, gq));
            let excess = ring.sub(&dq, &dp);
            *fp = ring.add(&ring.add(fp, &dq), &ring.add(gp, gp));
            *fq = ring.add(&ring.add(fq, &excess), &ring.add(gq, gq));
            (*gp, *gq) = (ring.add(&excess, &dq), ring.sub(&excess, &dp));
        });
    }

    fn split<R: Ring>(ring: &R, pieces: &mut [R::Element], level: &Level, shift: usize) {
        for [x, y, z] in triples(pieces, level) {
            mul_by_power(ring, y, shift);
            mul_by_power(ring, z, 2 * shift);
            butterfly(ring, x, y, z);
        }
    }

    fn join<R: Ring>(ring: &R, pieces: &mut [R::Element], level: &Level, shift: usize) {
        let order = 3 * level.inner;
        for [x, y, z] in triples(pieces, level) {
            // Exchanging two inputs exchanges ω and ω⁻¹.
            y.swap_with_slice(z);
            butterfly(ring, x, y, z);
            mul_by_power(ring, y, order - shift);
            mul_by_power(ring, z, order - 2 * shift);
        }
    }
}

/// The pairs of coefficients of p and q.
fn pairs<T>(element: &mut [T]) -> impl Iterator<Item = (&mut T, &mut T)> {
    let (p, q) = element.split_at_mut(element.len() / 2);
    zip(p, q)
}

/// Visits each pair in the first half of the pieces, with its partner in the second.
fn for_each_in_halves<T>(
    pieces: &mut [T],
    level: &Level,
    visit: impl Fn([&mut T; 2], [&mut T; 2]),
) {
    let width = level.width::<Ternary>();
    let (low, high) = pieces.split_at_mut(pieces.len() / 2);
    for (f, g) in zip(low.chunks_exact_mut(width), high.chunks_exact_mut(width)) {
        zip(pairs(f), pairs(g)).for_each(|(f, g)| visit(f.into(), g.into()));
    }
}

/// Each piece of the first third with its partners in the other two.
fn triples<'a, T>(pieces: &'a mut [T], level: &Level) -> impl Iterator<Item = [&'a mut [T]; 3]> {
    let (first, rest) = pieces.split_at_mut(pieces.len() / 3);
    let (second, third) = rest.split_at_mut(first.len());
    let [x, y, z] = [first, second, third].map(|t| t.chunks_exact_mut(level.width::<Ternary>()));
    x.zip(y).zip(z).map(|((x, y), z)| [x, y, z])
}

/// Multiplies by X^`exponent`.
fn mul_by_power<R: Ring>(ring: &R, element: &mut [R::Element], exponent: usize) {
    let (p, q) = element.split_at_mut(element.len() / 2);
    let (turns, shift) = (exponent / p.len(), exponent % p.len());
    p.rotate_right(shift);
    q.rotate_right(shift);
    mul_by_cube_root(ring, &mut p[..shift], &mut q[..shift], turns + 1);
    mul_by_cube_root(ring, &mut p[shift..], &mut q[shift..], turns);
}

/// Multiplies p + qω by ω^`turns`.
#[inline]
fn mul_by_cube_root<R: Ring>(ring: &R, p: &mut [R::Element], q: &mut [R::Element], turns: usize) {
    match turns % 3 {
        1 => zip(p, q).for_each(|(p, q)| (*p, *q) = (ring.neg(q), ring.sub(p, q))),
        2 => zip(p, q).for_each(|(p, q)| (*p, *q) = (ring.sub(q, p), ring.neg(p))),
        _ => {}
    }
}

/// The values of x + yZ + zZ² at 1, ω and ω²: x + y + z, x − z + ω(y − z) and x − y − ω(y − z).
fn butterfly<R: Ring>(ring: &R, x: &mut [R::Element], y: &mut [R::Element], z: &mut [R::Element]) {
    for (((xp, xq), (yp, yq)), (zp, zq)) in pairs(x).zip(pairs(y)).zip(pairs(z)) {
        let turned_p = ring.sub(zq, yq);
        let turned_q = ring.add(&ring.sub(yp, zp), &turned_p);
        for (x, y, z, turned) in [(xp, yp, zp, turned_p), (xq, yq, zq, turned_q)] {
            (*x, *y, *z) = (
                ring.add(&ring.add(x, y), z),
                ring.add(&ring.sub(x, z), &turned),
                ring.sub(&ring.sub(x, y), &turned),
            );
        }
    }
}
