//! The algorithms by name.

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
    /// quarter of the product's length (an eighth on vectors below 2³¹).
    Ntt,
    /// Transforms modulo up to four primes, and Chinese remainders. Where its bound allows, the
    /// complex FFT stands in for the last prime.
    MultiPrime,
}

crate::named_algorithms!(Algorithm, crate::Error {
    Schoolbook = "schoolbook",
    Karatsuba = "karatsuba",
    Toom3 = "toom3",
    Packed = "packed",
    Fft = "fft",
    Ntt = "ntt",
    MultiPrime = "multi-prime",
});
