//! The part of a product that is wanted.

use super::product_len;

/// The lengths of a product's operands, and the coefficients that are wanted of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub(super) long: usize,
    pub(super) short: usize,
    pub(super) start: usize,
    pub(super) len: usize,
    pub(super) square: bool,
    /// Whether an operand is transformed ahead of the product.
    pub(super) prepared: bool,
}

impl Window {
    pub(crate) fn whole(a: usize, b: usize) -> Self {
        Self {
            long: a.max(b),
            short: a.min(b),
            start: 0,
            len: product_len(a, b),
            square: false,
            prepared: false,
        }
    }

    pub(super) fn total(self) -> usize {
        product_len(self.long, self.short)
    }

    /// The length to hold against a transform's cut-off. It pays sooner for a lopsided product, which
    /// transforms its short operand once, and for one that nearly fills a power of two.
    #[inline]
    pub(super) fn credit(self) -> usize {
        let (narrowest, total) = (self.short.min(self.len), self.total());
        let fills =
            total.checked_next_power_of_two().is_some_and(|power| total > power - power / 8);
        let extra =
            (narrowest.min(self.long - self.short) / 2).max(if fills { narrowest / 4 } else { 0 });
        narrowest.saturating_add(extra)
    }

    /// The shortest transform whose wrapping round spares the window.
    pub(super) fn least_wrap(self) -> usize {
        (self.start + self.len).max(self.total().saturating_sub(self.start)).max(self.long)
    }
}
