//! The one table of costs, from which every planner of the stack estimates its times.

mod fitted;

use std::fmt;
use std::ops::Index;

use modring::Backend;

use crate::complex::Length;

macro_rules! costs {
    ($(#[doc = $doc:literal] $name:ident = $key:literal,)*) => {
        /// A step of some algorithm, whose time the table holds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Cost {
            $(#[doc = $doc] $name,)*
        }

        impl Cost {
            /// Every cost.
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// Its name in a profile.
            pub fn key(self) -> &'static str {
                match self {
                    $(Self::$name => $key,)*
                }
            }
        }
    };
}

costs! {
    /// Starting one complex FFT.
    FftStart = "fft_start",
    /// A coefficient in one layer of the FFT.
    FftLayer = "fft_layer",
    /// A coefficient in the FFT's leaves, for each of their degree.
    FftLeaf = "fft_leaf",
    /// A coefficient of the FFT, for each doubling of its size past the cache.
    FftMemory = "fft_memory",
    /// Starting one transform modulo a prime.
    PrimeStart = "prime_start",
    /// A word in one layer modulo a prime below 2³⁰.
    NarrowLayer = "narrow_layer",
    /// The same below 2³¹.
    Narrow31Layer = "narrow31_layer",
    /// The same for a prime of 48 bits of which few are set.
    SparseLayer = "sparse_layer",
    /// The same below 2⁵⁰.
    FloatLayer = "float_layer",
    /// The same below 2⁶².
    WideLayer = "wide_layer",
    /// The same without vectors.
    ScalarLayer = "scalar_layer",
    /// A word of a transform whose length is not a power of two.
    SecondPiece = "second_piece",
    /// A word modulo a prime, for each doubling of its size past the cache.
    PrimeMemory = "prime_memory",
    /// A word of working memory past what is kept between products, whose page the system must clear.
    FreshWord = "fresh_word",
    /// Garner's digits of a coefficient, for each pair of primes.
    Garner = "garner",
    /// Cutting and carrying a digit of the FFT.
    ShortDigit = "short_digit",
    /// Cutting and carrying a digit modulo primes.
    LongDigit = "long_digit",
    /// The same for a digit that is a whole limb.
    WholeLimb = "whole_limb",
    /// Reading and reducing a residue.
    Residue = "residue",
    /// A product of two limbs in the schoolbook method.
    LimbProduct = "limb_product",
    /// Karatsuba's method, for each unit of n^1.585.
    Karatsuba = "karatsuba",
    /// A limb in a sum, a copy or a reduction.
    LimbSum = "limb_sum",
    /// An element of a Fermat ring in one layer, besides its limbs.
    FermatElement = "fermat_element",
    /// A limb of such an element in one layer.
    FermatLimb = "fermat_limb",
    /// Making a big coefficient of a product, by any method.
    BigCoefficient = "big_coefficient",
    /// Looking at two big coefficients of which one may be zero.
    Visit = "visit",
    /// A product of two big coefficients, besides the work on their limbs.
    Term = "term",
    /// Packing and unpacking a coefficient in Kronecker's substitution.
    Slot = "slot",
    /// A digit of a big coefficient modulo one prime.
    BigResidue = "big_residue",
    /// Rebuilding a big coefficient, for each pair of primes.
    Horner = "horner",
    /// Planning and starting the product of two parts of uneven polynomials.
    Parts = "parts",
    /// Copying such parts and adding up their product, for each coefficient of it.
    PartCoefficient = "part_coefficient",
}

/// The kinds of back end that have costs of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tier {
    /// No vectors.
    Scalar,
    /// Vectors of 256 bits.
    Narrow,
    /// Vectors of 512 bits.
    Wide,
}

impl Tier {
    /// Every tier.
    pub const ALL: &[Self] = &[Self::Scalar, Self::Narrow, Self::Wide];

    /// That of a back end.
    #[inline]
    pub fn of(backend: Backend) -> Self {
        match (backend.has_vectors(), backend.is_wide()) {
            (false, _) => Self::Scalar,
            (true, false) => Self::Narrow,
            (true, true) => Self::Wide,
        }
    }
}

/// The nanoseconds of every [`Cost`] on one [`Tier`]. Any values give right results; good ones give
/// them fast.
#[derive(Clone, Copy, PartialEq)]
pub struct Costs([f64; Cost::ALL.len()]);

/// No value is NaN.
impl Eq for Costs {}

impl Costs {
    /// A transform of more than this many words leaves the second-level cache.
    const CACHED_WORDS: usize = 1 << 16;

    /// The values that `cargo xtask tune` last fitted.
    pub const fn fitted(tier: Tier) -> Self {
        let (mut values, mut i) = ([0.0; Cost::ALL.len()], 0);
        while i < values.len() {
            values[i] = fitted::nanoseconds(Cost::ALL[i])[tier as usize];
            i += 1;
        }
        Self(values)
    }

    /// The same with one value changed, unless that is not between 10⁻⁶ and 10⁹ nanoseconds.
    pub fn with(mut self, cost: Cost, nanoseconds: f64) -> Option<Self> {
        self.0[cost as usize] = nanoseconds;
        (1e-6..=1e9).contains(&nanoseconds).then_some(self)
    }

    /// The doublings of this many words past the cache, with a straight line between each two.
    #[inline]
    pub(crate) fn spill(words: usize) -> f64 {
        let Some(doublings) = (words / Self::CACHED_WORDS).checked_ilog2() else { return 0.0 };
        f64::from(doublings) + words as f64 / (Self::CACHED_WORDS << doublings) as f64 - 1.0
    }

    /// The time of one complex FFT, with its share of the leaves.
    #[inline]
    pub(crate) fn fft(&self, length: Length) -> f64 {
        let each = self[Cost::FftLayer] * f64::from(length.layers())
            + self[Cost::FftLeaf] * length.degree() as f64
            + self[Cost::FftMemory] * Self::spill(length.get());
        self[Cost::FftStart] + length.get() as f64 * each
    }
}

impl Index<Cost> for Costs {
    type Output = f64;

    #[inline]
    fn index(&self, cost: Cost) -> &f64 {
        &self.0[cost as usize]
    }
}

impl fmt::Debug for Costs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(Cost::ALL.iter().map(|&cost| (cost, self[cost]))).finish()
    }
}
