//! Residues held as signed integers in doubles.
//!
//! Write u = 2⁻⁵³, and let m < 2⁵⁰, so that m·u < 1/8. Every value below is an integer of magnitude
//! under 2⁵³, or the rounded product of two such, so each fused step that should be exact is.

use fearless_simd::prelude::*;

use super::vectors::{ROUNDER, Vectors};

/// A [`FloatModulus`] lies below this.
pub const FLOAT_LIMIT: u64 = 1 << 50;

/// The representative of least magnitude of a canonical residue, for a modulus below [`FLOAT_LIMIT`].
#[inline(always)]
pub fn balance(residue: u64, modulus: u64) -> f64 {
    (residue as i64 - if residue > modulus / 2 { modulus as i64 } else { 0 }) as f64
}

/// A modulus m below 2⁵⁰, odd or even, in every lane. Its methods need doubles that
/// [round to nearest](crate::rounding_to_nearest); u is 2⁻⁵³.
#[derive(Clone, Copy, Debug)]
pub struct FloatModulus<V> {
    v: V,
    modulus: f64,
    /// 1/m, rounded.
    inverse: f64,
}

impl<V: Vectors> FloatModulus<V> {
    /// The modulus m, 0 < m < [`FLOAT_LIMIT`].
    #[inline(always)]
    pub fn new(v: V, modulus: u64) -> Self {
        debug_assert!(0 < modulus && modulus < FLOAT_LIMIT);
        let modulus = modulus as i64 as f64;
        Self { v, modulus, inverse: 1.0 / modulus }
    }

    /// Its vectors.
    #[inline(always)]
    pub fn vectors(self) -> V {
        self.v
    }

    /// An integer within 1/2 + u·|x|/m of x/m, for |x| < 2⁵¹·m.
    #[inline(always)]
    pub fn quotient(self, x: V::F64s) -> V::F64s {
        x.mul_add_precise(self.inverse, ROUNDER) - ROUNDER
    }

    /// x − `quotient`·m, exact whenever that is an integer below 2⁵³.
    #[inline(always)]
    pub fn take_off(self, x: V::F64s, quotient: V::F64s) -> V::F64s {
        (-quotient).mul_add_precise(self.modulus, x)
    }

    /// A residue of magnitude at most m/2 + u·|x|, for an integer |x| < min(2⁵¹·m, 2¹⁰²).
    /// For |x| < 2⁵² and odd m that is at most m/2, since the result is an integer.
    #[inline(always)]
    pub fn reduce(self, x: V::F64s) -> V::F64s {
        self.take_off(x, self.quotient(x))
    }

    /// A residue of a·b of magnitude at most m/2 + (2u + u²)·|a·b|, for |a·b| < (2⁵¹ − 1)·m.
    ///
    /// The rounded product and its exact tail sum to a·b. The quotient suffers two roundings, of the
    /// product and of 1/m. So for |b| ≤ m/2 and |a| ≤ k·m, k ≤ 4, the result is within (1/2 + k/8)·m.
    #[inline(always)]
    pub fn mul(self, a: V::F64s, b: V::F64s) -> V::F64s {
        let head = a * b;
        let tail = a.mul_sub_precise(b, head);
        self.reduce(head) + tail
    }

    /// b/m with two roundings, for [`Self::mul_by`].
    #[inline(always)]
    pub fn ratio(self, b: V::F64s) -> V::F64s {
        b * self.inverse
    }

    /// [`Self::mul`] with the same bounds and less latency, given the [`Self::ratio`] of b.
    #[inline(always)]
    pub fn mul_by(self, a: V::F64s, b: V::F64s, ratio: V::F64s) -> V::F64s {
        let head = a * b;
        let quotient = a.mul_add_precise(ratio, ROUNDER);
        let tail = a.mul_sub_precise(b, head);
        self.take_off(head, quotient - ROUNDER) + tail
    }

    /// [`Self::mul_by`] in four operations instead of six, for m = k·2ᵉ + 1 when k times the quotient
    /// q is below 2⁵³ − 2⁵¹⁻ᵉ·3 and |q| + m < 2⁵¹.
    ///
    /// With R the [`ROUNDER`], (q + R)·(m − 1) − R·m = q·(m − 1) − R is then a double, so a·b needs no
    /// tail. Less that, it is the residue plus q + R, which is a double too.
    #[inline(always)]
    pub fn mul_sparse(self, a: V::F64s, b: V::F64s, ratio: V::F64s) -> V::F64s {
        let raised_quotient = a.mul_add_precise(ratio, ROUNDER);
        let multiple = raised_quotient.mul_sub_precise(self.modulus - 1.0, self.modulus * ROUNDER);
        a.mul_sub_precise(b, multiple) - raised_quotient
    }

    /// The canonical residues, as integers, of values with |x| < m, or of what `reduce` returns.
    #[inline(always)]
    pub fn canonical(self, x: V::F64s) -> V::U64s {
        self.v.to_integers(x.simd_lt(0.0).select(x + self.modulus, x))
    }
}
