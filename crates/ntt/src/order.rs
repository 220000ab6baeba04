//! The order in which a transform leaves its values.

use modring::simd::{Level, Vectors, prelude::*};
use modring::{Backend, Word, kernel};

/// Where the values of a polynomial A at the powers of a root ω are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// Position j holds A(ωʲ).
    Natural,
    /// Position j holds A(ωᵏ), where k is j with its bits reversed. This saves a permutation, and
    /// a pointwise product does not mind.
    Scrambled,
}

/// A position below `count`, a power of two, with its bits reversed.
#[inline(always)]
pub(crate) fn reversed(position: usize, count: usize) -> usize {
    position.reverse_bits() >> count.leading_zeros() >> 1
}

/// Exchanges the natural and the scrambled order of runs of `run` values, whose number is a power of two.
pub(crate) fn bit_reverse<T>(values: &mut [T], run: usize) {
    let runs = values.len() / run;
    for position in (1..runs).filter(|&position| position < reversed(position, runs)) {
        let (low, high) = values.split_at_mut(reversed(position, runs) * run);
        low[position * run..][..run].swap_with_slice(&mut high[..run]);
    }
}

/// The same for words. Single ones go in tiles of 8 × 8, which differ in the three top and the three
/// bottom bits of their positions, and so are whole vectors on both sides.
pub(crate) fn bit_reverse_words<W: Word>(backend: Backend, values: &mut [W], run: usize) {
    match backend.narrowed().level() {
        Some(Level::Quad(v)) if run == 1 && values.len() >= 64 => {
            kernel!(v, in_tiles(v, values.as_chunks_mut().0))
        }
        _ => bit_reverse(values, run),
    }
}

#[inline(always)]
fn in_tiles<V: Vectors, W: Word>(v: V, rows: &mut [[W; 8]]) {
    let tiles = rows.len() / 8;
    // Four tiles in turn make whole cache lines on both sides.
    let order = |index: usize| {
        if tiles < 4 { index } else { index / 4 * 2 + index % 2 + index / 2 % 2 * (tiles / 2) }
    };
    for own in (0..tiles).map(order).filter(|&tile| tile <= reversed(tile, tiles)) {
        let other = reversed(own, tiles);
        let (first, second) = (transposed(v, rows, own), transposed(v, rows, other));
        for row in 0..8 {
            (rows[reversed(row, 8) * tiles + other], rows[reversed(row, 8) * tiles + own]) =
                (first[row], second[row]);
        }
    }
}

/// The columns of a tile, each in bit-reversed order, for vectors of one quad.
#[inline(always)]
fn transposed<V: Vectors, W: Word>(v: V, rows: &[[W; 8]], tile: usize) -> [[W; 8]; 8] {
    let (mut columns, tiles) = ([[W::ZERO; 8]; 8], rows.len() / 8);
    // Each quad of the columns comes from four rows of 64-bit words, or from four pairs of rows.
    for block in 0..size_of::<W>() / 2 {
        let mut quads = [v.f64s(0.0); 4];
        for (i, quad) in quads.iter_mut().enumerate() {
            let row = |index: usize| &rows[reversed(index, 8) * tiles + tile];
            *quad = match W::BITS {
                64 => v.load(&row(block / 2 * 4 + i)[block % 2 * 4..]),
                _ if block == 0 => (v.load::<V::U64s>(row(2 * i)) & 0xffff_ffff
                    | v.load::<V::U64s>(row(2 * i + 1)) << 32)
                    .bitcast(),
                _ => v.high_halves(v.load(row(2 * i)), v.load(row(2 * i + 1))).bitcast(),
            };
        }
        for (i, quad) in v.transpose(quads).into_iter().enumerate() {
            match W::BITS {
                64 => v.store(quad, &mut columns[block % 2 * 4 + i][block / 2 * 4..]),
                _ => v.store(quad, &mut columns[2 * i + block]),
            }
        }
    }
    columns
}
