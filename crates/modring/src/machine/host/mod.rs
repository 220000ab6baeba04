//! What a library needs in order to work inside a program that is not written in Rust: the *host*.

pub(super) mod signals;
mod stack;

pub use signals::touch_pages;
pub use stack::thread_stack;

#[cfg(feature = "parallel")]
pub use super::threads::workers::Workers;
