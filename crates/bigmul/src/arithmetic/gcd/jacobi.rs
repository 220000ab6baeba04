//! The Jacobi symbol, by following Euclid's steps in Lehmer's method. Its time is quadratic.
//!
//! Of the two numbers, one is the symbol's odd denominator. A step takes k times one number from the
//! other, and what that does to the symbol depends only on k and on the two numbers modulo 4.

use modring::allocation::copied;
use modring::limbs;

use super::half::{Matrix, Steps};
use super::lehmer::WordMatrix;
use super::pair::{Pair, row};
use crate::{Error, Multiplier};

/// The symbol of the first pair is that of the present pair, perhaps negated.
struct Symbol {
    /// The lowest limbs of the present pair, of which two bits count.
    low: [u64; 2],
    /// The index of the denominator.
    denominator: usize,
    is_negated: bool,
}

impl Symbol {
    /// Follows the step that takes `k` times the other number from the one at index `from`.
    fn subtract(&mut self, from: usize, k: u64) {
        let (a, b) = (self.low[from], self.low[1 - from]);
        if self.denominator == from && b & 1 == 1 {
            // By reciprocity b becomes the denominator, and a numerator may lose any multiple of it.
            self.is_negated ^= a & b & 2 != 0;
            self.denominator = 1 - from;
        } else if self.denominator == from && b & 3 == 2 {
            // (b/a) has the period b if 4 divides b. Otherwise it changes by (−1)^(k(a − 1)/2 + k(k − 1)/2).
            self.is_negated ^= (k & a >> 1 ^ k >> 1) & 1 == 1;
        }
        self.low[from] = a.wrapping_sub(k.wrapping_mul(b));
    }

    /// Follows the steps of a matrix, which are its factors of the forms [[1, k], [0, 1]] and [[1, 0], [k, 1]].
    fn follow(&mut self, WordMatrix([[mut p, mut q], [mut r, mut s]]): WordMatrix) {
        while q | r != 0 {
            if q >= s {
                self.subtract(0, q / s);
                (p, q) = (p - q / s * r, q % s);
            } else {
                self.subtract(1, r / p);
                (r, s) = (r % p, s - r / p * q);
            }
        }
    }
}

impl Multiplier {
    /// Returns the Jacobi symbol (`a`/`n`), which is −1, 0 or 1. The time is quadratic in the shorter operand.
    ///
    /// # Errors
    /// [`Error::EvenDenominator`] unless `n` is odd, or those of [`Multiplier::try_mul`].
    pub fn jacobi(&self, a: impl AsRef<[u64]>, n: impl AsRef<[u64]>) -> Result<i8, Error> {
        let (a, n) = (a.as_ref(), n.as_ref());
        let low = [a, n].map(|number| number.first().copied().unwrap_or(0));
        if low[1] & 1 == 0 {
            return Err(Error::EvenDenominator);
        }
        let mut symbol = Symbol { low, denominator: 1, is_negated: false };
        let mut numbers = row([copied(a)?, copied(n)?])?;
        let mut pair = Pair::new(numbers.each_mut().map(|number| &mut number[..]));
        while pair.len() > 1 && pair.shorter() > 0 {
            match self.reduce(&mut pair, None, None, &mut [])?.expect("there is no floor") {
                Steps::Short(matrix) => symbol.follow(matrix),
                // Without the half-gcd, this is a single step with a long quotient.
                Steps::Long(Matrix([[_, above], [below, _]])) => match limbs::trim(&above) {
                    [] => symbol.subtract(1, below[0]),
                    _ => symbol.subtract(0, above[0]),
                },
            }
        }
        let [&mut [a], &mut [b]] = pair.limbs() else { return Ok(0) };
        let (mut words, mut from) = ([a, b], usize::from(a < b));
        while words[1 - from] != 0 {
            symbol.subtract(from, words[from] / words[1 - from]);
            (words[from], from) = (words[from] % words[1 - from], 1 - from);
        }
        Ok(match words[from] {
            1 if symbol.is_negated => -1,
            1 => 1,
            _ => 0,
        })
    }
}
