//! Random numbers for rand 0.10. num-bigint draws them, so a seed gives the numbers that it gave there.

use num_bigint::{BigInt, BigRng010 as Draw, BigUint, RandomBits};
use rand::Rng;
use rand::distr::Distribution;
use rand::distr::uniform::{Error, SampleBorrow, SampleUniform, UniformSampler};

use crate::number::{Integer, Natural};

/// Draws big numbers from any generator of rand 0.10, under the name that num-bigint uses.
pub trait BigRng010: Rng {
    /// Returns a uniform number below 2^`bits`.
    fn random_biguint(&mut self, bits: u64) -> Natural {
        Draw::random_biguint(self, bits).into()
    }

    /// Returns a uniform integer whose magnitude is below 2^`bits`.
    fn random_bigint(&mut self, bits: u64) -> Integer {
        Draw::random_bigint(self, bits).into()
    }

    /// Returns a uniform number below `bound`, and panics if that is 0.
    fn random_biguint_below(&mut self, bound: &Natural) -> Natural {
        Draw::random_biguint_below(self, &bound.into()).into()
    }

    /// Returns a uniform number from `low` up to but not including `high`, and panics if there is none.
    fn random_biguint_range(&mut self, low: &Natural, high: &Natural) -> Natural {
        Draw::random_biguint_range(self, &low.into(), &high.into()).into()
    }

    /// Returns a uniform integer from `low` up to but not including `high`, and panics if there is none.
    fn random_bigint_range(&mut self, low: &Integer, high: &Integer) -> Integer {
        Draw::random_bigint_range(self, &low.into(), &high.into()).into()
    }
}

impl<R: Rng + ?Sized> BigRng010 for R {}

macro_rules! distributions {
    ($($type:ident, $theirs:ident, $uniform:ident;)*) => {$(
        #[doc = concat!("The sampler behind rand's `Uniform` and `random_range` for [`", stringify!($type), "`].")]
        #[derive(Clone, Debug)]
        pub struct $uniform(num_bigint::$uniform);

        impl UniformSampler for $uniform {
            type X = $type;

            fn new<L: SampleBorrow<$type>, H: SampleBorrow<$type>>(low: L, high: H) -> Result<Self, Error> {
                UniformSampler::new($theirs::from(low.borrow()), $theirs::from(high.borrow())).map(Self)
            }

            fn new_inclusive<L: SampleBorrow<$type>, H: SampleBorrow<$type>>(
                low: L,
                high: H,
            ) -> Result<Self, Error> {
                Self::new(low, high.borrow() + 1u8)
            }

            fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> $type {
                self.0.sample(rng).into()
            }
        }

        impl SampleUniform for $type {
            type Sampler = $uniform;
        }

        impl Distribution<$type> for RandomBits {
            fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> $type {
                Distribution::<$theirs>::sample(self, rng).into()
            }
        }
    )*};
}

distributions! {
    Natural, BigUint, UniformBigUint;
    Integer, BigInt, UniformBigInt;
}
