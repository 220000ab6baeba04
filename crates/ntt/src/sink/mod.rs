//! Where a product ends: its coefficients, recombined into what the caller asked for.

mod integers;
mod limbs;
mod long_digits;
mod residues;
mod rounded_residues;
mod short_digits;
mod wide_residues;
mod writer;

pub(crate) use integers::Integers;
pub(crate) use limbs::Limbs;
pub(crate) use residues::ModularSink;
pub(crate) use writer::{Carry, Product, Sink, add_signed, share};
