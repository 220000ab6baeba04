/// Why a value was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no arithmetic modulo 0.
    #[error("the modulus is 0")]
    ZeroModulus,
    /// Montgomery's form needs an odd modulus.
    #[error("the modulus {0} is even, and Montgomery's form needs an odd one")]
    EvenModulus(u64),
    /// A prime was needed.
    #[error("{0} is not prime")]
    NotPrime(u64),
    /// The element shares a factor with the modulus.
    #[error("{element} is not invertible modulo {modulus}")]
    NotInvertible {
        /// The element.
        element: u64,
        /// The modulus.
        modulus: u64,
    },
    /// The order does not divide `prime − 1`.
    #[error("there is no root of unity of order {order} modulo {prime}")]
    NoRoot {
        /// The order asked for.
        order: u64,
        /// The prime.
        prime: u64,
    },
    /// Chinese remaindering needs pairwise coprime moduli.
    #[error("the modulus {0} shares a factor with an earlier one")]
    NotCoprime(u64),
    /// The allocator refused.
    #[error("could not allocate {bytes} bytes of working memory")]
    OutOfMemory {
        /// The size of the request, saturated at `usize::MAX`.
        bytes: usize,
    },
}
