//! The primes that a convolution can use.

use modring::{Backend, FloatModulus, Prime, transform_primes};

use super::Shape;
use super::estimate::Lengths;
use super::layout::Packing;
use crate::kernel::Narrow;

/// The standard primes are k·2³² + 1.
const TWO_ADICITY: u32 = 32;
/// The three largest primes whose products take four operations instead of six.
const SPARSE: [u64; 3] = [(15 << 44) + 1, (29 << 43) + 1, (39 << 42) + 1];
/// The first of [`Primes::Narrow`].
const NARROW: u64 = (119 << 23) + 1;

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
    /// The same for `sparse` < `count` ≤ 4; but where the operands' norms allow, the complex FFT
    /// stands in for the last prime. That needs vectors, and operands that are not yet transformed.
    Estimated {
        /// All of them, the last one included.
        count: usize,
        /// The faster ones.
        sparse: usize,
    },
    /// A prime of 30 bits, which is faster still for coefficients of no more, and a standard one for
    /// which the complex FFT stands in likewise.
    Narrow,
}

impl Primes {
    /// The most standard primes.
    pub const MOST: usize = 64;

    /// The fewest primes, and then the fastest, that recover any integer of magnitude up to `bound`.
    pub fn for_bound(bound: f64) -> Option<Self> {
        let count = (1..=4).find(|&count| bound <= Self::Standard(count).reach(count))?;
        Some(Self::fastest(count, bound))
    }

    /// The fastest `count` primes for a bound that so many standard ones reach.
    pub fn fastest(count: usize, bound: f64) -> Self {
        let with = |sparse| Self::Mixed { count, sparse };
        let reaching =
            (1..=count.min(SPARSE.len())).take_while(|&sparse| bound <= with(sparse).reach(count));
        with(reaching.count())
    }

    /// The fastest primes for a bound with which an estimate would serve for operands with these
    /// sums of squares, if there are any. `narrow` operands have at most 30 bits.
    pub fn estimated(bound: f64, shape: Shape, energies: [f64; 2], narrow: bool) -> Option<Self> {
        let count = Self::for_bound(bound)?.count();
        let error = Lengths::new(shape)?.likely_error(energies);
        let choices = (0..count).rev().map(|sparse| Self::Estimated { count, sparse });
        let mut choices = (narrow && count == 2).then_some(Self::Narrow).into_iter().chain(choices);
        choices.find(|primes| error <= primes.reach(count - 1) && bound <= primes.reach(count))
    }

    /// A magnitude up to which the first `count` primes recover every integer.
    pub(super) fn reach(self, count: usize) -> f64 {
        let named = self.named().iter().map(|&prime| prime as f64);
        0.499_999 * named.chain((1..).map(Self::least)).take(count).product::<f64>()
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
            Self::Narrow => 2,
            Self::Standard(count) | Self::Mixed { count, .. } | Self::Estimated { count, .. } => {
                count
            }
        }
    }

    /// Those that come before the standard ones.
    fn named(&self) -> &[u64] {
        match self {
            Self::One(prime) => std::slice::from_ref(prime),
            Self::Standard(_) => &[],
            Self::Mixed { sparse, .. } | Self::Estimated { sparse, .. } => &SPARSE[..*sparse],
            Self::Narrow => &[NARROW],
        }
    }

    pub(super) fn has_estimate(self) -> bool {
        matches!(self, Self::Estimated { .. } | Self::Narrow)
    }

    /// The work on a word, in standard primes, for those that no estimate stands in for.
    pub(super) fn weight(self) -> f64 {
        match self {
            Self::One(_) | Self::Standard(_) => self.count() as f64,
            Self::Mixed { count, sparse } => count as f64 - 0.09 * sparse as f64,
            Self::Estimated { count, sparse } => Self::Mixed { count: count - 1, sparse }.weight(),
            Self::Narrow => 1.2,
        }
    }

    pub(super) fn two_adicity(self) -> u32 {
        match self {
            Self::One(prime) => prime.wrapping_sub(1).trailing_zeros(),
            Self::Narrow => Self::One(NARROW).two_adicity(),
            _ => TWO_ADICITY,
        }
    }

    /// That of the first prime, and that of the others.
    pub(super) fn packings(self, backend: Backend) -> [Packing; 2] {
        let narrow = self.named().first().is_some_and(|&prime| prime < Narrow::<false>::LIMIT);
        let first = narrow && backend.has_vectors();
        [first, first && self.count() == 1].map(|narrow| Packing { log_density: narrow.into() })
    }

    /// No prime is much larger than a later one, as Garner's ranges need. `None` for a composite.
    pub(super) fn list(self) -> Option<Vec<Prime<u64>>> {
        let standard = transform_primes(TWO_ADICITY, FloatModulus::LIMIT).map(Some);
        self.named()
            .iter()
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
