//! Integers of up to 65 bits in doubles, exactly: each as the sum of two halves.

use modring::simd::{Vectors, prelude::*};

/// A vector of coefficients.
#[derive(Clone, Copy)]
pub(crate) struct Halves<V: Vectors> {
    /// Integers of magnitude at most 2⁶⁴, unless the low halves are all there is.
    pub(crate) high: Option<V::F64s>,
    /// Integers of magnitude at most 2³².
    pub(crate) low: V::F64s,
}

/// 2^`exponent`.
#[inline(always)]
pub(super) fn power(exponent: u32) -> f64 {
    f64::from_bits(u64::from(1023 + exponent) << 52)
}

impl<V: Vectors> Halves<V> {
    /// `high`·2^`shift` + `low`, where bit `sign` of `high` counts as negative. Each half goes into
    /// the mantissa of a power of two, which is then subtracted.
    #[inline(always)]
    pub(super) fn new(high: V::U64s, low: V::U64s, shift: u32, sign: u32) -> Self {
        let (unit, scale) = (power(52), power(52 + shift));
        let high = (high ^ (scale.to_bits() | 1 << sign)).bitcast::<V::F64s>();
        Self {
            high: Some(high - (scale + power(shift + sign))),
            low: (low | unit.to_bits()).bitcast::<V::F64s>() - unit,
        }
    }

    /// Words in two's complement.
    #[inline(always)]
    pub(crate) fn signed(words: V::U64s) -> Self {
        Self::new(words >> 32, words & 0xffff_ffff, 32, 31)
    }

    #[inline(always)]
    pub(super) fn small(low: V::F64s) -> Self {
        Self { high: None, low }
    }
}
