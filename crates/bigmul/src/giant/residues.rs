//! The check: the operands and the finished product are read once more, and reduced modulo two primes.
//!
//! It shares no data with the sweeps, so it also catches a wrong read of an operand or a wrong write of
//! the product. A random error passes with a probability of 2⁻¹²⁸.

use modring::{Modulus, limbs};

use super::array::{Span, Tile};
use super::error::Error;
use super::pipeline::{Pipeline, Sweep};
use super::shape::{Batches, Shape};
use super::store::Store;

const PRIMES: [u64; 2] = [u64::MAX - 58, u64::MAX - 82];
/// The limbs of one dot product with the powers of B = 2⁶⁴.
const CHUNK: usize = 128;
/// The most limbs of a step: a long run, which the cache still holds.
const STEP: usize = 1 << 19;

pub(super) fn check<S: Store>(
    pipeline: &mut Pipeline<'_, S>,
    buffer: &mut [u64],
    shape: &Shape,
) -> Result<(), S::Error> {
    let primes = PRIMES.map(Prime::new);
    let mut residues = |number: Span| {
        let batch = STEP.min(buffer.len() / pipeline.slots);
        let batches = shape.batches(number.len, batch, pipeline.store.rank());
        let mut sweep = Reduction { primes: &primes, number, batches, sums: [0; 2] };
        pipeline.sweep(buffer, &mut sweep)?;
        for (sum, Prime { modulus, .. }) in sweep.sums.iter_mut().zip(&primes) {
            let shares = pipeline.store.gather(Ok(*sum))?;
            *sum = shares.into_iter().fold(0, |sum, share| modulus.add(sum, modulus.reduce(share)));
        }
        Ok::<_, S::Error>(sweep.sums)
    };
    let a = residues(shape.long)?;
    let b = if shape.is_square() { a } else { residues(shape.short)? };
    let expected = std::array::from_fn(|i| primes[i].modulus.mul(a[i], b[i]));
    let verdict =
        if residues(shape.product())? == expected { Ok(0) } else { Err(Error::Corrupted) };
    pipeline.store.gather(verdict).map(drop)
}

/// The residues modulo the check's two primes of a number, or of some of its limbs in their places.
/// The residues of any parts that make up a number add up to those of the number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Residues(pub [u64; 2]);

impl Residues {
    /// Returns the residues of `limbs`, of which the first has the index `start` in the number.
    pub fn of(limbs: &[u64], start: u64) -> Self {
        Self(PRIMES.map(|prime| Prime::new(prime).residue(limbs, start)))
    }
}

impl std::ops::Add for Residues {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = |i: usize| u128::from(self.0[i]) + u128::from(other.0[i]);
        Self(std::array::from_fn(|i| (sum(i) % u128::from(PRIMES[i])) as u64))
    }
}

struct Prime {
    modulus: Modulus<u64>,
    /// B^CHUNK, …, B, 1.
    powers: [u64; CHUNK + 1],
}

impl Prime {
    fn new(prime: u64) -> Self {
        let modulus = Modulus::new(prime).expect("a prime is not 0");
        let base = modulus.reduce_wide(1 << 64);
        Self { modulus, powers: std::array::from_fn(|i| modulus.pow(base, (CHUNK - i) as u64)) }
    }

    /// The residue of `number`·B^`shift`.
    fn residue(&self, number: &[u64], shift: u64) -> u64 {
        let Self { modulus, powers } = self;
        let residue = number.chunks(CHUNK).rev().fold(0, |higher, chunk| {
            let sum = limbs::dot_reversed(chunk, &powers[CHUNK + 1 - chunk.len()..]);
            limbs::rem(&limbs::add_product(sum, higher, powers[0]), modulus)
        });
        modulus.mul(residue, modulus.pow(powers[CHUNK - 1], shift))
    }
}

/// The residues of a rank's share of a number.
struct Reduction<'p> {
    primes: &'p [Prime; 2],
    number: Span,
    batches: Batches,
    sums: [u64; 2],
}

impl Sweep for Reduction<'_> {
    fn steps(&self) -> u64 {
        self.batches.steps
    }

    fn reads(&self, step: u64) -> Vec<Tile> {
        let (first, count) = self.batches.get(step);
        vec![Tile::new(self.number.array, [self.number.run(first, count, 0)])]
    }

    fn work(&mut self, step: u64, slot: &mut [u64]) -> Result<(), Error> {
        let (first, count) = self.batches.get(step);
        for (sum, prime) in self.sums.iter_mut().zip(self.primes) {
            *sum = prime.modulus.add(*sum, prime.residue(&slot[..count], first));
        }
        Ok(())
    }

    fn writes(&self, _: u64) -> Option<Tile> {
        None
    }
}
