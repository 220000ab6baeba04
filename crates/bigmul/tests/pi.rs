//! The decimals of π against Machin's formula and published digits.

use std::sync::Mutex;

use bigmul::{Algorithm, Backend, BigInt, Cutoff, Error, Multiplier, Thresholds};
use sha2::{Digest, Sha256};

fn digits(multiplier: &Multiplier, decimals: usize) -> String {
    bigmul::to_decimal(&multiplier.pi(decimals as u64, |_| {}).unwrap())
}

/// A 3 and 3,000 decimals, from π = 16·arctan(1/5) − 4·arctan(1/239) with 20 more.
fn machin() -> String {
    let arctan = |x: i32| {
        let first = BigInt::from(10).pow(3020) / x;
        let powers = std::iter::successors(Some(first), |power| Some(power / (-x * x)));
        let terms = powers.take_while(|power| *power != BigInt::ZERO).zip((1..).step_by(2));
        terms.map(|(power, odd): (BigInt, u32)| power / odd).sum::<BigInt>()
    };
    (arctan(5) * 16u8 - arctan(239) * 4u8).to_string()[..=3000].to_owned()
}

#[test]
fn every_length_is_truncated() {
    let expected = machin();
    for decimals in 0..=1000 {
        assert_eq!(digits(&Multiplier::new(), decimals), expected[..=decimals]);
    }
}

#[test]
fn settings_change_no_digit() {
    let (expected, mut thresholds) = (machin(), Thresholds::default());
    thresholds[Cutoff::IntegerThreads] = 0;
    for backend in Backend::with_twins() {
        for &algorithm in Algorithm::ALL {
            let multiplier = Multiplier::new().thresholds(thresholds.clone()).backend(backend);
            assert_eq!(digits(&multiplier.algorithm(algorithm), 3000), expected, "{algorithm}");
        }
    }
}

#[test]
fn the_shares_of_progress_add_up_to_one() {
    for decimals in [0, 500, 20_000] {
        let total = Mutex::new(0.0);
        Multiplier::new().pi(decimals, |share| *total.lock().unwrap() += share).unwrap();
        assert!((total.into_inner().unwrap() - 1.0).abs() < 1e-9);
    }
}

#[test]
fn what_cannot_fit_is_refused_before_any_work() {
    let no_work = |_| panic!("the work has begun");
    assert_eq!(Multiplier::new().pi(u64::MAX, no_work), Err(Error::TooLarge));
    let refused = Multiplier::new().memory_limit(1000).pi(10_000_000, no_work);
    assert!(matches!(refused, Err(Error::MemoryLimit { .. })));
}

#[test]
fn a_million_decimals_have_the_known_hash() {
    let digits = digits(&Multiplier::new(), 1_000_000);
    assert!(digits.ends_with("5779458151"));
    let hash: String =
        Sha256::digest(&digits[1..]).iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(hash, "7806ee47461b49ef1f578e14461b2c83c09c6d7a9a914275da1d71e9cbbf7069");
}

#[test]
#[ignore = "reads outside test data"]
fn outside_decimals() {
    let expected = testkit::vectors::read("digits/pi.txt").trim().replace('.', "");
    // The first two stop just before five zeros and five nines.
    for decimals in [17_533, 19_445, 100_000] {
        assert_eq!(digits(&Multiplier::new(), decimals), expected[..=decimals]);
    }
}
