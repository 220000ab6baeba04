#![doc = include_str!("../README.md")]

mod adapters;
mod applications;
mod arithmetic;
mod error;
#[cfg(feature = "giant")]
pub mod giant;
mod interface;
#[cfg(feature = "num-bigint-04")]
pub mod num_bigint_04;
mod number;
mod poly;
mod product;

pub use adapters::display::Decimal;
pub use adapters::functions::{
    binomial, crt, div_rem, extended_gcd, factorial, fibonacci, from_decimal, from_radix, gcd,
    inverse_mod, nth_root, pow, pow_mod, product, sqrt, sqrt_rem, to_decimal, to_radix,
};
pub use adapters::poly::{mul_poly, mul_poly_mod};
pub use adapters::signed;
pub use arithmetic::division::{DivisionAlgorithm, Divisor};
pub use error::Error;
pub use interface::digits::{U32Digits, U64Digits};
pub use interface::primitives::{ToBigInt, ToBigUint, TryFromBigIntError};
#[cfg(feature = "rand")]
pub use interface::random::{BigRng010, UniformBigInt, UniformBigUint};
pub use interface::text::ParseBigIntError;
/// What [`Error::Ring`] holds.
pub use modring::Error as RingError;
pub use modring::{Backend, KeptMemory, Threads};
pub use ntt::clear_caches;
#[cfg(feature = "rand")]
pub use num_bigint::RandomBits;
pub use num_bigint::{BigInt, BigUint, Sign};
pub use number::{Integer, Natural};
pub use poly::PolyPlan;
#[cfg(feature = "profile")]
pub use polymul::ProfileError;
pub use polymul::{Cost, Costs, Cutoff, Settings, Thresholds, Tier};
pub use product::bigint::{mul_bigint, mul_biguint};
pub use product::{Algorithm, Multiplier, Plan, PolyAlgorithm, Prepared, mul, sqr};
