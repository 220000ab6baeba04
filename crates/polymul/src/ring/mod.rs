//! Products of polynomials over any [`Ring`], commutative or not.
//!
//! [`mul`] picks an [`Algorithm`] from the lengths and from what the ring declares, and takes
//! quasi-linear time even if it declares nothing. A [`Multiplier`] forces an algorithm, or brings
//! other thresholds.

mod blocks;
mod cantor_kaltofen;
mod karatsuba;
mod multiplier;
mod nested;
mod nesting;
mod plan;
mod schonhage_strassen;
mod schonhage_ternary;
mod schoolbook;
mod sums;
mod toom3;
mod transform;

use modring::Ring;
pub use multiplier::Multiplier;
pub use plan::{Algorithm, Plan};

/// The product `a · b`, constant term first: `a.len() + b.len() − 1` coefficients, and none if an
/// operand is empty.
///
/// ```
/// let ring = polymul::Modulus::new(36u32)?;
/// assert_eq!(polymul::ring::mul(&ring, &[1, 2, 3], &[4, 5, 6]), [4, 13, 28, 27, 18]);
/// # Ok::<(), polymul::Error>(())
/// ```
///
/// # Panics
/// If the ring declares a root of unity that is not principal, or memory runs out.
pub fn mul<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    crate::error::or_panic(Multiplier::default().mul(ring, a, b))
}
