//! Butterflies, written once, and the kinds of word-sized residue that they run on.

mod butterfly;
mod float;
mod layers;
mod modular;
mod narrow;
mod scalar;
mod twiddles;
mod wide;
mod windows;

pub(crate) use butterfly::{Lanes, forward4, inverse4};
pub(crate) use float::{Evaluating, Float, is_sparse};
pub(crate) use layers::{Layers, Spare};
pub(crate) use modular::{Modular, ModularKernel, Residues};
pub(crate) use narrow::Narrow;
pub(crate) use scalar::scalar_kernel;
pub(crate) use twiddles::MOST_LOG_ORDER;
pub(crate) use wide::Wide;
