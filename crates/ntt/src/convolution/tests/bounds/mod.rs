//! Quick tests of every decision on which the exactness of a product rests.

mod norms;
mod plans;
mod proof;
#[cfg(panic = "unwind")]
mod refusals;
