//! From weighted coefficients to the limbs of the residue.
//!
//! Eight tiles are carried side by side, one to a lane. Coefficient t of each is counted from bit
//! ⌊pt/N⌋ after the tile's byte, which is at most 9 bits early, so that all lanes move on by the same
//! widths. Its factor from the tables is then its inverse weight, times 2 to those bits.

use bytemuck::{cast_slice, cast_slice_mut, pod_read_unaligned};
use modring::simd::{ROUNDER, Vectors, prefetch_ahead, prelude::*};
use modring::{Threads, kernel};

use super::weights::{Grid, Step, Weights, with_exponent};
use crate::complex::Doubles;
use crate::sink::add_signed;

const CHAINS: usize = 8;
/// The tiles that one thread takes at a time.
const JOB: usize = 8 * CHAINS;
/// The limbs of a tile's sum, with its sign far enough past the next tile's byte.
const ROW: usize = 3 * Grid::MOST_TILE / 8 + 4;

/// `out` = the residue that the coefficients stand for, below the modulus.
pub(super) fn write<V: Vectors>(
    v: V,
    out: &mut [u64],
    weights: &Weights,
    doubles: Doubles<'_>,
    threads: Threads,
) {
    let (grid, last) = (weights.grid, out.len() - 1);
    let (end, spare) = ((grid.bits / 8) as usize, grid.bits.wrapping_neg() % 64);
    out[last] = 0;
    let carry = tiles(
        v,
        &mut cast_slice_mut(out)[..end],
        weights,
        doubles,
        0..weights.starts.len(),
        threads,
    );
    let mut top = add_signed(&mut out[end / 8..], i128::from(carry) << (end % 8 * 8));
    // Whatever lies above bit p counts as 1.
    while top != 0 || u64::from(out[last].leading_zeros()) < spare {
        let excess = (top << spare) + (i128::from(out[last]) >> (64 - spare));
        out[last] &= u64::MAX >> spare;
        top = add_signed(out, excess);
    }
    if out[last] == u64::MAX >> spare && out[..last].iter().all(|&limb| limb == u64::MAX) {
        out.fill(0);
    }
}

/// Writes the bytes of these tiles, and returns the carry out of them.
fn tiles<V: Vectors>(
    v: V,
    mut out: &mut [u8],
    weights: &Weights,
    doubles: Doubles<'_>,
    range: std::ops::Range<usize>,
    threads: Threads,
) -> i64 {
    let (grid, mut byte) = (weights.grid, weights.grid.byte(range.start));
    if range.len() > JOB && threads != Threads::One {
        let middle = range.start + (range.len() / 2).next_multiple_of(CHAINS);
        let (low, high) = out.split_at_mut(grid.byte(middle) - byte);
        let (inner, outer) = threads.join(
            || tiles(v, low, weights, doubles, range.start..middle, threads),
            || tiles(v, high, weights, doubles, middle..range.end, threads),
        );
        return outer + add_to_bytes(high, inner);
    }
    let (mut columns, mut row, mut carry) = ([[0; CHAINS]; ROW], [0; ROW], 0);
    let bits = grid.place(grid.tile(), 0).0;
    let whole = (bits / 64) as usize;
    for first in range.step_by(CHAINS) {
        let room = &mut columns;
        let [recent, carries] = kernel!(v, run_chains(v, room, weights, doubles, first));
        for chain in 0..CHAINS {
            row.iter_mut().zip(&columns[..whole]).for_each(|(limb, column)| *limb = column[chain]);
            let rest = i128::from(recent[chain]) >> (64 - bits % 64)
                | i128::from(carries[chain] as i64) << (bits % 64);
            row[whole..][..3].copy_from_slice(&[
                rest as u64,
                (rest >> 64) as u64,
                (rest >> 127) as u64,
            ]);
            add_signed(&mut row[..whole + 3], carry.into());

            let next = grid.byte(first + chain + 1);
            let (own, above) = cast_slice(&row).split_at(next - byte);
            out.split_off_mut(..own.len()).expect("the tiles fill the bytes").copy_from_slice(own);
            (byte, carry) = (next, pod_read_unaligned(&above[..8]));
        }
    }
    carry
}

fn add_to_bytes(bytes: &mut [u8], mut carry: i64) -> i64 {
    for byte in bytes {
        if carry == 0 {
            break;
        }
        let sum = i64::from(*byte) + carry;
        (*byte, carry) = (sum as u8, sum >> 8);
    }
    carry
}

/// Writes the whole limbs of each tile from the `first` on. Returns their last 64 bits, and their carries.
#[inline(always)]
fn run_chains<V: Vectors>(
    v: V,
    columns: &mut [[u64; CHAINS]; ROW],
    weights: &Weights,
    doubles: Doubles<'_>,
    first: usize,
) -> [[u64; CHAINS]; 2] {
    let (tile, mut ends) = (weights.grid.tile(), [[0; CHAINS]; 2]);
    for lane in (0..CHAINS).step_by(V::LANES) {
        let mut rows = [&[][..]; CHAINS];
        for (row, index) in rows[..V::LANES].iter_mut().zip(first + lane..) {
            *row =
                &cast_slice::<_, [u64; 4]>(doubles.run::<V>(index * tile))[..tile / 2 - V::QUADS];
        }
        let next = doubles.run::<V>((first + lane + V::LANES - 1) * tile);
        let starts: V::F64s = v.load(&weights.starts[first + lane..]);
        let (mut carry, mut recent) = (v.u64s(Step::BIAS), v.u64s(0));
        let (mut at, mut room) = (0, 64);
        for (quad, steps) in weights.steps.as_chunks::<4>().0.iter().enumerate() {
            let (place, mut values) =
                (quad / V::QUADS * 2 * V::QUADS + quad % V::QUADS, [starts; 4]);
            for (row, value) in values.iter_mut().enumerate() {
                *value = v.load_quads(
                    #[inline(always)]
                    |quad| rows[4 * quad + row][place],
                );
            }
            let values = v.transpose(values);
            // The hardware does not foresee eight streams that each stay within a page.
            if let Some(points) = next.as_chunks::<8>().0.get(quad) {
                [0, 2, 4, 6].into_iter().for_each(
                    #[inline(always)]
                    |at| prefetch_ahead(&points[at]),
                );
            }
            macro_rules! steps {
                ($($i:literal)*) => {$(
                    let Step { factor, width, rest, bias } = steps[$i];
                    let factor = starts * factor;
                    let unweighting = with_exponent::<V>(factor, doubles.scale / 2.0);
                    let rounded = values[$i].mul_add_precise(unweighting, ROUNDER);
                    let early = factor.bitcast::<V::U64s>() >> 52 & 63;
                    let term = (rounded.bitcast::<V::U64s>() - ROUNDER.to_bits()) << early;
                    let sum = term + carry;
                    if room <= width {
                        let limb = recent >> room | sum << (64 - room);
                        v.store(limb, &mut columns[at][lane..]);
                        (at, room) = (at + 1, room + 64);
                    }
                    (recent, carry) = (recent >> width | sum << rest, (sum >> width) + bias);
                    room -= width;
                )*};
            }
            steps!(0 1 2 3);
        }
        v.store(recent, &mut ends[0][lane..]);
        v.store(carry - Step::BIAS, &mut ends[1][lane..]);
    }
    ends
}
