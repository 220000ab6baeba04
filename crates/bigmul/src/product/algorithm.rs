//! The algorithms by name.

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
    /// Truncated number-theoretic transforms modulo two or three primes. Where its bound allows, the
    /// complex FFT stands in for the last prime.
    Ntt,
    /// The transform over Z/(2ᴺ+1), which needs the least memory of the three.
    SchonhageStrassen,
}

polymul::named_algorithms!(Algorithm, crate::Error {
    Schoolbook = "schoolbook",
    Karatsuba = "karatsuba",
    Toom3 = "toom3",
    LopsidedToom = "lopsided-toom",
    Fft = "fft",
    Ntt = "ntt",
    SchonhageStrassen = "schonhage-strassen",
});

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
