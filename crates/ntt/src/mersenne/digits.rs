//! Limbs into weighted, balanced digits.
//!
//! A digit with its top bit set lends 1 to the next, and the last one to the first, since 2ᵖ is 1.

use bytemuck::{cast_slice, cast_slice_mut};
use modring::kernel;
use modring::simd::{Vectors, prefetch_ahead, prelude::*};

use super::weights::{Grid, Weights, with_exponent};

/// The bytes that a tile may look at.
const WINDOW: usize = 3 * Grid::MOST_TILE + 64;

/// Fills whole tiles of the FFT's words from `offset` on. Returns the sum of their squares.
pub(super) fn load<V: Vectors>(
    v: V,
    weights: &Weights,
    number: &[u64],
    offset: usize,
    words: &mut [u64],
) -> f64 {
    let (grid, bytes) = (weights.grid, cast_slice::<_, u8>(number));
    kernel!(v, {
        let (tile, mut stage, mut sums) = (grid.tile(), None, [v.f64s(0.0); 2]);
        for (part, start) in [offset / 2, (offset + grid.len()) / 2].into_iter().enumerate() {
            let mut places = Places::new(v, grid, start);
            let tiles = cast_slice_mut::<_, [V::Words; 2]>(words).chunks_exact_mut(tile / V::LANES);
            for (points, &of_tile) in tiles.zip(&weights.of_tiles[start / tile..]) {
                // The bit below the first digit is the top one.
                let first = places.first.div_ceil(8) as usize;
                let window = match first.checked_sub(1).and_then(|at| bytes[at..].first_chunk()) {
                    Some(window) => window,
                    None => staged(bytes, first, grid.bits, &mut stage),
                };
                let pairs = points.as_chunks_mut::<2>().0.iter_mut();
                for (points, of_places) in pairs.zip(weights.of_places.chunks_exact(2 * V::LANES)) {
                    let digits = places.next_digits(window, first);
                    for (i, point) in points.iter_mut().enumerate() {
                        let weight = v.load::<V::F64s>(&of_places[i * V::LANES..]) * of_tile;
                        let value = v.load_i32s(&digits.as_slice()[i * V::LANES..])
                            * with_exponent::<V>(weight, 1.0);
                        sums[i] = value.mul_add_precise(value, sums[i]);
                        v.write(value, &mut point[part % 2]);
                    }
                }
            }
        }
        (sums[0] + sums[1]).reduce_sum()
    })
}

/// The window from the byte before `first` on, at either end of the number.
fn staged<'s>(
    bytes: &[u8],
    first: usize,
    bits: u64,
    stage: &'s mut Option<[u8; WINDOW]>,
) -> &'s [u8; WINDOW] {
    let (stage, rest) =
        (stage.insert([0; WINDOW]), &bytes[first..bytes.len().min(first + WINDOW - 1)]);
    stage[1..=rest.len()].copy_from_slice(rest);
    stage[0] = match first {
        0 => bytes[((bits - 1) / 8) as usize] << (7 - (bits - 1) % 8),
        _ => bytes[first - 1],
    };
    stage
}

/// The first bits of a vector of digits, ⌈pj/N⌉, as they move through the number.
struct Places<V: Vectors> {
    v: V,
    len: u32,
    /// The quotient and the remainder of p/N, and those for a vector of digits.
    digit: (u64, u32),
    step: (u64, u32),
    /// Those of (pj + N − 1)/N in the first lane.
    first: u64,
    remainder: u32,
    /// The quotient and the remainder of pi/N in lane i.
    lanes: (V::U32s, V::U32s),
}

impl<V: Vectors> Places<V> {
    #[inline(always)]
    fn new(v: V, grid: Grid, start: usize) -> Self {
        let (len, digit) = (grid.len() as u32, grid.place(1, 0));
        let (mut step, mut quotients, mut remainders) = ((0, 0), [0u32; 16], [0u32; 16]);
        for lane in 0..2 * V::LANES {
            (quotients[lane], remainders[lane]) = (step.0 as u32, step.1);
            step = add(step, digit, len);
        }
        let (first, remainder) = grid.place(start, grid.len() - 1);
        Self {
            v,
            len,
            digit,
            step,
            first,
            remainder,
            lanes: (v.load(&quotients), v.load(&remainders)),
        }
    }

    /// All ones in the lanes whose sum of two remainders is below N.
    #[inline(always)]
    fn short(&self, sum: V::U32s) -> V::U32s {
        ((sum - self.len).bitcast::<V::I32s>() >> 31).bitcast()
    }

    /// The digits, from a `window` that starts at the byte before `first`.
    #[inline(always)]
    fn next_digits(&mut self, window: &[u8; WINDOW], first: usize) -> V::I32s {
        let (v, below) = (self.v, self.first + 7);
        let sum = self.lanes.1 + self.remainder;
        let lowest = self.lanes.0 + self.short(sum) + (below as u32 % 8 + 1);
        let excess =
            v.u32s(30 - self.digit.0 as u32) - self.short(sum.min(sum - self.len) + self.digit.1);

        let bytes = &window[(below / 8) as usize - first..];
        prefetch_ahead(bytes);
        let shuffle: V::U8s = ((lowest >> 3) * 0x0101_0101 + 0x0302_0100).bitcast();
        let words: V::U32s = v.load::<V::U8s>(bytes).swizzle_dyn(shuffle).bitcast();
        let raised = (words << (excess - (lowest & 7))).bitcast::<V::I32s>();
        (self.first, self.remainder) = add((self.first, self.remainder), self.step, self.len);
        ((raised >> excess.bitcast::<V::I32s>()) + 1) >> 1
    }
}

/// The sum of two quotients with their remainders.
#[inline(always)]
fn add(a: (u64, u32), b: (u64, u32), len: u32) -> (u64, u32) {
    let sum = a.1 + b.1;
    (a.0 + b.0 + u64::from(sum >= len), sum.min(sum.wrapping_sub(len)))
}
