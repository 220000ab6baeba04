//! Arithmetic that is built on the product: division, roots, powers and radices.

pub(crate) mod division;
pub(crate) mod natural;
pub(crate) mod power;
pub(crate) mod radix;
pub(crate) mod root;
