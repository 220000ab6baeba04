//! The vectors that the layers above share. Not part of the stable interface.
//!
//! Kernels are written once over 256-bit `fearless_simd` types, and each target has one [`Token`]:
//! AVX2 on x86 (AVX-512 machines too), NEON on aarch64. Other targets lack a guaranteed fused
//! multiply-add, so they never get a token and take the integer paths.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, i32x8, u8x32, u32x8, u64x4};
pub use target::{
    NAME, Token, detect, high_halves, mul_low_halves, mul_pairs, odd_lanes, shift_right, transpose,
    unless_negative,
};

/// Four doubles.
pub type F64s = f64x4<Token>;
/// Four 64-bit words.
pub type U64s = u64x4<Token>;
/// Eight 32-bit words.
pub type U32s = u32x8<Token>;
/// Eight signed 32-bit words.
pub type I32s = i32x8<Token>;
/// Thirty-two bytes.
pub type U8s = u8x32<Token>;

/// 1.5·2⁵². Adding it to x, |x| ≤ 2⁵¹, rounds x to an integer, which the low bits then hold.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// Integers of magnitude at most 2⁵¹, from doubles to two's complement.
#[inline(always)]
pub fn to_integers(x: F64s) -> U64s {
    (x + ROUNDER).to_bits() - ROUNDER.to_bits()
}

/// Integers of magnitude at most 2⁵¹, from two's complement to doubles.
#[inline(always)]
pub fn to_doubles(x: U64s) -> F64s {
    F64s::from_bits(x + ROUNDER.to_bits()) - ROUNDER
}

/// A page, which is further than hardware looks ahead.
pub const PREFETCH_BYTES: usize = 4096;

/// Asks for the memory [`PREFETCH_BYTES`] past `place`, which need not exist.
#[inline(always)]
pub fn prefetch_ahead<T: ?Sized>(place: &T) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 CPU has the instruction, which is a hint and never faults.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(
            std::ptr::from_ref(place).cast::<i8>().wrapping_add(PREFETCH_BYTES),
        );
    }
    let _ = place;
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod target {
    #[cfg(target_arch = "x86")]
    use std::arch::x86::*;
    #[cfg(target_arch = "x86_64")]
    use std::arch::x86_64::*;

    use fearless_simd::{Avx2, Level, SimdInto, kernel};

    use super::{F64s, I32s, U32s, U64s};

    /// Proof that the CPU has the vectors.
    pub type Token = Avx2;
    /// What users call them.
    pub const NAME: &str = "avx2";

    /// The token, if this CPU has the vectors.
    #[inline]
    pub fn detect() -> Option<Token> {
        Level::new().as_avx2()
    }

    kernel!(
        /// The transpose of a 4×4 matrix.
        #[inline(always)]
        pub fn transpose(token: Avx2, rows: [F64s; 4]) -> [F64s; 4] {
            let (a, b, c, d) = (rows[0].into(), rows[1].into(), rows[2].into(), rows[3].into());
            let (ab_even, ab_odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let (cd_even, cd_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            [
                _mm256_permute2f128_pd::<0x20>(ab_even, cd_even).simd_into(token),
                _mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd).simd_into(token),
                _mm256_permute2f128_pd::<0x31>(ab_even, cd_even).simd_into(token),
                _mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd).simd_into(token),
            ]
        }
    );

    kernel!(
        /// The full products of the low 32 bits of each lane. Given the intrinsic, the compiler moves
        /// a constant's mask out of the loop, forgets it, and multiplies all 64 bits.
        #[inline(always)]
        #[allow(unsafe_code)]
        pub fn mul_low_halves(token: Avx2, a: U64s, b: U64s) -> U64s {
            let (a, b): (__m256i, __m256i) = (a.into(), b.into());
            let product: __m256i;
            // SAFETY: the token proves the instruction, which touches only registers.
            unsafe {
                std::arch::asm!(
                    "vpmuludq {}, {}, {}",
                    lateout(ymm_reg) product, in(ymm_reg) a, in(ymm_reg) b,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            product.simd_into(token)
        }
    );

    kernel!(
        /// Each lane of `first`, unless its top bit is set, and then that of `second`.
        #[inline(always)]
        pub fn unless_negative(token: Avx2, first: U64s, second: U64s) -> U64s {
            let (first, second) =
                (_mm256_castsi256_pd(first.into()), _mm256_castsi256_pd(second.into()));
            _mm256_castpd_si256(_mm256_blendv_pd(first, second, first)).simd_into(token)
        }
    );

    kernel!(
        /// Each lane shifted by its own count, below 64. The operator spends three more instructions
        /// on larger counts.
        #[inline(always)]
        pub fn shift_right(token: Avx2, a: U64s, counts: U64s) -> U64s {
            _mm256_srlv_epi64(a.into(), counts.into()).simd_into(token)
        }
    );

    kernel!(
        /// In each lane, the product of the signed low halves plus that of the high halves.
        #[inline(always)]
        pub fn mul_pairs(token: Avx2, a: I32s, b: I32s) -> I32s {
            _mm256_madd_epi16(a.into(), b.into()).simd_into(token)
        }
    );

    kernel!(
        /// Each odd lane, also in the even lane below it.
        #[inline(always)]
        pub fn odd_lanes(token: Avx2, a: U32s) -> U32s {
            _mm256_shuffle_epi32::<0b11_11_01_01>(a.into()).simd_into(token)
        }
    );

    kernel!(
        /// The high 32 bits of each lane, taken from `even` and `odd` in turn.
        #[inline(always)]
        pub fn high_halves(token: Avx2, even: U64s, odd: U64s) -> U32s {
            let even = _mm256_shuffle_epi32::<0b11_11_01_01>(even.into());
            _mm256_blend_epi32::<0b1010_1010>(even, odd.into()).simd_into(token)
        }
    );
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
mod target {
    use fearless_simd::prelude::*;

    use super::{F64s, I32s, U32s, U64s};

    /// Proof that the CPU has the vectors.
    #[cfg(target_arch = "aarch64")]
    pub type Token = fearless_simd::Neon;
    /// Never made: it only gives the kernels a type.
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    pub type Token = fearless_simd::WasmSimd128;
    /// Never made: it only gives the kernels a type.
    #[cfg(not(any(
        target_arch = "aarch64",
        all(target_arch = "wasm32", target_feature = "simd128")
    )))]
    pub type Token = fearless_simd::Fallback;
    /// What users call them.
    pub const NAME: &str = "neon";

    /// The token, if this CPU has the vectors.
    #[inline]
    pub fn detect() -> Option<Token> {
        #[cfg(target_arch = "aarch64")]
        return fearless_simd::Level::new().as_neon().filter(|_| cfg!(target_endian = "little"));
        #[cfg(not(target_arch = "aarch64"))]
        None
    }

    /// The transpose of a 4×4 matrix.
    #[inline(always)]
    pub fn transpose(_: Token, [a, b, c, d]: [F64s; 4]) -> [F64s; 4] {
        let ((ac_low, ac_high), (bd_low, bd_high)) = (a.interleave(c), b.interleave(d));
        let (low, high) = (ac_low.interleave(bd_low), ac_high.interleave(bd_high));
        [low.0, low.1, high.0, high.1]
    }

    /// The full products of the low 32 bits of each lane.
    #[inline(always)]
    pub fn mul_low_halves(token: Token, a: U64s, b: U64s) -> U64s {
        U64s::from_fn(token, |lane| u64::from(a[lane] as u32) * u64::from(b[lane] as u32))
    }

    /// Each lane of `first`, unless its top bit is set, and then that of `second`.
    #[inline(always)]
    pub fn unless_negative(_: Token, first: U64s, second: U64s) -> U64s {
        first.cast_signed().simd_lt(0).select(second, first)
    }

    /// Each lane shifted by its own count, below 64.
    #[inline(always)]
    pub fn shift_right(_: Token, a: U64s, counts: U64s) -> U64s {
        a >> counts
    }

    /// In each lane, the product of the signed low halves plus that of the high halves.
    #[inline(always)]
    pub fn mul_pairs(_: Token, a: I32s, b: I32s) -> I32s {
        (a << 16 >> 16) * (b << 16 >> 16) + (a >> 16) * (b >> 16)
    }

    /// Each odd lane, also in the even lane below it.
    #[inline(always)]
    pub fn odd_lanes(token: Token, a: U32s) -> U32s {
        U32s::from_fn(token, |lane| a[lane | 1])
    }

    /// The high 32 bits of each lane, taken from `even` and `odd` in turn.
    #[inline(always)]
    pub fn high_halves(_: Token, even: U64s, odd: U64s) -> U32s {
        (even >> 32 | odd & 0xffff_ffff_0000_0000).bitcast()
    }
}
