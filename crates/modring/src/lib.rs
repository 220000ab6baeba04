#![doc = include_str!("../README.md")]

mod error;
mod fermat;
pub mod limbs;
mod machine;
mod modular;
mod ring;
pub mod simd;
mod word;

/// What only the other crates of this project need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::limbs::append;
    pub use crate::limbs::montgomery::OddModulus;
    pub use crate::limbs::schoolbook::mul_if_tiny;
    pub use crate::machine::host;
    pub use crate::machine::recycled::Recycled;
    pub use crate::machine::refusable::is_refusable;
}

pub use error::Error;
pub use fermat::Fermat;
pub use machine::{
    Backend, KeptMemory, NoBackend, Scratch, SharedCache, Threads, allocation, rounding_to_nearest,
};
pub use modular::{Modulus, Montgomery, Prime, Shoup, crt, is_prime, transform_primes};
pub use ring::{Ring, is_principal_root};
pub use word::{Word, Words, WordsMut};
