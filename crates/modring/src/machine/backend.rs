//! Which instructions the kernels may use.

use std::fmt;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

const DETECTED: u8 = 1;
const VECTOR: u8 = 2;
const ADX: u8 = 4;
const CARRYLESS: u8 = 8;
/// Vectors of two quads, which are pairs of narrow ones without [`AVX512`].
const WIDE: u8 = 16;
const AVX512: u8 = 32;

/// 0 until the CPU has been asked.
static FEATURES: AtomicU8 = AtomicU8::new(0);

/// A set of instructions that this CPU has. Every back end gives the same results.
///
/// ```
/// for backend in modring::Backend::available() {
///     println!("{backend}"); // "portable", then perhaps "scalar", "avx2" and "avx512"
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
            let features = DETECTED | features();
            FEATURES.store(features, Relaxed);
            Backend(features)
        }
        Self::detected().unwrap_or_else(ask)
    }

    /// What [`Backend::detect`] has found, if it has run. It calls nothing, which suits the very
    /// shortest paths.
    #[inline(always)]
    pub fn detected() -> Option<Self> {
        Some(Self(FEATURES.load(Relaxed))).filter(|backend| backend.0 != 0)
    }

    /// Every back end that runs here, from the portable one to the best.
    pub fn available() -> Vec<Self> {
        let best = Self::detect();
        let scalar = Self(best.narrowed().0 & !VECTOR);
        let mut all = vec![Self::PORTABLE, scalar, best.narrowed(), best];
        all.dedup();
        all
    }

    /// [`Backend::available`], and one more called `paired` if the feature `twins` is on and there
    /// are vectors. It runs the kernels of AVX-512 on narrower instructions, for tests.
    pub fn with_twins() -> Vec<Self> {
        let narrow = Self::detect().narrowed();
        let twin =
            (cfg!(feature = "twins") && narrow.has_vectors()).then_some(Self(narrow.0 | WIDE));
        Self::available().into_iter().chain(twin).collect()
    }

    /// The same back end with vectors of at most 256 bits.
    #[inline]
    #[must_use]
    pub fn narrowed(self) -> Self {
        Self(self.0 & !(WIDE | AVX512))
    }

    /// Whether its vectors have 512 bits.
    #[inline]
    pub fn is_wide(self) -> bool {
        self.0 & WIDE != 0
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

    #[inline]
    pub(crate) fn has_adx(self) -> bool {
        cfg!(target_arch = "x86_64") && self.0 & ADX != 0
    }

    #[inline]
    pub(crate) fn has_avx512(self) -> bool {
        cfg!(target_arch = "x86_64") && self.0 & AVX512 != 0
    }
}

/// The vectors need what `fearless_simd`'s tokens stand for. Its own detection waits on a lock,
/// which a fork could leave shut.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
fn features() -> u8 {
    macro_rules! all {
        ($($name:tt)*) => { u8::from($(is_x86_feature_detected!($name))&&*) };
    }
    let v3 = all!("avx2" "bmi1" "bmi2" "cmpxchg16b" "f16c" "fma" "fxsr" "lzcnt" "movbe" "popcnt" "xsave");
    let ice_lake = all!(
        "adx" "aes" "avx512bitalg" "avx512bw" "avx512cd" "avx512dq" "avx512f" "avx512ifma"
        "avx512vbmi" "avx512vbmi2" "avx512vl" "avx512vnni" "avx512vpopcntdq" "gfni" "pclmulqdq"
        "rdrand" "rdseed" "sha" "vaes" "vpclmulqdq" "xsavec" "xsaveopt" "xsaves"
    );
    let only_64_bit =
        all!("adx" "bmi2") * ADX + all!("pclmulqdq") * CARRYLESS + v3 * ice_lake * (WIDE | AVX512);
    // Without SSE in the build, the rounding mode of the vectors would go unseen.
    v3 * u8::from(cfg!(target_feature = "sse2")) * VECTOR
        + u8::from(cfg!(target_arch = "x86_64")) * only_64_bit
}

#[cfg(target_arch = "aarch64")]
fn features() -> u8 {
    u8::from(cfg!(all(target_feature = "neon", target_endian = "little"))) * VECTOR
        + u8::from(std::arch::is_aarch64_feature_detected!("aes")) * CARRYLESS
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
fn features() -> u8 {
    0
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
            _ if !self.has_vectors() => "scalar",
            _ if self.has_avx512() => "avx512",
            _ if self.is_wide() => "paired",
            _ if cfg!(target_arch = "aarch64") => "neon",
            _ => "avx2",
        })
    }
}

/// A name is not that of a [`Backend`] which runs here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no such back end; this CPU has {}", names())]
#[non_exhaustive]
pub struct NoBackend;

fn names() -> String {
    Vec::from_iter(Backend::available().iter().map(Backend::to_string)).join(", ")
}

/// One of [`Backend::available`], by its name.
impl std::str::FromStr for Backend {
    type Err = NoBackend;

    fn from_str(name: &str) -> Result<Self, NoBackend> {
        Self::available()
            .into_iter()
            .find(|it| it.to_string().eq_ignore_ascii_case(name))
            .ok_or(NoBackend)
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
