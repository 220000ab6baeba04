//! Vectors of any width, for kernels that are written once.
//!
//! A kernel is generic over [`Vectors`]. [`with_vectors!`](crate::with_vectors) picks the ones that a
//! [`Backend`](crate::Backend) has, and [`kernel!`](crate::kernel) compiles a loop with their
//! instructions. Whatever that loop calls must be `#[inline(always)]`, closures included.
//!
//! ```
//! use modring::simd::{Vectors, prelude::*};
//!
//! fn sum<V: Vectors>(v: V, words: &[u64; 64]) -> u64 {
//!     modring::kernel!(v, {
//!         let mut sums = v.u64s(0);
//!         for words in words.chunks_exact(V::LANES) {
//!             sums += v.load::<V::U64s>(words);
//!         }
//!         sums.reduce_sum()
//!     })
//! }
//! let total = modring::with_vectors!(modring::Backend::detect(), v => sum(v, &[2; 64]));
//! assert_eq!(total.unwrap_or(128), 128);
//! ```

#[cfg(target_arch = "x86_64")]
mod avx512;
mod dispatch;
mod float_modulus;
#[cfg(feature = "twins")]
mod paired;
#[cfg_attr(any(target_arch = "x86", target_arch = "x86_64"), path = "avx2.rs")]
#[cfg_attr(not(any(target_arch = "x86", target_arch = "x86_64")), path = "neon.rs")]
mod quad;
mod tiny_modulus;
mod vectors;

#[cfg(target_arch = "x86_64")]
pub(crate) use avx512::Avx512;
pub use dispatch::Level;
/// The traits that give vectors their operations.
pub use fearless_simd::prelude;
pub use float_modulus::{FLOAT_LIMIT, FloatModulus, balance};
pub use tiny_modulus::{TINY_LIMIT, TinyModulus};
pub use vectors::{Entry, ROUNDER, Vectors};

/// Makes the caller start its frame on a cache line. The compiler does not do so just for the vectors
/// that it spills, each of which would then straddle two.
#[inline(always)]
pub fn align_stack() {
    #[repr(align(64))]
    struct Line(#[allow(dead_code)] u8);
    std::hint::black_box(&mut std::mem::MaybeUninit::<Line>::uninit());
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
