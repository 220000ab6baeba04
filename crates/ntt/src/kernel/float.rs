//! Residues modulo a prime p < 2⁵⁰, as signed doubles.
//!
//! In units of p: twiddles are within 1/2, so a product takes k ≤ 4 to 1/2 + k/8 ([`FloatModulus::mul`]),
//! and a reduction gives 1/2. *Loose* is 3.2: a forward butterfly sums one reduction and three
//! products of 0.9. *Tight* is 1: an inverse butterfly multiplies or reduces sums of at most 4.
//!
//! A `SPARSE` prime k·2ᵉ + 1 is below 0.03·2⁵³ and has 1.21·k·p < 2⁵³. Its products take 2.4 to 0.58 and
//! its leaves give 0.6, so loose is 2.4 and tight is 0.6. Every quotient is then within 1.2p + 1, which
//! is what [`FloatModulus::mul_sparse`] needs.

use bytemuck::{cast_slice, cast_slice_mut};
use modring::simd::{FloatModulus, Vectors, balance, prelude::*};
use modring::{Modulus, Word, WordsMut};

use super::butterfly::{Lanes, vector_lanes};
use super::last_layers::InQuads;
use super::residues::{Products, Residues, map_quads, reduce_all, spread};
use crate::source::{BigCoefficients, Halves, Input, Source, read_doubles};

#[derive(Clone, Copy)]
pub(super) struct Float<V, const SPARSE: bool> {
    modulus: FloatModulus<V>,
    /// i, and its ratio to p.
    rotation: [f64; 2],
    /// 1.5·2^(2e+2) for p < 2ᵉ: adding a sum below 2p² to it rounds to a multiple of 2^(2e−50).
    anchor: f64,
}

/// Whether a prime suits the `SPARSE` kernel. Its e ≥ 12 keeps the rounder's share of the 53 bits small.
#[inline]
pub(super) fn is_sparse(prime: u64) -> bool {
    let (twos, room) = ((prime - 1).trailing_zeros(), 1u128 << 53);
    let (k, p) = (u128::from(prime >> twos), u128::from(prime));
    twos >= 12 && 100 * p < 3 * room && 121 * k * p < 100 * room
}

impl<V: Vectors, const SPARSE: bool> Float<V, SPARSE> {
    pub(super) fn new(v: V, prime: u64) -> Self {
        let anchor = (3u128 << (2 * (prime.ilog2() + 1) + 1)) as f64;
        Self { modulus: FloatModulus::new(v, prime), rotation: [0.0; 2], anchor }
    }

    #[inline(always)]
    fn with_ratio(self, factor: V::F64s) -> [V::F64s; 2] {
        [factor, self.modulus.ratio(factor)]
    }

    /// Four points as columns, so that each lane holds one of their quads.
    #[inline(always)]
    fn load_columns(self, p: &[V::Words; 4]) -> [V::F64s; 4] {
        self.vectors().transpose([
            self.load(&p[0]),
            self.load(&p[1]),
            self.load(&p[2]),
            self.load(&p[3]),
        ])
    }

    #[inline(always)]
    fn store_columns(self, columns: [V::F64s; 4], points: &mut [V::Words; 4]) {
        for (row, point) in self.vectors().transpose(columns).into_iter().zip(points) {
            self.store(row, point);
        }
    }

    /// Σ aᵢ·bᵢ with one reduction, for Σ|aᵢ| ≤ 2p and |bᵢ| ≤ 0.6p; the result is tight.
    ///
    /// The head is summed on top of the anchor, so each step's rounding error is a double that a
    /// second fused step recovers exactly. The quotient suffers two roundings of a sum below
    /// 1.2p², which leaves 1/2 + 2·1.2/8 < 1.
    #[inline(always)]
    fn dot<const N: usize>(self, a: [V::F64s; N], b: [V::F64s; N]) -> V::F64s {
        let anchor = self.vectors().f64s(self.anchor);
        let mut head = a[0].mul_add_precise(b[0], anchor);
        let mut tail = a[0].mul_add_precise(b[0], anchor - head);
        for i in 1..N {
            let next = a[i].mul_add_precise(b[i], head);
            tail += a[i].mul_add_precise(b[i], head - next);
            head = next;
        }
        let head = head - anchor;
        self.modulus.take_off(head, self.modulus.quotient(head + tail)) + tail
    }

    /// A residue of magnitude at most p/2 + 2¹¹ + 2³². Below 2¹³ the quotient is too large to be rounded
    /// to the nearest integer; but it is an integer, and the remainder is exact and below 2³³.
    #[inline(always)]
    fn join(self, Halves { high, low }: Halves<V>) -> V::F64s {
        match high {
            Some(high) => self.reduce(high) + low,
            None => low,
        }
    }

    /// Each term is below p < 2⁵⁰ and there are at most 64 of them, so with the first digit the sum
    /// fits a signed word.
    #[inline(always)]
    fn read_big(
        self,
        prime: &Modulus<u64>,
        big: &BigCoefficients,
        start: usize,
        words: &mut [u64],
    ) {
        let (v, mut rows) = (self.vectors(), big.rows(prime, start));
        let first = rows.next().map_or(&[][..], |(row, _)| row);
        let (sums, zeros) = words.split_at_mut(words.len().min(first.len()));
        sums.copy_from_slice(&first[..sums.len()]);
        zeros.fill(0);
        let sums = cast_slice_mut::<_, V::Words>(sums);
        for (row, weight) in rows {
            let weight = v.f64s(balance(weight, prime.get()));
            for (sum, digits) in sums.iter_mut().zip(cast_slice(row)) {
                let term = self.modulus.mul(v.to_doubles(v.read(digits)), weight);
                v.write(v.read::<V::U64s>(sum) + v.to_integers(term), sum);
            }
        }
        for sum in sums {
            self.store(self.join(Halves::signed(v.read(sum))), sum);
        }
    }

    #[inline(always)]
    fn write_words<W: Word>(self, words: &[u64], out: &mut [W]) {
        let (v, m) = (self.vectors(), self.modulus);
        let (whole, rest) = out.split_at_mut(out.len() / V::LANES * V::LANES);
        for (out, words) in whole.chunks_exact_mut(V::LANES).zip(words.chunks_exact(V::LANES)) {
            v.store_words(m.canonical(m.reduce(v.load(words))), out);
        }
        if !rest.is_empty() {
            v.store_words(m.canonical(m.reduce(v.load(&words[whole.len()..]))), rest);
        }
    }
}

impl<V: Vectors, const SPARSE: bool> Lanes for Float<V, SPARSE> {
    vector_lanes!(V::F64s);
    /// A factor, and its ratio to p.
    type Twiddle = [V::F64s; 2];

    #[inline(always)]
    fn add(self, a: V::F64s, b: V::F64s) -> V::F64s {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: V::F64s, b: V::F64s) -> V::F64s {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: V::F64s, [factor, ratio]: [V::F64s; 2]) -> V::F64s {
        if SPARSE {
            self.modulus.mul_sparse(a, factor, ratio)
        } else {
            self.modulus.mul_by(a, factor, ratio)
        }
    }

    #[inline(always)]
    fn rotate(self, a: V::F64s) -> V::F64s {
        self.mul(a, [self.vectors().f64s(self.rotation[0]), self.vectors().f64s(self.rotation[1])])
    }

    #[inline(always)]
    fn reduce(self, a: V::F64s) -> V::F64s {
        self.modulus.reduce(a)
    }

    #[inline(always)]
    fn settle(self, a: V::F64s) -> V::F64s {
        a
    }
}

impl<V: Vectors, const SPARSE: bool> Residues for Float<V, SPARSE> {
    type Entry = [f64; 4];

    fn with_rotation(self, modulus: &Modulus<u64>, i: u64) -> Self {
        let i = balance(i, modulus.get());
        Self { rotation: [i, i / modulus.get() as f64], ..self }
    }

    fn entry(self, modulus: &Modulus<u64>, residues: [u64; 4]) -> Self::Entry {
        residues.map(|residue| balance(residue, modulus.get()))
    }

    #[inline(always)]
    fn twiddle(self, entries: &[Self::Entry], slot: usize) -> [V::F64s; 2] {
        let v = self.vectors();
        self.with_ratio(spread(
            v,
            entries,
            #[inline(always)]
            |entry| v.f64s(entry[slot]),
        ))
    }

    #[inline(always)]
    fn shift(self, to: &mut [Self::Entry], entries: &[Self::Entry], factor: &Self::Entry) {
        let factor = self.with_ratio(self.vectors().load_quads(|_| *factor));
        map_quads(
            self.vectors(),
            to,
            entries,
            #[inline(always)]
            |x| self.reduce(self.mul(x, factor)),
        );
    }

    #[inline(always)]
    fn import(self, modulus: &Modulus<u64>, point: &mut V::Words) -> V::F64s {
        if self.vectors().read::<V::U64s>(point).simd_ge(modulus.get()).any_true() {
            reduce_all::<u64>(modulus, cast_slice_mut(std::slice::from_mut(point)));
        }
        let value = self.vectors().to_doubles(self.vectors().read(point));
        if SPARSE { self.reduce(value) } else { value }
    }

    #[inline(always)]
    fn export(self, value: V::F64s) -> V::F64s {
        self.modulus.canonical(self.reduce(value)).bitcast()
    }
}

impl<V: Vectors, const SPARSE: bool> Products for Float<V, SPARSE> {
    /// Modulo a prime above 2³⁶, joined halves are already tight.
    #[inline(always)]
    fn read(self, modulus: &Modulus<u64>, input: Input<'_>, start: usize, words: &mut [u64]) {
        if let Source::Big(big) = input.source {
            let (words, zeros) = words
                .split_at_mut(input.len.saturating_sub(start).next_multiple_of(8).min(words.len()));
            zeros.fill(0);
            return self.read_big(modulus, big, input.first + start, words);
        }
        let zeros = read_doubles(
            self.vectors(),
            input,
            start,
            cast_slice_mut(words),
            #[inline(always)]
            |point, halves| self.store(self.join(halves), point),
        );
        bytemuck::fill_zeroes(zeros);
        for point in cast_slice_mut(if modulus.get() < 1 << 36 { words } else { &mut [] }) {
            self.store(self.reduce(self.load(point)), point);
        }
    }

    #[inline(always)]
    fn write(self, words: &[u64], out: WordsMut<'_>) {
        match out {
            WordsMut::Narrow(out) => self.write_words(words, out),
            WordsMut::Wide(out) => self.write_words(words, out),
        }
    }

    fn leaf_scale(_: &Modulus<u64>, scale: u64) -> u64 {
        scale
    }

    /// The scale is 1/M = −(p − 1)/M for M ≥ 8, so it takes a loose b within 1/2 + 3.2/32 = 0.6.
    #[inline(always)]
    fn multiply(
        self,
        a: &mut [V::Words],
        b: Option<&[V::Words]>,
        entries: &[Self::Entry],
        scale: [V::F64s; 2],
    ) {
        let (a, b) = (a.as_chunks_mut::<4>().0, b.map(|b| b.as_chunks::<4>().0));
        // The leaf that the transpose brings to a lane.
        let (simd, leaf) = (
            self.vectors().simd(),
            #[inline(always)]
            |lane: usize| lane % 4 * V::QUADS + lane / 4,
        );
        let signs = V::F64s::from_fn(simd, |lane| if leaf(lane) % 2 == 0 { 1.0 } else { -1.0 });
        for (i, (a, entries)) in a.iter_mut().zip(entries.chunks_exact(V::QUADS)).enumerate() {
            let c = V::F64s::from_fn(
                simd,
                #[inline(always)]
                |lane| entries[leaf(lane) / 4][leaf(lane) / 2 % 2 * 3],
            );
            let c = self.with_ratio(c * signs);
            let x = self.load_columns(a);
            let y = match b {
                Some(b) => self.load_columns(&b[i]),
                None => x,
            };
            let x = [self.reduce(x[0]), self.reduce(x[1]), self.reduce(x[2]), self.reduce(x[3])];
            let (y0, y1) = (self.mul(y[0], scale), self.mul(y[1], scale));
            let (y2, y3) = (self.mul(y[2], scale), self.mul(y[3], scale));
            let (c2, c3) = (self.mul(y2, c), self.mul(y3, c));
            let product = if b.is_some() {
                [
                    self.dot(x, [y0, c3, c2, self.mul(y1, c)]),
                    self.dot(x, [y1, y0, c3, c2]),
                    self.dot(x, [y2, y1, y0, c3]),
                    self.dot(x, [y3, y2, y1, y0]),
                ]
            } else {
                let twice = [x[0] + x[0], x[1] + x[1], x[2] + x[2]];
                [
                    self.dot([x[0], twice[1], x[2]], [y0, c3, c2]),
                    self.dot([twice[0], twice[2]], [y1, c3]),
                    self.dot([twice[0], x[1], x[3]], [y2, y1, c3]),
                    self.dot([twice[0], twice[1]], [y3, y2]),
                ]
            };
            self.store_columns(product, a);
        }
    }
}

impl<V: Vectors, const SPARSE: bool> InQuads<V> for Float<V, SPARSE> {
    #[inline(always)]
    fn vectors(self) -> V {
        self.modulus.vectors()
    }

    fn lane(self, modulus: &Modulus<u64>, [residue, _]: [u64; 2]) -> [u64; 2] {
        let factor = balance(residue, modulus.get());
        [factor, factor / modulus.get() as f64].map(f64::to_bits)
    }

    #[inline(always)]
    fn lane_twiddle(self, [factors, ratios]: &[V::Words; 2]) -> [V::F64s; 2] {
        [self.load(factors), self.load(ratios)]
    }
}
