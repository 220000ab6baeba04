//! Eight residues modulo a prime p < 2³¹, in 32-bit lanes.
//!
//! Shoup's product takes any 32-bit value into [0, 2p). Below 2³⁰ the butterflies are `LAZY`, as
//! Harvey's (2014): *loose* is [0, 4p) and *tight* is [0, 2p). Above, they are [0, 2p) and [0, p).

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use modring::simd::{Token, U32s, U64s, high_halves, mul_low_halves, odd_lanes};
use modring::{Modulus, Montgomery, Word, Words, WordsMut};

use super::butterfly::Lanes;
use super::modular::Residues;
use super::windows::{BATCH, Window, Windowed, multiply_by_windows};
use crate::convolution::Input;

type Point = [u32; 8];

#[derive(Clone, Copy)]
pub(crate) struct Narrow<const LAZY: bool = true> {
    token: Token,
    prime: u32,
    /// −1/p modulo 2³².
    minus_inverse: u32,
    rotation: [u32; 2],
}

/// A factor w, and ⌊w·2³²/p⌋.
#[derive(Clone, Copy)]
pub(crate) struct Twiddle {
    factor: U32s,
    quotient: U32s,
}

impl<const LAZY: bool> Narrow<LAZY> {
    /// Primes must lie below this.
    pub(crate) const LIMIT: u64 = if LAZY { 1 << 30 } else { 1 << 31 };

    pub(crate) fn new(token: Token, prime: u64) -> Self {
        let form = Montgomery::new(prime as u32).expect("a prime with roots of unity is odd");
        let minus_inverse = form.word_inverse().wrapping_neg();
        Self { token, prime: form.get(), minus_inverse, rotation: [0; 2] }
    }

    #[inline(always)]
    fn splat(self, x: u32) -> U32s {
        U32s::splat(self.token, x)
    }

    /// The end of the tight range.
    #[inline(always)]
    fn tight(self) -> u32 {
        if LAZY { 2 * self.prime } else { self.prime }
    }

    /// The products of the even lanes.
    #[inline(always)]
    fn widening(self, a: U32s, b: U32s) -> U64s {
        mul_low_halves(self.token, a.bitcast(), b.bitcast())
    }

    /// Shoup's product, given the quotients of the odd lanes in the even ones too.
    #[inline(always)]
    fn mul_lanes(self, a: U32s, w: Twiddle, odd_quotient: U32s) -> U32s {
        let even = self.widening(a, w.quotient);
        let odd = self.widening(odd_lanes(self.token, a), odd_quotient);
        let product = a * w.factor - high_halves(self.token, even, odd) * self.prime;
        if LAZY { product } else { self.reduce(product) }
    }

    /// Σ aᵢ·Xⁱ·b / 2³² modulo X⁸ − c, from the window (c·b, b), all at most p; tight.
    ///
    /// If `LAZY`, eight products sum to at most 8p² ≤ 2⁶³, and Montgomery's step leaves
    /// 8p²/2³² + p < 3p. Otherwise four sum to less than 2p·2³², and so do two such sums once each is
    /// folded; folded again, the step leaves less than 2p.
    #[inline(always)]
    fn leaf_product(self, a: &Point, window: &[u32; 24]) -> U32s {
        let mut sums = [[U64s::splat(self.token, 0); 2]; 2];
        for (i, &coefficient) in a.iter().enumerate() {
            let (coefficient, [even, odd]) = (self.splat(coefficient), &mut sums[i / 4]);
            *even +=
                self.widening(coefficient, U32s::from_slice(self.token, &window[8 - i..][..8]));
            *odd += self.widening(coefficient, U32s::from_slice(self.token, &window[9 - i..][..8]));
        }
        let even = self.fold(self.fold(sums[0][0]) + self.fold(sums[1][0]));
        let odd = self.fold(self.fold(sums[0][1]) + self.fold(sums[1][1]));
        self.reduce(high_halves(self.token, self.clear_low(even), self.clear_low(odd)))
    }

    /// Unless `LAZY`, takes sums below 2p·2³² below p·2³².
    #[inline(always)]
    fn fold(self, sums: U64s) -> U64s {
        let (halves, p) = (sums.bitcast::<U32s>(), self.prime);
        if LAZY {
            sums
        } else {
            halves.min(halves - self.load(&[0, p, 0, p, 0, p, 0, p])).bitcast()
        }
    }

    /// Adds the multiple of p that clears the low half of each lane.
    #[inline(always)]
    fn clear_low(self, sums: U64s) -> U64s {
        let quotient = self.widening(sums.bitcast(), self.splat(self.minus_inverse));
        sums + self.widening(quotient.bitcast(), self.splat(self.prime))
    }
}

impl<const LAZY: bool> Lanes for Narrow<LAZY> {
    type Point = Point;
    type Value = U32s;
    type Twiddle = Twiddle;

    #[inline(always)]
    fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        self.token.vectorize(work)
    }

    #[inline(always)]
    fn load(self, point: &Point) -> U32s {
        U32s::load_array_ref(self.token, point)
    }

    #[inline(always)]
    fn store(self, value: U32s, point: &mut Point) {
        value.store_array(point);
    }

    #[inline(always)]
    fn add(self, a: U32s, b: U32s) -> U32s {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: U32s, b: U32s) -> U32s {
        a - b + self.tight()
    }

    #[inline(always)]
    fn mul(self, a: U32s, twiddle: Twiddle) -> U32s {
        self.mul_lanes(a, twiddle, twiddle.quotient)
    }

    #[inline(always)]
    fn rotate(self, a: U32s) -> U32s {
        let [factor, quotient] = self.rotation;
        self.mul(a, Twiddle { factor: self.splat(factor), quotient: self.splat(quotient) })
    }

    #[inline(always)]
    fn reduce(self, a: U32s) -> U32s {
        a.min(a - self.tight())
    }
}

impl<const LAZY: bool> Residues for Narrow<LAZY> {
    /// Four factors, then their quotients.
    type Entry = Point;
    const WIDTH: usize = 8;
    const LEAF: usize = 8;

    fn with_rotation(self, modulus: &Modulus<u64>, i: u64) -> Self {
        let entry = self.entry(modulus, [i; 4]);
        Self { rotation: [entry[0], entry[4]], ..self }
    }

    fn entry(self, modulus: &Modulus<u64>, residues: [u64; 4]) -> Point {
        let quotient = |residue: u64| (residue << 32) / modulus.get();
        bytemuck::cast([residues, residues.map(quotient)].map(|four| four.map(|x| x as u32)))
    }

    #[inline(always)]
    fn twiddle(self, entry: &Point, slot: usize) -> Twiddle {
        Twiddle { factor: self.splat(entry[slot]), quotient: self.splat(entry[4 + slot]) }
    }

    /// Modulo 2³², a quotient times −p is the residue w·2³² mod p, which multiplies like w itself.
    #[inline(always)]
    fn shift(self, entries: &mut [Point], &[w0, w1, w2, w3, q0, q1, q2, q3]: &Point) {
        let (minus_p, back) = (self.prime.wrapping_neg(), self.minus_inverse);
        let to_residues = self.load(&[1, 1, 1, 1, minus_p, minus_p, minus_p, minus_p]);
        let to_quotients = self.load(&[1, 1, 1, 1, back, back, back, back]);
        let factor = self.load(&[w0, w1, w2, w3, w0, w1, w2, w3]);
        let w = Twiddle { factor, quotient: self.load(&[q0, q1, q2, q3, q0, q1, q2, q3]) };
        let odd_quotient = odd_lanes(self.token, w.quotient);
        for entry in entries {
            let product = self.mul_lanes(self.load(entry) * to_residues, w, odd_quotient);
            self.store(self.canonical(product) * to_quotients, entry);
        }
    }

    /// Input is nearly always reduced, so it is copied first and looked at again only if it was not.
    #[inline(always)]
    fn read(self, modulus: &Modulus<u64>, input: Input<'_>, start: usize, words: &mut [u64]) {
        let out: &mut [u32] = cast_slice_mut(words);
        let (out, zeros) = out.split_at_mut(input.len().saturating_sub(start).min(out.len()));
        zeros.fill(0);
        // One step makes a word below 2p tight.
        let p = self.prime;
        let tight = |x: u32| if LAZY { x } else { x.min(x.wrapping_sub(p)) };
        let balanced =
            |x: u32, m: u32| if x > m / 2 { x.wrapping_sub(m).wrapping_add(p) } else { x };
        let bits = match input {
            _ if out.is_empty() => 0,
            Input::Words(Words::Narrow(source)) => copy(out, &source[start..], tight),
            Input::Words(Words::Wide(source)) => copy(out, &source[start..], tight),
            Input::Residues(words, m) if m <= Self::LIMIT && m < 2 * modulus.get() => match words {
                Words::Narrow(source) => copy(out, &source[start..], |x| balanced(x, m as u32)),
                Words::Wide(source) => copy(out, &source[start..], |x| balanced(x, m as u32)),
            },
            _ => u64::MAX,
        };
        if bits >= 2 * modulus.get() {
            for (to, at) in out.iter_mut().zip(start..) {
                *to = input.residue(at, modulus) as u32;
            }
        }
    }

    #[inline(always)]
    fn write(self, words: &[u64], out: WordsMut<'_>) {
        let below = |x: u32, bound: u32| x.min(x.wrapping_sub(bound));
        let values = cast_slice(words).iter().map(|&x| below(below(x, self.tight()), self.prime));
        match out {
            WordsMut::Narrow(out) => out.iter_mut().zip(values).for_each(|(to, x)| *to = x),
            WordsMut::Wide(out) => out.iter_mut().zip(values).for_each(|(to, x)| *to = x.into()),
        }
    }

    fn leaf_scale(modulus: &Modulus<u64>, scale: u64) -> u64 {
        modulus.mul(scale, 1 << 32)
    }

    #[inline(always)]
    fn multiply(self, a: &mut [Point], b: Option<&[Point]>, entries: &[Point], scale: Twiddle) {
        multiply_by_windows(self, a, b, entries, scale);
    }
}

/// `out` = `convert` of each word's low half. Returns the bits that are set in any word.
#[inline(always)]
fn copy<W: Word>(out: &mut [u32], words: &[W], convert: impl Fn(u32) -> u32) -> u64 {
    let mut bits = W::ZERO;
    for (to, word) in out.iter_mut().zip(words) {
        (*to, bits) = (convert(word.widen() as u32), W::truncate(bits.widen() | word.widen()));
    }
    bits.widen()
}

impl<const LAZY: bool> Windowed for Narrow<LAZY> {
    #[inline(always)]
    fn canonical(self, a: U32s) -> U32s {
        if LAZY { a.min(a - self.prime) } else { a }
    }

    #[inline(always)]
    fn negate(self, a: U32s) -> U32s {
        self.splat(self.prime) - a
    }

    #[inline(always)]
    fn leaf_products(self, a: &mut [Point; BATCH], windows: &[Window<Self>; BATCH]) {
        for (a, window) in a.iter_mut().zip(windows) {
            self.store(self.leaf_product(a, bytemuck::cast_ref(window)), a);
        }
    }
}
