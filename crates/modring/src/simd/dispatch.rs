//! From a back end to its vectors.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use super::avx512::Avx512;
#[cfg(feature = "twins")]
use super::paired::Paired;
use super::quad::Quad;
use super::vectors::{Entry, Vectors};
use crate::Backend;

// A level that the build lacks is never made, and adds no code.
#[cfg(not(target_arch = "x86_64"))]
type Avx512 = Quad;
#[cfg(not(feature = "twins"))]
type Paired = Quad;

/// The [`Vectors`] of a back end. Use [`with_vectors!`](crate::with_vectors) to look inside.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Level {
    /// AVX2, or NEON in pairs of registers.
    Quad(Quad),
    /// AVX-512.
    Avx512(Avx512),
    /// The kernels of AVX-512 on pairs of quads.
    Paired(Paired),
}

/// `Some` of an expression in the [`Vectors`] of a [`Backend`], or `None` if it has none. The
/// expression is compiled for each kind of vector.
#[macro_export]
macro_rules! with_vectors {
    ($backend:expr, $v:ident => $body:expr) => {
        // Other targets never have vectors, and their emulation would take gigabytes to compile.
        if cfg!(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")) {
            match $backend.level() {
                Some($crate::simd::Level::Quad($v)) => Some($body),
                Some($crate::simd::Level::Avx512($v)) => Some($body),
                Some($crate::simd::Level::Paired($v)) => Some($body),
                _ => None,
            }
        } else {
            None
        }
    };
}

/// Evaluates an expression in the [`Vectors`] of a [`Backend`], and panics if it has none.
///
/// The crates built on this one use it wherever a planner has promised vectors and no scalar path
/// follows, because skipping the work there would give a wrong result.
#[doc(hidden)]
#[macro_export]
macro_rules! expect_vectors {
    ($backend:expr, $v:ident => $body:expr) => {
        $crate::with_vectors!($backend, $v => $body).expect("this kernel needs a back end with vectors")
    };
}

impl Backend {
    /// Its vectors, if it has any.
    #[inline(always)]
    pub fn level(self) -> Option<Level> {
        // SAFETY: a back end has only what was detected.
        let quad = self.has_vectors().then(|| unsafe { Quad::assume() })??;
        Some(match self {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: as above.
            _ if self.has_avx512() => Level::Avx512(unsafe { Avx512::assume() }),
            #[cfg(feature = "twins")]
            _ if self.is_wide() => Level::Paired(Paired(quad.simd())),
            _ => Level::Quad(quad),
        })
    }

    /// What [`kernel!`](crate::kernel) calls. Wider vectors would leave the compiler's loops with
    /// long scalar ends.
    #[inline(always)]
    pub fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        match self.narrowed().level() {
            Some(Level::Quad(quad)) => quad.enter::<E, R>(work),
            _ => work(),
        }
    }

    /// The same with `mulx` open to the compiler, but not the vectors, with which it would only slow
    /// 64-bit products down.
    #[inline(always)]
    pub fn enter_scalar<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        // SAFETY: the ADX bit is set only where BMI2 was detected too.
        if self.has_adx() { unsafe { E::mulx(work) } } else { work() }
    }
}
