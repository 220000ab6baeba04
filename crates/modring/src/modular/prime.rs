//! Primality, primitive roots, roots of unity and the search for transform primes.

use super::factor::prime_factors;
use crate::{Error, Modulus, Word};

/// Miller–Rabin on these bases is exact below 3·10²³ (Sorenson and Webster, 2015).
const WITNESSES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Whether `n` is prime. The test is deterministic.
///
/// ```
/// assert!(modring::is_prime(29 * (1 << 57) + 1));
/// assert!(!modring::is_prime(3_215_031_751));
/// ```
pub fn is_prime(n: u64) -> bool {
    if let Some(&divisor) = WITNESSES.iter().find(|&&divisor| n.is_multiple_of(divisor)) {
        return n == divisor;
    }
    let Some(ring) = Modulus::new(n).ok().filter(|_| n > 1) else { return false };
    let twos = (n - 1).trailing_zeros();
    WITNESSES.iter().all(|&witness| {
        let start = ring.pow(witness, (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(ring.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The primes k·2^`twos` + 1, k ≥ 1, that lie below `limit`, the largest first.
///
/// ```
/// let first = modring::transform_primes(23, 1u32 << 30).next().unwrap();
/// assert_eq!(first.get(), 998_244_353);
/// ```
pub fn transform_primes<W: Word>(twos: u32, limit: W) -> impl Iterator<Item = Prime<W>> {
    let most = limit.widen().saturating_sub(2).checked_shr(twos).unwrap_or(0);
    (1..=most).rev().filter_map(move |k| Prime::new(W::truncate((k << twos) + 1)).ok())
}

/// A modulus that is known to be prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prime<W>(Modulus<W>);

impl<W: Word> Prime<W> {
    /// The prime `value`, or [`Error::ZeroModulus`] or [`Error::NotPrime`].
    pub fn new(value: W) -> Result<Self, Error> {
        let modulus = Modulus::new(value)?;
        is_prime(value.widen()).then_some(Self(modulus)).ok_or(Error::NotPrime(value.widen()))
    }

    /// The prime as a word.
    #[inline]
    pub fn get(&self) -> W {
        self.0.get()
    }

    /// Arithmetic modulo the prime.
    #[inline]
    pub fn modulus(&self) -> &Modulus<W> {
        &self.0
    }

    /// The same prime for 64-bit words.
    pub fn widen(&self) -> Prime<u64> {
        Prime(self.0.widen())
    }

    /// The largest e for which there is a root of unity of order 2ᵉ.
    #[inline]
    pub fn two_adicity(&self) -> u32 {
        self.group_order().trailing_zeros()
    }

    /// The least generator of the multiplicative group.
    pub fn primitive_root(&self) -> W {
        self.first_of_order(self.group_order())
    }

    /// An element of exactly this order, or [`Error::NoRoot`]. It is the same on every call, and the
    /// root of order 2ᵏ is the square of that of order 2ᵏ⁺¹, so transforms outlive their tables.
    pub fn root_of_unity(&self, order: u64) -> Result<W, Error> {
        if !self.group_order().is_multiple_of(order) {
            return Err(Error::NoRoot { order, prime: self.get().widen() });
        }
        Ok(self.first_of_order(order))
    }

    /// The multiplicative order of `element`, or [`Error::NotInvertible`] for a multiple of the prime.
    pub fn order(&self, element: W) -> Result<u64, Error> {
        self.0.inverse(element)?;
        let mut order = self.group_order();
        for factor in prime_factors(order) {
            if self.0.pow(element, order / factor).widen() == 1 {
                order /= factor;
            }
        }
        Ok(order)
    }

    fn group_order(&self) -> u64 {
        self.get().widen() - 1
    }

    /// The first of 1, 2, 3, … whose power (p − 1)/`order` has that order.
    fn first_of_order(&self, order: u64) -> W {
        let mut factors = prime_factors(order);
        factors.dedup();
        (1..=self.group_order())
            .map(|base| self.0.pow(W::truncate(base), self.group_order() / order))
            .find(|&root| {
                factors.iter().all(|factor| self.0.pow(root, order / factor).widen() != 1)
            })
            .expect("the group is cyclic")
    }
}
