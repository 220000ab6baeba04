//! Where a product starts: the caller's operands, read as the coefficients of a transform.

mod big;
mod digits;
mod doubles;
mod halves;
mod input;
mod words;

pub use big::BigCoefficients;
pub(crate) use digits::MOST_SHORT_BITS;
pub(crate) use doubles::read_doubles;
pub(crate) use halves::Halves;
pub(crate) use input::{Encoding, Input};
pub use input::{ReadLimbs, Source};
