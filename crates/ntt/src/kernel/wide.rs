//! Residues modulo a prime p < 2⁶², in 64-bit lanes.
//!
//! The ranges, the tables and the leaves are those of the lazy [`Scalar`]; only the layers are vectors.

use bytemuck::cast_slice_mut;
use modring::simd::{Vectors, prelude::*};
use modring::{Backend, Modulus, WordsMut, kernel};

use super::butterfly::{Lanes, vector_lanes};
use super::last_layers::InQuads;
use super::residues::{Products, Residues, reduce_all, spread};
use super::scalar::Scalar;
use super::windows::{BATCH, Window, Windowed, multiply_by_windows};
use crate::source::Input;

#[derive(Clone, Copy)]
pub(super) struct Wide<V> {
    v: V,
    prime: u64,
    rotation: [u64; 2],
    scalar: Scalar<true>,
}

impl<V: Vectors> Wide<V> {
    pub(super) fn new(v: V, backend: Backend, prime: u64) -> Self {
        Self { v, prime, rotation: [0; 2], scalar: Scalar::new(backend, prime) }
    }
}

impl<V: Vectors> Lanes for Wide<V> {
    vector_lanes!(V::U64s);
    /// A factor w, and ⌊w·2⁶⁴/p⌋.
    type Twiddle = [V::U64s; 2];

    #[inline(always)]
    fn add(self, a: V::U64s, b: V::U64s) -> V::U64s {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: V::U64s, b: V::U64s) -> V::U64s {
        a - b + 2 * self.prime
    }

    /// Shoup's quotient is short by at most 1, and by 2 more without the carries of its low half.
    /// That leaves a remainder below 4p.
    #[inline(always)]
    fn mul(self, a: V::U64s, [factor, ratio]: [V::U64s; 2]) -> V::U64s {
        let (v, a_high, ratio_high) =
            (self.v, self.v.odd_lanes(a.bitcast()).bitcast(), ratio >> 32);
        let quotient = v.mul_low_halves(a_high, ratio_high)
            + (v.mul_low_halves(a_high, ratio) >> 32)
            + (v.mul_low_halves(a, ratio_high) >> 32);
        self.reduce(v.dot_low([a, quotient], [factor, v.u64s(self.prime.wrapping_neg())]))
    }

    #[inline(always)]
    fn rotate(self, a: V::U64s) -> V::U64s {
        self.mul(a, [self.v.u64s(self.rotation[0]), self.v.u64s(self.rotation[1])])
    }

    #[inline(always)]
    fn reduce(self, a: V::U64s) -> V::U64s {
        self.v.below(a, self.v.u64s(2 * self.prime))
    }
}

impl<V: Vectors> Residues for Wide<V> {
    type Entry = <Scalar<true> as Residues>::Entry;

    fn with_rotation(self, modulus: &Modulus<u64>, i: u64) -> Self {
        Self { rotation: self.entry(modulus, [i; 4])[0], ..self }
    }

    fn entry(self, modulus: &Modulus<u64>, residues: [u64; 4]) -> Self::Entry {
        self.scalar.entry(modulus, residues)
    }

    #[inline(always)]
    fn twiddle(self, entries: &[Self::Entry], slot: usize) -> [V::U64s; 2] {
        let v = self.v;
        [
            spread(
                v,
                entries,
                #[inline(always)]
                |entry| v.u64s(entry[slot][0]),
            ),
            spread(
                v,
                entries,
                #[inline(always)]
                |entry| v.u64s(entry[slot][1]),
            ),
        ]
    }

    /// Out of line, like the leaves, so that the compiler does not vectorise 64-bit products.
    #[inline(never)]
    fn shift(self, to: &mut [Self::Entry], entries: &[Self::Entry], factors: &Self::Entry) {
        kernel!(self.scalar, self.scalar.shift(to, entries, factors));
    }

    #[inline(always)]
    fn import(self, modulus: &Modulus<u64>, point: &mut V::Words) -> V::U64s {
        if self.load(point).simd_ge(2 * self.prime).any_true() {
            reduce_all::<u64>(modulus, cast_slice_mut(std::slice::from_mut(point)));
        }
        self.load(point)
    }

    #[inline(always)]
    fn export(self, value: V::U64s) -> V::U64s {
        self.canonical(self.reduce(value))
    }
}

impl<V: Vectors> Products for Wide<V> {
    #[inline(always)]
    fn read(self, modulus: &Modulus<u64>, input: Input<'_>, start: usize, words: &mut [u64]) {
        self.scalar.read(modulus, input, start, words);
    }

    #[inline(always)]
    fn write(self, words: &[u64], out: WordsMut<'_>) {
        self.scalar.write(words, out);
    }

    fn leaf_scale(modulus: &Modulus<u64>, scale: u64) -> u64 {
        Scalar::<true>::leaf_scale(modulus, scale)
    }

    /// Vectors prepare the factors, and integers sum their products.
    #[inline(always)]
    fn multiply(
        self,
        a: &mut [V::Words],
        b: Option<&[V::Words]>,
        entries: &[Self::Entry],
        scale: [V::U64s; 2],
    ) {
        multiply_by_windows(self.v, self, a, b, entries, scale);
    }
}

impl<V: Vectors> Windowed for Wide<V> {
    #[inline(always)]
    fn canonical(self, a: V::U64s) -> V::U64s {
        self.v.below(a, self.v.u64s(self.prime))
    }

    #[inline(always)]
    fn negate(self, a: V::U64s) -> V::U64s {
        self.v.u64s(self.prime) - a
    }

    #[inline(always)]
    fn leaf_products(self, a: &mut [[u64; 4]; BATCH], windows: &[Window; BATCH]) {
        self.scalar.leaf_products(a, windows);
    }
}

impl<V: Vectors> InQuads<V> for Wide<V> {
    #[inline(always)]
    fn vectors(self) -> V {
        self.v
    }

    fn lane(self, modulus: &Modulus<u64>, [residue, _]: [u64; 2]) -> [u64; 2] {
        self.entry(modulus, [residue; 4])[0]
    }

    #[inline(always)]
    fn lane_twiddle(self, [factors, ratios]: &[V::Words; 2]) -> [V::U64s; 2] {
        [self.load(factors), self.load(ratios)]
    }
}
