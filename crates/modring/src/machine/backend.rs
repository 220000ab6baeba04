//! Which instructions the kernels may use.

use std::fmt;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::simd::{self, Token};

const DETECTED: u8 = 1;
const VECTOR: u8 = 2;
const ADX: u8 = 4;
const CARRYLESS: u8 = 8;

/// 0 until the CPU has been asked.
static FEATURES: AtomicU8 = AtomicU8::new(0);

/// A set of instructions that this CPU has. Every back end gives the same results.
///
/// ```
/// for backend in modring::Backend::available() {
///     println!("{backend}"); // "portable", then perhaps "avx2" or "neon"
/// }
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Backend(u8);

impl Backend {
    /// Integer arithmetic that every CPU of the target has.
    pub const PORTABLE: Self = Self(DETECTED);

    /// The best that this CPU offers. The CPU is asked once.
    #[inline]
    pub fn detect() -> Self {
        #[cold]
        fn ask() -> Backend {
            let vector = if simd::detect().is_some() { VECTOR } else { 0 };
            let features = DETECTED | vector | scalar_features();
            FEATURES.store(features, Relaxed);
            Backend(features)
        }
        Self::detected().unwrap_or_else(ask)
    }

    /// What [`Backend::detect`] has found, if it has run.
    #[doc(hidden)]
    #[inline(always)]
    pub fn detected() -> Option<Self> {
        Some(Self(FEATURES.load(Relaxed))).filter(|backend| backend.0 != 0)
    }

    /// Every back end that runs here, the portable one first.
    pub fn available() -> Vec<Self> {
        let mut all = vec![Self::PORTABLE, Self::detect()];
        all.dedup();
        all
    }

    /// Whether there are vectors with a fused multiply-add, which floating-point paths need.
    #[inline]
    pub fn has_vectors(self) -> bool {
        self.0 & VECTOR != 0
    }

    /// Whether there is a carry-less multiplication (`pclmulqdq` or `pmull`).
    #[inline]
    pub fn has_carryless(self) -> bool {
        self.0 & CARRYLESS != 0
    }

    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(crate) fn has_adx(self) -> bool {
        self.0 & ADX != 0
    }

    #[doc(hidden)]
    #[inline]
    pub fn token(self) -> Option<Token> {
        if self.has_vectors() { simd::detect() } else { None }
    }

    /// Runs an `#[inline(always)]` closure with this back end's vectors open to the compiler.
    #[doc(hidden)]
    #[inline(always)]
    pub fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        match self.token() {
            Some(token) => fearless_simd::Simd::vectorize(token, work),
            None => work(),
        }
    }

    /// Runs an `#[inline(always)]` closure with `mulx` open to the compiler, but not the vectors, with
    /// which it would only slow 64-bit products down.
    #[doc(hidden)]
    #[inline(always)]
    pub fn with_wide_products<R>(self, work: impl FnOnce() -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        if self.has_adx() {
            #[target_feature(enable = "bmi2")]
            fn with_bmi2<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
            #[allow(unsafe_code)]
            // SAFETY: the ADX bit is set only where BMI2 was detected too.
            return unsafe { with_bmi2(work) };
        }
        work()
    }
}

fn scalar_features() -> u8 {
    #[cfg(target_arch = "x86_64")]
    let (adx, carryless) = (
        is_x86_feature_detected!("adx") && is_x86_feature_detected!("bmi2"),
        is_x86_feature_detected!("pclmulqdq"),
    );
    #[cfg(target_arch = "aarch64")]
    let (adx, carryless) = (false, std::arch::is_aarch64_feature_detected!("aes"));
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let (adx, carryless) = (false, false);
    u8::from(adx) * ADX + u8::from(carryless) * CARRYLESS
}

impl Default for Backend {
    #[inline]
    fn default() -> Self {
        Self::detect()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match *self {
            Self::PORTABLE => "portable",
            _ if self.has_vectors() => simd::NAME,
            _ => "scalar",
        })
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
