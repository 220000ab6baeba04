//! Polynomial products.

mod error;
pub mod ring;
mod thresholds;

pub use error::Error;
pub use modring::{Backend, Modulus, Ring, Threads, Word};
pub use thresholds::{Cutoff, Thresholds};
