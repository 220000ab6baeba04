//! Polynomials modulo any word.
//!
//! Every product is a window of coefficients of the whole one, so low, high and middle products share
//! one path. Behind the public methods all coefficients are canonical.

mod algorithm;
#[cfg(test)]
mod bounds;
mod karatsuba;
mod multiplier;
mod planner;
mod prepared;
mod run;
mod schoolbook;
mod sums;
mod tiny_schoolbook;
mod vector_schoolbook;
mod window;
mod wrapped;

pub use algorithm::Algorithm;
pub use multiplier::{Multiplier, mul_mod};
pub use planner::Plan;
pub use prepared::Prepared;
pub(crate) use window::{Window, product_len};
pub use wrapped::{Accumulator, Cyclic, Negacyclic, Spectrum, Wrapped};
