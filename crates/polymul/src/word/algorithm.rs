//! The algorithms by name.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A way to multiply polynomials modulo a word.
///
/// Forcing one never changes what is accepted: a modulus or length that it cannot take goes to the
/// nearest one that can, and [`Plan::algorithm`](crate::Plan::algorithm) says which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Every coefficient times every coefficient, with delayed reduction; on vectors below 2⁵⁰.
    Schoolbook,
    /// Three products of half the size.
    Karatsuba,
    /// Five products of a third of the size, for a modulus prime to 6.
    Toom3,
    /// Bits packed into words, for the modulus 2.
    Packed,
    /// The complex FFT, while modulus and length are within its proven bound.
    Fft,
    /// One transform modulo the modulus itself, for a prime with roots of unity of an order at least a
    /// quarter of the product's length (an eighth on vectors below 2³⁰).
    Ntt,
    /// Transforms modulo up to four 50-bit primes, and Chinese remainders.
    MultiPrime,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Schoolbook,
        Self::Karatsuba,
        Self::Toom3,
        Self::Packed,
        Self::Fft,
        Self::Ntt,
        Self::MultiPrime,
    ];

    /// The name that `Display` prints and `FromStr` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Schoolbook => "schoolbook",
            Self::Karatsuba => "karatsuba",
            Self::Toom3 => "toom3",
            Self::Packed => "packed",
            Self::Fft => "fft",
            Self::Ntt => "ntt",
            Self::MultiPrime => "multi-prime",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|algorithm| algorithm.name() == name);
        known.copied().ok_or_else(|| Error::UnknownAlgorithm(name.to_owned()))
    }
}
