//! Transforms.

mod error;

pub use error::Error;
