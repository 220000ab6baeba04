#![doc = include_str!("../README.md")]

pub mod complex;
pub mod convolution;
mod costs;
mod error;
mod factor;
mod fermat;
mod fixed;
mod generic;
mod kernel;
pub mod mersenne;
mod order;
mod plan;
mod primes;
mod sink;
mod source;
mod tree;

pub use costs::{Cost, Costs, Tier};
pub use error::Error;
pub use fermat::FermatPlan;
pub use generic::RingPlan;
pub use order::Order;
pub use plan::{Batch, Plan, PlanBuilder, Traversal};

/// Frees the cached twiddle tables and working memory. Plans that are alive keep their own.
///
/// The caches are bounded, so this is never required. Tables take at most 60 MB, and for each prime
/// two bytes more for every thousand points of its longest transform; [`modring::Scratch`] states the rest.
pub fn clear_caches() {
    complex::clear_cache();
    mersenne::clear_cache();
    primes::clear_cache();
    modring::Scratch::clear_cache();
}
/// What [`Error::Ring`] holds.
pub use modring::Error as RingError;
pub use modring::{Backend, Fermat, Ring, Threads, Word};
