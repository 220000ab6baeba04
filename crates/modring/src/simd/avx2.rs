//! One quad in a register of AVX2.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86")]
use std::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use fearless_simd::{SimdInto, kernel};

use super::vectors::{Entry, Vectors, sealed::Sealed, width};

pub(super) type Token = fearless_simd::Avx2;

/// AVX2, with the rest of x86-64-v3.
#[derive(Clone, Copy, Debug)]
pub struct Quad(pub(super) Token);

impl Quad {
    /// # Safety
    /// The CPU must have the level x86-64-v3.
    #[inline(always)]
    pub(super) unsafe fn assume() -> Option<Self> {
        // SAFETY: the caller's promise.
        Some(Self(unsafe { Token::assume_supported() }))
    }
}

kernel!(
    /// Given the intrinsic, the compiler moves a constant's mask out of the loop, forgets it, and
    /// multiplies all 64 bits.
    #[inline(always)]
    fn mul_low_halves(_token: Avx2, a: __m256i, b: __m256i) -> __m256i {
        let product;
        // SAFETY: the token proves the instruction, which touches only registers.
        unsafe {
            std::arch::asm!(
                "vpmuludq {}, {}, {}",
                lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        product
    }
);

impl Sealed for Quad {}

// Every `unsafe` below is safe because `self` proves the instructions, which touch only registers.
#[allow(clippy::undocumented_unsafe_blocks)]
impl Vectors for Quad {
    width!(1, Token);

    #[inline(always)]
    fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        unsafe { E::quad(work) }
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d]: [Self::F64s; 4]) -> [Self::F64s; 4] {
        let (a, b, c, d) = (a.into(), b.into(), c.into(), d.into());
        unsafe {
            let (ab_even, ab_odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let (cd_even, cd_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            [
                _mm256_permute2f128_pd::<0x20>(ab_even, cd_even).simd_into(self.0),
                _mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd).simd_into(self.0),
                _mm256_permute2f128_pd::<0x31>(ab_even, cd_even).simd_into(self.0),
                _mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd).simd_into(self.0),
            ]
        }
    }

    #[inline(always)]
    fn mul_low_halves(self, a: Self::U64s, b: Self::U64s) -> Self::U64s {
        mul_low_halves(self.0, a.into(), b.into()).simd_into(self.0)
    }

    #[inline(always)]
    fn below(self, a: Self::U64s, bound: Self::U64s) -> Self::U64s {
        unsafe {
            let (less, a) =
                (_mm256_castsi256_pd((a - bound).into()), _mm256_castsi256_pd(a.into()));
            _mm256_castpd_si256(_mm256_blendv_pd(less, a, less)).simd_into(self.0)
        }
    }

    #[inline(always)]
    fn shift_right(self, a: Self::U64s, counts: Self::U64s) -> Self::U64s {
        unsafe { _mm256_srlv_epi64(a.into(), counts.into()) }.simd_into(self.0)
    }

    #[inline(always)]
    fn mul_pairs(self, a: Self::I32s, b: Self::I32s) -> Self::I32s {
        unsafe { _mm256_madd_epi16(a.into(), b.into()) }.simd_into(self.0)
    }

    #[inline(always)]
    fn odd_lanes(self, a: Self::U32s) -> Self::U32s {
        unsafe { _mm256_shuffle_epi32::<0b11_11_01_01>(a.into()) }.simd_into(self.0)
    }

    #[inline(always)]
    fn high_halves(self, even: Self::U64s, odd: Self::U64s) -> Self::U32s {
        unsafe {
            let even = _mm256_shuffle_epi32::<0b11_11_01_01>(even.into());
            _mm256_blend_epi32::<0b1010_1010>(even, odd.into()).simd_into(self.0)
        }
    }
}
