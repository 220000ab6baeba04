//! Polynomial products modulo one prime or several.
//!
//! Transforms stop at leaves of one quad, which are multiplied by the schoolbook method. That is
//! cheaper than butterflies inside a quad, and takes a prime four or eight times past its last root.

mod basis;
mod estimate;
mod garner;
mod layout;
mod one_prime;
mod product;
mod set;
mod sizes;
#[cfg(test)]
mod tests;

pub(crate) use basis::clear_cache;
pub(crate) use estimate::Lengths;
pub use layout::Shape;
pub(crate) use product::{MultiPrime, Residues};
pub(crate) use set::{MOST_PRIMES, Primes};
pub(crate) use sizes::Ntt;
