//! The algorithms for polynomials, by name.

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

polymul::named_algorithms!(PolyAlgorithm, crate::Error {
    Schoolbook = "schoolbook",
    MultiPrime = "multi-prime",
    Kronecker = "kronecker",
    Fermat = "fermat",
});
