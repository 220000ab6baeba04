//! One quad in two registers of NEON. Other targets lack a guaranteed fused multiply-add, so there
//! this only gives the kernels a type.

#![allow(unsafe_code)]

use fearless_simd::prelude::*;

use super::vectors::{Entry, Vectors, sealed::Sealed, width};

#[cfg(target_arch = "aarch64")]
pub(super) type Token = fearless_simd::Neon;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub(super) type Token = fearless_simd::WasmSimd128;
#[cfg(not(any(target_arch = "aarch64", all(target_arch = "wasm32", target_feature = "simd128"))))]
pub(super) type Token = fearless_simd::Fallback;

/// NEON.
#[derive(Clone, Copy, Debug)]
pub struct Quad(pub(super) Token);

impl Quad {
    /// # Safety
    /// None is needed here: the target itself says whether there is NEON.
    #[inline(always)]
    pub(super) unsafe fn assume() -> Option<Self> {
        #[cfg(target_arch = "aarch64")]
        return fearless_simd::Level::new().as_neon().map(Self);
        #[cfg(not(target_arch = "aarch64"))]
        None
    }
}

impl Sealed for Quad {}

impl Vectors for Quad {
    width!(1, Token);

    #[inline(always)]
    fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: off x86 it enables nothing.
        unsafe { E::quad(work) }
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Self::F64s; 4]) -> [Self::F64s; 4] {
        let ((ac_low, ac_high), (bd_low, bd_high)) = (a.interleave(c), b.interleave(d));
        let (low, high) = (ac_low.interleave(bd_low), ac_high.interleave(bd_high));
        [low.0, low.1, high.0, high.1]
    }

    #[inline(always)]
    fn mul_low_halves(self, a: Self::U64s, b: Self::U64s) -> Self::U64s {
        Self::U64s::from_fn(self.0, |lane| u64::from(a[lane] as u32) * u64::from(b[lane] as u32))
    }

    #[inline(always)]
    fn below(self, a: Self::U64s, bound: Self::U64s) -> Self::U64s {
        (a - bound).cast_signed().simd_lt(0).select(a, a - bound)
    }

    #[inline(always)]
    fn shift_right(self, a: Self::U64s, counts: Self::U64s) -> Self::U64s {
        a >> counts
    }

    #[inline(always)]
    fn mul_pairs(self, a: Self::I32s, b: Self::I32s) -> Self::I32s {
        (a << 16 >> 16) * (b << 16 >> 16) + (a >> 16) * (b >> 16)
    }

    #[inline(always)]
    fn odd_lanes(self, a: Self::U32s) -> Self::U32s {
        Self::U32s::from_fn(self.0, |lane| a[lane | 1])
    }

    #[inline(always)]
    fn high_halves(self, even: Self::U64s, odd: Self::U64s) -> Self::U32s {
        (even >> 32 | odd & 0xffff_ffff_0000_0000).bitcast()
    }
}
