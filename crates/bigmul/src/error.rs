/// The most limbs of a result.
pub(crate) const MOST_LIMBS: usize = 1 << if usize::BITS < 64 { 25 } else { 32 };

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
    #[error("the result would have more than {} limbs", MOST_LIMBS)]
    TooLarge,
    /// The divisor is 0.
    #[error("division by zero")]
    DivisionByZero,
    /// The number shares a factor with the modulus.
    #[error("the number shares a factor with the modulus, and so has no inverse")]
    NotInvertible,
    /// Two congruences disagree modulo a common factor of their moduli.
    #[error("the congruences contradict each other")]
    Contradiction,
    /// The degree of a root is 0.
    #[error("there is no root of degree 0")]
    ZeroDegree,
    /// A character is not a digit of the radix.
    #[error("{found:?} at position {position} is not a digit in radix {radix}")]
    InvalidDigit {
        /// How many characters come before it, which is also its offset in bytes.
        position: usize,
        /// The character.
        found: char,
        /// The radix.
        radix: u32,
    },
    /// The text of a number has no digits.
    #[error("a number needs at least one digit")]
    EmptyText,
    /// The radix is not from 2 to 36.
    #[error("the radix is {0}, and must be from 2 to 36")]
    InvalidRadix(u32),
    /// No algorithm has this name.
    #[error("there is no algorithm called `{0}`")]
    UnknownAlgorithm(String),
    /// The lower number of a Jacobi symbol is even.
    #[error("the Jacobi symbol needs an odd denominator")]
    EvenDenominator,
}

/// For the functions that have no way to report an error.
#[inline(always)]
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    #[cold]
    #[track_caller]
    fn fail(error: Error) -> ! {
        panic!("{error}")
    }
    match result {
        Ok(value) => value,
        Err(error) => fail(error),
    }
}
