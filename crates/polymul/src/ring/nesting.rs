//! The shape of a nested product, chosen by counting its operations.
//!
//! The inner ring's length is rounded up only to a multiple of the number of points, not to a
//! power of the radix, so the cost grows in small steps.

use std::iter;

use modring::Ring;

use super::karatsuba::Karatsuba;

/// The additions and moves that cutting, gathering and reducing spend on a coefficient.
const CUTTING_COST: f64 = 5.0;
/// How many numbers of points are tried, downwards from just above the square root.
const POINT_CHOICES: usize = 3;
/// The longest block that is tried, in multiples of the shorter operand.
const LONGEST_BLOCK: usize = 16;

/// The butterflies of one radix. Their slices hold elements of B(`level.inner`), end to end.
pub(super) trait Radix: Default {
    /// The radix r.
    const RADIX: usize;
    /// The additions and moves that one layer of butterflies spends on a coefficient.
    const LAYER_COST: f64;

    /// Turns fresh pieces into their remainders modulo the Yᵗ − X^(jL), 0 < j < r.
    fn open<R: Ring>(_ring: &R, _pieces: &mut [R::Element], _level: &Level) {}

    /// Undoes `open`, for any pieces, but for a factor of r^(r−2).
    fn close<R: Ring>(_ring: &R, _pieces: &mut [R::Element], _level: &Level) {}

    /// Turns a remainder modulo Y^(rk) − X^(r·`shift`) into those modulo the
    /// Yᵏ − X^(`shift` + jL), 0 ≤ j < r. `shift` is below L.
    fn split<R: Ring>(ring: &R, pieces: &mut [R::Element], level: &Level, shift: usize);

    /// Undoes `split`, but for a factor of r.
    fn join<R: Ring>(ring: &R, pieces: &mut [R::Element], level: &Level, shift: usize);
}

/// One step of the recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Level {
    /// The length t of a transform: a power of the radix.
    pub points: usize,
    /// The coefficients m in a piece.
    pub piece_len: usize,
    /// The L of the ring B(L) that holds a product of two pieces: a multiple of t.
    pub inner: usize,
}

impl Level {
    /// The smallest level with this many points for a product of `len` coefficients.
    fn new<X: Radix>(len: usize, points: usize) -> Self {
        let piece_len = len.div_ceil((X::RADIX - 1) * points);
        let inner = (2 * piece_len - 1).div_ceil(X::RADIX - 1).next_multiple_of(points);
        Self { points, piece_len, inner }
    }

    /// The degree of the inner ring.
    pub fn width<X: Radix>(&self) -> usize {
        (X::RADIX - 1) * self.inner
    }

    /// The coefficients that an operand takes once its pieces are padded.
    pub fn spread_len<X: Radix>(&self) -> usize {
        (X::RADIX - 1) * self.points * self.width::<X>()
    }

    /// The layers of butterflies, `Radix::open` included.
    fn layers<X: Radix>(&self) -> u32 {
        self.points.ilog(X::RADIX) + X::RADIX as u32 - 2
    }
}

/// Every parameter of a nested product.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Nesting<X> {
    /// The length of the blocks into which the longer operand is cut.
    pub block_len: usize,
    /// The outermost first; at least one.
    pub levels: Vec<Level>,
    /// The product under the last level.
    pub base: Karatsuba,
    /// The counted operations.
    pub cost: u64,
    radix: X,
}

impl<X: Radix> Nesting<X> {
    /// The cheapest shape for operands of these lengths, which are not 0.
    pub fn new(short: usize, long: usize, base: Karatsuba) -> Self {
        let limits = (0..=LONGEST_BLOCK.ilog2()).map(|log| short.saturating_mul(1 << log));
        let mut counts: Vec<usize> = limits.map(|limit| long.div_ceil(limit)).collect();
        counts.dedup();
        let choices = counts.into_iter().flat_map(|count| {
            let block_len = long.div_ceil(count);
            nestings::<X>(block_len + short - 1, base, |_| true).map(move |(cost, levels)| {
                let cost = count as f64 * cost;
                (cost, Self { block_len, levels, base, cost: cost as u64, radix: X::default() })
            })
        });
        cheapest(choices).1
    }

    /// The power of the radix by which the result is too large.
    pub fn exponent(&self) -> u64 {
        self.levels.iter().map(|level| u64::from(level.layers::<X>())).sum()
    }

    /// The scratch for the product of one block.
    pub fn scratch_len(&self) -> usize {
        let own = self.levels.iter().map(|level| level.spread_len::<X>() + level.width::<X>());
        let width = self.levels.last().map_or(0, Level::width::<X>);
        2 * own.sum::<usize>() + Karatsuba::scratch_len(width, width)
    }
}

/// The best levels, and their cost, under each `allowed` first level for `len` coefficients.
fn nestings<X: Radix>(
    len: usize,
    base: Karatsuba,
    allowed: impl Fn(&Level) -> bool,
) -> impl Iterator<Item = (f64, Vec<Level>)> {
    let most = X::RADIX.pow(len.isqrt().ilog(X::RADIX) + 1);
    let points = iter::successors(Some(most), |&t| (t > X::RADIX).then_some(t / X::RADIX));
    let levels = points.map(move |points| Level::new::<X>(len, points));
    levels.filter(allowed).take(POINT_CHOICES).map(move |level| {
        let (inner_cost, mut levels) = piece_product::<X>(level.inner, base);
        levels.insert(0, level);
        let passes = 3.0 * f64::from(level.layers::<X>()) * X::LAYER_COST + CUTTING_COST;
        let pieces = ((X::RADIX - 1) * level.points) as f64;
        (pieces * (inner_cost + passes * level.width::<X>() as f64), levels)
    })
}

/// The best levels for a product in B(`inner`), and their cost. There may be none.
fn piece_product<X: Radix>(inner: usize, base: Karatsuba) -> (f64, Vec<Level>) {
    let width = (X::RADIX - 1) * inner;
    let allowed = |level: &Level| inner.is_multiple_of(level.points) && level.inner < inner;
    cheapest(iter::once((base.cost(width), Vec::new())).chain(nestings::<X>(width, base, allowed)))
}

fn cheapest<T>(choices: impl Iterator<Item = (f64, T)>) -> (f64, T) {
    choices.min_by(|(a, _), (b, _)| a.total_cmp(b)).expect("there is always a choice")
}
