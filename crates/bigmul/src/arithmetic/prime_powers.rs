//! A number from its prime factors.
//!
//! If Pₖ is the product of the primes whose exponents have bit k set, the number is
//! P₀·(P₁·(P₂·…)²)². So most of its length comes from squares.

use modring::allocation::{push, zeroed};

use super::power::{LEAF_FACTORS, product_of_limbs};
use crate::number::Natural;
use crate::{Error, Multiplier};

/// Small factors, packed as many to a word as fit.
#[derive(Default)]
pub(crate) struct Factors(Vec<u64>);

impl Factors {
    /// `factor` is not zero.
    pub(crate) fn push(&mut self, factor: u64) -> Result<(), Error> {
        match self.0.last_mut().and_then(|last| Some((last.checked_mul(factor)?, last))) {
            Some((product, last)) => *last = product,
            None => push(&mut self.0, factor)?,
        }
        Ok(())
    }

    pub(crate) fn product(&self, multiplier: &Multiplier) -> Result<Natural, Error> {
        tree(multiplier, &self.0)
    }
}

fn tree(multiplier: &Multiplier, words: &[u64]) -> Result<Natural, Error> {
    if words.len() <= LEAF_FACTORS {
        return product_of_limbs(words.iter().copied());
    }
    let (left, right) = words.split_at(words.len() / 2);
    let threads = multiplier.tree_threads(words.len());
    let (left, right) = threads.join(|| tree(multiplier, left), || tree(multiplier, right));
    multiplier.mul_natural(&left?, &right?)
}

/// The quotients of `n` by p, p², p³ and so on, down to 1. Their sum is the exponent of p in n!.
pub(crate) fn quotients(n: u64, p: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(n / p), move |&last| (last >= p).then(|| last / p))
}

/// Calls `visit` with each odd prime up to `limit`, by Eratosthenes' sieve.
pub(super) fn odd_primes(
    limit: u64,
    mut visit: impl FnMut(u64) -> Result<(), Error>,
) -> Result<(), Error> {
    // Bit i stands for 2i + 1.
    let end = usize::try_from(limit.div_ceil(2)).map_err(|_| Error::TooLarge)?;
    let mut composite: Vec<u64> = zeroed(end.div_ceil(64))?;
    for i in 1..limit.isqrt().div_ceil(2) as usize {
        if composite[i / 64] >> (i % 64) & 1 == 0 {
            let multiples = (2 * i * (i + 1)..end).step_by(2 * i + 1);
            multiples.for_each(|j| composite[j / 64] |= 1 << (j % 64));
        }
    }
    for (first, word) in (1u64..).step_by(128).zip(composite) {
        let rests = std::iter::successors(Some(!word), |rest| Some(rest & rest.wrapping_sub(1)));
        let odds = rests
            .take_while(|&rest| rest != 0)
            .map(|rest| first + 2 * u64::from(rest.trailing_zeros()));
        odds.filter(|odd| (3..=limit).contains(odd)).try_for_each(&mut visit)?;
    }
    Ok(())
}

impl Multiplier {
    /// The product of the odd primes up to `limit`, each to the power of its `exponent`.
    pub(crate) fn odd_prime_powers(
        &self,
        limit: u64,
        exponent: impl Fn(u64) -> u64,
    ) -> Result<Natural, Error> {
        let mut by_bit = Vec::<Factors>::new();
        odd_primes(limit, |prime| {
            let exponent = exponent(prime);
            let bits = (u64::BITS - exponent.leading_zeros()) as usize;
            by_bit.resize_with(by_bit.len().max(bits), Factors::default);
            (0..bits)
                .filter(|bit| exponent >> bit & 1 == 1)
                .try_for_each(|bit| by_bit[bit].push(prime))
        })?;
        by_bit.into_iter().rev().try_fold(Natural::small(1), |high, factors| {
            let square = self.sqr_natural(&high)?;
            drop(high);
            self.mul_natural(&square, &factors.product(self)?)
        })
    }
}
