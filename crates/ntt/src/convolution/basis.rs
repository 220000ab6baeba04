//! The primes of a convolution with their tables, and the cache that keeps them between calls.

use std::sync::{Arc, PoisonError, RwLock};

use modring::{Backend, FloatModulus, Prime, transform_primes};

use super::garner::Garner;
use super::layout::Packing;
use crate::kernel::{Float, Modular, ModularKernel, Narrow, scalar_kernel};

/// The standard primes are k·2³² + 1.
const TWO_ADICITY: u32 = 32;
/// The most primes whose tables are kept, at about 256 KiB each.
const CACHED_PRIMES: usize = 96;

/// The primes to work modulo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primes {
    /// The caller's own.
    One(u64),
    /// This many of the largest k·2³² + 1 below 2⁵⁰, at most [`Primes::MOST`].
    Standard(usize),
}

impl Primes {
    /// The most standard primes.
    pub const MOST: usize = 64;

    /// The fewest standard primes that recover any integer of magnitude up to `bound`.
    pub fn for_bound(bound: f64) -> Option<usize> {
        let mut reach = 0.5;
        (1..=Self::MOST).find(|&count| {
            reach *= Self::least(count);
            bound <= reach
        })
    }

    /// The fewest standard primes that recover any integer of magnitude below 2^`bits`.
    pub fn for_bits(bits: u64) -> Option<usize> {
        // All the standard primes together fall short of their powers of two by less than a bit.
        usize::try_from(bits.saturating_add(2).div_ceil(50))
            .ok()
            .filter(|&count| count <= Self::MOST)
    }

    /// A lower bound on the standard prime of this rank, with room for rounding.
    fn least(rank: usize) -> f64 {
        (FloatModulus::LIMIT - ((32 * rank as u64) << TWO_ADICITY)) as f64
    }

    pub(super) fn count(self) -> usize {
        if let Self::Standard(count) = self { count } else { 1 }
    }

    pub(super) fn two_adicity(self) -> u32 {
        match self {
            Self::One(prime) => prime.wrapping_sub(1).trailing_zeros(),
            Self::Standard(_) => TWO_ADICITY,
        }
    }

    pub(super) fn packing(self, backend: Backend) -> Packing {
        let narrow = matches!(self, Self::One(prime) if prime < Narrow::LIMIT);
        Packing { log_density: u32::from(narrow && backend.has_vectors()) }
    }

    fn list(self) -> Option<Vec<Prime<u64>>> {
        match self {
            Self::One(prime) => Some(vec![Prime::new(prime).ok()?]),
            Self::Standard(count) => {
                Some(transform_primes(TWO_ADICITY, FloatModulus::LIMIT).take(count).collect())
            }
        }
    }
}

pub(super) struct Basis {
    pub(super) kernels: Vec<Box<dyn ModularKernel>>,
    pub(super) garner: Garner,
    log_order: u32,
}

/// `None` records that a modulus is composite. The oldest come first.
type Cache = Vec<((Primes, Backend), Option<Arc<Basis>>)>;
static CACHE: RwLock<Cache> = RwLock::new(Vec::new());

impl Basis {
    /// Tables for roots of order 2^`log_order` or more; `None` for a composite.
    pub(super) fn get(primes: Primes, backend: Backend, log_order: u32) -> Option<Arc<Self>> {
        let key = (primes, backend);
        let cache = CACHE.read().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, basis)) = cache.iter().rev().find(|(known, _)| *known == key)
            && basis.as_ref().is_none_or(|basis| basis.log_order >= log_order)
        {
            return basis.clone();
        }
        drop(cache);

        let basis = primes.list().map(|list| Arc::new(Self::new(&list, backend, log_order)));
        let mut cache = CACHE.write().unwrap_or_else(PoisonError::into_inner);
        cache.retain(|(known, _)| *known != key);
        cache.push((key, basis.clone()));
        while cache.iter().map(|((primes, _), _)| primes.count()).sum::<usize>() > CACHED_PRIMES {
            cache.remove(0);
        }
        basis
    }

    fn new(primes: &[Prime<u64>], backend: Backend, log_order: u32) -> Self {
        let kernel = |prime: &Prime<u64>| -> Box<dyn ModularKernel> {
            let root = prime.root_of_unity(1 << log_order).expect("the order was checked");
            let (p, modulus) = (prime.get(), *prime.modulus());
            match backend.token() {
                Some(token) if p < Narrow::LIMIT => {
                    Box::new(Modular::new(Narrow::new(token, p), modulus, root, log_order, 8))
                }
                Some(token) if p < FloatModulus::LIMIT => {
                    Box::new(Modular::new(Float::new(token, p), modulus, root, log_order, 4))
                }
                _ => scalar_kernel(modulus, root, log_order, 4),
            }
        };
        Self {
            kernels: primes.iter().map(kernel).collect(),
            garner: Garner::new(primes, backend),
            log_order,
        }
    }
}

pub(crate) fn clear_cache() {
    *CACHE.write().unwrap_or_else(PoisonError::into_inner) = Vec::new();
}

#[cfg(test)]
mod tests {
    use super::*;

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
