//! The transform over any ring, against Horner's rule and the ENS answer sheet.

use modring::Modulus;
use ntt::{Error, Order, RingPlan};
use testkit::{Random, ens};

/// Checks both orders and both directions against evaluation in `u128`.
fn check(plan: &RingPlan<Modulus<u64>>, modulus: u64) {
    let (len, m) = (plan.len(), u128::from(modulus));
    let coefficients = Random::new(modulus).residues(len, modulus);
    let at = |x| coefficients.iter().rev().fold(0, |sum, &c| (sum * x + u128::from(c)) % m) as u64;
    let points = std::iter::successors(Some(1), |x| Some(x * u128::from(*plan.root()) % m));
    let natural: Vec<u64> = points.take(len).map(at).collect();
    let reverse = |j: usize| (0..len.ilog2()).fold(0, |k, bit| 2 * k + (j >> bit & 1));
    let scrambled = (0..len).map(|j| natural[reverse(j)]).collect();
    for (order, expected) in [(Order::Scrambled, scrambled), (Order::Natural, natural)] {
        let mut values = coefficients.clone();
        plan.forward(&mut values, order);
        assert_eq!(values, expected, "length {len} modulo {modulus}, {order:?}");
        plan.inverse(&mut values, order);
        assert_eq!(values, coefficients, "length {len} modulo {modulus}, {order:?}");
    }
}

#[test]
fn values_are_those_at_the_powers_of_the_rings_root() {
    for prime in [257, 12289, 29 * (1 << 57) + 1, 0xffff_ffff_0000_0001] {
        let ring = Modulus::new(prime).unwrap();
        (0..=8).for_each(|log| check(&RingPlan::new(&ring, 1 << log).unwrap(), prime));
    }
    check(&RingPlan::new(&Modulus::new(10).unwrap(), 1).unwrap(), 10);
}

#[test]
fn a_callers_root_serves_in_a_ring_that_is_no_field() {
    // In Z/(2^(3K) + 1), 2⁶ is a principal K-th root of unity.
    for len in [2, 4, 8, 16] {
        let modulus = (1 << (3 * len)) + 1;
        check(&RingPlan::with_root(&Modulus::new(modulus).unwrap(), len, 64).unwrap(), modulus);
    }
}

#[test]
fn ens_sheet() {
    let ring = Modulus::new(ens::P).unwrap();
    let rows = [
        (4, 0, (932, 648, 526), (725, 326, 298)),
        (8, 1, (728, 563, 327), (806, 644, 661)),
        (12, 2, (68, 2, 705), (946, 445, 759)),
    ];
    for (log, k, forward, inverse) in rows {
        let plan = RingPlan::with_root(&ring, 1 << log, ring.pow(2014, 1 << (12 - log))).unwrap();
        let (mut a, mut b) = (ens::poly(1 << log, k), ens::poly(1 << log, k + 3));
        plan.forward(&mut a, Order::Natural);
        plan.inverse(&mut b, Order::Natural);
        assert_eq!((ens::signature(&a), ens::signature(&b)), (forward, inverse));
    }
}

#[test]
fn errors_name_their_cause() {
    let refusal = |modulus: u32, len, root: Option<u32>| {
        let ring = Modulus::new(modulus).unwrap();
        root.map_or(RingPlan::new(&ring, len), |root| RingPlan::with_root(&ring, len, root)).err()
    };
    assert_eq!(refusal(193, 0, None), Some(Error::NotPowerOfTwo(0)));
    assert_eq!(refusal(193, 3, Some(84)), Some(Error::NotPowerOfTwo(3)));
    assert_eq!(refusal(193, 128, None), Some(Error::NoRoot { order: 128 }));
    assert_eq!(refusal(193, 32, Some(125)), Some(Error::WrongOrder { order: 32 }));
    assert_eq!(refusal(193, 128, Some(125)), Some(Error::WrongOrder { order: 128 }));
    // 4² = 1 modulo 15, but 1 + 4 is not 0: primitive, yet not principal.
    assert_eq!(refusal(15, 2, Some(4)), Some(Error::WrongOrder { order: 2 }));
    assert_eq!(refusal(10, 2, Some(9)), Some(Error::LengthNotInvertible(2)));
}

#[test]
#[should_panic(expected = "the buffer must have the plan's length")]
fn a_wrong_buffer_panics() {
    let ring = Modulus::new(17u32).unwrap();
    RingPlan::new(&ring, 4).unwrap().forward(&mut [0; 8], Order::Natural);
}
