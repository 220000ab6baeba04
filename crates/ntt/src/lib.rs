//! Transforms.

mod error;
mod generic;
mod order;

pub use error::Error;
pub use generic::RingPlan;
pub use order::Order;
