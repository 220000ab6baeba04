//! Reading the coefficients of a product.

use modring::WordsMut;

use super::estimate::Estimate;
use super::{Convolution, Primes};

/// The coefficients of a product, as the transforms left them.
#[derive(Clone, Copy, Debug)]
pub struct Product<'r> {
    pub(super) convolution: &'r Convolution,
    pub(super) words: &'r [u64],
    pub(super) estimated: bool,
}

impl Product<'_> {
    /// The primes, in the order of the digits.
    pub fn primes(&self) -> impl ExactSizeIterator<Item = u64> {
        self.convolution.primes()
    }

    /// Whether the complex FFT stood in for the last prime.
    pub fn is_estimated(&self) -> bool {
        self.estimated
    }

    /// The canonical coefficients from `start`, a multiple of 8, modulo [`Primes::One`].
    pub fn residues(&self, start: usize, out: WordsMut<'_>) {
        self.convolution.basis.kernels[0].write(Source { product: self, start }.residues(0), out);
    }

    /// The balanced mixed-radix digits of coefficients from `start` on, modulo the library's primes.
    /// `digits` has one row for each prime. `start` and the length of a row are multiples of 4, and
    /// may pass the shape's length only by rounding up to a multiple of 32. If the product is
    /// estimated, the first digit may be unbalanced, but is below 2⁵⁰ in magnitude.
    pub fn digits(&self, start: usize, digits: &mut [i64]) {
        self.convolution.basis.garner.digits(self.source(start), digits);
    }

    /// The same in doubles, on a back end with vectors.
    pub fn digits_in_doubles(&self, start: usize, digits: &mut [f64]) {
        self.convolution.basis.garner.digits_in_doubles(self.source(start), digits);
    }

    fn source(&self, start: usize) -> Source<'_> {
        debug_assert!(!matches!(self.convolution.sizes.primes, Primes::One(_)));
        Source { product: self, start }
    }
}

/// A product, from one coefficient on.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    product: &'a Product<'a>,
    start: usize,
}

impl<'a> Source<'a> {
    #[inline]
    pub(super) fn residues(self, prime: usize) -> &'a [u64] {
        let sizes = &self.product.convolution.sizes;
        &self.product.words
            [sizes.offset(prime) + (self.start >> sizes.layout(prime).packing.log_density)..]
    }

    /// What stands in for the last prime's residues, if anything does.
    #[inline]
    pub(super) fn estimate(self) -> Option<Estimate<'a>> {
        let Product { convolution: Convolution { sizes, .. }, words, estimated } = *self.product;
        Some(sizes.estimate.filter(|_| estimated)?.read(&words[sizes.last_offset()..], self.start))
    }
}
