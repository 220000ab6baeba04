//! The memory and the time of a convolution modulo primes.

use modring::Backend;

use super::estimate::Lengths;
use super::layout::{Layout, Shape};
use super::set::Primes;
use crate::costs::{Cost, Costs};
use crate::kernel::{Arithmetic, MOST_LOG_ORDER};

/// The parameters of a convolution modulo primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ntt {
    pub(crate) primes: Primes,
    pub(crate) shape: Shape,
    /// Whether the complex FFT stands in for the last of at most four primes, where the operands' norms
    /// allow. That needs vectors, and operands that are not yet transformed.
    pub(crate) estimated: bool,
}

/// What follows from them, before any table is built.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    /// That of the first prime, and that of the others.
    layouts: [Layout; 2],
    pub(super) primes: Primes,
    pub(super) estimate: Option<Lengths>,
}

impl Ntt {
    /// `None` if the primes lack the roots of unity, no estimate holds the shape, or the sizes overflow.
    pub(crate) fn sizes(self, backend: Backend) -> Option<Sizes> {
        let Self { primes, shape, estimated } = self;
        let first =
            Layout::new(shape, Arithmetic::new(primes.least().next()?, backend).log_density())?;
        let others = if primes == Primes::Narrow { Layout::new(shape, 0)? } else { first };
        others.words().checked_mul(16 * primes.count())?;
        let estimate = if estimated { Some(Lengths::new(shape)?) } else { None };
        let sizes = Sizes { layouts: [first, others], primes, estimate };
        (sizes.log_order() <= primes.two_adicity().min(MOST_LOG_ORDER)).then_some(sizes)
    }
}

impl Sizes {
    pub(super) fn layout(&self, prime: usize) -> Layout {
        self.layouts[prime.min(1)]
    }

    /// The base-2 logarithm of the order of the roots that are needed.
    pub(super) fn log_order(&self) -> u32 {
        self.layouts[0].log_order().max(self.layouts[1].log_order())
    }

    /// Where a prime's words start. Each may overrun into the next one's share, but not into an
    /// estimate, which is made first.
    pub(super) fn offset(&self, prime: usize) -> usize {
        let Some(before) = prime.checked_sub(1) else { return 0 };
        let (layout, apart) =
            (self.layout(before), self.estimate.is_some() && prime + 1 == self.primes.count());
        before * self.layouts[0].needed() + if apart { layout.words() } else { layout.needed() }
    }

    pub(super) fn last_offset(&self) -> usize {
        self.offset(self.primes.count() - 1)
    }

    /// The words of a spectrum or a result.
    pub(crate) fn words(&self) -> usize {
        self.last_offset() + self.layouts[1].words().max(self.estimate.map_or(0, Lengths::words))
    }

    /// The words of scratch for a fresh second operand. An estimate takes none if the other primes'
    /// words hold it.
    pub(crate) fn scratch_words(&self) -> usize {
        let words = self.estimate.map_or(0, |lengths| lengths.main.get());
        self.layouts[1].first.len.max(if words > self.last_offset() { words } else { 0 })
    }

    /// The time of one transform, with its share of the leaves.
    pub(crate) fn cost(&self, backend: Backend, costs: &Costs) -> f64 {
        let (layout, computed) =
            (self.layouts[0], self.primes.count() - usize::from(self.estimate.is_some()));
        let (words, layers) = (layout.needed() as f64, f64::from(layout.first.len.ilog2() + 3));
        let second = if layout.second.is_some() { costs[Cost::SecondPiece] } else { 0.0 };
        let besides = second + costs[Cost::PrimeMemory] * Costs::spill(layout.needed());
        let prime = |prime| {
            let layer = costs[Arithmetic::new(prime, backend).layer_cost()];
            costs[Cost::PrimeStart] + words * (layers * layer + besides)
        };
        self.primes.least().take(computed).map(prime).sum::<f64>()
            + self.estimate.map_or(0.0, |lengths| lengths.cost(costs))
    }
}
