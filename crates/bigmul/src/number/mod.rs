//! The two number types, and their operations that take linear time.
//!
//! Every method here that allocates returns an error if memory is refused. The operators in
//! `interface` turn that into a panic.

mod additive;
mod integer;
mod natural;
mod shifts;

pub use integer::Integer;
pub use natural::Natural;
pub(crate) use natural::as_u128;
pub(crate) use shifts::{bits, mul_pow2, trailing_zeros, whole_limbs, write_shifted};
