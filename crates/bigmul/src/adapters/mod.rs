//! The arithmetic on num-bigint's types. Each function converts, and calls the one for [`Natural`](crate::Natural).

pub(crate) mod convert;
pub(crate) mod display;
pub(crate) mod functions;
mod methods;
pub(crate) mod poly;
pub mod signed;
