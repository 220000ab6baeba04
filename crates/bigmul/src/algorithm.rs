//! The algorithms by name.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A way to multiply integers.
///
/// A forced algorithm does the top of the product, and the planner does the parts. Forcing never
/// changes what is accepted: a shape that an algorithm cannot take goes to the nearest one that can,
/// and [`Plan::algorithm`](crate::Plan::algorithm) says which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Every limb times every limb.
    Schoolbook,
    /// Three products of half the size.
    Karatsuba,
    /// Five products of a third of the size.
    Toom3,
    /// Toom's method on 3 × 2 or 4 × 2 pieces.
    LopsidedToom,
    /// The complex FFT, under its proven error bound. Without vectors the NTT stands in.
    Fft,
    /// Truncated number-theoretic transforms modulo two or three primes.
    Ntt,
    /// The transform over Z/(2ᴺ+1), which needs the least memory of the three.
    SchonhageStrassen,
}

impl Algorithm {
    /// Every algorithm, from the bottom of the ladder up.
    pub const ALL: &[Self] = &[
        Self::Schoolbook,
        Self::Karatsuba,
        Self::Toom3,
        Self::LopsidedToom,
        Self::Fft,
        Self::Ntt,
        Self::SchonhageStrassen,
    ];

    /// The name that `Display` prints and `FromStr` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Schoolbook => "schoolbook",
            Self::Karatsuba => "karatsuba",
            Self::Toom3 => "toom3",
            Self::LopsidedToom => "lopsided-toom",
            Self::Fft => "fft",
            Self::Ntt => "ntt",
            Self::SchonhageStrassen => "schonhage-strassen",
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
