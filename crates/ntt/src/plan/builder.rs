//! The choices behind a [`Plan`].

use modring::simd::FLOAT_LIMIT;
use modring::{Backend, Prime, Threads, Word, rounding_to_nearest};

use super::{Kernels, Plan};
use crate::Error;
use crate::kernel::{Arithmetic, MOST_LOG_ORDER, Root, evaluator};

/// The order in which a transform does its butterflies. Both give the same values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Traversal {
    /// Depth first, so that each block is finished while it is in the cache. It can use threads.
    #[default]
    Recursive,
    /// Layer by layer over the whole array, on one thread.
    Iterative,
}

/// Settings for a [`Plan`], from [`Plan::builder`].
///
/// ```
/// // ML-KEM's transform: modulo X²⁵⁶ + 1, down to remainders modulo X² − 17^(2·bitrev(i) + 1).
/// let plan = ntt::Plan::builder(256, 3329u32).negacyclic().leaf(2).root(17).build()?;
/// let mut x_squared = [0; 256];
/// x_squared[2] = 1;
/// plan.forward(&mut x_squared, ntt::Order::Scrambled);
/// assert_eq!(x_squared[..4], [17, 0, 3329 - 17, 0]);
/// # Ok::<(), ntt::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct PlanBuilder<W> {
    pub(super) len: usize,
    prime: W,
    root: Option<W>,
    pub(super) negacyclic: bool,
    pub(super) leaf: usize,
    pub(super) traversal: Traversal,
    backend: Backend,
    pub(super) threads: Threads,
}

impl<W: Word> PlanBuilder<W> {
    pub(super) fn new(len: usize, prime: W) -> Self {
        Self {
            len,
            prime,
            root: None,
            negacyclic: false,
            leaf: 1,
            traversal: Traversal::Recursive,
            backend: Backend::detect(),
            threads: Threads::One,
        }
    }

    /// The root ω. Its order must be the number of leaves, or twice that if negacyclic.
    pub fn root(self, root: W) -> Self {
        Self { root: Some(root), ..self }
    }

    /// Works modulo Xⁿ + 1: value j is taken at ω^(2j+1) instead of ωʲ.
    pub fn negacyclic(self) -> Self {
        Self { negacyclic: true, ..self }
    }

    /// Stops early, for an incomplete transform: where the value at c would be stands the remainder
    /// modulo X^`leaf` − c. `leaf` is a power of two, at most the length; the default is 1.
    pub fn leaf(self, leaf: usize) -> Self {
        Self { leaf, ..self }
    }

    /// Recursive, the default, or iterative.
    pub fn traversal(self, traversal: Traversal) -> Self {
        Self { traversal, ..self }
    }

    /// The instructions to use; by default the best.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// The threads to use; by default one.
    pub fn threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// Checks the settings and computes the twiddles.
    ///
    /// # Errors
    /// [`Error::NotPowerOfTwo`], [`Error::LeafTooLong`], [`Error::TooLong`], [`Error::WrongOrder`], or
    /// [`Error::Ring`] if the modulus is not prime or has no root of the order needed.
    pub fn build(self) -> Result<Plan<W>, Error> {
        let (prime, Self { len, leaf, .. }) = (Prime::new(self.prime)?.widen(), self);
        if let Some(odd_one) = [len, leaf].into_iter().find(|n| !n.is_power_of_two()) {
            return Err(Error::NotPowerOfTwo(odd_one));
        } else if leaf > len {
            return Err(Error::LeafTooLong { leaf, len });
        }
        let (modulus, order) = (
            *prime.modulus(),
            ((len / leaf) as u64).saturating_mul(1 + u64::from(self.negacyclic)),
        );
        let own_root = prime.root_of_unity(order)?;
        if order > 1 << MOST_LOG_ORDER {
            return Err(Error::TooLong(len));
        }
        let root = self.root.map_or(own_root, |root| modulus.reduce(root.widen()));
        if !modring::is_principal_root(&modulus, &root, order) {
            return Err(Error::WrongOrder { order });
        }

        let (unity, backend) = (Root { value: root, log_order: order.ilog2() }, self.backend);
        let backend = if len < Kernels::group(backend) { backend.narrowed() } else { backend };
        let group = Kernels::group(backend);
        let suits_vectors = prime.get() < FLOAT_LIMIT && len >= group && leaf != 2;
        let vectors = if suits_vectors { backend } else { Backend::PORTABLE };
        let kernels = || {
            let scalar = Arithmetic::Scalar.kernel(backend, modulus, unity, leaf)?;
            let vector = rounding_to_nearest(|| evaluator(vectors, modulus, unity, leaf.max(4)))?;
            let smallest = if vector.is_some() { leaf.max(group) } else { leaf };
            Ok::<_, Error>(Kernels { scalar, vector, smallest })
        };
        let kernels = (len > leaf).then(kernels).transpose()?;
        Ok(Plan { settings: self, modulus, root: W::truncate(root), kernels })
    }
}
