/// Why a polynomial operation was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is 0, an element is not invertible, or memory ran out.
    #[error(transparent)]
    Ring(#[from] modring::Error),
    /// A forced algorithm cannot do this product.
    #[error("{algorithm} needs {needs}")]
    Unsupported {
        /// The algorithm's name.
        algorithm: &'static str,
        /// What is missing.
        needs: &'static str,
    },
}
