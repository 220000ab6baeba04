//! The workloads that `cargo bench`, `cargo xtask tune` and `cargo xtask compare` time.

mod algorithm;
pub mod moduli;
mod workload;

pub use algorithm::Algorithm;
pub use workload::{Job, Settings, Workload};
