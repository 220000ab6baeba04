#![doc = include_str!("../README.md")]

pub mod complex;
#[doc(hidden)]
pub mod convolution;
mod error;
mod fermat;
mod generic;
mod kernel;
mod order;
mod plan;
mod tree;

pub use error::Error;
pub use fermat::FermatPlan;
pub use generic::RingPlan;
pub use order::Order;
pub use plan::{Plan, PlanBuilder, Traversal};

/// Frees the cached twiddle tables and working memory. Plans that are alive keep their own.
///
/// The caches are bounded, so this is never required: tables take at most 60 MB, and
/// [`modring::Scratch`] states the rest.
pub fn clear_caches() {
    complex::clear_cache();
    convolution::clear_cache();
    modring::Scratch::clear_cache();
}
