//! What the computer offers: instructions, threads and memory.

pub mod allocation;
mod backend;
pub mod host;
mod pages;
mod process;
pub(crate) mod recycled;
pub(crate) mod refusable;
mod rounding;
mod scratch;
mod threads;

pub use backend::{Backend, NoBackend};
pub use process::SharedCache;
pub use rounding::rounding_to_nearest;
pub use scratch::{KeptMemory, Scratch};
pub use threads::Threads;
