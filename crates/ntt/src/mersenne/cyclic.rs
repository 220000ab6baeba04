//! A real product modulo Xᴺ − 1, from the complex FFT's modulo Xⁿ + 1.
//!
//! Xᴺ − 1 is (X^(N/2) + 1)(X^(N/2) − 1), and the second factor splits again. The residues take the two
//! halves of the words, each laid out as the FFT wants it. The last cyclic one is padded.

use std::iter::StepBy;
use std::ops::RangeFrom;

use bytemuck::{cast_slice, cast_slice_mut};
use modring::simd::{Vectors, prelude::*};
use modring::{Backend, Error, Scratch, Threads, kernel};

use crate::complex::{Doubles, Length, SharedSum, Transform};
use crate::tree::{Block, TILE, rows};

/// A cyclic product shorter than this is padded. The FFT takes half of any other.
const LEAST_SPLIT: usize = 512;
/// Shorter products are not worth sharing among threads.
const LEAST_SHARED: usize = 8 * TILE;

fn splits(len: usize) -> u32 {
    (2 * len / LEAST_SPLIT).ilog2()
}

fn length_of(len: usize) -> Length {
    Length::at_least(len).expect("it is no longer than the whole")
}

/// The FFT of each split, and then that of the padded product.
pub(super) fn lengths(whole: Length) -> impl Iterator<Item = Length> {
    let (len, splits) = (whole.get(), splits(whole.get()));
    (1..=splits).chain([splits - 1]).map(move |level| length_of(len >> level))
}

/// The error of an unweighted coefficient, for each unit of the operands' norms.
pub(super) struct Bound {
    whole: f64,
    last: f64,
    splits: u32,
}

impl Bound {
    pub(super) fn new(length: Length) -> Self {
        const U: f64 = f64::EPSILON / 2.0;
        let (mut bound, splits) = ([0f64; 2], splits(length.get()));
        for (length, level) in lengths(length).zip(1..) {
            let (error, roundings) = (length.error_bound(), f64::from(3 * level) * U);
            bound = if level <= splits {
                [bound[0].max(error + roundings), 0.0]
            } else {
                [bound[0], 2.0 * error + roundings]
            };
        }
        Self { whole: bound[0] + 12.0 * U, last: bound[1], splits }
    }

    /// Whether rounding is exact, for the products of the operands' norms: as they were loaded, and as
    /// [`multiply`] returns it.
    pub(super) fn admits(&self, norm: f64, last_norm: f64) -> bool {
        self.whole * norm + self.last * last_norm / f64::from(1 << self.splits) < 0.5
    }

    /// Sums of random digits keep their norm, but the last residue has so few that it varies more.
    pub(super) fn admits_typical(&self, norm: f64) -> bool {
        self.admits(norm, 1.3 * norm)
    }
}

/// Has `load` fill the words from an offset on, and makes the first splits. Sums what `load` returns.
pub(super) fn fill<V: Vectors>(
    v: V,
    words: &mut [u64],
    threads: Threads,
    load: impl Fn(usize, &mut [u64]) -> f64 + Sync,
) -> f64 {
    let sum = SharedSum::default();
    sweep(words, threads, |places, tiles| {
        sum.add(tiles.iter_mut().zip(places).map(|(tile, offset)| load(offset, tile)).sum());
        split_all(v, tiles);
    });
    sum.get()
}

/// `a` = `a`·`b`, for what [`fill`] left. Returns the product of the norms of the last residues.
pub(super) fn multiply<V: Vectors>(
    v: V,
    backend: Backend,
    a: &mut [u64],
    b: Option<&mut [u64]>,
    threads: Threads,
) -> Result<f64, Error> {
    let (len, threads) = (a.len(), threads.only_if(a.len() >= LEAST_SHARED));
    let last_norm = residues(v, backend, (a, b), levels(len), threads)?;
    sweep(a, threads, |_, tiles| {
        for half in (0..levels(len)).map(|level| 1 << level) {
            // Each merge doubles, so the FFT's product is scaled to match the other.
            let words = len / tiles.len() * half;
            let scale = length_of(words).scale() * f64::from(1 << splits(words));
            last_halves(tiles, half).for_each(|halves| merge(v, halves, scale));
        }
    });
    Ok(last_norm)
}

/// The products of the residues that this many splits have left.
fn residues<V: Vectors>(
    v: V,
    backend: Backend,
    (a, mut b): (&mut [u64], Option<&mut [u64]>),
    made: u32,
    threads: Threads,
) -> Result<f64, Error> {
    let half = a.len() / 2;
    if a.len() < LEAST_SPLIT {
        return padded(v, backend, a, b.as_deref());
    } else if made == 0 {
        for words in [Some(&mut *a), b.as_deref_mut()].into_iter().flatten() {
            sweep(words, threads, |_, tiles| split_all(v, tiles));
        }
        return multiply(v, backend, a, b, threads);
    }
    let (fft, (a_plus, a_minus)) =
        (Transform::new(length_of(half), backend)?, a.split_at_mut(half));
    let (b_plus, b_minus) = b.map(|b| b.split_at_mut(half)).unzip();
    let plus = || fft.multiply_blocks(a_plus.into(), b_plus.map(Block::from).into(), threads);
    threads.join(|| residues(v, backend, (a_minus, b_minus), made - 1, threads), plus).0
}

/// What [`multiply`] left.
pub(super) fn coefficients(words: &[u64]) -> Doubles<'_> {
    Doubles { main: words, overhang: &[], scale: 1.0 / f64::from(1 << splits(words.len())) }
}

/// The splits that one sweep over this many words makes: more, once they leave the cache.
fn levels(len: usize) -> u32 {
    if len >= LEAST_SHARED { 3 } else { 1 }
}

/// Hands `work` a tile of each of the 2^[`levels`] parts of the words, with their offsets.
fn sweep(
    words: &mut [u64],
    threads: Threads,
    work: impl Fn(StepBy<RangeFrom<usize>>, &mut [&mut [u64]]) + Sync,
) {
    if levels(words.len()) == 1 {
        return work((0..).step_by(words.len() / 2), &mut rows::<2, _>(words));
    }
    let (len, mut parts) = (words.len() / 8, rows::<8, _>(words).map(|part| part.chunks_mut(TILE)));
    let tiles = (0..len)
        .step_by(TILE)
        .map(|offset| (offset, parts.each_mut().map(|part| part.next().expect("they are equal"))));
    threads.for_each(tiles, |(offset, mut tiles)| work((offset..).step_by(len), &mut tiles));
}

/// Among the last 2·`half` tiles, each of the first half with its match in the second.
fn last_halves<'t>(
    tiles: &'t mut [&mut [u64]],
    half: usize,
) -> impl Iterator<Item = [&'t mut [u64]; 2]> {
    let (others, high) = tiles.split_at_mut(tiles.len() - half);
    others.iter_mut().rev().zip(high.iter_mut().rev()).map(|(low, high)| [&mut **low, &mut **high])
}

fn split_all<V: Vectors>(v: V, tiles: &mut [&mut [u64]]) {
    for half in (0..tiles.len().ilog2()).rev().map(|level| 1 << level) {
        last_halves(tiles, half).for_each(|halves| split(v, halves));
    }
}

/// A point holds coefficients j and j + N/2, and the one half the words later those N/4 on.
fn split<V: Vectors>(v: V, halves: [&mut [u64]; 2]) {
    kernel!(
        v,
        update(
            v,
            halves,
            #[inline(always)]
            |[a, c, b, d]| [a - c, b - d, a + c, b + d]
        )
    );
}

/// Twice the inverse of [`split`], with the first half multiplied by a power of two.
fn merge<V: Vectors>(v: V, halves: [&mut [u64]; 2], scale: f64) {
    kernel!(
        v,
        update(
            v,
            halves,
            #[inline(always)]
            |[a, b, c, d]| {
                [
                    a.mul_add_precise(scale, c),
                    a.mul_add_precise(-scale, c),
                    b.mul_add_precise(scale, d),
                    b.mul_add_precise(-scale, d),
                ]
            }
        )
    );
}

#[inline(always)]
fn update<V: Vectors>(
    v: V,
    [low, high]: [&mut [u64]; 2],
    step: impl Fn([V::F64s; 4]) -> [V::F64s; 4],
) {
    let (low, high) =
        (cast_slice_mut::<_, [V::Words; 2]>(low), cast_slice_mut::<_, [V::Words; 2]>(high));
    for ([a, b], [c, d]) in low.iter_mut().zip(high) {
        let values = step([v.read(a), v.read(b), v.read(c), v.read(d)]);
        for (value, words) in values.into_iter().zip([a, b, c, d]) {
            v.write(value, words);
        }
    }
}

/// The cyclic product, as the two halves of the whole one added up. Returns the product of the norms.
fn padded<V: Vectors>(
    v: V,
    backend: Backend,
    a: &mut [u64],
    b: Option<&[u64]>,
) -> Result<f64, Error> {
    let (fft, mut scratch) =
        (Transform::new(length_of(2 * a.len()), backend)?, Scratch::new(4 * a.len())?);
    let [first, second] = rows(&mut scratch);
    let a_norm = pad(v, first, a);
    let b_norm = b.map_or(a_norm, |b| pad(v, second, b));
    fft.multiply_blocks(first.into(), b.map(|_| Block::from(second)).into(), Threads::One);
    let (scale, halves) = (fft.length.scale(), rows::<2, [V::Words; 2]>(cast_slice_mut(first)));
    kernel!(v, {
        for (i, point) in cast_slice_mut::<_, [V::Words; 2]>(a).iter_mut().enumerate() {
            for (to, half) in point.iter_mut().zip(&halves) {
                v.write(
                    (v.read::<V::F64s>(&half[i][0]) + v.read::<V::F64s>(&half[i][1])) * scale,
                    to,
                );
            }
        }
    });
    Ok((a_norm * b_norm).sqrt())
}

/// Makes the coefficients the real parts of twice as many words. Returns their squared norm.
fn pad<V: Vectors>(v: V, padded: &mut [u64], words: &[u64]) -> f64 {
    kernel!(v, {
        let (mut halves, mut sum) = (rows::<2, [V::Words; 2]>(cast_slice_mut(padded)), v.f64s(0.0));
        for (i, point) in cast_slice::<_, [V::Words; 2]>(words).iter().enumerate() {
            for (from, half) in point.iter().zip(&mut halves) {
                let value: V::F64s = v.read(from);
                sum = value.mul_add_precise(value, sum);
                half[i] = [*from, bytemuck::Zeroable::zeroed()];
            }
        }
        sum.reduce_sum()
    })
}
