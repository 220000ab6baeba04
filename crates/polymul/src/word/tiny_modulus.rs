//! Reduction in 32-bit lanes, for a modulus m ≤ 2¹⁴.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use modring::simd::{I32s, Token, U32s};

#[derive(Clone, Copy)]
pub(super) struct TinyModulus {
    modulus: I32s,
    inverse: f32,
}

impl TinyModulus {
    pub(super) const MOST: u64 = 1 << 14;

    #[inline(always)]
    pub(super) fn new(token: Token, modulus: u64) -> Self {
        Self { modulus: I32s::splat(token, modulus as i32), inverse: 1.0 / modulus as i32 as f32 }
    }

    /// A residue within 0.7m, for |x| ≤ 2²⁰·m: the quotient suffers two roundings in single precision.
    #[inline(always)]
    pub(super) fn reduce(self, x: I32s) -> I32s {
        const ROUNDER: f32 = (3 << 22) as f32;
        let quotient = x.to_float::<f32x8<Token>>().mul_add_precise(self.inverse, ROUNDER);
        x - (quotient.bitcast::<I32s>() - ROUNDER.to_bits() as i32) * self.modulus
    }

    /// The canonical residue, for |x| < m.
    #[inline(always)]
    pub(super) fn canonical(self, x: I32s) -> U32s {
        x.bitcast::<U32s>().min((x + self.modulus).bitcast::<U32s>())
    }
}
