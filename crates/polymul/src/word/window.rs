//! The part of a product that is wanted.

use ntt::convolution::Goal;

/// The number of coefficients of a product.
pub(crate) fn product_len(a: usize, b: usize) -> usize {
    if a == 0 || b == 0 { 0 } else { a.saturating_add(b - 1) }
}

/// The lengths of a product's operands, and the coefficients that are wanted of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub(super) long: usize,
    pub(super) short: usize,
    pub(super) start: usize,
    pub(super) len: usize,
    pub(super) square: bool,
}

impl Window {
    pub(crate) fn whole(a: usize, b: usize) -> Self {
        Self { long: a.max(b), short: a.min(b), start: 0, len: product_len(a, b), square: false }
    }

    pub(super) fn total(self) -> usize {
        product_len(self.long, self.short)
    }

    /// The length to hold against a transform's cut-off. It pays sooner for a lopsided product, which
    /// transforms its short operand once, and for one that nearly fills a power of two.
    #[inline]
    pub(super) fn effective_len(self) -> usize {
        let (narrowest, total) = (self.short.min(self.len), self.total());
        let fills =
            total.checked_next_power_of_two().is_some_and(|power| total > power - power / 8);
        let extra =
            (narrowest.min(self.long - self.short) / 2).max(if fills { narrowest / 4 } else { 0 });
        narrowest.saturating_add(extra)
    }

    pub(super) fn goal(self) -> Goal {
        Goal::Window { start: self.start, len: self.len }
    }
}
