//! Division, roots and powers, against num-bigint.

mod suite;

use bigmul::{
    Backend, BigInt, BigUint, Cutoff, DivisionAlgorithm, Divisor, Error, Multiplier, Natural,
};
use proptest::prelude::*;
use suite::{any_thresholds, eager_and_default, every_multiplier};
use testkit::{Random, big};

/// Checks every algorithm, the thresholds' choice, and a prepared divisor.
fn check(multiplier: &Multiplier, dividends: &[BigUint], b: &BigUint) {
    let divisor = multiplier.divisor(b).unwrap();
    for a in dividends {
        let (expected, sizes) = (Ok((a / b, a % b)), (a.bits(), b.bits()));
        for &algorithm in DivisionAlgorithm::ALL {
            assert!(multiplier.div_rem_by(algorithm, a, b) == expected, "{algorithm:?} {sizes:?}");
        }
        assert!(multiplier.div_rem(a, b) == expected, "{sizes:?}");
        assert!(divisor.div_rem(a) == expected, "prepared {sizes:?}");

        // `Natural` has short cuts of its own, and `/` may leave the remainder out.
        let (x, y, expected) =
            (Natural::from(a), Natural::from(b), ((a / b).into(), (a % b).into()));
        assert!(multiplier.div_rem_natural(&x, &y).unwrap() == expected, "{sizes:?}");
        assert!(
            (&x / &y, &x % &y) == expected && (x.clone() / &y, x % &y) == expected,
            "{sizes:?}"
        );
    }
}

fn hard_numbers(random: &mut Random, len: usize) -> Vec<BigUint> {
    let mut numbers = Vec::from_iter(random.hard_limbs(len).iter().map(|limbs| big(limbs)));
    numbers.retain(|number| *number != BigUint::ZERO);
    numbers.push(BigUint::from(1u8) << (64 * len - 64));
    numbers.push((BigUint::from(1u8) << (64 * len - 1)) + 1u8);
    numbers.push((BigUint::from(1u8) << (64 * len - 1)) + (BigUint::from(1u8) << (32 * len)) - 1u8);
    numbers
}

#[test]
fn dividends_at_and_next_to_multiples() {
    let (mut random, multipliers) = (Random::new(1), eager_and_default());
    let small = (1..7).flat_map(|k| (1..7).map(move |n| (k, n)));
    for (k, n) in
        small.chain([(13, 12), (40, 41), (3, 90), (1, 16), (9, 30), (130, 20), (180, 180)])
    {
        for b in hard_numbers(&mut random, n) {
            let multiples = hard_numbers(&mut random, k).into_iter().map(|q| q * &b);
            let near = multiples.flat_map(|a| [&a - 1u8, &a + &b - 1u8, &a + 1u8, a]);
            let dividends = Vec::from_iter(near.chain([BigUint::ZERO, &b - 1u8, b.clone()]));
            check(&multipliers[random.below(multipliers.len() as u64) as usize], &dividends, &b);
        }
    }
}

/// A quotient alone is found from the divisor's top limbs. The remainders here have every length, and the
/// limbs that are cut off take as much from them as they can.
#[test]
fn remainders_that_the_top_limbs_barely_decide() {
    let (mut random, power) = (Random::new(6), |limbs: usize| BigUint::ONE << (64 * limbs));
    for (k, n) in [(4, 9), (14, 14), (45, 45), (30, 70)] {
        for top in [1 << 63, u64::MAX, random.limbs(1)[0] | 1 << 63] {
            let b = power(n - 1) * top + power(n - 1) - 1u8;
            let multiple = (power(k) - 1u8 - random.below(3)) * &b;
            let around = |len| [&multiple - power(len), &multiple + power(len)];
            check(&Multiplier::new(), &Vec::from_iter((0..n).flat_map(around)), &b);
        }
    }
}

#[test]
fn long_operands_with_every_product() {
    let mut random = Random::new(2);
    for multiplier in every_multiplier() {
        for (m, n) in [(1000, 500), (1500, 200), (900, 700)] {
            check(&multiplier, &[big(&random.limbs(m))], &big(&random.limbs(n)));
        }
    }
}

#[test]
fn digits_that_the_fft_declines() {
    for width in 14..22 {
        let pattern = |limbs: u64| {
            let mut number = BigUint::ZERO;
            (1..=64 * limbs / width).for_each(|digit| number.set_bit(digit * width - 1, true));
            number
        };
        let b = pattern(600) | BigUint::from(1u8) << (64 * 600 - 1);
        check(&Multiplier::new(), &[&b * pattern(600), pattern(1200)], &b);
    }
}

#[test]
fn wrapping_by_ntt_and_under_a_memory_limit() {
    let mut thresholds = bigmul::Thresholds::default();
    thresholds[Cutoff::ScalarNtt] = 100;
    let by_ntt = Multiplier::new().backend(Backend::PORTABLE).thresholds(thresholds);
    let mut random = Random::new(3);
    for n in [255, 256, 2000] {
        let (a, b) = ([big(&random.limbs(2 * n))], big(&random.edgy_limbs(n)) + 1u8);
        check(&by_ntt, &a, &b);
        check(&Multiplier::new().memory_limit(100 * n), &a, &b);
    }
}

#[test]
fn division_by_zero() {
    assert_eq!(bigmul::div_rem(&1u8.into(), &BigUint::ZERO), Err(Error::DivisionByZero));
    assert_eq!(Divisor::new(&BigUint::ZERO).err(), Some(Error::DivisionByZero));
}

#[test]
fn roots_at_and_next_to_squares() {
    let mut random = Random::new(4);
    let numbers =
        [1, 2, 3, 4, 5, 8, 33, 70, 400].map(|len| hard_numbers(&mut random, len)).concat();
    let powers_of_two = (0..200).map(|bits| BigUint::from(1u8) << bits);
    for root in numbers.into_iter().chain(powers_of_two) {
        let square = &root * &root;
        assert_eq!(bigmul::sqrt(&(&square - 1u8)), &root - 1u8);
        assert_eq!(bigmul::sqrt(&(&square + &root * 2u8)), root);
        assert_eq!(bigmul::sqrt(&square), root);
        for gap in [1, 2, 4, 6].map(|eighths| (&root >> (root.bits() * eighths / 8)) + 1u8) {
            assert_eq!(bigmul::sqrt(&(&square + &gap)), root);
            assert_eq!(bigmul::sqrt(&(&square - gap.min(root.clone()))), &root - 1u8);
        }
        assert_eq!(bigmul::sqrt_rem(&(&square + &root * 2u8)), (root.clone(), &root * 2u8));
    }
}

#[test]
fn powers() {
    let long = big(&Random::new(5).limbs(3));
    for base in [0u8, 1, 2, 3, 10, 96].map(BigUint::from).into_iter().chain([&long << 70, long]) {
        for exponent in (0..20).chain([64, 255, 1000]) {
            assert_eq!(bigmul::pow(&base, exponent.into()), Ok(base.pow(exponent)));
        }
    }
}

#[test]
fn huge_powers_are_refused_unless_trivial() {
    for base in [2u8, 3, 4, 255].map(BigUint::from) {
        for exponent in [1 << 38, 1 << 63, u64::MAX] {
            assert_eq!(bigmul::pow(&base, exponent), Err(Error::TooLarge));
        }
    }
    for base in [0u8, 1].map(BigUint::from) {
        assert_eq!(bigmul::pow(&base, u64::MAX), Ok(base));
    }
    let limited = Multiplier::new().memory_limit(1000).pow(&3u8.into(), 1 << 28);
    assert!(matches!(limited, Err(Error::MemoryLimit { .. })));
}

proptest! {
    #![proptest_config(testkit::cases(150))]

    #[test]
    fn any_cutoffs(thresholds in any_thresholds(), m in 0..150usize, n in 1..80usize, seed: u64) {
        let (mut random, multiplier) = (Random::new(seed), Multiplier::new().thresholds(thresholds));
        let a = big(&random.edgy_limbs(m));
        prop_assert_eq!(multiplier.sqrt(&a), Ok(a.sqrt()));
        check(&multiplier, &[a], &(big(&random.edgy_limbs(n)) + 1u8));
    }

    #[test]
    fn many_factors(lengths in prop::collection::vec(0..40usize, 0..30), seed: u64) {
        let mut random = Random::new(seed);
        let factors = Vec::from_iter(lengths.iter().map(|&len| big(&random.limbs(len * len / 8))  + seed % 2));
        prop_assert_eq!(bigmul::product(factors.clone()), factors.iter().product());
    }
}

#[test]
#[ignore = "reads TEST_VECTORS"]
fn outside_boringssl_quotients() {
    let stanzas = testkit::vectors::stanzas("boringssl/quotient_tests.txt");
    assert_eq!(stanzas.len(), 367);
    for multiplier in eager_and_default() {
        for stanza in &stanzas {
            let (a, b) = (&stanza["A"], &stanza["B"]);
            for &algorithm in DivisionAlgorithm::ALL {
                let (q, r) =
                    multiplier.div_rem_by(algorithm, a.magnitude(), b.magnitude()).unwrap();
                assert_eq!(BigInt::from_biguint(a.sign() * b.sign(), q), stanza["Quotient"]);
                assert_eq!(BigInt::from_biguint(a.sign(), r), stanza["Remainder"]);
            }
        }
    }
}
