//! The memory and the work of a convolution.

use modring::Backend;

use super::estimate::Lengths;
use super::layout::Layout;
use super::{Primes, Shape};
use crate::kernel::MOST_LOG_ORDER;

/// The sizes of a convolution, which are known before any table is built.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// That of the first prime, and that of the others.
    layouts: [Layout; 2],
    pub(super) primes: Primes,
    /// The FFT that may stand in for the last prime.
    pub(super) estimate: Option<Lengths>,
}

impl Sizes {
    /// `None` if the primes lack the roots of unity, no estimate serves them and the shape, or the
    /// sizes overflow.
    pub fn new(primes: Primes, shape: Shape, backend: Backend) -> Option<Self> {
        if matches!(primes, Primes::Estimated { count, sparse } if sparse >= count || count > 4) {
            return None;
        }
        let [first, others] = primes.packings(backend);
        let layout = Layout::new(shape, first)?;
        let layouts = [layout, if first == others { layout } else { Layout::new(shape, others)? }];
        layouts[1].words().checked_mul(16 * primes.count())?;
        let estimate = if primes.has_estimate() { Some(Lengths::new(shape)?) } else { None };
        let sizes = Self { layouts, primes, estimate };
        (sizes.log_order() <= primes.two_adicity().min(MOST_LOG_ORDER)).then_some(sizes)
    }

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
    pub fn words(&self) -> usize {
        self.last_offset() + self.layouts[1].words().max(self.estimate.map_or(0, Lengths::words))
    }

    /// The words of scratch for a product with [`Factor::Input`](super::Factor::Input). An estimate
    /// takes none if the other primes' words hold its second operand.
    pub fn scratch_words(&self) -> usize {
        let words = self.estimate.map_or(0, Lengths::operand_words);
        self.layouts[1].first.len.max(if words > self.last_offset() { words } else { 0 })
    }

    /// The work of one transform, in words times layers.
    pub fn cost(&self) -> f64 {
        let layout = self.layouts[0];
        let layers = layout.first.len.ilog2() + if layout.second.is_some() { 5 } else { 3 };
        self.primes.weight() * layout.needed() as f64 * f64::from(layers)
            + 0.45 * self.estimate.map_or(0.0, Lengths::cost)
    }
}
