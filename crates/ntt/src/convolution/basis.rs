//! The primes of a convolution with their tables, and the cache that keeps them between calls.

use std::sync::{Arc, PoisonError, RwLock};

use modring::{Backend, FloatModulus, Modulus, Prime};

use super::Primes;
use super::garner::Garner;
use crate::kernel::{
    Float, Modular, ModularKernel, Narrow, Residues, Wide, is_sparse, scalar_kernel,
};

/// The most primes whose tables are kept, at 256 KiB each, or twice that in 64-bit integers.
const CACHED_PRIMES: usize = 96;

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
                Some(token) if p < Narrow::<true>::LIMIT => {
                    boxed(Narrow::<true>::new(token, p), modulus, root, log_order)
                }
                Some(token) if p < Narrow::<false>::LIMIT => {
                    boxed(Narrow::<false>::new(token, p), modulus, root, log_order)
                }
                Some(token) if is_sparse(p) => {
                    boxed(Float::<true>::new(token, p), modulus, root, log_order)
                }
                Some(token) if p < FloatModulus::LIMIT => {
                    boxed(Float::<false>::new(token, p), modulus, root, log_order)
                }
                Some(token) if p < 1 << 62 => {
                    boxed(Wide::new(token, backend, p), modulus, root, log_order)
                }
                _ => scalar_kernel(backend, modulus, root, log_order, 4),
            }
        };
        Self {
            kernels: primes.iter().map(kernel).collect(),
            garner: Garner::new(primes, backend),
            log_order,
        }
    }
}

fn boxed<L: Residues>(
    lanes: L,
    modulus: Modulus<u64>,
    root: u64,
    log_order: u32,
) -> Box<dyn ModularKernel> {
    Box::new(Modular::new(lanes, modulus, root, log_order, L::LEAF))
}

pub(crate) fn clear_cache() {
    *CACHE.write().unwrap_or_else(PoisonError::into_inner) = Vec::new();
}
