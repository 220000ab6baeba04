//! The truncated additive transform: values at the first n points, in (n/2)·log₂ n products.
//!
//! Block b of size 2h holds f₀ + s·f₁, where the subspace polynomial s of degree h is w = point(2b)
//! on the first half of the block's points and w + 1 on the second. So the halves become
//! f₀ + w·f₁ and that plus f₁. Truncation follows van der Hoeven.

use super::Workers;
use super::field::{FIRST_POINTS, LEAF, point, scale};
use crate::gf2::kernel::{Kernel, Quad};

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
                _ => butterflies::<STEP>(k, low, high, point(2 * block)),
            },
        );
    }
}

#[inline(always)]
fn butterflies<const STEP: u8>(k: impl Kernel, low: &mut [Quad], high: &mut [Quad], twiddle: u64) {
    let twiddle = k.splat(twiddle);
    for (low, high) in low.iter_mut().zip(high) {
        let (x, y) = (k.load(low), k.load(high));
        let folded = k.add(x, scale(k, twiddle, if STEP == MERGE { k.add(x, y) } else { y }));
        *low = k.store(folded);
        if STEP != FOLD {
            *high = k.store(k.add(y, if STEP == SPLIT { folded } else { x }));
        }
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
                    1 => level::<STEP>(k, f, 1, base),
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
        butterflies::<STEP>(k, low, high, base ^ offset);
    }
}
