//! What the computer offers: instructions, threads and memory.

pub mod allocation;
mod backend;
mod pages;
mod scratch;
pub mod simd;
mod threads;

pub use backend::Backend;
pub use scratch::Scratch;
pub use threads::Threads;
