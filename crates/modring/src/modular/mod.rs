//! Arithmetic modulo one word.

mod crt;
mod factor;
mod modulus;
mod montgomery;
mod prime;
mod shoup;

pub use crt::crt;
pub(crate) use factor::divisors;
pub use modulus::Modulus;
pub use montgomery::Montgomery;
pub(crate) use montgomery::inverse_of_odd;
pub use prime::{Prime, is_prime, transform_primes};
pub use shoup::Shoup;
