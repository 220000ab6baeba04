//! The workloads that `cargo bench`, `cargo xtask tune` and `cargo xtask compare` time.

mod algorithm;
pub mod moduli;
mod settings;
mod workload;

pub use algorithm::Algorithm;
pub use settings::Settings;
pub use workload::{Job, Workload};

/// The examples of the top README, which only a crate that sees every layer can run.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/lessons.md")]
struct Lessons;

#[cfg(doctest)]
#[doc = include_str!("../../docs/numbers.md")]
struct Numbers;
