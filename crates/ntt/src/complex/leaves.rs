//! The last four layers of the complex FFT, and the products at its leaves.
//!
//! A *group* is 4D points, or sixteen leaves of degree D. Its radix-4 pass ends in a transpose, after
//! which each lane holds one child and each point one coefficient; a second pass, with a twiddle for
//! each lane, reaches the leaves. The rest is lane by lane, whatever D is.

use modring::simd::transpose;

use super::Point;
use super::kernel::{Complex, FftKernel, Value};
use super::tables::{Entry, Run, Tables};
use crate::kernel::{Lanes, Layers, forward4, inverse4};
use crate::tree::Direction::{self, Forward, Inverse};

/// The twiddles of consecutive groups.
#[derive(Clone, Copy)]
pub(super) struct Groups<'t, const D: usize> {
    lanes: Complex,
    outer: Run<'t, Entry>,
    inner: Run<'t, [Point; 3]>,
}

/// Repeats `$body` with `$i` = 0, 1, …, `$count` − 1 ≤ 6, so that every index is a constant.
macro_rules! unrolled {
    ($i:ident < $count:expr => $body:block) => {
        unrolled!($i < $count => $body, 0 1 2 3 4 5 6)
    };
    ($i:ident < $count:expr => $body:block, $($each:literal)*) => {$({
        let $i: usize = $each;
        if $i < $count $body
    })*};
}

impl<'t, const D: usize> Groups<'t, D> {
    pub(super) fn new(lanes: Complex, tables: &'t Tables, node: usize) -> Self {
        Self { lanes, outer: tables.nodes(node), inner: tables.children(node) }
    }

    /// u, u² and u³, from what a run holds.
    #[inline(always)]
    fn powers(self, mut u: [Value; 3], twist: Option<&Entry>, direction: Direction) -> [Value; 3] {
        if let Some(twist) = twist {
            unrolled!(i < 3 => { u[i] = self.lanes.mul(u[i], self.lanes.splat(twist[i])); }, 0 1 2);
        }
        [u[0].towards(direction), u[1].towards(direction), u[2].towards(direction)]
    }

    #[inline(always)]
    fn outer(self, entry: &Entry, direction: Direction) -> [Value; 3] {
        self.powers(FftKernel::powers(self.lanes, Forward, entry), self.outer.twist, direction)
    }

    #[inline(always)]
    fn inner(self, [u, u2, u3]: &[Point; 3], direction: Direction) -> [Value; 3] {
        let l = self.lanes;
        self.powers([l.load(u), l.load(u2), l.load(u3)], self.inner.twist, direction)
    }

    /// Where coefficient `t` of quarter `quarter` of the children lies after the transposes.
    #[inline(always)]
    fn slot(quarter: usize, t: usize) -> usize {
        let coefficient = quarter * D + t;
        coefficient % 4 * D + coefficient / 4
    }

    #[inline(always)]
    fn load(self, group: &[Point], [a, b, c, d]: [usize; 4]) -> [Value; 4] {
        let l = self.lanes;
        [l.load(&group[a]), l.load(&group[b]), l.load(&group[c]), l.load(&group[d])]
    }

    #[inline(always)]
    fn store(self, values: [Value; 4], group: &mut [Point], slots: [usize; 4]) {
        unrolled!(i < 4 => { self.lanes.store(values[i], &mut group[slots[i]]); }, 0 1 2 3);
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Value; 4]) -> [Value; 4] {
        let re = transpose(self.lanes.0, [a.re, b.re, c.re, d.re]);
        let im = transpose(self.lanes.0, [a.im, b.im, c.im, d.im]);
        let mut columns = [a, b, c, d];
        unrolled!(i < 4 => { columns[i] = Value { re: re[i], im: im[i] }; }, 0 1 2 3);
        columns
    }

    #[inline(always)]
    fn outer_slots(t: usize) -> [usize; 4] {
        [t, D + t, 2 * D + t, 3 * D + t]
    }

    #[inline(always)]
    fn inner_slots(t: usize) -> [usize; 4] {
        [Self::slot(0, t), Self::slot(1, t), Self::slot(2, t), Self::slot(3, t)]
    }

    pub(super) fn forward(self, points: &mut [Point]) {
        let l = self.lanes;
        l.enable(
            #[inline(always)]
            move || {
                for (group, entry) in points.chunks_exact_mut(4 * D).zip(self.outer.entries) {
                    let u = self.outer(entry, Forward);
                    for slots in (0..D).map(Self::outer_slots) {
                        self.store(
                            self.transpose(forward4(l, self.load(group, slots), u)),
                            group,
                            slots,
                        );
                    }
                }
                for (group, entry) in points.chunks_exact_mut(4 * D).zip(self.inner.entries) {
                    let u = self.inner(entry, Forward);
                    unrolled!(t < D => {
                        let slots = Self::inner_slots(t);
                        self.store(forward4(l, self.load(group, slots), u), group, slots);
                    });
                }
            },
        );
    }

    pub(super) fn inverse(self, points: &mut [Point]) {
        let l = self.lanes;
        l.enable(
            #[inline(always)]
            move || {
                for (group, entry) in points.chunks_exact_mut(4 * D).zip(self.inner.entries) {
                    let u = self.inner(entry, Inverse);
                    unrolled!(t < D => {
                        let slots = Self::inner_slots(t);
                        self.store(inverse4(l, self.load(group, slots), u), group, slots);
                    });
                }
                for (group, entry) in points.chunks_exact_mut(4 * D).zip(self.outer.entries) {
                    let u = self.outer(entry, Inverse);
                    for slots in (0..D).map(Self::outer_slots) {
                        self.store(
                            inverse4(l, self.transpose(self.load(group, slots)), u),
                            group,
                            slots,
                        );
                    }
                }
            },
        );
    }

    pub(super) fn multiply(self, a: &mut [Point], b: &[Point]) {
        self.lanes.enable(
            #[inline(always)]
            move || {
                let groups = a.chunks_exact_mut(4 * D).zip(b.chunks_exact(4 * D));
                for ((a, b), entry) in groups.zip(self.inner.entries) {
                    self.four_leaves::<false>(a, b, self.inner(entry, Forward)[0]);
                }
            },
        );
    }

    pub(super) fn square(self, a: &mut [Point]) {
        self.lanes.enable(
            #[inline(always)]
            move || {
                for (a, entry) in a.chunks_exact_mut(4 * D).zip(self.inner.entries) {
                    self.four_leaves::<true>(a, &[], self.inner(entry, Forward)[0]);
                }
            },
        );
    }

    #[inline(always)]
    fn four_leaves<const SQUARE: bool>(self, a: &mut [Point], b: &[Point], u: Value) {
        let l = self.lanes;
        let (iu, minus_u) = (l.rotate(u), l.rotate(l.rotate(u)));
        let constants = [u, minus_u, iu, l.rotate(minus_u)];
        unrolled!(leaf < 4 => {
            let (mut x, mut y) = ([u; D], [u; D]);
            unrolled!(t < D => {
                x[t % D] = l.load(&a[Self::slot(leaf, t)]);
                y[t % D] = if SQUARE { l.add(x[t % D], x[t % D]) } else { l.load(&b[Self::slot(leaf, t)]) };
            });
            unrolled!(k < D => {
                let high = self.diagonal::<SQUARE>(&x, &y, D + k, None);
                let wrapped = high.map(#[inline(always)] |high| l.mul(high, constants[leaf]));
                if let Some(sum) = self.diagonal::<SQUARE>(&x, &y, k, wrapped) {
                    l.store(sum, &mut a[Self::slot(leaf, k)]);
                }
            });
        }, 0 1 2 3);
    }

    /// `sum` + Σ xᵢ·yⱼ over i + j = `k`. In a square y is 2x, and each pair counts once.
    #[inline(always)]
    fn diagonal<const SQUARE: bool>(
        self,
        x: &[Value; D],
        y: &[Value; D],
        k: usize,
        mut sum: Option<Value>,
    ) -> Option<Value> {
        unrolled!(i < D => {
            let j = k.wrapping_sub(i);
            if j < D && (!SQUARE || i <= j) {
                let (x, y) = (x[i % D], if SQUARE && i == j { x[j] } else { y[j] });
                sum = Some(match sum {
                    Some(sum) => sum.add_product(x, y),
                    None => self.lanes.mul(x, y),
                });
            }
        });
        sum
    }
}
