#![doc = include_str!("../README.md")]

mod algorithm;
mod bigint;
mod classical;
mod error;
mod multiplier;
mod planner;
mod prepared;
mod primality;
mod schonhage_strassen;
mod transform;
mod wrapping;

pub use algorithm::Algorithm;
pub use bigint::{mul_bigint, mul_biguint};
pub use error::Error;
pub use modring::{Backend, Threads};
pub use multiplier::{Multiplier, mul, sqr};
pub use ntt::clear_caches;
pub use num_bigint::{BigInt, BigUint};
pub use planner::Plan;
pub use polymul::{Cutoff, Thresholds};
pub use prepared::Prepared;
