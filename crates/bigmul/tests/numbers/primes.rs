//! The test for primes, the search for the next, and the Jacobi symbol.

use bigmul::{BigUint, Integer, Natural};
use num_traits::Zero;
use proptest::prelude::*;

use crate::{Ours, natural};

/// The textbook's algorithm, which takes out the twos and turns the symbol over.
fn jacobi(mut a: BigUint, mut n: BigUint) -> i8 {
    let mut symbol = 1;
    loop {
        a %= &n;
        let Some(twos) = a.trailing_zeros() else { return symbol * i8::from(n == BigUint::ONE) };
        a >>= twos;
        if (twos % 2 == 1 && n.bit(1) != n.bit(2)) != (a.bit(1) && n.bit(1)) {
            symbol = -symbol;
        }
        (a, n) = (n, a);
    }
}

/// Miller and Rabin's test to twenty bases, by num-bigint.
fn is_prime(n: &BigUint) -> bool {
    let below = n - 1u8;
    let twos = below.trailing_zeros().unwrap();
    (2..22u8).all(|base| {
        let start = BigUint::from(base).modpow(&(&below >> twos), n);
        let squares = std::iter::successors(Some(start.clone()), |x| Some(x * x % n));
        start == BigUint::ONE || squares.take(twos as usize).any(|x| x == below)
    })
}

proptest! {
    #![proptest_config(testkit::cases(1000))]

    #[test]
    fn the_jacobi_symbol_is_the_textbooks(a in natural(), n in natural()) {
        let n = n | BigUint::ONE;
        prop_assert_eq!(a.ours().jacobi(&n.ours()), jacobi(a.clone(), n.clone()));
        let negated = (&n - &a % &n) % &n;
        prop_assert_eq!((-Integer::from(a.ours())).jacobi(&n.ours().into()), jacobi(negated, n));
    }
}

#[test]
fn well_known_pseudoprimes_are_composite() {
    let known =
        [0, 1, 561, 2047, 5459, 5777, 1093 * 1093, 3_215_031_751, 3_825_123_056_546_413_051u128];
    // These pass the test to the base 2, so only the Lucas test refuses them.
    let long = [318_665_857_834_031_151_167_461, (1 << 64) + 1, (1 << 67) - 1, (1 << 101) - 1];
    for n in known.into_iter().chain(long) {
        assert!(!Natural::from(n).is_probable_prime(), "{n}");
    }
}

#[test]
fn mersenne_numbers_are_told_apart_by_each_reduction() {
    for multiplier in crate::suite::eager_and_default() {
        let is_prime = |p: &u32| multiplier.is_probable_prime((Natural::ONE << p) - 1u8).unwrap();
        let exponents = (2..620).filter(|&p| modring::is_prime(p.into()));
        let found = Vec::from_iter(exponents.chain([1277, 1279]).filter(is_prime));
        assert_eq!(found, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279]);
    }
    let square = ((Natural::ONE << 127u8) - 1u8).pow(2);
    assert!(!square.is_probable_prime());
}

#[test]
fn the_next_prime_skips_only_composite_numbers() {
    let small = [0u8, 1, 2, 3, 4, 113].map(|n| Natural::from(n).next_prime());
    assert_eq!(small, [2u8, 2, 3, 5, 5, 127].map(Natural::from));
    for (start, count) in
        [(BigUint::from(u64::MAX - 100), 120), (BigUint::from(u128::MAX - 200), 20)]
    {
        let (mut prime, mut n) = (start.ours(), start);
        for _ in 0..count {
            prime = prime.next_prime();
            while {
                n += 1u8;
                let expected = !(&n % 2u8).is_zero() && is_prime(&n);
                assert_eq!(n.ours().is_probable_prime(), expected, "{n}");
                !expected
            } {}
            assert_eq!(prime, n.ours());
        }
    }
    assert_eq!((Natural::ONE << 64u8).next_prime(), (Natural::ONE << 64u8) + 13u8);
}
