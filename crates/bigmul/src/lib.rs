#![doc = include_str!("../README.md")]

mod algorithm;
mod bigint;
mod classical;
mod division;
mod error;
mod multiplier;
mod natural;
#[cfg(feature = "num-bigint-04")]
pub mod num_bigint_04;
mod pi;
mod planner;
mod poly;
mod power;
mod prepared;
mod primality;
mod radix;
mod root;
mod schonhage_strassen;
mod transform;
mod wrapping;

pub use algorithm::Algorithm;
pub use bigint::{mul_bigint, mul_biguint};
pub use division::{DivisionAlgorithm, Divisor, div_rem};
pub use error::Error;
/// What [`Error::Ring`] holds.
pub use modring::Error as RingError;
pub use modring::{Backend, Threads};
pub use multiplier::{Multiplier, mul, sqr};
pub use ntt::clear_caches;
pub use num_bigint::{BigInt, BigUint};
pub use planner::Plan;
pub use poly::{PolyAlgorithm, PolyPlan, mul_poly, mul_poly_mod};
#[cfg(feature = "profile")]
pub use polymul::ProfileError;
pub use polymul::{Cutoff, Thresholds};
pub use power::{pow, product};
pub use prepared::Prepared;
pub use radix::{from_decimal, from_radix, to_decimal, to_radix};
pub use root::sqrt;
