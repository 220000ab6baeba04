//! Four residues modulo a prime p < 2⁵⁰, as signed doubles.
//!
//! In units of p: twiddles are within 1/2, so a product takes k ≤ 4 to 1/2 + k/8 ([`FloatModulus::mul`]),
//! and a reduction gives 1/2. *Loose* is 3.2: a forward butterfly sums one reduction and three
//! products of 0.9. *Tight* is 1: an inverse butterfly multiplies or reduces sums of at most 4.
//!
//! A `SPARSE` prime k·2ᵉ + 1 is below 0.03·2⁵³ and has 1.21·k·p < 2⁵³. Its products take 2.4 to 0.58 and
//! its leaves give 0.6, so loose is 2.4 and tight is 0.6. Every quotient is then within 1.2p + 1, which
//! is what [`FloatModulus::mul_sparse`] needs.

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use modring::simd::{F64s, Token, U64s, transpose};
use modring::{FloatModulus, Modulus, Word, WordsMut};

use super::butterfly::{Lanes, forward4, inverse4};
use super::layers::{Layers, RUN};
use super::modular::{Modular, Residues};
use crate::convolution::{Halves, Input};
use crate::tree::{Direction, Kernel, Pass, Step};

type Point = [f64; 4];

#[derive(Clone, Copy)]
pub(crate) struct Float<const SPARSE: bool = false> {
    modulus: FloatModulus,
    /// i, and its ratio to p.
    rotation: [f64; 2],
    /// 1.5·2^(2e+2) for p < 2ᵉ: adding a sum below 2p² to it rounds to a multiple of 2^(2e−50).
    anchor: f64,
}

/// Whether a prime suits the `SPARSE` kernel. Its e ≥ 12 keeps the rounder's share of the 53 bits small.
pub(crate) fn is_sparse(prime: u64) -> bool {
    let (twos, room) = ((prime - 1).trailing_zeros(), 1u128 << 53);
    let (k, p) = (u128::from(prime >> twos), u128::from(prime));
    twos >= 12 && 100 * p < 3 * room && 121 * k * p < 100 * room
}

impl<const SPARSE: bool> Float<SPARSE> {
    pub(crate) fn new(token: Token, prime: u64) -> Self {
        let anchor = (3u128 << (2 * (prime.ilog2() + 1) + 1)) as f64;
        Self { modulus: FloatModulus::new(token, prime), rotation: [0.0; 2], anchor }
    }

    #[inline(always)]
    fn splat(self, x: f64) -> F64s {
        F64s::splat(self.modulus.token(), x)
    }

    #[inline(always)]
    fn with_ratio(self, factor: F64s) -> [F64s; 2] {
        [factor, self.modulus.ratio(factor)]
    }

    /// Four points as columns, so that each lane holds one of them.
    #[inline(always)]
    fn load_columns(self, p: &[Point; 4]) -> [F64s; 4] {
        let rows = [self.load(&p[0]), self.load(&p[1]), self.load(&p[2]), self.load(&p[3])];
        transpose(self.modulus.token(), rows)
    }

    #[inline(always)]
    fn store_columns(self, columns: [F64s; 4], points: &mut [Point; 4]) {
        for (row, point) in transpose(self.modulus.token(), columns).into_iter().zip(points) {
            self.store(row, point);
        }
    }

    /// Σ aᵢ·bᵢ with one reduction, for Σ|aᵢ| ≤ 2p and |bᵢ| ≤ 0.6p; the result is tight.
    ///
    /// The head is summed on top of the anchor, so each step's rounding error is a double that a
    /// second fused step recovers exactly. The quotient suffers two roundings of a sum below
    /// 1.2p², which leaves 1/2 + 2·1.2/8 < 1.
    #[inline(always)]
    fn dot<const N: usize>(self, a: [F64s; N], b: [F64s; N]) -> F64s {
        let anchor = self.splat(self.anchor);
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
    fn join(self, Halves { high, low }: Halves) -> F64s {
        match high {
            Some(high) => self.reduce(high) + low,
            None => low,
        }
    }

    #[inline(always)]
    fn write_words<W: Word>(self, points: &[Point], out: &mut [W]) {
        let (fours, rest) = out.as_chunks_mut::<4>();
        for (four, point) in fours.iter_mut().zip(points) {
            let residues = self.modulus.canonical(self.reduce(self.load(point)));
            *four = [0, 1, 2, 3].map(
                #[inline(always)]
                |i| W::truncate(residues[i]),
            );
        }
        if !rest.is_empty() {
            let residues = self.modulus.canonical(self.reduce(self.load(&points[fours.len()])));
            rest.iter_mut().zip(*residues).for_each(|(word, residue)| *word = W::truncate(residue));
        }
    }
}

impl<const SPARSE: bool> Lanes for Float<SPARSE> {
    type Point = Point;
    type Value = F64s;
    /// A factor, and its ratio to p.
    type Twiddle = [F64s; 2];

    #[inline(always)]
    fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        self.modulus.token().vectorize(work)
    }

    #[inline(always)]
    fn load(self, point: &Point) -> F64s {
        F64s::load_array_ref(self.modulus.token(), point)
    }

    #[inline(always)]
    fn store(self, value: F64s, point: &mut Point) {
        value.store_array(point);
    }

    #[inline(always)]
    fn add(self, a: F64s, b: F64s) -> F64s {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: F64s, b: F64s) -> F64s {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: F64s, [factor, ratio]: [F64s; 2]) -> F64s {
        if SPARSE {
            self.modulus.mul_sparse(a, factor, ratio)
        } else {
            self.modulus.mul_by(a, factor, ratio)
        }
    }

    #[inline(always)]
    fn rotate(self, a: F64s) -> F64s {
        self.mul(a, [self.splat(self.rotation[0]), self.splat(self.rotation[1])])
    }

    #[inline(always)]
    fn reduce(self, a: F64s) -> F64s {
        self.modulus.reduce(a)
    }

    #[inline(always)]
    fn settle(self, a: F64s) -> F64s {
        a
    }
}

impl<const SPARSE: bool> Residues for Float<SPARSE> {
    type Entry = Point;
    const WIDTH: usize = 4;
    const LEAF: usize = 4;

    fn with_rotation(self, modulus: &Modulus<u64>, i: u64) -> Self {
        let i = FloatModulus::balance(i, modulus.get());
        Self { rotation: [i, i / modulus.get() as f64], ..self }
    }

    fn entry(self, modulus: &Modulus<u64>, residues: [u64; 4]) -> Point {
        residues.map(|residue| FloatModulus::balance(residue, modulus.get()))
    }

    #[inline(always)]
    fn twiddle(self, entry: &Point, slot: usize) -> [F64s; 2] {
        self.with_ratio(self.splat(entry[slot]))
    }

    #[inline(always)]
    fn shift(self, entries: &mut [Point], factor: &Point) {
        let factor = self.with_ratio(self.load(factor));
        for entry in entries {
            self.store(self.reduce(self.mul(self.load(entry), factor)), entry);
        }
    }

    /// Modulo a prime above 2³⁶, joined halves are already tight.
    #[inline(always)]
    fn read(self, modulus: &Modulus<u64>, input: Input<'_>, start: usize, words: &mut [u64]) {
        let (token, small) = (self.modulus.token(), modulus.get() < 1 << 36);
        if let Input::Digits(digits) = input {
            digits.fill(modulus, start, cast_slice_mut(words));
            for four in words.as_chunks_mut::<4>().0 {
                let value = self.join(Halves::signed(U64s::load_array_ref(token, four)));
                value.to_bits().store_array(four);
            }
        } else {
            let zeros = input.halves(
                token,
                start,
                cast_slice_mut(words),
                #[inline(always)]
                |point, halves| self.store(self.join(halves), point),
            );
            zeros.fill([0.0; 4]);
        }
        for point in cast_slice_mut(if small { words } else { &mut [] }) {
            self.store(self.reduce(self.load(point)), point);
        }
    }

    #[inline(always)]
    fn write(self, words: &[u64], out: WordsMut<'_>) {
        match out {
            WordsMut::Narrow(out) => self.write_words(cast_slice(words), out),
            WordsMut::Wide(out) => self.write_words(cast_slice(words), out),
        }
    }

    fn leaf_scale(_: &Modulus<u64>, scale: u64) -> u64 {
        scale
    }

    /// The scale is 1/M = −(p − 1)/M for M ≥ 8, so it takes a loose b within 1/2 + 3.2/32 = 0.6.
    #[inline(always)]
    fn multiply(self, a: &mut [Point], b: Option<&[Point]>, entries: &[Point], scale: [F64s; 2]) {
        let (a, b) = (a.as_chunks_mut::<4>().0, b.map(|b| b.as_chunks::<4>().0));
        for (i, (a, &[u, _, _, iu])) in a.iter_mut().zip(entries).enumerate() {
            let c =
                self.with_ratio(self.load(&[u, u, iu, iu]) * self.load(&[1.0, -1.0, 1.0, -1.0]));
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

/// The kernel that goes on inside the vectors, down to single values. Blocks have 16 words or more.
pub(crate) struct Evaluating(pub(crate) Modular<Float>);

impl Evaluating {
    fn last_layers(&self, direction: Direction, block: &mut [u64], node: usize) {
        let (l, points) = (self.0.lanes(), cast_slice_mut::<_, Point>(block));
        l.enable(
            #[inline(always)]
            move || {
                let (first, mut spare) = (node * points.len(), None);
                for (run, points) in points.chunks_mut(RUN).enumerate() {
                    let entries =
                        self.0.entries(direction, first + run * RUN, points.len(), &mut spare);
                    for (points, entries) in
                        points.as_chunks_mut().0.iter_mut().zip(entries.as_chunks().0)
                    {
                        let ([u, u2, u3, _], x) = (l.load_columns(entries), l.load_columns(points));
                        let u = [l.with_ratio(u), l.with_ratio(u2), l.with_ratio(u3)];
                        let y = match direction {
                            Direction::Forward => forward4(l, x, u),
                            Direction::Inverse => inverse4(l, x, u),
                        };
                        l.store_columns(y, points);
                    }
                }
            },
        );
    }
}

impl Kernel for Evaluating {
    fn stride(&self) -> usize {
        self.0.stride()
    }

    fn cached(&self) -> usize {
        self.0.cached()
    }

    fn radix2(&self, step: Step, rows: [&mut [u64]; 2], node: usize) {
        self.0.radix2(step, rows, node);
    }

    fn radix4(&self, pass: Pass, rows: [&mut [u64]; 4], node: usize) {
        self.0.radix4(pass, rows, node);
    }

    fn subtree(&self, direction: Direction, blocks: &mut [&mut [u64]], node: usize) {
        if direction == Direction::Forward {
            self.0.subtree(direction, blocks, node);
        }
        blocks.iter_mut().for_each(|block| self.last_layers(direction, block, node));
        if direction == Direction::Inverse {
            self.0.subtree(direction, blocks, node);
        }
    }
}
