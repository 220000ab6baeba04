//! Transforms modulo a word-sized prime, for callers who want the values themselves.

mod batch;
mod builder;
mod chirp;
mod pointwise;
mod settings;
mod transform;
mod tree;

pub use batch::Batch;
pub use settings::{PlanBuilder, Traversal};
pub use transform::Plan;
