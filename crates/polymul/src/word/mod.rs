//! Polynomials modulo any word.
//!
//! Every product is a window of coefficients of the whole one, so low, high and middle products share
//! one path. Behind the front doors all coefficients are canonical.

mod algorithm;
mod karatsuba;
mod multiplier;
mod planner;
mod prepared;
mod schoolbook;
mod tiny_modulus;
mod tiny_schoolbook;
mod transform;
mod vector_schoolbook;
mod window;
mod wrapped;

pub use algorithm::Algorithm;
pub use multiplier::{Multiplier, mul_mod};
pub use planner::Plan;
pub use prepared::Prepared;
pub(crate) use transform::{Engine, Factor, Kind};
pub(crate) use window::Window;
pub use wrapped::{Accumulator, Cyclic, Negacyclic, Spectrum, Wrapped};

/// The number of coefficients of a product.
pub(crate) fn product_len(a: usize, b: usize) -> usize {
    if a == 0 || b == 0 { 0 } else { a.saturating_add(b - 1) }
}
