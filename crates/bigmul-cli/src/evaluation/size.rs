//! How large a result is, from how large the arguments are, without computing either.

use std::f64::consts::{E, LN_2};

use bigmul::Integer;

use crate::input::{Numeral, Operation};

/// Beyond any memory, yet small enough that sums of its multiples do not overflow.
const MOST_BITS: u64 = 1 << 56;
/// The logarithm of 0.
const ZERO: f64 = f64::NEG_INFINITY;
/// What each Fibonacci number adds to the last: log₂ of the golden ratio.
const GOLDEN_BITS: f64 = 0.694_241_913_630_617_4;

/// Bounds on log₂ of a number's magnitude.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    least: f64,
    most: f64,
    /// The magnitude itself, if it is known and fits.
    word: Option<u64>,
}

impl Size {
    pub const ANY: Self = Self::between(ZERO, f64::INFINITY);

    /// A magnitude that may be below 1 may be 0.
    const fn between(least: f64, most: f64) -> Self {
        Self { least: if least >= 0.0 { least } else { ZERO }, most, word: None }
    }

    pub fn of(number: &Integer) -> Self {
        let mut limbs = number.iter_u64_digits().rev();
        let leading =
            limbs.by_ref().take(2).fold(0.0, |high, limb| high * 2f64.powi(64) + limb as f64);
        let log = leading.log2() + 64.0 * limbs.len() as f64;
        Self { least: log, most: log, word: number.magnitude().try_into().ok() }
    }

    pub fn of_numeral(numeral: &Numeral<'_>) -> Self {
        let bits = numeral.bits() as f64;
        // That count takes the first digit for a full one, and rounds log₂ 10 up.
        Self::between(bits * 0.9999 - 5.0, bits)
    }

    /// The size of each result of `operation`.
    pub fn after(operation: Operation, arguments: &[Self]) -> Self {
        use Operation::*;
        let (a, b) = (arguments[0], arguments[arguments.len() - 1]);
        match operation {
            Negate => a,
            Add | Subtract => a.sum(b),
            Multiply => Self::between(a.least + b.least, a.most.max(0.0) + b.most.max(0.0)),
            Quotient | ExactQuotient => {
                Self::between(a.least - b.most.max(0.0) - 1.0, a.most - b.least.max(0.0))
            }
            Remainder => Self::between(ZERO, a.most.min(b.most)),
            Power => Self::between(times(a.least, b.least), times(a.most.max(0.0), b.most)),
            Factorial => {
                Self::between(stirling(a.least.exp2()), stirling(a.most.exp2() + 1.0) + 2.0)
            }
            Binomial => a.word.zip(b.word).map_or(Self::ANY, |(n, k)| Self::binomial(n, k)),
            Fibonacci => {
                Self::between(GOLDEN_BITS * a.least.exp2() - 2.0, GOLDEN_BITS * a.most.exp2())
            }
            Gcd | ExtendedGcd => Self::between(ZERO, a.most.max(b.most)),
            Lcm => Self::between(ZERO, a.most.max(0.0) + b.most.max(0.0)),
            Jacobi | IsProbablePrime => Self::between(ZERO, 0.0),
            // There is a prime between n and 2n.
            NextPrime => Self::between(1.0, a.most.max(0.0) + 1.0),
            Crt(_) => Self::between(ZERO, arguments.iter().map(|size| size.most.max(0.0)).sum()),
            InverseMod | PowMod => Self::between(ZERO, b.most),
            Sqrt => Self::between(a.least / 2.0 - 1.0, a.most / 2.0),
            SqrtRem => Self::between(ZERO, a.most / 2.0 + 1.0),
            NthRoot => match b.word {
                Some(n) => Self::between(a.least / n as f64 - 1.0, a.most / n as f64),
                None => Self::between(ZERO, a.most),
            },
        }
    }

    /// With either sign. Numbers of about one size may cancel.
    pub fn sum(self, other: Self) -> Self {
        let (large, small) = if self.most >= other.most { (self, other) } else { (other, self) };
        // `min` drops the NaN that two equal infinities give.
        let share = |of: f64| (small.most - of).exp2().min(1.0);
        let left = if share(large.least) <= 0.5 { 1.0 - share(large.least) } else { 0.0 };
        Self::between(large.least + left.log2(), large.most + (1.0 + share(large.most)).log2())
    }

    /// From the entropy of k choices among n, which is too high by at most log₂(n + 1).
    fn binomial(n: u64, k: u64) -> Self {
        let (k, n) = (k.min(n.saturating_sub(k)) as f64, n as f64);
        if k == 0.0 {
            return Self::between(ZERO, 0.0);
        }
        let entropy = k * (n / k).log2() - (n - k) * (-k / n).ln_1p() / LN_2;
        Self::between(entropy - (n + 1.0).log2(), entropy)
    }

    pub fn least_bits(self) -> u64 {
        (self.least as u64).min(MOST_BITS)
    }

    pub fn most_bits(self) -> u64 {
        ((self.most + 1.0) as u64).min(MOST_BITS)
    }

    /// At most the magnitude, up to rounding.
    pub fn least_word(self) -> u64 {
        self.word.unwrap_or(self.least.exp2() as u64)
    }

    /// The bits, if they are known well enough to plan with.
    pub fn bits(self) -> Option<u64> {
        let least = self.least_bits();
        (self.most_bits() <= least + least / 100 + 64).then_some(least)
    }
}

/// `log` times the number whose logarithm is `log_of_factor`, with 0 times infinity as 0.
fn times(log: f64, log_of_factor: f64) -> f64 {
    if log <= 0.0 { log } else { log * log_of_factor.exp2() }
}

/// log₂ of (n/e)ⁿ, which is below n!.
fn stirling(n: f64) -> f64 {
    n * (n / E).log2()
}
