//! The truncated additive transform: values at the first n points, in (n/2)·log₂ n products.
//!
//! Block b of size 2h holds f₀ + s·f₁, where the subspace polynomial s of degree h is w = point(2b)
//! on the first half of the block's points and w + 1 on the second. So the halves become
//! f₀ + w·f₁ and that plus f₁. Truncation follows van der Hoeven.

use super::Workers;
use super::field::{FIRST_POINTS, LEAF, point};
use crate::gf2::kernel::{Doubles, Kernel, LOW_HIGH, LOW_LOW, Quad};

/// From (f₀, f₁) to both halves.
const SPLIT: u8 = 0;
/// From both halves to (f₀, f₁).
const MERGE: u8 = 1;
/// From the first half and f₁ to f₀ and the second half.
const CROSS: u8 = 2;
/// Between f₀ and the first half, keeping f₁.
const FOLD: u8 = 3;

impl<K: Kernel> Workers<K> {
    /// From `len` ≥ 1 coefficients to at least the first `points` values. The size of `f` is a power
    /// of two, and what it holds past `len` is ignored.
    pub(super) fn forward(self, f: &mut [Quad], block: usize, len: usize, points: usize) {
        let (size, half) = (f.len(), f.len() / 2);
        if size == 1 || size <= LEAF && len == size && points >= size {
            return leaf::<SPLIT>(self.kernel, f, block);
        }
        let (low, high) = f.split_at_mut(half);
        let (pairs, len) = (len.saturating_sub(half), len.min(half));
        if points <= half {
            self.pass::<FOLD>(&mut low[..pairs], &mut high[..pairs], block);
            return self.forward(low, 2 * block, len, points);
        }
        self.pass::<SPLIT>(&mut low[..pairs], &mut high[..pairs], block);
        high[pairs..len].copy_from_slice(&low[pairs..len]);
        self.threads_for(size).join(
            || self.forward(low, 2 * block, len, half),
            || self.forward(high, 2 * block + 1, len, points - half),
        );
    }

    /// From `points` ≥ 1 values, followed by the coefficients from there on, to the first `points`
    /// coefficients.
    pub(super) fn inverse(self, f: &mut [Quad], block: usize, points: usize) {
        let (size, half) = (f.len(), f.len() / 2);
        if size <= LEAF && points == size {
            return leaf::<MERGE>(self.kernel, f, block);
        }
        let (low, high) = f.split_at_mut(half);
        if points <= half {
            self.pass::<FOLD>(&mut low[points..], &mut high[points..], block);
            self.inverse(low, 2 * block, points);
            return self.pass::<FOLD>(&mut low[..points], &mut high[..points], block);
        }
        let pairs = points - half;
        if pairs == half {
            self.threads_for(size).join(
                || self.inverse(low, 2 * block, half),
                || self.inverse(high, 2 * block + 1, half),
            );
        } else {
            self.inverse(low, 2 * block, half);
            self.pass::<CROSS>(&mut low[pairs..], &mut high[pairs..], block);
            self.inverse(high, 2 * block + 1, pairs);
        }
        self.pass::<MERGE>(&mut low[..pairs], &mut high[..pairs], block);
    }

    fn pass<const STEP: u8>(self, low: &mut [Quad], high: &mut [Quad], block: usize) {
        let k = self.kernel;
        if low.len() >= self.grain {
            let middle = low.len() / 2;
            let (low, high) = (low.split_at_mut(middle), high.split_at_mut(middle));
            self.threads.join(
                || self.pass::<STEP>(low.0, high.0, block),
                || self.pass::<STEP>(low.1, high.1, block),
            );
            return;
        }
        k.run(
            #[inline(always)]
            || match (block, STEP) {
                (0, FOLD) => {}
                (0, _) => k.add_into(high, low),
                _ => butterflies::<STEP, _>(k, low, high, point(2 * block)),
            },
        );
    }
}

#[inline(always)]
fn butterflies<const STEP: u8, K: Kernel>(k: K, low: &mut [Quad], high: &mut [Quad], twiddle: u64) {
    let ((low, last_low), (high, last_high)) = (low.as_chunks_mut(), high.as_chunks_mut());
    for (low, high) in low.iter_mut().zip(high) {
        two_butterflies::<STEP, K, K::Doubles>(k, low.each_mut(), high.each_mut(), [twiddle; 2]);
    }
    if let ([low], [high]) = (last_low, last_high) {
        two_butterflies::<STEP, K, K::Doubles>(
            k,
            [low, &mut [0; 4]],
            [high, &mut [0; 4]],
            [twiddle; 2],
        );
    }
}

#[inline(always)]
fn two_butterflies<const STEP: u8, K: Kernel, D: Doubles<K>>(
    k: K,
    [a, b]: [&mut Quad; 2],
    [c, d]: [&mut Quad; 2],
    twiddles: [u64; 2],
) {
    let (x, y) = (D::join(k, [k.load(a), k.load(b)]), D::join(k, [k.load(c), k.load(d)]));
    let (w, factor) = (
        D::join(k, [k.splat(twiddles[0]), k.splat(twiddles[1])]),
        if STEP == MERGE { D::add(k, x, y) } else { y },
    );
    let folded = D::add(
        k,
        x,
        D::reduce_products(k, D::mul::<LOW_LOW>(k, w, factor), D::mul::<LOW_HIGH>(k, w, factor)),
    );
    let [first, second] = D::split(k, folded);
    (*a, *b) = (k.store(first), k.store(second));
    if STEP != FOLD {
        let [first, second] = D::split(k, D::add(k, y, if STEP == SPLIT { folded } else { x }));
        (*c, *d) = (k.store(first), k.store(second));
    }
}

/// A whole transform that fits the first-level cache, level by level.
fn leaf<const STEP: u8>(k: impl Kernel, f: &mut [Quad], block: usize) {
    k.run(
        #[inline(always)]
        move || {
            let levels = f.len().ilog2();
            for step in 0..levels {
                let depth = if STEP == SPLIT { step } else { levels - 1 - step };
                let base = point(2 * (block << depth));
                // A constant length unrolls the short loops.
                match f.len() >> (depth + 1) {
                    1 if f.len() > 2 => last_level::<STEP, _>(k, f, base),
                    2 => level::<STEP>(k, f, 2, base),
                    4 => level::<STEP>(k, f, 4, base),
                    half => level::<STEP>(k, f, half, base),
                }
            }
        },
    );
}

#[inline(always)]
fn level<const STEP: u8>(k: impl Kernel, f: &mut [Quad], half: usize, base: u64) {
    for (block, [offset, _]) in f.chunks_exact_mut(2 * half).zip(FIRST_POINTS.as_chunks().0) {
        let (low, high) = block.split_at_mut(half);
        butterflies::<STEP, _>(k, low, high, base ^ offset);
    }
}

/// [`level`] for halves of one quad, two blocks at a time.
#[inline(always)]
fn last_level<const STEP: u8, K: Kernel>(k: K, f: &mut [Quad], base: u64) {
    for ([a, b, c, d], [first, _, second, _]) in
        f.as_chunks_mut().0.iter_mut().zip(FIRST_POINTS.as_chunks().0)
    {
        two_butterflies::<STEP, K, K::Doubles>(k, [a, c], [b, d], [base ^ first, base ^ second]);
    }
}
