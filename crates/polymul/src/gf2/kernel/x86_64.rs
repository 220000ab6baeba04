//! Kernels on `pclmulqdq` and its 256-bit and 512-bit forms. The twin is in `portable`.

#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::marker::PhantomData;

use bytemuck::cast;
use modring::Backend;
use modring::simd::Level;

use super::portable::WordProduct;
use super::{Doubles, InTurn, Kernel, LOW_LOW, Quad, reduce};

/// Byte i is x⁶⁴·i in the field.
const SPILLS: u64 = {
    let (mut bytes, mut i) = (0, 0);
    while i < 8 {
        bytes |= reduce(0, i) << (8 * i);
        i += 1;
    }
    bytes
};

/// Proof that the CPU has `pclmulqdq`.
#[derive(Clone, Copy)]
pub(super) struct Pclmul(());

impl Pclmul {
    #[inline]
    pub(super) fn new(backend: Backend) -> Option<Self> {
        backend.has_carryless().then_some(Self(()))
    }

    #[inline(always)]
    fn mul<const SELECT: i32>(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves the feature.
        unsafe { _mm_clmulepi64_si128::<SELECT>(a, b) }
    }
}

impl WordProduct for Pclmul {
    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "pclmulqdq")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the feature.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> [u64; 2] {
        cast(self.mul::<LOW_LOW>(cast([a, 0]), cast([b, 0])))
    }
}

/// Proof that the CPU has AVX2 and `pclmulqdq`, and `vpclmulqdq` too if `WIDE`, and whatever its
/// doubles need.
#[derive(Clone, Copy)]
pub(super) struct Avx2<const WIDE: bool, D = InTurn>(Pclmul, PhantomData<D>);

impl<const WIDE: bool, D: Registers> Avx2<WIDE, D> {
    #[inline]
    pub(super) fn new(backend: Backend) -> Option<Self> {
        let usable = backend.has_vectors() && (!WIDE || is_x86_feature_detected!("vpclmulqdq"));
        let usable = usable && (!D::DOUBLE || matches!(backend.level(), Some(Level::Avx512(_))));
        Pclmul::new(backend).filter(|_| usable).map(|pclmul| Self(pclmul, PhantomData))
    }
}

impl<const WIDE: bool, D: Registers> Kernel for Avx2<WIDE, D> {
    type Vector = __m256i;
    type Doubles = D::Doubles<WIDE>;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,pclmulqdq")]
        fn narrow<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        #[target_feature(enable = "avx2,pclmulqdq,vpclmulqdq")]
        fn wide<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        #[target_feature(enable = "avx2,avx512bw,avx512f,avx512vl,pclmulqdq,vpclmulqdq")]
        fn widest<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the features.
        unsafe {
            match (D::DOUBLE, WIDE) {
                (true, _) => widest(work),
                (_, true) => wide(work),
                _ => narrow(work),
            }
        }
    }

    #[inline(always)]
    fn load(self, quad: &Quad) -> __m256i {
        cast(*quad)
    }

    #[inline(always)]
    fn store(self, vector: __m256i) -> Quad {
        cast(vector)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi64x(word as i64) }
    }

    #[inline(always)]
    fn splat_pairs(self, quad: &Quad) -> [__m256i; 2] {
        let [low, high]: [__m128i; 2] = cast(*quad);
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_broadcastsi128_si256(low), _mm256_broadcastsi128_si256(high)] }
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_xor_si256(a, b) }
    }

    #[inline(always)]
    fn interleave(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)] }
    }

    #[inline(always)]
    fn shift<const WORDS: usize>(self, below: __m256i, vector: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let by_two = _mm256_permute2x128_si256::<0x21>(below, vector);
            match WORDS {
                1 => _mm256_alignr_epi8::<8>(vector, by_two),
                2 => by_two,
                _ => _mm256_alignr_epi8::<8>(by_two, below),
            }
        }
    }

    #[inline(always)]
    fn mul<const SELECT: i32>(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2, and `vpclmulqdq` if `WIDE`.
        unsafe {
            if WIDE {
                return _mm256_clmulepi64_epi128::<SELECT>(a, b);
            }
            let (a, b): ([__m128i; 2], [__m128i; 2]) = (cast(a), cast(b));
            _mm256_set_m128i(self.0.mul::<SELECT>(a[1], b[1]), self.0.mul::<SELECT>(a[0], b[0]))
        }
    }

    #[inline(always)]
    fn mul_words(self, a: u64, b: u64) -> [u64; 2] {
        self.0.mul_words(a, b)
    }

    #[inline(always)]
    fn reduce(self, low: __m256i, high: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let once = self.add(high, _mm256_add_epi64(high, high));
            let spill = _mm256_shuffle_epi8(self.splat(SPILLS), _mm256_srli_epi64::<61>(once));
            self.add(self.add(low, once), self.add(_mm256_slli_epi64::<3>(once), spill))
        }
    }
}

/// Where a kernel holds two quads.
pub(super) trait Registers: Copy + Send + Sync {
    /// Whether that is in one register of AVX-512.
    const DOUBLE: bool;
    type Doubles<const WIDE: bool>: Doubles<Avx2<WIDE, Self>>;
}

impl Registers for InTurn {
    const DOUBLE: bool = false;
    type Doubles<const WIDE: bool> = Self;
}

impl Registers for Avx512 {
    const DOUBLE: bool = true;
    type Doubles<const WIDE: bool> = Self;
}

/// Two quads in a register.
#[derive(Clone, Copy)]
pub(super) struct Avx512;

// Every `unsafe` below is safe because the kernel proves the instructions, which touch only registers.
#[allow(clippy::undocumented_unsafe_blocks)]
impl<const WIDE: bool> Doubles<Avx2<WIDE, Self>> for Avx512 {
    type Vector = __m512i;

    #[inline(always)]
    fn join(_: Avx2<WIDE, Self>, [low, high]: [__m256i; 2]) -> __m512i {
        unsafe { _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high) }
    }

    #[inline(always)]
    fn split(_: Avx2<WIDE, Self>, a: __m512i) -> [__m256i; 2] {
        unsafe { [_mm512_castsi512_si256(a), _mm512_extracti64x4_epi64::<1>(a)] }
    }

    #[inline(always)]
    fn add(_: Avx2<WIDE, Self>, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn mul<const SELECT: i32>(_: Avx2<WIDE, Self>, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_clmulepi64_epi128::<SELECT>(a, b) }
    }

    #[inline(always)]
    fn pair_sums(k: Avx2<WIDE, Self>, a: __m512i) -> __m512i {
        Self::add(k, a, unsafe { _mm512_unpackhi_epi64(a, a) })
    }

    #[inline(always)]
    fn reduce_products(k: Avx2<WIDE, Self>, even: __m512i, odd: __m512i) -> __m512i {
        unsafe {
            let (low, high) = (_mm512_unpacklo_epi64(even, odd), _mm512_unpackhi_epi64(even, odd));
            let once = Self::add(k, high, _mm512_add_epi64(high, high));
            let spill = _mm512_shuffle_epi8(
                _mm512_set1_epi64(SPILLS as i64),
                _mm512_srli_epi64::<61>(once),
            );
            Self::add(k, Self::add(k, low, once), Self::add(k, _mm512_slli_epi64::<3>(once), spill))
        }
    }
}
