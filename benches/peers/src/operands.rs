//! Seeded operands, the same in every run.

use fastrand::Rng;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

pub struct Operands(Rng);

impl Operands {
    pub fn new() -> Self {
        Self(Rng::with_seed(1))
    }

    /// A number of exactly `len` limbs.
    pub fn limbs(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.0.u64(1..)).collect()
    }

    /// Coefficients of `limbs` limbs and either sign.
    pub fn integers(&mut self, len: usize, limbs: usize) -> Vec<BigInt> {
        let integer = |_| {
            let magnitude = BigInt::from(biguint(&self.limbs(limbs)));
            if self.0.bool() { -magnitude } else { magnitude }
        };
        (0..len).map(integer).collect()
    }

    /// Reduced coefficients. The first and the last are units, so that division by them works.
    pub fn residues(&mut self, len: usize, modulus: u64) -> Vec<u64> {
        let mut residues: Vec<_> = (0..len).map(|_| self.0.u64(..modulus)).collect();
        for end in [0, len - 1] {
            while residues[end].gcd(&modulus) != 1 {
                residues[end] = self.0.u64(..modulus);
            }
        }
        residues
    }
}

pub fn biguint(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}
