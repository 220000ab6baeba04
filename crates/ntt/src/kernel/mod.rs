//! Butterflies, written once, and the kinds of word-sized residue that they run on.

mod arithmetic;
mod butterfly;
mod evaluating;
mod float;
mod goldilocks;
mod last_layers;
mod layers;
mod modular;
mod narrow;
mod residues;
mod scalar;
mod twiddles;
mod wide;
mod windows;

pub(crate) use arithmetic::Arithmetic;
pub(crate) use butterfly::{Lanes, butterfly4};
pub(crate) use evaluating::Evaluator;
pub(crate) use last_layers::{Ending, LastLayers};
pub(crate) use layers::{Layers, Spare};
pub(crate) use modular::ModularKernel;
pub(crate) use residues::LEAF_WORDS;
pub(crate) use twiddles::{MOST_LOG_ORDER, Root};
