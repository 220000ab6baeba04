#![doc = include_str!("../README.md")]

mod error;
mod fermat;
pub mod limbs;
mod machine;
mod modular;
mod ring;
mod word;

pub use error::Error;
pub use fermat::Fermat;
#[doc(hidden)]
pub use machine::simd;
pub use machine::{Backend, Scratch, Threads, allocation};
#[doc(hidden)]
pub use modular::FloatModulus;
pub use modular::{Modulus, Montgomery, Prime, Shoup, crt, is_prime, transform_primes};
pub use ring::{Ring, is_principal_root};
pub use word::{Word, Words, WordsMut};
