//! Polynomial products modulo one prime or several: the engine under `polymul` and `bigmul`, which
//! are its stable interface.
//!
//! Transforms stop at leaves of one vector, which are multiplied by the schoolbook method. That is
//! cheaper than butterflies inside a vector, and takes a prime four or eight times past its last root.
//! The caller lends all memory, best aligned as [`modring::Scratch`] aligns it.

mod basis;
mod estimate;
mod garner;
mod halves;
mod input;
mod layout;
mod one_prime;
mod primes;
mod product;
mod sizes;

use std::sync::Arc;

use basis::Basis;
pub(crate) use basis::clear_cache;
use estimate::Estimator;
pub(crate) use halves::Halves;
pub use input::{Digits, Input};
pub use layout::Shape;
use modring::{Backend, Threads};
use one_prime::OnePrime;
pub use primes::Primes;
pub use product::Product;
pub use sizes::Sizes;

/// The second operand of a product.
#[derive(Clone, Copy, Debug)]
pub enum Factor<'a> {
    /// The first one again.
    Same,
    /// Coefficients.
    Input(Input<'a>),
    /// What [`Convolution::forward`] wrote.
    Spectrum(&'a [u64]),
}

/// A shape and its primes, with their tables.
#[derive(Clone)]
pub struct Convolution {
    sizes: Sizes,
    basis: Arc<Basis>,
    estimator: Option<Estimator>,
}

impl std::fmt::Debug for Convolution {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.sizes.fmt(f)
    }
}

impl Convolution {
    /// `None` where [`Sizes::new`] is, or for a composite. Verdicts and tables are cached.
    pub fn new(primes: Primes, shape: Shape, backend: Backend) -> Option<Self> {
        let sizes = Sizes::new(primes, shape, backend)?;
        let basis = Basis::get(primes, backend, sizes.log_order())?;
        Some(Self {
            sizes,
            basis,
            estimator: sizes.estimate.and_then(|lengths| Estimator::new(lengths, backend)),
        })
    }

    /// The memory that its methods take.
    #[inline]
    pub fn sizes(&self) -> &Sizes {
        &self.sizes
    }

    /// The primes, in the order of the digits.
    pub fn primes(&self) -> impl ExactSizeIterator<Item = u64> {
        self.basis.kernels.iter().map(|kernel| kernel.modulus().get())
    }

    /// Each prime in turn, with the offset of its words.
    fn each(&self, threads: Threads) -> impl Iterator<Item = (OnePrime<'_>, usize)> {
        self.basis.kernels.iter().enumerate().map(move |(prime, kernel)| {
            let layout = self.sizes.layout(prime);
            (OnePrime { kernel: &**kernel, layout, threads }, self.sizes.offset(prime))
        })
    }

    /// `spectrum` = the transform of `input`.
    pub fn forward(&self, spectrum: &mut [u64], input: Input<'_>, threads: Threads) {
        self.each(threads).for_each(|(prime, at)| prime.forward(&mut spectrum[at..], input));
    }

    /// `a`·`b`, in the words of `result`.
    pub fn product<'r>(
        &'r self,
        result: &'r mut [u64],
        a: Input<'_>,
        b: Factor<'_>,
        scratch: &mut [u64],
        threads: Threads,
    ) -> Product<'r> {
        let estimated = self.estimate(result, a, b, scratch, threads);
        for (prime, at) in self.each(threads).take(self.primes().len() - usize::from(estimated)) {
            let b =
                if let Factor::Spectrum(words) = b { Factor::Spectrum(&words[at..]) } else { b };
            prime.product(&mut result[at..], a, b, scratch);
        }
        Product { convolution: self, words: result, estimated }
    }

    /// Whether it has left an estimate in the last prime's words that is close enough.
    fn estimate(
        &self,
        result: &mut [u64],
        a: Input<'_>,
        b: Factor<'_>,
        scratch: &mut [u64],
        threads: Threads,
    ) -> bool {
        let Some(estimator) = self.estimator.as_ref().filter(|estimator| estimator.takes(a)) else {
            return false;
        };
        let b = match b {
            Factor::Same => None,
            Factor::Input(b) if estimator.takes(b) => Some(b),
            _ => return false,
        };
        let (others, last) = result.split_at_mut(self.sizes.last_offset());
        let room = if others.len() >= scratch.len() { others } else { scratch };
        estimator.product(last, (a, b), room, threads)
            <= self.sizes.primes.reach(self.primes().len() - 1)
    }

    /// `sum` += the product of two spectra of a wrapped shape. An empty sum is all zero words.
    pub fn multiply_add(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        for (prime, at) in self.each(Threads::One) {
            prime.multiply_add(&mut sum[at..], &a[at..], &b[at..]);
        }
    }

    /// What [`Self::multiply_add`] summed.
    pub fn inverse<'r>(&'r self, sum: &'r mut [u64], threads: Threads) -> Product<'r> {
        self.each(threads).for_each(|(prime, at)| prime.inverse(&mut sum[at..]));
        Product { convolution: self, words: sum, estimated: false }
    }
}
