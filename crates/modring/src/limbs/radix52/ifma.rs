//! Digits of 52 bits in AVX-512.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::must_cast;

use super::{DIGIT, Lanes, montgomery, product};
use crate::kernel;
use crate::simd::{Avx512, Vectors};

/// The permutation that takes `len` bytes at every `stride` half bytes.
const fn runs(len: usize, stride: usize) -> [u8; 64] {
    let (mut from, mut byte) = ([0; 64], 0);
    while byte < 64 {
        from[byte] = (byte / len * stride / 2 + byte % len) as u8;
        byte += 1;
    }
    from
}

/// A digit is 13 half bytes.
const SPLIT: [u8; 64] = runs(8, 13);
const JOIN: [u8; 64] = runs(13, 32);
const IDENTITY: [u8; 64] = runs(1, 2);

// Every `unsafe` below is safe because `self` proves the instructions. Two of them touch memory: a
// load whose mask covers just its slice, and a store into an array of a vector's size.
#[allow(clippy::undocumented_unsafe_blocks)]
impl Lanes for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn product<const ROOM: usize, const SQUARE: bool>(
        self,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
    ) {
        kernel!(self, product::<ROOM, SQUARE, _>(self, out, long, short));
    }

    #[inline(always)]
    fn montgomery<const ROOM: usize>(self, out: &mut [u64], residues: montgomery::Residues<'_>) {
        kernel!(self, montgomery::product::<ROOM, _>(self, out, residues));
    }

    /// Near the end, this and [`Lanes::join`] take the last 64 bytes. An access that passed the end,
    /// even under a mask, would wait for the stores to whatever lies there.
    #[inline(always)]
    fn split(self, bytes: &[u8], at: usize) -> __m512i {
        let (from, rest) = (must_cast(SPLIT), &bytes[at..]);
        unsafe {
            let lanes = if let Some(&window) = rest.first_chunk::<64>() {
                _mm512_permutexvar_epi8(from, must_cast(window))
            } else if let Some(&window) = bytes.last_chunk::<64>() {
                let from = _mm512_add_epi8(from, _mm512_set1_epi8(64 - rest.len() as i8));
                _mm512_permutex2var_epi8(must_cast(window), from, _mm512_setzero_si512())
            } else {
                _mm512_permutexvar_epi8(
                    from,
                    _mm512_maskz_loadu_epi8((1 << rest.len()) - 1, rest.as_ptr().cast()),
                )
            };
            _mm512_srlv_epi64(lanes, must_cast([[0u64, 4]; 4]))
        }
    }

    #[inline(always)]
    fn join(self, digits: __m512i, bytes: &mut [u8], at: usize) {
        let (from, early) = (must_cast(JOIN), (at + 64).saturating_sub(bytes.len()));
        let window = bytes[at - early..].first_chunk_mut::<64>().expect("there are 64 bytes");
        unsafe {
            let (raised, swapped) =
                (_mm512_slli_epi64::<12>(digits), _mm512_shuffle_epi32::<0b01_00_11_10>(digits));
            let pairs = _mm512_shrdv_epi64(raised, swapped, must_cast([[12u64, 24]; 4]));
            if early == 0 {
                *window = must_cast(_mm512_permutexvar_epi8(from, pairs));
            } else {
                let lanes = _mm512_sub_epi8(must_cast(IDENTITY), _mm512_set1_epi8(early as i8));
                let packed = _mm512_permutexvar_epi8(_mm512_permutexvar_epi8(lanes, from), pairs);
                _mm512_mask_storeu_epi8(window.as_mut_ptr().cast(), u64::MAX << early, packed);
            }
        }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn add_product<const HIGH: bool>(self, sum: __m512i, a: __m512i, b: u64) -> __m512i {
        let b = self.u64s(b).into();
        unsafe {
            if HIGH { _mm512_madd52hi_epu64(sum, a, b) } else { _mm512_madd52lo_epu64(sum, a, b) }
        }
    }

    #[inline(always)]
    fn slide<const FIRST: i32>(self, low: __m512i, high: __m512i) -> __m512i {
        unsafe { _mm512_alignr_epi64::<FIRST>(high, low) }
    }

    #[inline(always)]
    fn halves(self, a: __m512i) -> [__m512i; 2] {
        unsafe { [_mm512_and_si512(a, self.u64s(DIGIT).into()), _mm512_srli_epi64::<52>(a)] }
    }

    #[inline(always)]
    fn overflows(self, a: __m512i) -> [u8; 2] {
        let most = self.u64s(DIGIT).into();
        unsafe { [_mm512_cmpgt_epu64_mask(a, most), _mm512_cmpeq_epu64_mask(a, most)] }
    }

    #[inline(always)]
    fn increment(self, a: __m512i, lanes: u8) -> __m512i {
        unsafe { _mm512_mask_add_epi64(a, lanes, a, self.u64s(1).into()) }
    }
}
