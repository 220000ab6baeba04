//! The weighted transform against num-bigint, with operands at the edge of its bound.

use modring::{Backend, Threads};
use ntt::mersenne::Plan;
use num_bigint::BigUint;
use proptest::prelude::*;
use testkit::{JUNK, Random, big, padded};

fn modulus(bits: u64) -> BigUint {
    (BigUint::from(1u8) << bits) - 1u8
}

fn residue(number: &BigUint, bits: u64) -> Vec<u64> {
    padded(&(number & modulus(bits)), bits.div_ceil(64) as usize)
}

/// Whether the plans took the operands. What they took, they got right.
fn check(bits: u64, a: &[u64], b: Option<&[u64]>) -> bool {
    let whole = big(a) * big(b.unwrap_or(a));
    let expected = residue(&(((&whole >> bits) + (whole & modulus(bits))) % modulus(bits)), bits);
    let taken = Backend::with_twins().into_iter().filter_map(|backend| {
        let mut out = vec![JUNK; a.len()];
        let taken = Plan::new(bits, backend)?.mul(&mut out, a, b, Threads::Pool).unwrap();
        assert!(
            if taken { out == expected } else { out.iter().all(|&limb| limb == JUNK) },
            "{bits} on {backend}"
        );
        Some(taken)
    });
    !Vec::from_iter(taken).contains(&false)
}

fn digits(bits: u64) -> Option<u64> {
    Some(Plan::new(bits, Backend::detect())?.length().get() as u64)
}

/// The greatest exponent of each length up to `most` digits, with that length.
fn limits(most: u64) -> impl Iterator<Item = (u64, u64)> {
    let limit = move |least: u64| {
        let len = digits(least).filter(|&len| len <= most)?;
        let steps = (0..=least.ilog2()).rev().map(|log| 1 << log);
        Some((
            steps.fold(
                least,
                |bits, step| if digits(bits + step) == Some(len) { bits + step } else { bits },
            ),
            len,
        ))
    };
    std::iter::successors(limit(1 << 13), move |&(bits, _)| limit(bits + 1))
}

/// Digit j is `sign(j)` times this share of the largest, so the products in a coefficient can all agree.
fn level(bits: u64, len: u64, share: f64, sign: impl Fn(u64) -> bool) -> Vec<u64> {
    let (start, mut sums) =
        (|j: u64| (bits * j).div_ceil(len), [(); 2].map(|()| vec![0; bits as usize / 64 + 2]));
    for j in 0..len {
        let digit =
            ((share * (1u64 << (start(j + 1) - start(j) - 1)) as f64) as u128) << (start(j) % 64);
        let limbs = &mut sums[usize::from(sign(j))][start(j) as usize / 64..];
        (limbs[0], limbs[1]) = (limbs[0] | digit as u64, limbs[1] | (digit >> 64) as u64);
    }
    residue(&((big(&sums[0]) + modulus(bits) - big(&sums[1])) % modulus(bits)), bits)
}

/// Random digits have a third of the largest square, which is just what the limit allows.
#[test]
fn the_largest_digits_that_each_length_takes_at_its_limit() {
    let mut random = Random::new(1);
    for (bits, len) in limits(1 << 15) {
        let [a, b] = [(); 2].map(|()| residue(&big(&random.limbs(bits as usize / 64 + 1)), bits));
        assert!(check(bits, &a, Some(&b)) && check(bits, &a, None), "{bits}");
        // All of the norm lies in the last residue, in the first, or in the second.
        for period in [len, len / 2, len / 4] {
            let sign = |j: u64| j / period % 2 == 1;
            let shares = (0..40).map(|step| 0.96f64.powi(step));
            let plan = Plan::new(bits, Backend::detect()).unwrap();
            let takes = |a: &Vec<u64>| plan.mul(&mut a.clone(), a, None, Threads::One).unwrap();
            let mut operands = shares.map(|share| level(bits, len, 0.99 * share, sign));
            assert!(!takes(&operands.next().unwrap()), "{bits}");
            assert!(check(bits, &operands.find(takes).unwrap(), None), "{bits}");
        }
    }
}

#[test]
fn carries_run_through_the_whole_residue() {
    // Some of these share factors with their lengths, or fill their last limbs.
    for bits in [1 << 13, 19_937, 3 << 13, 44_497, 64 * 1001, 600_011] {
        let edges = [0u8, 1, 2, 3].map(BigUint::from);
        let edges = edges.iter().flat_map(|x| [x.clone(), modulus(bits) - x, x << (bits - 2)]);
        let edges = Vec::from_iter(edges.map(|x| residue(&x, bits)));
        for (a, b) in edges
            .iter()
            .flat_map(|a| edges.iter().map(move |b| (a, b)))
            .step_by(1 + bits as usize / 20_000)
        {
            assert!(check(bits, a, Some(b)));
        }
    }
}

#[test]
fn exponents_without_a_plan() {
    for bits in [0, 1, (1 << 13) - 1, 1 << 36, u64::MAX] {
        assert_eq!(Plan::new(bits, Backend::detect()), None);
    }
    assert_eq!(Plan::new(44_497, Backend::PORTABLE), None);
    assert_eq!(digits(1 << 32).is_some(), Backend::detect().has_vectors());
}

proptest! {
    #![proptest_config(testkit::cases(60))]

    #[test]
    fn any_exponent(seed: u64, bits in 8192..300_000u64, square: bool) {
        let mut random = Random::new(seed);
        let mut operands = random.hard_limbs(bits as usize / 64 + 1).into_iter().map(|x| residue(&big(&x), bits));
        let b = operands.next_back().unwrap();
        for a in operands {
            check(bits, &a, (!square).then_some(&b[..]));
        }
    }
}
