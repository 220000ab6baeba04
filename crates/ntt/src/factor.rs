//! The second operand of a product, at every level of the engine.

/// The second operand of a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor<F, P> {
    /// The first one again.
    Same,
    /// One that is yet to be transformed.
    Fresh(F),
    /// One that was transformed ahead of the product.
    Prepared(P),
}

impl<F, P> Factor<F, P> {
    /// The same kind of operand in another form.
    #[inline(always)]
    pub(crate) fn map<G, Q>(
        self,
        fresh: impl FnOnce(F) -> G,
        prepared: impl FnOnce(P) -> Q,
    ) -> Factor<G, Q> {
        match self {
            Self::Same => Factor::Same,
            Self::Fresh(operand) => Factor::Fresh(fresh(operand)),
            Self::Prepared(operand) => Factor::Prepared(prepared(operand)),
        }
    }
}

/// `None` is the first operand again.
impl<F, P> From<Option<F>> for Factor<F, P> {
    #[inline]
    fn from(operand: Option<F>) -> Self {
        operand.map_or(Self::Same, Self::Fresh)
    }
}
