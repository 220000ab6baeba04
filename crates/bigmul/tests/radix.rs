//! Conversion to and from text, against num-bigint.

mod suite;

use bigmul::{BigUint, Cutoff, Error, Multiplier, Thresholds};
use proptest::prelude::*;
use suite::{any_thresholds, eager_and_default, every_multiplier};
use testkit::{Random, big};

fn check(multipliers: &[Multiplier], number: &BigUint, text: &str, radix: u32) {
    for multiplier in multipliers {
        let context = format_args!("{} digits in radix {radix}, {multiplier:?}", text.len());
        assert!(multiplier.to_radix(number, radix).unwrap() == text, "printing {context}");
        assert!(multiplier.from_radix(text, radix).unwrap() == *number, "parsing {context}");
    }
}

#[test]
fn powers_of_ten_and_their_neighbours() {
    let by_halves =
        Thresholds::DEFAULT.with(Cutoff::PrintTree, 0).with(Cutoff::PrintFractions, usize::MAX);
    let multipliers = [eager_and_default(), vec![Multiplier::new().thresholds(by_halves)]].concat();
    for k in (1..200).chain((200..2500).step_by(53)).chain([9728, 30_001]) {
        let power = BigUint::from(10u8).pow(k as u32);
        check(&multipliers, &power, &format!("1{}", "0".repeat(k)), 10);
        check(&multipliers, &(&power + 1u8), &format!("1{}1", "0".repeat(k - 1)), 10);
        check(&multipliers, &(power - 1u8), &"9".repeat(k), 10);
    }
}

#[test]
fn every_radix_with_hard_operands() {
    let (mut random, multipliers) = (Random::new(1), eager_and_default());
    for radix in 2..=36 {
        for limbs in [0, 1, 2, 3, 7, 60].map(|len| random.hard_limbs(len)).concat() {
            let text = big(&limbs).to_str_radix(radix);
            check(&multipliers, &big(&limbs), &text, radix);
            let shouted = format!("00{}", text.to_uppercase());
            assert_eq!(bigmul::from_radix(&shouted, radix), Ok(big(&limbs)));
        }
    }
}

#[test]
fn long_numbers_with_every_product() {
    let mut random = Random::new(2);
    for (multipliers, len) in [(every_multiplier(), 700), (vec![Multiplier::new()], 20_000)] {
        let number = big(&random.limbs(len));
        check(&multipliers, &number, &number.to_string(), 10);
    }
}

#[test]
fn every_group_of_four_digits() {
    let text = String::from_iter((0..10_000).rev().map(|group| format!("{group:04}")));
    for end in [0, 1, 2, 3, 4].map(|dropped| text.len() - dropped) {
        let number = text[..end].parse().unwrap();
        assert!(bigmul::to_decimal(&number) == text[..end]);
        assert!(bigmul::from_decimal(&text[..end]) == Ok(number));
    }
}

#[test]
fn one_plus_may_lead() {
    assert_eq!(bigmul::from_decimal("+10"), Ok(10u8.into()));
    assert_eq!(bigmul::from_decimal("+000"), Ok(0u8.into()));
    assert_eq!(bigmul::from_radix("+0fF", 16), Ok(255u8.into()));
    assert_eq!(bigmul::from_decimal("+"), Err(Error::EmptyText));
}

#[test]
fn bad_text_and_bad_radices() {
    assert_eq!(bigmul::from_decimal(""), Err(Error::EmptyText));
    for radix in [0, 1, 37, u32::MAX] {
        assert_eq!(bigmul::from_radix("1", radix), Err(Error::InvalidRadix(radix)));
        assert_eq!(bigmul::to_radix(&1u8.into(), radix), Err(Error::InvalidRadix(radix)));
    }
    for radix in [2, 10, 11, 16, 36] {
        for found in ('\0'..='ÿ').chain(['٣', '\u{feff}']).filter(|c| !c.is_digit(radix)) {
            for position in [0, 1, 255, 256, 700] {
                let text = format!("{}{found}1", "1".repeat(position));
                let refusal = |position| Err(Error::InvalidDigit { position, found, radix });
                let expected = if text == "+1" { Ok(1u8.into()) } else { refusal(position) };
                assert_eq!(bigmul::from_radix(&text, radix), expected);
                assert_eq!(bigmul::from_radix(&format!("+{text}"), radix), refusal(position + 1));
            }
        }
    }
}

proptest! {
    #![proptest_config(testkit::cases(200))]

    /// Runs of the least and the greatest digit put the tree's fractions next to whole numbers.
    #[test]
    fn runs_of_digits_under_any_cutoffs(
        thresholds in any_thresholds(),
        radix in prop_oneof![Just(10), 2..=36u32],
        runs in prop::collection::vec((0..4usize, prop_oneof![1..3usize, 1..600usize]), 0..20),
    ) {
        let symbol = |kind: usize| char::from_digit([0, radix - 1, 1, radix / 2][kind], radix).unwrap();
        let digits = runs.iter().flat_map(|&(kind, len)| std::iter::repeat_n(symbol(kind), len));
        let text = String::from_iter(std::iter::once('1').chain(digits));
        let number = BigUint::parse_bytes(text.as_bytes(), radix).unwrap();
        check(&[Multiplier::new().thresholds(thresholds), Multiplier::new()], &number, &text, radix);
    }
}

#[test]
#[ignore = "reads TEST_VECTORS"]
fn outside_digits_of_pi() {
    let text = testkit::vectors::read("digits/pi.txt").trim().replace('.', "");
    check(&eager_and_default(), &text.parse().unwrap(), &text, 10);
}
