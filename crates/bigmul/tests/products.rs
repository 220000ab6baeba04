//! Every algorithm on every back end, against num-bigint.

mod suite;

use bigmul::{Algorithm, Backend, BigInt, BigUint, Cutoff, Error, Multiplier, Thresholds};
use proptest::prelude::*;
use suite::{any_costs, any_thresholds, check, every_multiplier};
use testkit::{JUNK, Random, big};

fn two_to(exponent: u32) -> BigUint {
    BigUint::from(1u8) << exponent
}

#[test]
fn every_small_shape_with_hard_operands() {
    let (mut random, multipliers) = (Random::new(7), every_multiplier());
    for (m, n) in (0..24).flat_map(|m| (0..=m).map(move |n| (m, n))) {
        for (a, b) in random.hard_limbs(m).iter().zip(&random.hard_limbs(n)) {
            check(&multipliers, a, b);
        }
    }
}

#[test]
fn awkward_splits() {
    let (mut random, multipliers) = (Random::new(8), every_multiplier());
    let odd_splits = (3..80usize).step_by(2).map(|m| (3 * m.div_ceil(2) + 1, m));
    for (m, n) in
        odd_splits.chain([(641, 641), (33, 35), (1000, 3), (512, 512), (513, 512), (2500, 200)])
    {
        for (a, b) in random.hard_limbs(m).iter().zip(&random.hard_limbs(n)) {
            check(&multipliers, a, b);
        }
    }
}

proptest! {
    #![proptest_config(testkit::cases(60))]

    #[test]
    fn random_shapes(seed: u64, m in 1..1500usize, ratio in 1.0..12f64, kind in 0..6usize) {
        let mut random = Random::new(seed);
        let (a, b) = (random.hard_limbs(m), random.hard_limbs((m as f64 / ratio) as usize));
        check(&every_multiplier(), &b[kind], &a[kind.min(seed as usize % 6)]);
    }

    #[test]
    fn any_thresholds_give_the_product(seed: u64, thresholds in any_thresholds(), m in 0..400usize, n in 0..400usize) {
        let (mut random, multiplier) = (Random::new(seed), Multiplier::new().thresholds(thresholds));
        let multipliers: Vec<_> = Backend::with_twins().into_iter().map(|b| multiplier.clone().backend(b)).collect();
        check(&multipliers, &random.edgy_limbs(m), &random.limbs(n));
    }

    #[test]
    fn any_costs_give_the_product(seed: u64, thresholds in any_costs(), m in 300..9000usize, ratio in 0.0..4f64, kind in 0..6usize) {
        let (mut random, multiplier) = (Random::new(seed), Multiplier::new().thresholds(thresholds));
        let mut multipliers: Vec<_> = Backend::with_twins().into_iter().map(|b| multiplier.clone().backend(b)).collect();
        multipliers.extend([Algorithm::Ntt, Algorithm::SchonhageStrassen].map(|a| multiplier.clone().algorithm(a)));
        let n = (m as f64 / ratio.exp2()) as usize;
        check(&multipliers, &random.hard_limbs(m)[kind], &random.hard_limbs(n)[kind]);
    }

    #[test]
    fn prepared_operands_meet_any_length(seed: u64, own in 0..700usize, hint in 0..3000usize, kind in 0..6usize) {
        let mut random = Random::new(seed);
        let a = &random.hard_limbs(own)[kind];
        for multiplier in every_multiplier().iter().step_by(2) {
            let prepared = multiplier.prepare(a, hint).unwrap();
            for len in [0, hint / 3, hint, hint + 1 + seed as usize % 3000] {
                let (b, mut out) = (random.edgy_limbs(len), vec![JUNK; own + len]);
                prepared.mul(&mut out, &b);
                prop_assert!(big(&out) == big(a) * big(&b), "{multiplier:?}");
            }
        }
    }
}

/// Digits of 100…0 are the largest that there are. They make the FFT decline at some sizes, and at
/// the others take it to the edge of its bound.
#[test]
fn the_largest_digits_of_every_width() {
    let multiplier = [Multiplier::new()];
    for (bits, len) in (13..=22).flat_map(|bits| [70, 333, 1500, 6000].map(|len| (bits, len))) {
        let a = testkit::largest_digits(len, bits);
        let b: Vec<u64> = a.iter().map(|limb| !limb).collect();
        check(&multiplier, &a, &b);
        check(&multiplier, &a, &b[..len / 7]);
    }
}

#[test]
fn large_products_on_any_number_of_threads() {
    let mut thresholds = Thresholds::default();
    thresholds[Cutoff::IntegerThreads] = 0;
    let mut random = Random::new(9);
    let transforms = [Algorithm::Fft, Algorithm::Ntt, Algorithm::SchonhageStrassen];
    let multipliers =
        transforms.map(|a| Multiplier::new().algorithm(a).thresholds(thresholds.clone()));
    for (threads, m, n) in
        [(1, 33_000, 33_000), (2, 20_000, 17_001), (3, 60_000, 1_500), (5, 16_384, 16_384)]
    {
        for (a, b) in random.hard_limbs(m).iter().zip(&random.hard_limbs(n)).step_by(2).take(2) {
            testkit::on_threads(threads, || check(&multipliers, a, b));
        }
    }
}

#[test]
fn known_answers() -> Result<(), Error> {
    let nearly_all_ones = two_to(132_048) - 4u8;
    let cases = [
        (12345u32.into(), 6789u32.into(), 83_810_205u32.into()),
        (1237u32.into(), 2587u32.into(), 3_200_119u32.into()),
        (2_087_271u32.into(), 1_721_967u32.into(), 3_594_211_782_057u64.into()),
        (314_159_265u32.into(), 314_159_265u32.into(), 98_696_043_785_340_225u64.into()),
        (nearly_all_ones.clone(), nearly_all_ones, two_to(264_096) - two_to(132_051) + 16u8),
        (two_to(100_000), two_to(100_000), two_to(200_000)),
        (BigUint::ZERO, two_to(100_000), BigUint::ZERO),
    ];
    for multiplier in every_multiplier() {
        for (a, b, product) in &cases {
            assert!(multiplier.mul_biguint(a, b)? == *product, "{multiplier:?}");
        }
        let a = BigInt::from(1u64 << 32);
        assert_eq!(multiplier.mul_bigint(&-&a, &a)?, -BigInt::from(two_to(64)));
    }
    Ok(())
}

#[test]
#[ignore = "needs TEST_VECTORS"]
fn outside_boringssl_products() -> Result<(), Error> {
    let stanzas = testkit::vectors::stanzas("boringssl/product_tests.txt");
    assert_eq!(stanzas.len(), 107 + 170);
    for multiplier in every_multiplier() {
        for stanza in &stanzas {
            let (a, product) =
                (&stanza["A"], stanza.get("Square").unwrap_or_else(|| &stanza["Product"]));
            assert_eq!(multiplier.mul_bigint(a, stanza.get("B").unwrap_or(a))?, *product);
        }
    }
    Ok(())
}

#[test]
#[cfg(panic = "unwind")]
fn a_wrong_length_panics_before_anything_is_written() {
    for len in [3, 300] {
        let mut out = vec![JUNK; 2 * len + 1];
        let attempt =
            std::panic::AssertUnwindSafe(|| bigmul::mul(&mut out, &vec![1; len], &vec![1; len]));
        assert!(std::panic::catch_unwind(attempt).is_err());
        assert_eq!(out, vec![JUNK; 2 * len + 1]);
    }
}
