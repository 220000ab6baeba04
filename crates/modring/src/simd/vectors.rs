//! What a kernel may ask of an instruction set.

use std::fmt::Debug;

use bytemuck::Pod;
use fearless_simd::prelude::*;
use fearless_simd::{u8x32, u64x2, u64x4};

use crate::Word;

/// 1.5·2⁵². Adding it to x, |x| ≤ 2⁵¹, rounds x to an integer, which the low bits then hold.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

pub(super) mod sealed {
    pub trait Sealed {}
}

/// An instruction set at one width. A value of it proves that the CPU has the instructions.
///
/// A vector is one *quad* of four 64-bit lanes, or two. Shuffles stay inside quads, so what a narrow
/// vector does to one block of data, a wide one does to two at once. The trait is sealed.
pub trait Vectors: sealed::Sealed + Copy + Debug + Send + Sync + 'static {
    /// The quads of a vector.
    const QUADS: usize;
    /// Its 64-bit lanes.
    const LANES: usize = 4 * Self::QUADS;

    /// `fearless_simd`'s token.
    type Simd: Simd;
    /// A vector in memory: [`Self::LANES`] words.
    type Words: Pod + Send + Sync;
    /// Bytes.
    type U8s: SimdInt<Self::Simd, Element = u8, ByteVector = Self::U8s>;
    /// 32-bit words.
    type U32s: SimdInt<Self::Simd, Element = u32, ByteVector = Self::U8s>;
    /// Signed 32-bit words.
    type I32s: SimdInt<Self::Simd, Element = i32, ByteVector = Self::U8s>;
    /// 64-bit words.
    type U64s: SimdInt<Self::Simd, Element = u64, ByteVector = Self::U8s, Array = Self::Words>;
    /// Singles.
    type F32s: SimdFloat<Self::Simd, Element = f32, ByteVector = Self::U8s>
        + SimdCvtFloat<Self::I32s>;
    /// Doubles.
    type F64s: SimdFloat<Self::Simd, Element = f64, ByteVector = Self::U8s>;

    /// The token.
    fn simd(self) -> Self::Simd;
    /// What [`kernel!`](crate::kernel) calls.
    fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R;

    /// The vector with these quads.
    fn join(self, quad: impl FnMut(usize) -> u8x32<Self::Simd>) -> Self::U8s;
    /// One quad of a vector.
    fn quad(self, a: Self::U8s, index: usize) -> u8x32<Self::Simd>;
    /// Within each quad, the transpose of a 4×4 matrix.
    fn transpose(self, rows: [Self::F64s; 4]) -> [Self::F64s; 4];
    /// The full products of the low 32 bits of each lane.
    fn mul_low_halves(self, a: Self::U64s, b: Self::U64s) -> Self::U64s;
    /// `a`, less `bound` if it reaches it, for |`a` − `bound`| < 2⁶³.
    fn below(self, a: Self::U64s, bound: Self::U64s) -> Self::U64s;
    /// Each lane shifted by its own count, for counts below 64 only.
    fn shift_right(self, a: Self::U64s, counts: Self::U64s) -> Self::U64s;
    /// In each lane, the product of the signed low halves plus that of the high halves.
    fn mul_pairs(self, a: Self::I32s, b: Self::I32s) -> Self::I32s;
    /// Each odd lane, also in the even lane below it.
    fn odd_lanes(self, a: Self::U32s) -> Self::U32s;
    /// The high 32 bits of each lane, taken from `even` and `odd` in turn.
    fn high_halves(self, even: Self::U64s, odd: Self::U64s) -> Self::U32s;

    /// Σ aᵢ·bᵢ modulo 2⁶⁴, for factors bᵢ that a loop does not change.
    #[inline(always)]
    fn dot_low<const N: usize>(self, a: [Self::U64s; N], b: [Self::U64s; N]) -> Self::U64s {
        let (mut low, mut cross) = (self.u64s(0), self.u32s(0));
        for i in 0..N {
            low += self.mul_low_halves(a[i], b[i]);
            cross +=
                a[i].bitcast::<Self::U32s>() * (b[i] << 32 | b[i] >> 32).bitcast::<Self::U32s>();
        }
        let cross = cross.bitcast::<Self::U64s>();
        low + (cross << 32) + (cross & 0xffff_ffff_0000_0000)
    }

    /// `x` in every lane.
    #[inline(always)]
    fn f64s(self, x: f64) -> Self::F64s {
        SimdFrom::simd_from(self.simd(), x)
    }

    /// `x` in every lane.
    #[inline(always)]
    fn u64s(self, x: u64) -> Self::U64s {
        SimdFrom::simd_from(self.simd(), x)
    }

    /// `x` in every lane.
    #[inline(always)]
    fn u32s(self, x: u32) -> Self::U32s {
        SimdFrom::simd_from(self.simd(), x)
    }

    /// `x` in every lane.
    #[inline(always)]
    fn i32s(self, x: i32) -> Self::I32s {
        SimdFrom::simd_from(self.simd(), x)
    }

    /// The vector with these bits.
    #[inline(always)]
    fn read<T: Bytes<Bytes = Self::U8s>>(self, words: &Self::Words) -> T {
        Self::U64s::load_array_ref(self.simd(), words).bitcast()
    }

    /// Stores a vector's bits.
    #[inline(always)]
    fn write(self, a: impl Bytes<Bytes = Self::U8s>, words: &mut Self::Words) {
        a.bitcast::<Self::U64s>().store_array(words);
    }

    /// The vector with the bits at the start of a slice, which need not be aligned.
    #[inline(always)]
    fn load<T: Bytes<Bytes = Self::U8s>>(self, from: &[impl Pod]) -> T {
        self.read(&bytemuck::pod_read_unaligned(&bytemuck::cast_slice(from)[..8 * Self::LANES]))
    }

    /// Stores a vector's bits at the start of a slice.
    #[inline(always)]
    fn store(self, a: impl Bytes<Bytes = Self::U8s>, to: &mut [impl Pod]) {
        let words = a.bitcast::<Self::U64s>().to_array();
        bytemuck::cast_slice_mut(to)[..8 * Self::LANES].copy_from_slice(bytemuck::bytes_of(&words));
    }

    /// The vector whose quads have these 32 bytes each.
    #[inline(always)]
    fn load_quads<T: Bytes<Bytes = Self::U8s>, Q: Pod>(
        self,
        mut quad: impl FnMut(usize) -> Q,
    ) -> T {
        T::from_bytes(self.join(
            #[inline(always)]
            |index| u64x4::load_array(self.simd(), bytemuck::cast(quad(index))).to_bytes(),
        ))
    }

    /// The vector whose halves of quads have these words. As bytes, the compiler would load them one by one.
    #[inline(always)]
    fn load_blocks(self, block: impl Fn(usize) -> [u64; 2]) -> Self::U8s {
        self.join(
            #[inline(always)]
            |quad| {
                let low = u64x2::load_array(self.simd(), block(2 * quad));
                low.combine(u64x2::load_array(self.simd(), block(2 * quad + 1))).to_bytes()
            },
        )
    }

    /// The 32 bytes of one quad.
    #[inline(always)]
    fn quad_bits<Q: Pod>(self, a: impl Bytes<Bytes = Self::U8s>, index: usize) -> Q {
        bytemuck::cast(self.quad(a.to_bytes(), index).bitcast::<u64x4<_>>().to_array())
    }

    /// The first [`Self::LANES`] words, of either width.
    #[inline(always)]
    fn load_words<W: Word>(self, words: &[W]) -> Self::U64s {
        let words = &words[..Self::LANES];
        Self::U64s::from_fn(
            self.simd(),
            #[inline(always)]
            |lane| words[lane].widen(),
        )
    }

    /// Stores as many lanes as `words` holds, each cut to a word.
    #[inline(always)]
    fn store_words<W: Word>(self, a: Self::U64s, words: &mut [W]) {
        for (word, &lane) in words.iter_mut().zip(a.as_slice()) {
            *word = W::truncate(lane);
        }
    }

    /// The first [`Self::LANES`] integers, as doubles.
    #[inline(always)]
    fn load_i32s(self, integers: &[i32]) -> Self::F64s {
        let integers = &integers[..Self::LANES];
        Self::F64s::from_fn(
            self.simd(),
            #[inline(always)]
            |lane| integers[lane].into(),
        )
    }

    /// Integers of magnitude at most 2⁵¹, from doubles to two's complement.
    #[inline(always)]
    fn to_integers(self, x: Self::F64s) -> Self::U64s {
        (x + ROUNDER).bitcast::<Self::U64s>() - ROUNDER.to_bits()
    }

    /// Integers of magnitude at most 2⁵¹, from two's complement to doubles.
    #[inline(always)]
    fn to_doubles(self, x: Self::U64s) -> Self::F64s {
        (x + ROUNDER.to_bits()).bitcast::<Self::F64s>() - ROUNDER
    }
}

/// The ways into one kernel, which [`kernel!`](crate::kernel) writes. Each calls its closure with some
/// instructions enabled, and is named after the function around it, which is what a profiler shows.
#[allow(unsafe_code)]
pub trait Entry {
    /// With 256-bit vectors.
    ///
    /// # Safety
    /// On x86, the CPU must have the level x86-64-v3.
    unsafe fn quad<R>(work: impl FnOnce() -> R) -> R;
    /// With AVX-512.
    ///
    /// # Safety
    /// The CPU must have what `fearless_simd`'s token for it stands for.
    unsafe fn avx512<R>(work: impl FnOnce() -> R) -> R;
    /// With `mulx`.
    ///
    /// # Safety
    /// On x86-64, the CPU must have BMI2.
    unsafe fn mulx<R>(work: impl FnOnce() -> R) -> R;
}

/// Evaluates an expression with the instructions of some [`Vectors`] enabled, taking its variables by
/// value. Given a [`Backend`](crate::Backend) instead, it lets the compiler use 256-bit vectors if
/// there are any. It allows `unsafe_code` in what it writes, so that lint must not be forbidden.
#[macro_export]
macro_rules! kernel {
    ($instructions:expr, $body:expr $(,)?) => {{
        struct ThisKernel;
        #[allow(unsafe_code)]
        impl $crate::simd::Entry for ThisKernel {
            #[inline(never)]
            #[cfg_attr(
                any(target_arch = "x86", target_arch = "x86_64"),
                target_feature(enable = "avx2,bmi1,bmi2,cmpxchg16b,f16c,fma,fxsr"),
                target_feature(enable = "lzcnt,movbe,popcnt,xsave")
            )]
            unsafe fn quad<R>(work: impl FnOnce() -> R) -> R {
                $crate::simd::align_stack();
                work()
            }

            #[inline(never)]
            #[cfg_attr(
                target_arch = "x86_64",
                target_feature(enable = "adx,aes,avx512bitalg,avx512bw,avx512cd,avx512dq,avx512f"),
                target_feature(enable = "avx512ifma,avx512vbmi,avx512vbmi2,avx512vl,avx512vnni"),
                target_feature(
                    enable = "avx512vpopcntdq,bmi1,bmi2,cmpxchg16b,fma,fxsr,gfni,lzcnt"
                ),
                target_feature(
                    enable = "movbe,pclmulqdq,popcnt,rdrand,rdseed,sha,vaes,vpclmulqdq"
                ),
                target_feature(enable = "xsave,xsavec,xsaveopt,xsaves")
            )]
            unsafe fn avx512<R>(work: impl FnOnce() -> R) -> R {
                $crate::simd::align_stack();
                work()
            }

            #[inline(never)]
            #[cfg_attr(target_arch = "x86_64", target_feature(enable = "bmi2"))]
            unsafe fn mulx<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
        }
        $instructions.enter::<ThisKernel, _>(
            #[inline(always)]
            move || $body,
        )
    }};
}

/// The types and the token of [`Vectors`] with one quad or two, for a struct that holds the token.
macro_rules! width {
    (1, $simd:ty) => {
        $crate::simd::vectors::width!($simd, 1, u8x32 u32x8 i32x8 u64x4 f32x8 f64x4);

        #[inline(always)]
        fn join(self, mut quad: impl FnMut(usize) -> Self::U8s) -> Self::U8s {
            quad(0)
        }

        #[inline(always)]
        fn quad(self, a: Self::U8s, _: usize) -> Self::U8s {
            a
        }
    };
    (2, $simd:ty) => {
        $crate::simd::vectors::width!($simd, 2, u8x64 u32x16 i32x16 u64x8 f32x16 f64x8);

        #[inline(always)]
        fn join(self, mut quad: impl FnMut(usize) -> fearless_simd::u8x32<$simd>) -> Self::U8s {
            quad(0).combine(quad(1))
        }

        #[inline(always)]
        fn quad(self, a: Self::U8s, index: usize) -> fearless_simd::u8x32<$simd> {
            if index == 0 { a.split().0 } else { a.split().1 }
        }
    };
    ($simd:ty, $quads:literal, $u8s:ident $u32s:ident $i32s:ident $u64s:ident $f32s:ident $f64s:ident) => {
        const QUADS: usize = $quads;
        type Simd = $simd;
        type Words = [u64; 4 * $quads];
        type U8s = fearless_simd::$u8s<$simd>;
        type U32s = fearless_simd::$u32s<$simd>;
        type I32s = fearless_simd::$i32s<$simd>;
        type U64s = fearless_simd::$u64s<$simd>;
        type F32s = fearless_simd::$f32s<$simd>;
        type F64s = fearless_simd::$f64s<$simd>;

        #[inline(always)]
        fn simd(self) -> $simd {
            self.0
        }
    };
}
pub(super) use width;
