//! Complex arithmetic in vectors.
//!
//! The error bound counts the roundings of exactly these operations: change one and it changes.

use modring::simd::{Entry, Vectors, prelude::*};

use crate::kernel::Lanes;
use crate::tree::Direction;

#[derive(Clone, Copy, Debug)]
pub(super) struct Complex<V>(pub(super) V);

/// A complex number in each lane.
#[derive(Clone, Copy)]
pub(super) struct Value<V: Vectors> {
    pub(super) re: V::F64s,
    pub(super) im: V::F64s,
}

impl<V: Vectors> Value<V> {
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

impl<V: Vectors> Complex<V> {
    #[inline(always)]
    pub(super) fn splat(self, [re, im]: [f64; 2]) -> Value<V> {
        Value { re: self.0.f64s(re), im: self.0.f64s(im) }
    }

    /// From the real and the imaginary parts of each quad.
    #[inline(always)]
    pub(super) fn load_quads<Q: bytemuck::Pod>(self, quad: impl Fn(usize) -> [Q; 2]) -> Value<V> {
        Value {
            re: self.0.load_quads(
                #[inline(always)]
                |index| quad(index)[0],
            ),
            im: self.0.load_quads(
                #[inline(always)]
                |index| quad(index)[1],
            ),
        }
    }
}

impl<V: Vectors> Lanes for Complex<V> {
    /// The real parts, then the imaginary ones.
    type Point = [V::Words; 2];
    type Value = Value<V>;
    type Twiddle = Value<V>;
    const QUADS: usize = V::QUADS;

    #[inline(always)]
    fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        self.0.enter::<E, R>(work)
    }

    #[inline(always)]
    fn load(self, [re, im]: &Self::Point) -> Value<V> {
        Value { re: self.0.read(re), im: self.0.read(im) }
    }

    #[inline(always)]
    fn store(self, value: Value<V>, [re, im]: &mut Self::Point) {
        self.0.write(value.re, re);
        self.0.write(value.im, im);
    }

    #[inline(always)]
    fn add(self, a: Value<V>, b: Value<V>) -> Value<V> {
        Value { re: a.re + b.re, im: a.im + b.im }
    }

    #[inline(always)]
    fn sub(self, a: Value<V>, b: Value<V>) -> Value<V> {
        Value { re: a.re - b.re, im: a.im - b.im }
    }

    /// Two roundings.
    #[inline(always)]
    fn mul(self, a: Value<V>, b: Value<V>) -> Value<V> {
        Value {
            re: a.re.mul_sub_precise(b.re, a.im * b.im),
            im: a.re.mul_add_precise(b.im, a.im * b.re),
        }
    }

    #[inline(always)]
    fn rotate(self, a: Value<V>) -> Value<V> {
        Value { re: -a.im, im: a.re }
    }
}
