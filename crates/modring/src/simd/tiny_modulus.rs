//! Reduction in 32-bit lanes.

use fearless_simd::prelude::*;

use super::vectors::Vectors;

/// The largest [`TinyModulus`].
pub const TINY_LIMIT: u64 = 1 << 14;

/// A modulus m from 1 to [`TINY_LIMIT`], in every 32-bit lane.
#[derive(Clone, Copy, Debug)]
pub struct TinyModulus<V: Vectors> {
    modulus: V::I32s,
    inverse: f32,
}

impl<V: Vectors> TinyModulus<V> {
    /// The modulus m.
    #[inline(always)]
    pub fn new(v: V, modulus: u64) -> Self {
        Self { modulus: v.i32s(modulus as i32), inverse: 1.0 / modulus as i32 as f32 }
    }

    /// A residue within 0.7m, for |x| ≤ 2²⁰·m: the quotient suffers two roundings in single precision.
    #[inline(always)]
    pub fn reduce(self, x: V::I32s) -> V::I32s {
        const ROUNDER: f32 = (3 << 22) as f32;
        let quotient = x.to_float::<V::F32s>().mul_add_precise(self.inverse, ROUNDER);
        x - (quotient.bitcast::<V::I32s>() - ROUNDER.to_bits() as i32) * self.modulus
    }

    /// The canonical residue, for |x| < m.
    #[inline(always)]
    pub fn canonical(self, x: V::I32s) -> V::U32s {
        x.bitcast::<V::U32s>().min((x + self.modulus).bitcast::<V::U32s>())
    }
}
