//! What an expression asks for, as the steps of a machine with a stack.

use crate::input::numeral::Numeral;

#[derive(Clone, Copy, Debug)]
pub enum Step<'t> {
    Numeral(Numeral<'t>),
    /// A number that the text implies, such as the 10 in `1e6`.
    Word(u64),
    /// The variable of a polynomial.
    Variable,
    /// Replaces its arguments, the last of them on top, with its results.
    Apply(Operation),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Negate,
    Add,
    Subtract,
    Multiply,
    Quotient,
    /// A quotient where a fraction may have been meant, so that it must leave no remainder.
    ExactQuotient,
    Remainder,
    Power,
    Factorial,
    Binomial,
    Fibonacci,
    Gcd,
    ExtendedGcd,
    InverseMod,
    PowMod,
    /// With this many pairs of a residue and a modulus.
    Crt(usize),
    Sqrt,
    SqrtRem,
    NthRoot,
    Lcm,
    Jacobi,
    IsProbablePrime,
    NextPrime,
}

impl Operation {
    /// The functions, by their names in the library, with their parameters.
    pub const FUNCTIONS: [(&str, &str, Self); 16] = [
        ("binomial", "n, k", Self::Binomial),
        ("crt", "a, m, b, n, ...", Self::Crt(1)),
        ("extended_gcd", "a, b", Self::ExtendedGcd),
        ("factorial", "n", Self::Factorial),
        ("fibonacci", "n", Self::Fibonacci),
        ("gcd", "a, b", Self::Gcd),
        ("inverse_mod", "a, m", Self::InverseMod),
        ("is_probable_prime", "n", Self::IsProbablePrime),
        ("jacobi", "a, n", Self::Jacobi),
        ("lcm", "a, b", Self::Lcm),
        ("next_prime", "n", Self::NextPrime),
        ("nth_root", "a, n", Self::NthRoot),
        ("pow", "a, n", Self::Power),
        ("pow_mod", "a, n, m", Self::PowMod),
        ("sqrt", "a", Self::Sqrt),
        ("sqrt_rem", "a", Self::SqrtRem),
    ];

    pub fn arguments(self) -> usize {
        match self {
            Self::Negate | Self::Factorial | Self::Fibonacci | Self::Sqrt | Self::SqrtRem => 1,
            Self::IsProbablePrime | Self::NextPrime => 1,
            Self::PowMod => 3,
            Self::Crt(pairs) => 2 * pairs,
            _ => 2,
        }
    }

    pub fn results(self) -> usize {
        match self {
            Self::ExtendedGcd => 3,
            Self::SqrtRem => 2,
            _ => 1,
        }
    }
}
