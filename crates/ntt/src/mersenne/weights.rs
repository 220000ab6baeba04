//! Where the digits lie, and their weights.
//!
//! A weight is an entry for the digit's *tile* times one for its place in the tile, with the exponent
//! of that product dropped. Every weight is raised by 2^(1/(4N)), which keeps it so far from 1 and 2 that
//! no rounding can change the exponent.

use std::sync::Arc;

use modring::simd::{Vectors, prelude::*};
use modring::{Error, SharedCache, allocation};

use crate::complex::Length;
use crate::fixed;

/// N digits in p bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Grid {
    pub(super) bits: u64,
    pub(super) length: Length,
}

impl Grid {
    pub(super) const LEAST_LEN: usize = 1 << 10;
    /// The bounds on p/N. A digit, the bit below it and seven bits of misalignment fit 32 bits.
    const LEAST_WIDTH: u64 = 8;
    pub(super) const MOST_WIDTH: u64 = 23;
    pub(super) const MOST_TILE: usize = 256;

    pub(super) fn new(bits: u64, length: Length) -> Option<Self> {
        let widths = Self::LEAST_WIDTH..=Self::MOST_WIDTH;
        widths.contains(&(bits / length.get() as u64)).then_some(Self { bits, length })
    }

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.length.get()
    }

    /// The digits of a tile: a power of two from 32 on. The tiles are a multiple of 8.
    #[inline(always)]
    pub(super) fn tile(self) -> usize {
        Self::MOST_TILE.min(1 << (self.len().trailing_zeros() - 3))
    }

    /// The quotient and the remainder of (pj + `extra`)/N, for j ≤ N. As p ≤ 24N < 2³⁵, nothing overflows.
    #[inline(always)]
    pub(super) fn place(self, j: usize, extra: usize) -> (u64, u32) {
        let (len, j) = (self.len() as u64, j as u64);
        let rest = self.bits % len * j + extra as u64;
        (self.bits / len * j + rest / len, (rest % len) as u32)
    }

    /// The byte from which the coefficients of a tile are summed.
    pub(super) fn byte(self, tile: usize) -> usize {
        (self.place(tile * self.tile(), 0).0 / 8) as usize
    }

    /// What to expect of the squared norm of the weighted digits, with four standard deviations to
    /// spare. A random digit has a twelfth of its range's square, and a squared weight averages 3/ln 4.
    pub(super) fn typical_norm(self) -> f64 {
        let len = self.len() as f64;
        (len + 4.0 * len.sqrt()) * (2.0 * self.bits as f64 / len).exp2() / (4.0 * 4f64.ln())
    }

    /// 2 to the fractional part of (`quarters`/4 + p·`stride`·i)/N, for i < `count`. Each step adds
    /// under 2⁻⁸⁵ to the error, and there are at most 2²².
    fn powers(
        self,
        quarters: i64,
        stride: i64,
        count: usize,
    ) -> impl ExactSizeIterator<Item = f64> {
        let whole = 4 * self.len() as i64;
        let step = (4 * stride * self.bits as i64).rem_euclid(whole);
        let power = |numerator: i64| fixed::power_of_two(numerator as u64, whole as u64);
        let mut numerator = quarters.rem_euclid(whole);
        let (mut next, factor) = (power(numerator), power(step));
        (0..count).map(move |_| {
            let (value, wraps) = (fixed::rounded(next), numerator + step >= whole);
            (next, numerator) =
                (fixed::mul(next, factor) >> u8::from(wraps), (numerator + step) % whole);
            value
        })
    }
}

/// How to unweight and carry the coefficient at place t of any tile.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// 2 to the fractional part of pt/N.
    pub(super) factor: f64,
    /// The rise of ⌊pt/N⌋ to the next place, and 64 less that.
    pub(super) width: u32,
    pub(super) rest: u32,
    /// What shifting by the width takes from a carry's [`Step::BIAS`].
    pub(super) bias: u64,
}

impl Step {
    /// A carry is kept this much too large, for a logical shift. A coefficient is below 2⁵⁷ there.
    pub(super) const BIAS: u64 = 1 << 62;
}

pub(super) struct Weights {
    pub(super) grid: Grid,
    pub(super) of_tiles: Vec<f64>,
    pub(super) of_places: Vec<f64>,
    /// 4·2^((pj − 1/2)/N − 8b), for a tile's first digit j and its byte b.
    pub(super) starts: Vec<f64>,
    pub(super) steps: Vec<Step>,
}

/// The latest, at a byte for every 16 digits: a primality test asks for the same ones again and again.
static CACHE: SharedCache<Option<Arc<Weights>>> = SharedCache::new();

impl Weights {
    pub(super) fn get(grid: Grid) -> Result<Arc<Self>, Error> {
        if let Some(weights) = CACHE.read().as_ref().filter(|weights| weights.grid == grid) {
            return Ok(weights.clone());
        }
        let (tile, tiles) = (grid.tile(), grid.len() / grid.tile());
        let start = |(index, power): (usize, f64)| {
            let (bit, remainder) = grid.place(index * tile, 0);
            power * f64::from(1 << (2 + bit % 8 - u64::from(remainder == 0)))
        };
        let step = |(t, factor)| {
            let width = (grid.place(t + 1, 0).0 - grid.place(t, 0).0) as u32;
            Step { factor, width, rest: 64 - width, bias: Step::BIAS - (Step::BIAS >> width) }
        };
        let weights = Arc::new(Self {
            grid,
            of_tiles: allocation::collect(grid.powers(1, -(tile as i64), tiles))?,
            of_places: allocation::collect(grid.powers(0, -1, tile))?,
            starts: allocation::collect(
                grid.powers(-2, tile as i64, tiles).enumerate().map(start),
            )?,
            steps: allocation::collect(grid.powers(0, 1, tile).enumerate().map(step))?,
        });
        *CACHE.write() = Some(weights.clone());
        Ok(weights)
    }
}

pub(crate) fn clear_cache() {
    *CACHE.write() = None;
}

/// A positive double's mantissa, with the exponent of `unit`, a power of two.
#[inline(always)]
pub(super) fn with_exponent<V: Vectors>(x: V::F64s, unit: f64) -> V::F64s {
    (x.bitcast::<V::U64s>() & (u64::MAX >> 12) | unit.to_bits()).bitcast()
}
