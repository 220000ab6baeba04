//! Residues modulo p = 2⁶⁴ − 2³² + 1, in 64-bit lanes.
//!
//! *Loose* is any word, and *tight* is canonical. Twiddles are in Montgomery's form, whose reduction
//! takes only shifts and sums here: 1/p is 2³² + 1 modulo 2⁶⁴. The tables are those of [`Scalar`].

use modring::simd::{Vectors, prelude::*};
use modring::{Backend, Modulus, kernel};

use super::butterfly::{Lanes, vector_lanes};
use super::last_layers::InQuads;
use super::residues::{Residues, spread};
use super::scalar::Scalar;

pub(super) const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;
const LOW_HALF: u64 = 0xffff_ffff;

#[derive(Clone, Copy)]
pub(super) struct Goldilocks<V> {
    v: V,
    /// Whether i is 2⁴⁸, and not −2⁴⁸.
    positive: bool,
    scalar: Scalar<false>,
}

impl<V: Vectors> Goldilocks<V> {
    pub(super) fn new(v: V, backend: Backend) -> Self {
        Self { v, positive: true, scalar: Scalar::new(backend, GOLDILOCKS) }
    }

    /// The high word of the multiple of p whose low word this is.
    #[inline(always)]
    fn matching(self, low: V::U64s) -> V::U64s {
        let quotient = low + (low << 32);
        let high = quotient - (quotient >> 32);
        quotient.simd_lt(low).select(high - 1, high)
    }
}

impl<V: Vectors> Lanes for Goldilocks<V> {
    vector_lanes!(V::U64s);
    type Twiddle = V::U64s;

    #[inline(always)]
    fn add(self, a: V::U64s, b: V::U64s) -> V::U64s {
        let sum = a + b;
        sum.simd_lt(a).select(sum + LOW_HALF, sum)
    }

    #[inline(always)]
    fn sub(self, a: V::U64s, b: V::U64s) -> V::U64s {
        a.simd_lt(b).select(a - b - LOW_HALF, a - b)
    }

    #[inline(always)]
    fn mul(self, a: V::U64s, b: V::U64s) -> V::U64s {
        let (v, a_high, b_high) = (self.v, self.v.odd_lanes(a.bitcast()).bitcast(), b >> 32);
        let lowest = v.mul_low_halves(a, b);
        let first = v.mul_low_halves(a_high, b) + (lowest >> 32);
        let second = v.mul_low_halves(a, b_high) + (first & LOW_HALF);
        let high = v.mul_low_halves(a_high, b_high) + (first >> 32) + (second >> 32);
        self.sub(high, self.matching(lowest & LOW_HALF | second << 32))
    }

    /// 2⁹⁶ is −1, so 2¹⁶/2⁶⁴ is −2⁴⁸.
    #[inline(always)]
    fn rotate(self, a: V::U64s) -> V::U64s {
        let (high, multiple) = (a >> 48, self.matching(a << 16));
        if self.positive { self.sub(multiple, high) } else { self.sub(high, multiple) }
    }

    #[inline(always)]
    fn reduce(self, a: V::U64s) -> V::U64s {
        a.min(a + LOW_HALF)
    }
}

impl<V: Vectors> Residues for Goldilocks<V> {
    type Entry = <Scalar<false> as Residues>::Entry;

    fn with_rotation(self, _: &Modulus<u64>, i: u64) -> Self {
        Self { positive: i == 1 << 48, ..self }
    }

    fn entry(self, modulus: &Modulus<u64>, residues: [u64; 4]) -> Self::Entry {
        self.scalar.entry(modulus, residues)
    }

    #[inline(always)]
    fn twiddle(self, entries: &[Self::Entry], slot: usize) -> V::U64s {
        spread(
            self.v,
            entries,
            #[inline(always)]
            |entry| self.v.u64s(entry[slot][0]),
        )
    }

    #[inline(never)]
    fn shift(self, to: &mut [Self::Entry], entries: &[Self::Entry], factors: &Self::Entry) {
        kernel!(self.scalar, self.scalar.shift(to, entries, factors));
    }

    #[inline(always)]
    fn import(self, _: &Modulus<u64>, point: &mut V::Words) -> V::U64s {
        self.reduce(self.load(point))
    }

    #[inline(always)]
    fn export(self, value: V::U64s) -> V::U64s {
        self.reduce(value)
    }
}

impl<V: Vectors> InQuads<V> for Goldilocks<V> {
    #[inline(always)]
    fn vectors(self) -> V {
        self.v
    }

    fn lane(self, modulus: &Modulus<u64>, [residue, _]: [u64; 2]) -> [u64; 2] {
        self.entry(modulus, [residue; 4])[0]
    }

    #[inline(always)]
    fn lane_twiddle(self, [factors, _]: &[V::Words; 2]) -> V::U64s {
        self.v.read(factors)
    }
}
