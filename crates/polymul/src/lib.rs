#![doc = include_str!("../README.md")]

mod error;
pub mod gf2;
pub mod ring;
mod thresholds;
mod word;

pub use error::Error;
pub use gf2::mul_gf2;
pub use modring::{Backend, Modulus, Ring, Threads, Word};
pub use ntt::clear_caches;
#[cfg(feature = "profile")]
pub use thresholds::ProfileError;
pub use thresholds::{Cutoff, Thresholds};
pub use word::{
    Accumulator, Algorithm, Cyclic, Multiplier, Negacyclic, Plan, Prepared, Spectrum, Wrapped,
    mul_mod,
};
