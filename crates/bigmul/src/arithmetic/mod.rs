//! Arithmetic that is built on the product. Each algorithm is written once, for limbs and [`Natural`](crate::Natural).

mod combinatorics;
mod crt;
pub(crate) mod division;
mod fibonacci;
mod gcd;
mod modular;
mod multiplication;
mod nth_root;
pub(crate) mod power;
pub(crate) mod prime_powers;
mod primes;
pub(crate) mod radix;
pub(crate) mod signed;
mod square_root;
pub(crate) mod truncated;
