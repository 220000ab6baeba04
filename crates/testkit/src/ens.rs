//! The data of the 2014 ENS exam sheet "Multiplication rapide de polynômes", for u₀ = 42.

/// The sheet's prime.
pub const P: u32 = 12289;

/// The terms (uₖ, vₖ, wₖ) for k = 0, 1, ….
pub fn terms() -> impl Iterator<Item = (u32, u32, u32)> {
    std::iter::successors(Some((42, 42)), |&(u, v)| Some((17420 * u % 32003, 17420 * v % 32009)))
        .map(|(u, v)| (u, v, u * v % P))
}

/// P(n, k): the n coefficients from w_{kn} on.
pub fn poly(n: usize, k: usize) -> Vec<u32> {
    terms().skip(k * n).take(n).map(|(_, _, w)| w).collect()
}

/// The sheet's three hashes of a vector.
pub fn signature(values: &[u32]) -> (u32, u32, u32) {
    let hash = |alpha, r| values.iter().rev().fold(0, |sum, value| (sum * alpha + value) % r);
    (hash(17, 983), hash(23, 991), hash(51, 997))
}
