#![doc = include_str!("../README.md")]

mod exchange;
mod files;
mod operand;
mod product;
mod spread;
mod team;

pub use files::mul_files;
pub use product::{Part, mul};
pub use team::Error;
