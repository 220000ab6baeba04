//! Polynomial products modulo one prime or several: the engine under `polymul` and `bigmul`, which
//! are its stable interface.
//!
//! Transforms stop at leaves of one vector, which are multiplied by the schoolbook method. That is
//! cheaper than butterflies inside a vector, and takes a prime four or eight times past its last root.
//! The caller lends all memory, best aligned as [`modring::Scratch`] aligns it.

mod basis;
mod garner;
mod input;
mod layout;
mod one_prime;
mod primes;

use std::sync::Arc;

use basis::Basis;
pub(crate) use basis::clear_cache;
pub use input::{Digits, Input};
pub use layout::Shape;
use layout::{Layout, Packing};
use modring::{Backend, Threads, WordsMut};
use one_prime::OnePrime;
pub use primes::Primes;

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

/// The sizes of a convolution, which are known before any table is built.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    layout: Layout,
    primes: Primes,
}

impl Sizes {
    /// `None` if the primes lack the roots of unity, or the sizes overflow.
    pub fn new(primes: Primes, shape: Shape, backend: Backend) -> Option<Self> {
        let layout = Layout::new(shape, primes.packing(backend))?;
        layout.words().checked_mul(16 * primes.count())?;
        (layout.log_order() <= primes.two_adicity().min(crate::kernel::MOST_LOG_ORDER))
            .then_some(Self { layout, primes })
    }

    /// The words of a spectrum or a result. Each prime may overrun into the next one's share.
    pub fn words(self) -> usize {
        (self.primes.count() - 1) * self.layout.needed() + self.layout.words()
    }

    /// The words of scratch for a product with [`Factor::Input`].
    pub fn scratch_words(self) -> usize {
        self.layout.first.len
    }

    /// The work of one transform, in words times layers.
    pub fn cost(self) -> f64 {
        let pieces = if self.layout.second.is_some() { 2 } else { 0 };
        let layers = self.layout.first.len.ilog2() + pieces + 3;
        self.primes.weight() * self.layout.needed() as f64 * f64::from(layers)
    }
}

/// A shape and its primes, with their tables.
#[derive(Clone)]
pub struct Convolution {
    sizes: Sizes,
    basis: Arc<Basis>,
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
        Some(Self { sizes, basis: Basis::get(primes, backend, sizes.layout.log_order())? })
    }

    /// The memory that its methods take.
    pub fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// The primes, in the order of the digits.
    pub fn primes(&self) -> impl ExactSizeIterator<Item = u64> {
        self.basis.kernels.iter().map(|kernel| kernel.modulus().get())
    }

    /// Each prime in turn, with the offset of its words.
    fn each(&self, threads: Threads) -> impl Iterator<Item = (OnePrime<'_>, usize)> {
        let layout = self.sizes.layout;
        let primes = self.basis.kernels.iter().map(move |kernel| OnePrime {
            kernel: &**kernel,
            layout,
            threads,
        });
        primes.zip((0..).step_by(layout.needed()))
    }

    /// `spectrum` = the transform of `input`.
    pub fn forward(&self, spectrum: &mut [u64], input: Input<'_>, threads: Threads) {
        self.each(threads).for_each(|(prime, at)| prime.forward(&mut spectrum[at..], input));
    }

    /// `result` = `a`·`b`, to be read with [`Self::residues`] or [`Self::digits`].
    pub fn product(
        &self,
        result: &mut [u64],
        a: Input<'_>,
        b: Factor<'_>,
        scratch: &mut [u64],
        threads: Threads,
    ) {
        for (prime, at) in self.each(threads) {
            let b =
                if let Factor::Spectrum(words) = b { Factor::Spectrum(&words[at..]) } else { b };
            prime.product(&mut result[at..], a, b, scratch);
        }
    }

    /// `sum` += the product of two spectra of a wrapped shape. An empty sum is all zero words.
    pub fn multiply_add(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        for (prime, at) in self.each(Threads::One) {
            prime.multiply_add(&mut sum[at..], &a[at..], &b[at..]);
        }
    }

    /// Turns what [`Self::multiply_add`] summed into a result.
    pub fn inverse(&self, sum: &mut [u64], threads: Threads) {
        self.each(threads).for_each(|(prime, at)| prime.inverse(&mut sum[at..]));
    }

    /// The canonical coefficients from `start`, a multiple of 8, of a result modulo [`Primes::One`].
    pub fn residues(&self, result: &[u64], start: usize, out: WordsMut<'_>) {
        let Packing { log_density } = self.sizes.layout.packing;
        self.basis.kernels[0].write(&result[start >> log_density..], out);
    }

    /// The balanced mixed-radix digits of coefficients from `start` on, of a result modulo
    /// the library's primes. `digits` has one row for each prime. `start` and the length of a row are
    /// multiples of 4, and may pass the shape's length only by rounding up to a multiple of 32.
    pub fn digits(&self, result: &[u64], start: usize, digits: &mut [i64]) {
        debug_assert!(!matches!(self.sizes.primes, Primes::One(_)));
        self.basis.garner.digits(&result[start..], self.sizes.layout.needed(), digits);
    }
}
