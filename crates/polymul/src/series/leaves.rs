//! The quadratic work at the leaves of a product tree: in doubles below 2⁵⁰, else by Shoup's product.

use fearless_simd::prelude::*;
use modring::allocation::filled;
use modring::simd::{F64s, Token};
use modring::{FloatModulus, Shoup, Word};

use crate::{Cutoff, Error, Multiplier};

/// The lanes of a vector, and so the leaves that are expanded together.
pub(super) const LANES: usize = 4;
/// Independent vectors, enough to hide the latency of a product.
const CHAINS: usize = 4;

impl<W: Word> Multiplier<W> {
    fn float_token(&self) -> Option<Token> {
        self.backend.token().filter(|_| self.modulus.get().widen() < FloatModulus::LIMIT)
    }

    /// The points in a leaf: a power of two, so that products fill their transforms.
    pub(super) fn leaf_len(&self) -> usize {
        let cutoff = match self.float_token() {
            Some(_) => Cutoff::SeriesLeaf,
            None => Cutoff::SeriesScalarLeaf,
        };
        1 << self.cutoffs()[cutoff].clamp(1, usize::MAX / LANES).ilog2()
    }

    /// `values` = `f` at `points`, by Horner's rule.
    pub(super) fn horner(&self, values: &mut [W], f: &[W], points: &[W]) {
        let m = self.modulus;
        if let Some(token) = self.float_token().filter(|_| points.len() >= LANES) {
            return token.vectorize(
                #[inline(always)]
                || horner_in_doubles(token, m.get().widen(), values, f, points),
            );
        }
        for (values, points) in values.chunks_mut(LANES).zip(points.chunks(LANES)) {
            let points: [_; LANES] =
                std::array::from_fn(|i| Shoup::new(points[i % points.len()], &m));
            let mut sums = [W::ZERO; LANES];
            for &c in f.iter().rev() {
                sums.iter_mut().zip(&points).for_each(|(sum, x)| *sum = m.add(x.mul(*sum), c));
            }
            values.copy_from_slice(&sums[..values.len()]);
        }
    }

    /// Each `leaf` of `out` = Π(X − x) over as many `points`, without its leading 1; at most [`LANES`]
    /// leaves.
    pub(super) fn expand_leaves(
        &self,
        out: &mut [W],
        points: &[W],
        leaf: usize,
    ) -> Result<(), Error> {
        if let Some(token) = self.float_token() {
            return token.vectorize(
                #[inline(always)]
                || expand_in_doubles(token, self.modulus.get().widen(), out, points, leaf),
            );
        }
        for (out, points) in out.chunks_mut(leaf).zip(points.chunks(leaf)) {
            for (degree, &point) in points.iter().enumerate() {
                out[degree] = self.modulus.reduce(1);
                self.mul_by_root(&mut out[..=degree], point);
            }
        }
        Ok(())
    }

    /// `f` = `f`·(X − `root`), without the new leading coefficient.
    pub(super) fn mul_by_root(&self, f: &mut [W], root: W) {
        let (m, root, mut below) = (self.modulus, Shoup::new(root, &self.modulus), W::ZERO);
        for c in f {
            (*c, below) = (m.sub(below, root.mul(*c)), *c);
        }
    }
}

/// The balanced points at `first`, `first` + `stride`, …, with zeros past the end.
#[inline(always)]
fn gather<W: Word>(token: Token, modulus: u64, points: &[W], first: usize, stride: usize) -> F64s {
    F64s::from_fn(
        token,
        #[inline(always)]
        |lane| {
            let point = points.get(first + lane * stride).map_or(0, |point| point.widen());
            FloatModulus::balance(point, modulus)
        },
    )
}

/// A sum within 2m times a balanced point is within 3m/4, so with a coefficient it is within 2m again.
#[inline(always)]
fn horner_in_doubles<W: Word>(token: Token, modulus: u64, values: &mut [W], f: &[W], points: &[W]) {
    let m = FloatModulus::new(token, modulus);
    for (values, points) in values.chunks_mut(CHAINS * LANES).zip(points.chunks(CHAINS * LANES)) {
        let mut sums = [F64s::splat(token, 0.0); CHAINS];
        let mut xs = sums;
        for (chain, x) in xs.iter_mut().enumerate() {
            *x = gather(token, modulus, points, chain * LANES, 1);
        }
        for c in f.iter().rev() {
            let c = F64s::splat(token, c.widen() as i64 as f64);
            for chain in 0..CHAINS {
                sums[chain] = m.mul(sums[chain], xs[chain]) + c;
            }
        }
        for (values, sum) in values.chunks_mut(LANES).zip(sums) {
            let residues = *m.canonical(m.reduce(sum));
            values.iter_mut().zip(residues).for_each(|(to, residue)| *to = W::truncate(residue));
        }
    }
}

/// One leaf in each lane, with every coefficient reduced. A short leaf is padded with the point 0,
/// which only shifts its product.
#[inline(always)]
fn expand_in_doubles<W: Word>(
    token: Token,
    modulus: u64,
    out: &mut [W],
    points: &[W],
    leaf: usize,
) -> Result<(), Error> {
    let (m, len) = (FloatModulus::new(token, modulus), leaf.min(points.len()));
    let mut products = filled(F64s::splat(token, 1.0), len)?;
    for degree in 0..len {
        let root = gather(token, modulus, points, degree, len);
        let mut below = F64s::splat(token, 0.0);
        for c in &mut products[..=degree] {
            (*c, below) = (m.reduce(below - m.mul(*c, root)), *c);
        }
    }
    for (lane, out) in out.chunks_mut(len).enumerate() {
        for (to, &c) in out.iter_mut().rev().zip(products.iter().rev()) {
            *to = W::truncate(m.canonical(c)[lane]);
        }
    }
    Ok(())
}
