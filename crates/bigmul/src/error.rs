/// Why an integer operation was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The allocator refused, or a modulus is 0.
    #[error(transparent)]
    Ring(#[from] modring::Error),
    /// No method fits the memory limit.
    #[error("the product needs {needed} bytes of working memory, and the limit is {limit}")]
    MemoryLimit {
        /// The least that any method needs.
        needed: usize,
        /// The limit.
        limit: usize,
    },
    /// The result would be longer than [`Multiplier::MOST_LIMBS`](crate::Multiplier::MOST_LIMBS).
    #[error("the result would have more than {} limbs", crate::Multiplier::MOST_LIMBS)]
    TooLarge,
    /// No algorithm has this name.
    #[error("there is no algorithm called `{0}`")]
    UnknownAlgorithm(String),
}
