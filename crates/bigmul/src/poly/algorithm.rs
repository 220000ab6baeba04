//! The algorithms for polynomials, by name.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A way to multiply polynomials over the integers.
///
/// Forcing one never changes what is accepted: where it cannot work, Kronecker substitution stands
/// in, and [`PolyPlan::algorithm`](crate::PolyPlan::algorithm) says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PolyAlgorithm {
    /// Every nonzero coefficient times every other.
    Schoolbook,
    /// Transforms modulo up to 64 primes, for products whose coefficients have under 3,199 bits.
    MultiPrime,
    /// One integer product, of the values at a power of two.
    Kronecker,
    /// A transform over Z/(2ᴺ+1), where N is at least a quarter of the product's length.
    Fermat,
}

impl PolyAlgorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[Self::Schoolbook, Self::MultiPrime, Self::Kronecker, Self::Fermat];

    /// The name that `Display` prints and `FromStr` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Schoolbook => "schoolbook",
            Self::MultiPrime => "multi-prime",
            Self::Kronecker => "kronecker",
            Self::Fermat => "fermat",
        }
    }
}

impl fmt::Display for PolyAlgorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for PolyAlgorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().copied().find(|known| known.name() == name);
        known.ok_or_else(|| Error::UnknownAlgorithm(name.into()))
    }
}
