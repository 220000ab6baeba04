//! Two quads in a register of AVX-512.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use fearless_simd::kernel;
use fearless_simd::prelude::*;

use super::vectors::{Entry, Vectors, sealed::Sealed, width};

/// AVX-512 as Ice Lake and Zen 4 have it, with IFMA and byte permutations.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(fearless_simd::Avx512);

impl Avx512 {
    /// # Safety
    /// The CPU must have what `fearless_simd`'s token stands for.
    #[inline(always)]
    pub(super) unsafe fn assume() -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { fearless_simd::Avx512::assume_supported() })
    }
}

kernel!(
    /// In assembly for the same reason as with AVX2.
    #[inline(always)]
    fn mul_low_halves(_token: Avx512, a: __m512i, b: __m512i) -> __m512i {
        let product;
        // SAFETY: the token proves the instruction, which touches only registers.
        unsafe {
            std::arch::asm!(
                "vpmuludq {}, {}, {}",
                lateout(zmm_reg) product, in(zmm_reg) a, in(zmm_reg) b,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        product
    }
);

impl Sealed for Avx512 {}

// Every `unsafe` below is safe because `self` proves the instructions, which touch only registers.
#[allow(clippy::undocumented_unsafe_blocks)]
impl Vectors for Avx512 {
    width!(2, fearless_simd::Avx512);

    #[inline(always)]
    fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        unsafe { E::avx512(work) }
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Self::F64s; 4]) -> [Self::F64s; 4] {
        let (a, b, c, d) = (a.into(), b.into(), c.into(), d.into());
        unsafe {
            let (ab_even, ab_odd) = (_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
            let (cd_even, cd_odd) = (_mm512_unpacklo_pd(c, d), _mm512_unpackhi_pd(c, d));
            let low = _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13);
            let high = _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15);
            [
                _mm512_permutex2var_pd(ab_even, low, cd_even).simd_into(self.0),
                _mm512_permutex2var_pd(ab_odd, low, cd_odd).simd_into(self.0),
                _mm512_permutex2var_pd(ab_even, high, cd_even).simd_into(self.0),
                _mm512_permutex2var_pd(ab_odd, high, cd_odd).simd_into(self.0),
            ]
        }
    }

    #[inline(always)]
    fn mul_low_halves(self, a: Self::U64s, b: Self::U64s) -> Self::U64s {
        mul_low_halves(self.0, a.into(), b.into()).simd_into(self.0)
    }

    #[inline(always)]
    fn below(self, a: Self::U64s, bound: Self::U64s) -> Self::U64s {
        a.min(a - bound)
    }

    #[inline(always)]
    fn shift_right(self, a: Self::U64s, counts: Self::U64s) -> Self::U64s {
        unsafe { _mm512_srlv_epi64(a.into(), counts.into()) }.simd_into(self.0)
    }

    #[inline(always)]
    fn mul_pairs(self, a: Self::I32s, b: Self::I32s) -> Self::I32s {
        unsafe { _mm512_madd_epi16(a.into(), b.into()) }.simd_into(self.0)
    }

    #[inline(always)]
    fn odd_lanes(self, a: Self::U32s) -> Self::U32s {
        unsafe { _mm512_shuffle_epi32::<0b11_11_01_01>(a.into()) }.simd_into(self.0)
    }

    #[inline(always)]
    fn high_halves(self, even: Self::U64s, odd: Self::U64s) -> Self::U32s {
        unsafe { _mm512_mask_shuffle_epi32::<0b11_11_01_01>(odd.into(), 0x5555, even.into()) }
            .simd_into(self.0)
    }

    /// With `vpmullq`.
    #[inline(always)]
    fn dot_low<const N: usize>(self, a: [Self::U64s; N], b: [Self::U64s; N]) -> Self::U64s {
        let mut sum = self.u64s(0);
        for i in 0..N {
            sum += a[i] * b[i];
        }
        sum
    }
}
