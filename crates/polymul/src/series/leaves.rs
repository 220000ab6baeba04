//! The quadratic work at the leaves of a product tree: in doubles below 2⁵⁰, else by Shoup's product.

use modring::allocation::filled;
use modring::simd::{FloatModulus, Vectors, balance, prelude::*};
use modring::{Shoup, Word, expect_vectors, kernel, rounding_to_nearest};

use crate::{Cutoff, Error, Multiplier};

/// The leaves that are expanded together, which fill any vector.
pub(super) const LEAVES: usize = 8;
/// Independent points or vectors of them, enough to hide the latency of a product.
const CHAINS: usize = 4;

impl<W: Word> Multiplier<W> {
    /// The points in a leaf: a power of two, so that products fill their transforms.
    pub(super) fn leaf_len(&self) -> usize {
        let cutoff = if self.planner().has_vectors() {
            Cutoff::SeriesLeaf
        } else {
            Cutoff::SeriesScalarLeaf
        };
        1 << self.settings.cutoff(cutoff).clamp(1, usize::MAX / LEAVES).ilog2()
    }

    /// `values` = `f` at `points`, by Horner's rule.
    pub(super) fn horner(&self, values: &mut [W], f: &[W], points: &[W]) {
        let m = self.modulus;
        if self.planner().has_vectors() && points.len() >= CHAINS {
            expect_vectors!(self.settings.chosen_backend(), v => {
                rounding_to_nearest(|| kernel!(v, horner_in_doubles(v, m.get().widen(), values, f, points)))
            });
            return;
        }
        for (values, points) in values.chunks_mut(CHAINS).zip(points.chunks(CHAINS)) {
            let points: [_; CHAINS] =
                std::array::from_fn(|i| Shoup::new(points[i % points.len()], &m));
            let mut sums = [W::ZERO; CHAINS];
            for &c in f.iter().rev() {
                sums.iter_mut().zip(&points).for_each(|(sum, x)| *sum = m.add(x.mul(*sum), c));
            }
            values.copy_from_slice(&sums[..values.len()]);
        }
    }

    /// Each `leaf` of `out` = Π(X − x) over as many `points`, without its leading 1; at most [`LEAVES`]
    /// leaves.
    pub(super) fn expand_leaves(
        &self,
        out: &mut [W],
        points: &[W],
        leaf: usize,
    ) -> Result<(), Error> {
        if self.planner().has_vectors() {
            let modulus = self.modulus.get().widen();
            return expect_vectors!(self.settings.chosen_backend(), v => {
                rounding_to_nearest(|| kernel!(v, expand_in_doubles(v, modulus, out, points, leaf)))
            });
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
fn gather<V: Vectors, W: Word>(
    v: V,
    modulus: u64,
    points: &[W],
    first: usize,
    stride: usize,
) -> V::F64s {
    V::F64s::from_fn(
        v.simd(),
        #[inline(always)]
        |lane| {
            let point = points.get(first + lane * stride).map_or(0, |point| point.widen());
            balance(point, modulus)
        },
    )
}

/// A sum within 2m times a balanced point is within 3m/4, so with a coefficient it is within 2m again.
#[inline(always)]
fn horner_in_doubles<V: Vectors, W: Word>(
    v: V,
    modulus: u64,
    values: &mut [W],
    f: &[W],
    points: &[W],
) {
    let m = FloatModulus::new(v, modulus);
    for (values, points) in
        values.chunks_mut(CHAINS * V::LANES).zip(points.chunks(CHAINS * V::LANES))
    {
        let mut sums = [v.f64s(0.0); CHAINS];
        let mut xs = sums;
        for (chain, x) in xs.iter_mut().enumerate() {
            *x = gather(v, modulus, points, chain * V::LANES, 1);
        }
        for c in f.iter().rev() {
            let c = v.f64s(c.widen() as i64 as f64);
            for chain in 0..CHAINS {
                sums[chain] = m.mul(sums[chain], xs[chain]) + c;
            }
        }
        for (values, sum) in values.chunks_mut(V::LANES).zip(sums) {
            v.store_words(m.canonical(m.reduce(sum)), values);
        }
    }
}

/// One leaf in each lane, with every coefficient reduced. A short leaf is padded with the point 0,
/// which only shifts its product.
#[inline(always)]
fn expand_in_doubles<V: Vectors, W: Word>(
    v: V,
    modulus: u64,
    out: &mut [W],
    points: &[W],
    leaf: usize,
) -> Result<(), Error> {
    let (m, len) = (FloatModulus::new(v, modulus), leaf.min(points.len()));
    let mut products = filled(v.f64s(1.0), len)?;
    for (out, points) in out.chunks_mut(V::LANES * len).zip(points.chunks(V::LANES * len)) {
        for degree in 0..len {
            let (root, mut below) = (gather(v, modulus, points, degree, len), v.f64s(0.0));
            products[degree] = v.f64s(1.0);
            for c in &mut products[..=degree] {
                (*c, below) = (m.reduce(below - m.mul(*c, root)), *c);
            }
        }
        for (lane, out) in out.chunks_mut(len).enumerate() {
            for (to, &c) in out.iter_mut().rev().zip(products.iter().rev()) {
                *to = W::truncate(m.canonical(c)[lane]);
            }
        }
    }
    Ok(())
}
