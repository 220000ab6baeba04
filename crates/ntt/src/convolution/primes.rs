//! The primes that a convolution can use.

use modring::{Backend, FloatModulus, Prime, transform_primes};

use super::layout::Packing;
use crate::kernel::Narrow;

/// The standard primes are k·2³² + 1.
const TWO_ADICITY: u32 = 32;
/// The three largest primes whose products take four operations instead of six.
const SPARSE: [u64; 3] = [(15 << 44) + 1, (29 << 43) + 1, (39 << 42) + 1];

/// The primes to work modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primes {
    /// The caller's own.
    One(u64),
    /// This many of the largest k·2³² + 1 below 2⁵⁰, at most [`Primes::MOST`].
    Standard(usize),
    /// `count` primes: `sparse` ≤ 3 faster ones of 48 bits, and then standard ones.
    Mixed {
        /// All of them.
        count: usize,
        /// The faster ones.
        sparse: usize,
    },
}

impl Primes {
    /// The most standard primes.
    pub const MOST: usize = 64;

    /// The fewest primes, and then the fastest, that recover any integer of magnitude up to `bound`.
    pub fn for_bound(bound: f64) -> Option<Self> {
        let count = (1..=4).find(|&count| Self::reaches(count, 0, bound))?;
        Some(Self::fastest(count, bound))
    }

    /// The fastest `count` primes for a bound that so many standard ones reach.
    pub fn fastest(count: usize, bound: f64) -> Self {
        let sparse =
            (1..=count.min(SPARSE.len())).take_while(|&sparse| Self::reaches(count, sparse, bound));
        Self::Mixed { count, sparse: sparse.count() }
    }

    fn reaches(count: usize, sparse: usize, bound: f64) -> bool {
        let primes = SPARSE[..sparse]
            .iter()
            .map(|&prime| prime as f64)
            .chain((1..=count - sparse).map(Self::least));
        bound <= 0.499_999 * primes.product::<f64>()
    }

    /// The fewest standard primes that recover any integer of magnitude below 2^`bits`.
    pub fn for_bits(bits: u64) -> Option<usize> {
        // All the standard primes together fall short of their powers of two by less than a bit.
        usize::try_from(bits.saturating_add(2).div_ceil(50))
            .ok()
            .filter(|&count| count <= Self::MOST)
    }

    /// A lower bound on the standard prime of this rank.
    fn least(rank: usize) -> f64 {
        (FloatModulus::LIMIT - ((32 * rank as u64) << TWO_ADICITY)) as f64
    }

    /// How many there are.
    pub fn count(self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Standard(count) | Self::Mixed { count, .. } => count,
        }
    }

    /// Their work, in standard primes.
    pub(super) fn weight(self) -> f64 {
        self.count() as f64
            - if let Self::Mixed { sparse, .. } = self { 0.15 * sparse as f64 } else { 0.0 }
    }

    pub(super) fn two_adicity(self) -> u32 {
        if let Self::One(prime) = self {
            prime.wrapping_sub(1).trailing_zeros()
        } else {
            TWO_ADICITY
        }
    }

    pub(super) fn packing(self, backend: Backend) -> Packing {
        let narrow = matches!(self, Self::One(prime) if prime < Narrow::LIMIT);
        Packing { log_density: u32::from(narrow && backend.has_vectors()) }
    }

    /// No prime is much larger than a later one, as Garner's ranges need. `None` for a composite.
    pub(super) fn list(self) -> Option<Vec<Prime<u64>>> {
        let own = match &self {
            Self::One(prime) => std::slice::from_ref(prime),
            Self::Standard(_) => &[],
            Self::Mixed { sparse, .. } => &SPARSE[..*sparse],
        };
        let standard = transform_primes(TWO_ADICITY, FloatModulus::LIMIT).map(Some);
        own.iter()
            .rev()
            .map(|&prime| Prime::new(prime).ok())
            .chain(standard)
            .take(self.count())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sparse_primes_suit_their_kernel() {
        let primes = Primes::Mixed { count: 3, sparse: 3 }.list().unwrap();
        assert!(primes.iter().all(|prime| crate::kernel::is_sparse(prime.get())));
    }

    #[test]
    fn the_standard_primes_are_as_large_as_the_bounds_assume() {
        let primes = Primes::Standard(Primes::MOST).list().unwrap();
        let mut shortfall = 1.0;
        for (prime, rank) in primes.iter().zip(1..) {
            assert!(prime.get() as f64 > Primes::least(rank) * (1.0 + 1e-9), "rank {rank}");
            shortfall *= prime.get() as f64 / FloatModulus::LIMIT as f64;
        }
        assert!(primes.len() == Primes::MOST && shortfall > 0.51);
    }
}
