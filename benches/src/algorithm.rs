//! The algorithms of every family of products, as one type.

use std::fmt;

use polymul::{gf2, ring};

/// An algorithm to force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// For integers.
    Integer(bigmul::Algorithm),
    /// For polynomials over the integers.
    ZPoly(bigmul::PolyAlgorithm),
    /// For quotients of integers.
    Division(bigmul::DivisionAlgorithm),
    /// For polynomials modulo a word.
    Word(polymul::Algorithm),
    /// For polynomials over any ring.
    Ring(ring::Algorithm),
    /// For polynomials over GF(2).
    Gf2(gf2::Algorithm),
}

impl Algorithm {
    /// The size above which it is too slow to be worth timing.
    pub fn reach(self) -> usize {
        match self.to_string().as_str() {
            "Schoolbook" => 1 << 11,
            "Karatsuba" | "Toom3" | "LopsidedToom" => 1 << 14,
            _ => usize::MAX,
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(algorithm) => write!(f, "{algorithm:?}"),
            Self::ZPoly(algorithm) => write!(f, "{algorithm:?}"),
            Self::Division(algorithm) => write!(f, "{algorithm:?}"),
            Self::Word(algorithm) => write!(f, "{algorithm:?}"),
            Self::Ring(algorithm) => write!(f, "{algorithm:?}"),
            Self::Gf2(algorithm) => write!(f, "{algorithm:?}"),
        }
    }
}
