//! What makes [`Natural`](crate::Natural) and [`Integer`](crate::Integer) stand in for num-bigint's types: their
//! operators, conversions, formatting and traits.
//!
//! Everything here uses the default settings, and panics where the layers below return an error.

mod bitwise;
pub(crate) mod digits;
mod floats;
mod forward;
mod functions;
mod integer_operators;
mod iterators;
mod natural_operators;
mod num_traits;
pub(crate) mod primitives;
#[cfg(feature = "rand")]
pub(crate) mod random;
#[cfg(feature = "serde")]
mod serde;
mod shift_operators;
pub(crate) mod text;
