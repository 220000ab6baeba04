//! Complex arithmetic in vectors, and the layers above the groups.
//!
//! The error bound counts the roundings of exactly these operations: change one and it changes.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use modring::simd::{F64s, Token};

use super::Point;
use super::leaves::Groups;
use super::tables::{Entry, Run, Tables};
use crate::kernel::{Lanes, Layers, Spare};
use crate::tree::{Direction, Kernel, Pass, Step};

#[derive(Clone, Copy, Debug)]
pub(super) struct Complex(pub(super) Token);

/// Four complex numbers.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub(super) re: F64s,
    pub(super) im: F64s,
}

impl Value {
    /// The twiddle for this direction: the inverse of a root of unity is its conjugate.
    #[inline(always)]
    pub(super) fn towards(self, direction: Direction) -> Self {
        if direction == Direction::Forward { self } else { Self { re: self.re, im: -self.im } }
    }

    /// `self` + `a`·`b`, in two roundings.
    #[inline(always)]
    pub(super) fn add_product(self, a: Self, b: Self) -> Self {
        Self {
            re: a.re.mul_add_precise(b.re, (-a.im).mul_add_precise(b.im, self.re)),
            im: a.re.mul_add_precise(b.im, a.im.mul_add_precise(b.re, self.im)),
        }
    }
}

impl Complex {
    #[inline(always)]
    pub(super) fn splat(self, [re, im]: [f64; 2]) -> Value {
        Value { re: F64s::splat(self.0, re), im: F64s::splat(self.0, im) }
    }
}

impl Lanes for Complex {
    type Point = Point;
    type Value = Value;
    type Twiddle = Value;

    #[inline(always)]
    fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }

    #[inline(always)]
    fn load(self, point: &Point) -> Value {
        Value {
            re: F64s::load_array_ref(self.0, &point.re),
            im: F64s::load_array_ref(self.0, &point.im),
        }
    }

    #[inline(always)]
    fn store(self, value: Value, point: &mut Point) {
        value.re.store_array(&mut point.re);
        value.im.store_array(&mut point.im);
    }

    #[inline(always)]
    fn add(self, a: Value, b: Value) -> Value {
        Value { re: a.re + b.re, im: a.im + b.im }
    }

    #[inline(always)]
    fn sub(self, a: Value, b: Value) -> Value {
        Value { re: a.re - b.re, im: a.im - b.im }
    }

    /// Two roundings.
    #[inline(always)]
    fn mul(self, a: Value, b: Value) -> Value {
        Value {
            re: a.re.mul_sub_precise(b.re, a.im * b.im),
            im: a.re.mul_add_precise(b.im, a.im * b.re),
        }
    }

    #[inline(always)]
    fn rotate(self, a: Value) -> Value {
        Value { re: -a.im, im: a.re }
    }
}

#[derive(Clone, Copy)]
pub(super) struct FftKernel<'t> {
    pub(super) lanes: Complex,
    pub(super) tables: &'t Tables,
    pub(super) degree: usize,
}

/// Evaluates `$body` with the constant `$name` equal to the leaves' degree.
macro_rules! with_degree {
    ($name:ident = $degree:expr, $body:expr) => {
        with_degree!($name = $degree, $body, 2 3 4 5 6 7)
    };
    ($name:ident = $degree:expr, $body:expr, $($each:literal)*) => {
        match $degree {
            $($each => { const $name: usize = $each; $body })*
            _ => unreachable!("leaves have degree 2 to 7"),
        }
    };
}

impl FftKernel<'_> {
    /// The layers between a block of this many words and its groups.
    fn depth(&self, words: usize) -> u32 {
        words.trailing_zeros() - (32 * self.degree).trailing_zeros()
    }

    fn groups<const D: usize>(&self, words: usize, node: usize) -> Groups<'_, D> {
        Groups::new(self.lanes, self.tables, node << self.depth(words))
    }

    pub(super) fn multiply(&self, a: &mut [u64], b: Option<&[u64]>, node: usize) {
        with_degree!(D = self.degree, {
            let groups = self.groups::<D>(a.len(), node);
            match b {
                Some(b) => groups.multiply(cast_slice_mut(a), cast_slice(b)),
                None => groups.square(cast_slice_mut(a)),
            }
        });
    }
}

impl Layers for FftKernel<'_> {
    type Lanes = Complex;
    type Entry = Entry;

    #[inline(always)]
    fn lanes(&self) -> Complex {
        self.lanes
    }

    #[inline(always)]
    fn entries<'a>(
        &'a self,
        _: Direction,
        first: usize,
        count: usize,
        spare: &'a mut Spare<Entry>,
    ) -> &'a [Entry] {
        let Run { entries, twist } = self.tables.nodes(first);
        let Some(twist) = twist else { return &entries[..count] };
        let made = &mut spare.get_or_insert_with(Zeroable::zeroed)[..count];
        for (to, base) in made.iter_mut().zip(entries) {
            for power in 0..3 {
                let ([a, b], [c, d]) = (base[power], twist[power]);
                to[power] = [a.mul_add(c, -b * d), a.mul_add(d, b * c)];
            }
        }
        made
    }

    #[inline(always)]
    fn powers(l: Complex, direction: Direction, entry: &Entry) -> [Value; 3] {
        let [u, u2, u3] = [l.splat(entry[0]), l.splat(entry[1]), l.splat(entry[2])];
        [u.towards(direction), u2.towards(direction), u3.towards(direction)]
    }

    #[inline(always)]
    fn twiddle(&self, direction: Direction, node: usize) -> Value {
        Self::powers(self.lanes, direction, &self.entries(direction, node, 1, &mut None)[0])[1]
    }
}

impl Kernel for FftKernel<'_> {
    fn stride(&self) -> usize {
        size_of::<Point>() / 8
    }

    fn cached(&self) -> usize {
        1 << 12
    }

    fn radix2(&self, _: Step, _: [&mut [u64]; 2], _: usize) {
        unreachable!("the error bound does not cover a truncated walk");
    }

    fn radix4(&self, pass: Pass, rows: [&mut [u64]; 4], node: usize) {
        self.two_layers(pass, rows, node);
    }

    fn subtree(&self, direction: Direction, blocks: &mut [&mut [u64]], node: usize) {
        let words = blocks[0].len();
        for block in blocks {
            if direction == Direction::Forward {
                self.layers(direction, &mut [block], node, self.depth(words));
                with_degree!(
                    D = self.degree,
                    self.groups::<D>(words, node).forward(cast_slice_mut(block))
                );
            } else {
                with_degree!(
                    D = self.degree,
                    self.groups::<D>(words, node).inverse(cast_slice_mut(block))
                );
                self.layers(direction, &mut [block], node, self.depth(words));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Fft, Length, ROOT};
    use super::*;

    /// Follows the walk from the root to the first group.
    #[test]
    fn the_bound_counts_every_twisted_pass() {
        for length in std::iter::successors(Length::at_least(0), |length| length.next()) {
            let Some(fft) = Fft::new(length, modring::Backend::detect()) else { return };
            let (kernel, mut words, mut node, mut twisted) = (fft.kernel(), length.get(), ROOT, 0);
            while kernel.depth(words) > 0 {
                let odd = words <= kernel.cached() && kernel.depth(words) % 2 == 1;
                twisted += u32::from(kernel.tables.nodes(node).twist.is_some());
                (words, node) = if odd { (words / 2, 2 * node) } else { (words / 4, 4 * node) };
            }
            let last = [kernel.tables.nodes(node).twist, kernel.tables.children(node).twist];
            assert_eq!(
                twisted + last.iter().flatten().count() as u32,
                length.twisted_passes(),
                "{length:?}"
            );
        }
    }
}
