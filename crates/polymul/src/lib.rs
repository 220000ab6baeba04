//! Polynomial products.

mod error;
pub mod gf2;
pub mod ring;
mod thresholds;

pub use error::Error;
pub use gf2::mul_gf2;
pub use modring::{Backend, Modulus, Ring, Threads, Word};
#[cfg(feature = "profile")]
pub use thresholds::ProfileError;
pub use thresholds::{Cutoff, Thresholds};
