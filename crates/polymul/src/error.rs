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
    /// No transform is this long.
    #[error("a product of {0} coefficients is too long")]
    TooLong(usize),
    /// There is no ring modulo X⁰ ± 1.
    #[error("the length is 0")]
    ZeroLength,
    /// No algorithm has this name.
    #[error("there is no algorithm called `{0}`")]
    UnknownAlgorithm(String),
}
