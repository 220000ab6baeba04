//! Four residues modulo a prime p < 2⁶², in 64-bit lanes built from 32-bit products.
//!
//! The ranges, the tables and the leaves are those of the lazy [`Scalar`]; only the layers are vectors.

use fearless_simd::prelude::*;
use modring::simd::{Token, U32s, U64s, mul_low_halves, odd_lanes, unless_negative};
use modring::{Backend, Modulus, WordsMut};

use super::butterfly::Lanes;
use super::modular::Residues;
use super::scalar::Scalar;
use super::windows::{BATCH, Window, Windowed, multiply_by_windows};
use crate::convolution::Input;

type Point = [u64; 4];

#[derive(Clone, Copy)]
pub(crate) struct Wide {
    token: Token,
    prime: u64,
    rotation: [u64; 2],
    scalar: Scalar<true>,
}

/// A factor w, and ⌊w·2⁶⁴/p⌋.
#[derive(Clone, Copy)]
pub(crate) struct Twiddle {
    factor: U64s,
    /// The factor with its halves exchanged.
    crossed: U32s,
    quotient: U64s,
    quotient_high: U64s,
}

impl Wide {
    pub(crate) fn new(token: Token, backend: Backend, prime: u64) -> Self {
        Self { token, prime, rotation: [0; 2], scalar: Scalar::new(backend, prime) }
    }

    #[inline(always)]
    fn splat(self, x: u64) -> U64s {
        U64s::splat(self.token, x)
    }

    #[inline(always)]
    fn spread(self, [factor, quotient]: [u64; 2]) -> Twiddle {
        Twiddle {
            factor: self.splat(factor),
            crossed: self.splat(factor.rotate_left(32)).bitcast(),
            quotient: self.splat(quotient),
            quotient_high: self.splat(quotient >> 32),
        }
    }
}

impl Lanes for Wide {
    type Point = Point;
    type Value = U64s;
    type Twiddle = Twiddle;

    #[inline(always)]
    fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        self.token.vectorize(work)
    }

    #[inline(always)]
    fn load(self, point: &Point) -> U64s {
        U64s::load_array_ref(self.token, point)
    }

    #[inline(always)]
    fn store(self, value: U64s, point: &mut Point) {
        value.store_array(point);
    }

    #[inline(always)]
    fn add(self, a: U64s, b: U64s) -> U64s {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: U64s, b: U64s) -> U64s {
        a - b + 2 * self.prime
    }

    /// Shoup's quotient is short by at most 1, and by 2 more without the carries of its low half.
    /// That leaves a remainder below 4p.
    #[inline(always)]
    fn mul(self, a: U64s, w: Twiddle) -> U64s {
        let (token, p) = (self.token, self.spread([self.prime, 0]));
        let a_high = odd_lanes(token, a.bitcast()).bitcast();
        let quotient = mul_low_halves(token, a_high, w.quotient_high)
            + (mul_low_halves(token, a_high, w.quotient) >> 32)
            + (mul_low_halves(token, a, w.quotient_high) >> 32);
        let low = mul_low_halves(token, a, w.factor) - mul_low_halves(token, quotient, p.factor);
        let cross: U64s =
            (a.bitcast::<U32s>() * w.crossed - quotient.bitcast::<U32s>() * p.crossed).bitcast();
        self.reduce(low + (cross << 32) + (cross & 0xffff_ffff_0000_0000))
    }

    #[inline(always)]
    fn rotate(self, a: U64s) -> U64s {
        self.mul(a, self.spread(self.rotation))
    }

    #[inline(always)]
    fn reduce(self, a: U64s) -> U64s {
        unless_negative(self.token, a - 2 * self.prime, a)
    }
}

impl Residues for Wide {
    type Entry = <Scalar<true> as Residues>::Entry;
    const WIDTH: usize = 4;
    const LEAF: usize = 4;

    fn with_rotation(self, modulus: &Modulus<u64>, i: u64) -> Self {
        Self { rotation: self.entry(modulus, [i; 4])[0], ..self }
    }

    fn entry(self, modulus: &Modulus<u64>, residues: [u64; 4]) -> Self::Entry {
        self.scalar.entry(modulus, residues)
    }

    #[inline(always)]
    fn twiddle(self, entry: &Self::Entry, slot: usize) -> Twiddle {
        self.spread(entry[slot])
    }

    /// Out of line, like the leaves, so that the compiler does not vectorise 64-bit products.
    #[inline(never)]
    fn shift(self, entries: &mut [Self::Entry], factors: &Self::Entry) {
        self.scalar.enable(
            #[inline(always)]
            || self.scalar.shift(entries, factors),
        );
    }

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
        a: &mut [Point],
        b: Option<&[Point]>,
        entries: &[Self::Entry],
        scale: Twiddle,
    ) {
        multiply_by_windows(self, a, b, entries, scale);
    }
}

impl Windowed for Wide {
    #[inline(always)]
    fn canonical(self, a: U64s) -> U64s {
        unless_negative(self.token, a - self.prime, a)
    }

    #[inline(always)]
    fn negate(self, a: U64s) -> U64s {
        self.splat(self.prime) - a
    }

    #[inline(always)]
    fn leaf_products(self, a: &mut [Point; BATCH], windows: &[Window<Self>; BATCH]) {
        self.scalar.leaf_products(a, bytemuck::cast_ref(windows));
    }
}
