//! The primes that a convolution can use.

use modring::simd::FLOAT_LIMIT;
use modring::{Prime, transform_primes};

/// The standard primes are the largest k·2³² + 1 below 2⁵⁰.
const TWO_ADICITY: u32 = 32;
/// The three largest primes whose products take four operations instead of six.
const SPARSE: [u64; 3] = [(15 << 44) + 1, (29 << 43) + 1, (39 << 42) + 1];
/// The first of [`Primes::Narrow`].
const NARROW: u64 = (119 << 23) + 1;

/// The most primes of one product.
pub(crate) const MOST_PRIMES: usize = 64;

/// The primes to work modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primes {
    /// The caller's own.
    Own(u64),
    /// `count` primes: `sparse` ≤ 3 faster ones of 48 bits, and then standard ones.
    Several { count: usize, sparse: usize },
    /// A prime of 30 bits, which is faster still for coefficients of no more, and a standard one.
    Narrow,
}

impl Primes {
    /// The fewest primes, and then the fastest, that recover any integer of magnitude up to `bound`.
    pub(crate) fn for_bound(bound: f64) -> Option<Self> {
        let count =
            (1..=4).find(|&count| bound <= Self::Several { count, sparse: 0 }.reach(count))?;
        Some(Self::fastest(count, bound))
    }

    /// The same for magnitudes below 2^`bits`.
    pub(crate) fn for_bits(bits: u64) -> Option<Self> {
        // All the standard primes together fall short of their powers of two by less than a bit.
        match usize::try_from(bits.saturating_add(2).div_ceil(50)).ok()? {
            count @ ..=8 => Some(Self::fastest(count, 2f64.powi(bits as i32))),
            count => (count <= MOST_PRIMES).then_some(Self::Several { count, sparse: 0 }),
        }
    }

    /// The fastest `count` primes for a bound that so many standard ones reach.
    pub(crate) fn fastest(count: usize, bound: f64) -> Self {
        let with = |sparse| Self::Several { count, sparse };
        let reaching =
            (1..=count.min(SPARSE.len())).take_while(|&sparse| bound <= with(sparse).reach(count));
        with(reaching.count())
    }

    /// The fastest primes for a bound, such that an estimate that is off by `error` can stand in for the
    /// last, if there are any. `narrow` operands have at most 30 bits.
    pub(crate) fn estimated(bound: f64, error: f64, narrow: bool) -> Option<Self> {
        let count = Self::for_bound(bound)?.count();
        let choices = (0..count).rev().map(|sparse| Self::Several { count, sparse });
        let mut choices = (narrow && count == 2).then_some(Self::Narrow).into_iter().chain(choices);
        choices.find(|primes| error <= primes.reach(count - 1) && bound <= primes.reach(count))
    }

    /// A magnitude up to which the first `count` primes recover every integer.
    pub(super) fn reach(self, count: usize) -> f64 {
        0.499_999 * self.least().take(count).map(|prime| prime as f64).product::<f64>()
    }

    /// How many there are.
    #[inline]
    pub(crate) fn count(self) -> usize {
        match self {
            Self::Own(_) => 1,
            Self::Several { count, .. } => count,
            Self::Narrow => 2,
        }
    }

    /// Those that come before the standard ones.
    #[inline]
    fn named(&self) -> &[u64] {
        match self {
            Self::Own(prime) => std::slice::from_ref(prime),
            Self::Several { sparse, .. } => &SPARSE[..*sparse],
            Self::Narrow => &[NARROW],
        }
    }

    /// The named primes, and then a lower bound on each standard one, which takes the same arithmetic.
    #[inline]
    pub(super) fn least(&self) -> impl Iterator<Item = u64> {
        let standard = (1..).map(|rank: u64| FLOAT_LIMIT - ((32 * rank) << TWO_ADICITY) + 1);
        self.named().iter().copied().chain(standard).take(self.count())
    }

    pub(super) fn two_adicity(self) -> u32 {
        let first = self
            .named()
            .first()
            .map_or(TWO_ADICITY, |prime| prime.wrapping_sub(1).trailing_zeros());
        first.min(TWO_ADICITY)
    }

    /// No prime is much larger than a later one, as Garner's ranges need.
    pub(crate) fn list(self) -> Result<Vec<Prime<u64>>, modring::Error> {
        let standard = transform_primes(TWO_ADICITY, FLOAT_LIMIT).map(Ok);
        self.named()
            .iter()
            .rev()
            .map(|&prime| Prime::new(prime))
            .chain(standard)
            .take(self.count())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Arithmetic;

    #[test]
    fn the_primes_are_as_large_as_the_bounds_assume_and_suit_their_kernels() {
        let backend = modring::Backend::detect();
        for sparse in [0, 3] {
            let (primes, mut shortfall) = (Primes::Several { count: MOST_PRIMES, sparse }, 1.0);
            let list = primes.list().unwrap();
            for (rank, (prime, least)) in
                list.iter().map(Prime::get).zip(primes.least()).enumerate()
            {
                let expected = if rank < sparse { Arithmetic::Sparse } else { Arithmetic::Float };
                let arithmetics = [prime, least].map(|prime| Arithmetic::new(prime, backend));
                assert!(!backend.has_vectors() || arithmetics == [expected; 2], "rank {rank}");
                assert!(rank < sparse || prime as f64 > least as f64 * (1.0 + 1e-9), "rank {rank}");
                shortfall *= prime as f64 / FLOAT_LIMIT as f64;
            }
            assert!(list.len() == MOST_PRIMES && (sparse > 0 || shortfall > 0.51));
        }
    }
}
