//! Products modulo chosen primes, which no planner would pick, against the schoolbook product.

mod bounds;
mod estimate;
mod ranges;

use modring::{Backend, Threads};
use num_bigint::BigInt;
use testkit::JUNK;

use super::{MultiPrime, Ntt, Primes, Residues, Shape};
use crate::factor::Factor;
use crate::source::{Encoding, Input};

fn words(words: &[u64], encoding: Encoding) -> Input<'_> {
    Input::whole(words.into(), encoding)
}

/// What `read` makes of `a`·`b`, or of `a`².
fn product<T>(
    ntt: Ntt,
    backend: Backend,
    a: Input<'_>,
    b: Option<Input<'_>>,
    read: impl FnOnce(Residues<'_>) -> T,
) -> T {
    let primes = MultiPrime::new(ntt, backend).unwrap();
    let [mut result, mut scratch] =
        [primes.sizes.words(), primes.sizes.scratch_words()].map(|len| vec![JUNK; len]);
    read(primes.multiply((&mut result, &mut scratch), a, Factor::from(b), None, Threads::Pool))
}

/// The coefficients, from their mixed-radix digits.
fn integers(residues: Residues<'_>) -> Vec<BigInt> {
    let (primes, row) = (residues.primes().collect::<Vec<_>>(), residues.len.next_multiple_of(8));
    let mut digits = vec![0; row * primes.len()];
    residues.digits(0, &mut digits);
    let coefficient = |i: usize| {
        let places = digits.chunks(row).zip(&primes).rev();
        places.fold(BigInt::ZERO, |sum, (row, prime)| sum * prime + row[i])
    };
    (0..residues.len).map(coefficient).collect()
}

/// Coefficients of either sign are recovered only if the primes' product exceeds twice the bound.
#[test]
fn the_primes_for_a_bound_recover_both_signs() {
    for bound in (0..198 * 32).map(|step| (f64::from(step) / 32.0).exp2()) {
        let primes = Primes::for_bound(bound).unwrap();
        let product: f64 = primes.list().unwrap().iter().map(|prime| prime.get() as f64).product();
        assert!(product > 2.0 * bound, "{primes:?} for {bound}");
    }
}
