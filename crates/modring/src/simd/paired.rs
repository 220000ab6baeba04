//! Two quads in two narrow vectors, so that any CPU with vectors can test the wide kernels.

use fearless_simd::prelude::*;

use super::quad::{Quad, Token};
use super::vectors::{Entry, Vectors, sealed::Sealed, width};

/// The twin of AVX-512.
#[derive(Clone, Copy, Debug)]
pub struct Paired(pub(super) Token);

/// Methods that work on each quad by itself.
macro_rules! by_quad {
    ($($name:ident($($argument:ident),+): $from:ident -> $to:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::$from),+) -> Self::$to {
            let quad = Quad(self.0);
            quad.$name($($argument.split().0),+).combine(quad.$name($($argument.split().1),+))
        }
    )*};
}

impl Sealed for Paired {}

impl Vectors for Paired {
    width!(2, Token);

    #[inline(always)]
    fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        Quad(self.0).enter::<E, R>(work)
    }

    #[inline(always)]
    fn transpose(self, rows: [Self::F64s; 4]) -> [Self::F64s; 4] {
        let [a, b, c, d] = [rows[0].split(), rows[1].split(), rows[2].split(), rows[3].split()];
        let [a0, b0, c0, d0] = Quad(self.0).transpose([a.0, b.0, c.0, d.0]);
        let [a1, b1, c1, d1] = Quad(self.0).transpose([a.1, b.1, c.1, d.1]);
        [a0.combine(a1), b0.combine(b1), c0.combine(c1), d0.combine(d1)]
    }

    by_quad! {
        mul_low_halves(a, b): U64s -> U64s;
        below(a, bound): U64s -> U64s;
        shift_right(a, counts): U64s -> U64s;
        mul_pairs(a, b): I32s -> I32s;
        odd_lanes(a): U32s -> U32s;
        high_halves(even, odd): U64s -> U32s;
    }
}
