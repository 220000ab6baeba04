//! The algorithms, and the recipe for one product.

use super::karatsuba::Karatsuba;
use super::nesting::Nesting;
use super::schonhage_strassen::Binary;
use super::schonhage_ternary::Ternary;

/// A way to multiply polynomials over a ring. None needs commutativity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// n² operations, in any ring.
    Schoolbook,
    /// n^1.585 operations, in any ring.
    Karatsuba,
    /// n^1.465 operations. Needs the inverses of 2 and 3.
    Toom3,
    /// n·log n operations. Needs the inverse of 2, and a principal root of unity whose order is a
    /// power of two and at least 3/2 of the shorter length, rounded down.
    Transform,
    /// n·log n·log log n operations, by recursion modulo Xⁿ + 1. Needs the inverse of 2.
    SchonhageStrassen,
    /// n·log n·log log n operations, by recursion modulo X²ⁿ + Xⁿ + 1. Needs the inverse of 3.
    SchonhageTernary,
    /// n·log n·log log n operations, in any ring, by both of Schönhage's recursions.
    CantorKaltofen,
}

crate::named_algorithms!(Algorithm, crate::Error {
    Schoolbook = "schoolbook",
    Karatsuba = "karatsuba",
    Toom3 = "toom3",
    Transform = "transform",
    SchonhageStrassen = "schonhage-strassen",
    SchonhageTernary = "schonhage-ternary",
    CantorKaltofen = "cantor-kaltofen",
});

/// How one product would be done. `Debug` shows every parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan(pub(super) Recipe);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Recipe {
    Schoolbook,
    Karatsuba(Karatsuba),
    Toom3 { from: usize, below: Karatsuba },
    Transform { len: usize },
    SchonhageStrassen(Nesting<Binary>),
    SchonhageTernary(Nesting<Ternary>),
    CantorKaltofen(Nesting<Binary>, Nesting<Ternary>),
}

impl Plan {
    /// The algorithm at the top of the recursion.
    pub fn algorithm(&self) -> Algorithm {
        match self.0 {
            Recipe::Schoolbook => Algorithm::Schoolbook,
            Recipe::Karatsuba(_) => Algorithm::Karatsuba,
            Recipe::Toom3 { .. } => Algorithm::Toom3,
            Recipe::Transform { .. } => Algorithm::Transform,
            Recipe::SchonhageStrassen(_) => Algorithm::SchonhageStrassen,
            Recipe::SchonhageTernary(_) => Algorithm::SchonhageTernary,
            Recipe::CantorKaltofen(..) => Algorithm::CantorKaltofen,
        }
    }
}
