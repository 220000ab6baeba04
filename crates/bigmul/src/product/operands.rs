//! The lengths of a product's operands. Throughout, a product without a second operand is a square.

use ntt::convolution::Factor;

/// In limbs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operands {
    pub(crate) long: usize,
    pub(crate) short: usize,
    pub(crate) square: bool,
}

impl Operands {
    #[inline(always)]
    pub(crate) fn product(a: usize, b: usize) -> Self {
        Self { long: a.max(b), short: a.min(b), square: false }
    }

    #[inline(always)]
    pub(crate) fn square(len: usize) -> Self {
        Self { long: len, short: len, square: true }
    }

    #[inline(always)]
    pub(crate) fn of(a: &[u64], b: Option<&[u64]>) -> Self {
        b.map_or(Self::square(a.len()), |b| Self::product(a.len(), b.len()))
    }

    /// The longer operand first.
    #[inline(always)]
    pub(crate) fn ordered<'a>(
        a: &'a [u64],
        b: Option<&'a [u64]>,
    ) -> (&'a [u64], Option<&'a [u64]>) {
        match b {
            Some(b) if b.len() > a.len() => (b, Some(a)),
            _ => (a, b),
        }
    }

    #[inline]
    pub(crate) fn total(self) -> usize {
        self.long.saturating_add(self.short)
    }

    /// The second operand, as the engine's planner takes it.
    #[inline]
    pub(super) fn factor(self) -> Factor<usize, usize> {
        (!self.square).then_some(self.short).into()
    }

    /// The transforms that a product takes.
    pub(crate) fn transforms(self) -> f64 {
        if self.square { 2.0 } else { 3.0 }
    }
}
