//! The choices behind a plan.

use modring::{Backend, Threads, Word};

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

/// Settings for a [`Plan`](crate::Plan), from [`Plan::builder`](crate::Plan::builder).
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
    pub(super) prime: W,
    pub(super) root: Option<W>,
    pub(super) shift: Option<W>,
    pub(super) negacyclic: bool,
    pub(super) leaf: usize,
    pub(super) traversal: Traversal,
    pub(super) backend: Backend,
    pub(super) threads: Threads,
}

impl<W: Word> PlanBuilder<W> {
    pub(super) fn new(len: usize, prime: W) -> Self {
        Self {
            len,
            prime,
            root: None,
            shift: None,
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

    /// Takes the values on a coset, at `shift` times the usual points: it transforms A(`shift`·X).
    pub fn coset(self, shift: W) -> Self {
        Self { shift: Some(shift), ..self }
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
}
