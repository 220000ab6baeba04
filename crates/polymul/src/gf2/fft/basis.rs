//! From powers of Y to the basis of Lin, Chung and Han, and back, in O(n·log n·log log n) additions.
//!
//! Let s₁(Y) = Y² + Y, and let sᵢ be its i-th iterate. Element j of the basis is the product of sᵢ
//! over the bits i of j, and has degree j. If m is a power of two, then sₘ = Y^(2ᵐ) + Y. So expand
//! in powers of sₘ, by divisions that only add; lay the digits out as rows of 2ᵐ coefficients; and
//! convert the rows and the columns alike.
//!
//! Only higher coefficients are added to lower ones, so a polynomial of any length needs no padding.

use super::Workers;
use crate::gf2::kernel::{Kernel, Quad};

impl<K: Kernel> Workers<K> {
    /// Converts `f`, whose coefficients are `width` quads each: to the basis, or `BACK` from it.
    pub(super) fn convert<const BACK: bool>(self, f: &mut [Quad], width: usize) {
        if f.len() <= 2 * width {
            return;
        }
        let levels = (f.len() - 1).ilog2() + 1 - width.ilog2();
        let row = width << (1 << (levels - 1).ilog2());
        if BACK {
            self.convert::<BACK>(f, row);
        }
        self.expand::<BACK>(f, width, row);
        if !BACK {
            self.convert::<BACK>(f, row);
        }
    }

    /// Expands `f` into rows of `row` quads, and converts each while it is in cache.
    fn expand<const BACK: bool>(self, f: &mut [Quad], width: usize, row: usize) {
        let k = self.kernel;
        if f.len() <= row {
            return self.convert::<BACK>(f, width);
        }
        if (width, row) == (1, 16) && f.len().is_power_of_two() {
            return k.run(
                #[inline(always)]
                || expand_into_sixteens::<BACK>(k, f),
            );
        }
        let half = 1 << (f.len() - 1).ilog2();
        let step = |f: &mut [Quad]| {
            k.run(
                #[inline(always)]
                || divide::<BACK>(k, f, half, half >> (row.ilog2() - width.ilog2())),
            );
        };
        if !BACK {
            step(f);
        }
        let threads = self.threads_for(f.len());
        let (low, high) = f.split_at_mut(half);
        threads.join(
            || self.expand::<BACK>(low, width, row),
            || self.expand::<BACK>(high, width, row),
        );
        if BACK {
            step(f);
        }
    }
}

/// Divides `f`, of at most 2·`half` quads, by Y^`half` + Y^`shift`: the quotient goes above the
/// remainder.
#[inline(always)]
fn divide<const BACK: bool>(k: impl Kernel, f: &mut [Quad], half: usize, shift: usize) {
    let (low, high) = f.split_at_mut(half);
    let (high, top) = high.split_at_mut(high.len().min(half - shift));
    if !BACK {
        k.add_into(high, top);
    }
    k.add_into(&mut low[shift..], high);
    if BACK {
        k.add_into(high, top);
    }
}

/// The last steps of [`Workers::expand`], whose runs are too short to pay for a call each.
#[inline(always)]
fn expand_into_sixteens<const BACK: bool>(k: impl Kernel, f: &mut [Quad]) {
    if BACK {
        convert_sixteens::<BACK>(k, f);
    }
    let levels = f.len().ilog2() - 4;
    for level in 0..levels {
        let shift = 1 << if BACK { level } else { levels - 1 - level };
        for block in f.chunks_exact_mut(32 * shift) {
            divide::<BACK>(k, block, 16 * shift, shift);
        }
    }
    if !BACK {
        convert_sixteens::<BACK>(k, f);
    }
}

/// [`Workers::convert`] on each row of 16 quads, unrolled so that it runs in registers.
#[inline(always)]
fn convert_sixteens<const BACK: bool>(k: impl Kernel, f: &mut [Quad]) {
    for row in f.as_chunks_mut::<16>().0 {
        macro_rules! divisions {
            ($($half:literal, $shift:literal at $($start:literal)*;)*) => {{
                $($(divide::<BACK>(k, &mut row[$start..][..2 * $half], $half, $shift);)*)*
            }};
        }
        if BACK {
            divisions!(8, 4 at 0; 2, 1 at 0 4 8 12; 4, 1 at 0 8; 8, 2 at 0;);
        } else {
            divisions!(8, 2 at 0; 4, 1 at 0 8; 2, 1 at 0 4 8 12; 8, 4 at 0;);
        }
    }
}
