//! What is built on products modulo a word: series, division, evaluation and interpolation.
//!
//! Costs are counted in T(n), one transform of length n; a product of n by n coefficients takes 6·T(n).
//! Behind the front doors all coefficients are canonical.

mod division;
mod evaluation;
mod interpolation;
mod inverse;
mod leaves;
mod linear;
mod power;
mod taylor_shift;
mod tree;
mod wrap_around;

pub use division::div_rem;
pub use evaluation::evaluate_many;
pub use inverse::inverse_series;
