//! Every algorithm of `polymul::ring` on every kind of ring, against the definition of a product.

use std::array;

use polymul::ring::{self, Algorithm, Multiplier};
use polymul::{Cutoff, Error, Modulus, Ring};
use proptest::prelude::*;
use testkit::{Random, ens};

/// A ring whose elements can be drawn.
trait Sample: Ring {
    fn sample(&self, random: &mut Random) -> Self::Element;

    fn poly(&self, len: usize, random: &mut Random) -> Vec<Self::Element> {
        (0..len).map(|_| self.sample(random)).collect()
    }
}

/// Unreduced, and often all ones.
impl Sample for Modulus<u64> {
    fn sample(&self, random: &mut Random) -> u64 {
        if random.below(4) == 0 { u64::MAX } else { random.below(u64::MAX) }
    }
}

/// A ring of words, given by its operations and the inverse that it declares.
struct Words {
    add: fn(u64, u64) -> u64,
    sub: fn(u64, u64) -> u64,
    mul: fn(u64, u64) -> u64,
    /// An integer and its inverse.
    inverse: Option<(u64, u64)>,
    /// What it offers as a root of unity of every order.
    root: Option<u64>,
    largest: u64,
}

const WRAPPING: Words = Words {
    add: u64::wrapping_add,
    sub: u64::wrapping_sub,
    mul: u64::wrapping_mul,
    inverse: None,
    root: None,
    largest: u64::MAX,
};

/// GF(2⁸), modulo X⁸ + X⁴ + X³ + X + 1.
const GF256: Words = Words {
    add: |a, b| a ^ b,
    sub: |a, b| a ^ b,
    mul: |a, b| (0..8).rev().fold(0, |p, i| (p << 1) ^ ((p >> 7) * 0x11b) ^ ((b >> i & 1) * a)),
    inverse: Some((3, 1)),
    root: None,
    largest: 255,
};

impl Ring for Words {
    type Element = u64;

    fn zero(&self) -> u64 {
        0
    }
    fn one(&self) -> u64 {
        1
    }
    fn add(&self, a: &u64, b: &u64) -> u64 {
        (self.add)(*a, *b)
    }
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        (self.sub)(*a, *b)
    }
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        (self.mul)(*a, *b)
    }
    fn integer_inverse(&self, n: u64) -> Option<u64> {
        self.inverse.and_then(|(integer, inverse)| (integer == n).then_some(inverse))
    }
    fn principal_root(&self, _: u64) -> Option<u64> {
        self.root
    }
}

impl Sample for Words {
    fn sample(&self, random: &mut Random) -> u64 {
        random.below(u64::MAX) & self.largest
    }
}

/// 2×2 matrices, row by row, which do not commute.
struct Matrices(Modulus<u64>);

fn scalar(x: u64) -> [u64; 4] {
    [x, 0, 0, x]
}

impl Ring for Matrices {
    type Element = [u64; 4];

    fn zero(&self) -> [u64; 4] {
        scalar(0)
    }
    fn one(&self) -> [u64; 4] {
        scalar(1)
    }
    fn add(&self, a: &[u64; 4], b: &[u64; 4]) -> [u64; 4] {
        array::from_fn(|i| self.0.add(a[i], b[i]))
    }
    fn sub(&self, a: &[u64; 4], b: &[u64; 4]) -> [u64; 4] {
        array::from_fn(|i| self.0.sub(a[i], b[i]))
    }
    fn mul(&self, a: &[u64; 4], b: &[u64; 4]) -> [u64; 4] {
        array::from_fn(|i| self.0.reduce(a[i & 2] * b[i & 1] + a[i | 1] * b[i | 2]))
    }
    fn integer_inverse(&self, n: u64) -> Option<[u64; 4]> {
        self.0.integer_inverse(n).map(scalar)
    }
    fn principal_root(&self, order: u64) -> Option<[u64; 4]> {
        self.0.principal_root(order).map(scalar)
    }
}

impl Sample for Matrices {
    fn sample(&self, random: &mut Random) -> [u64; 4] {
        array::from_fn(|_| random.below(self.0.get()))
    }
}

fn modulo(modulus: u64) -> Modulus<u64> {
    Modulus::new(modulus).unwrap()
}

fn definition<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    let coefficient = |k: usize| {
        let terms = (0..=k).filter_map(|i| Some(ring.mul(a.get(i)?, b.get(k - i)?)));
        terms.fold(ring.zero(), |sum, term| ring.add(&sum, &term))
    };
    (0..len).map(coefficient).collect()
}

/// A multiplier with every cut-off at `cutoffs`, or at its default.
fn multiplier(algorithm: Option<Algorithm>, cutoffs: Option<usize>) -> Multiplier {
    let mut thresholds = polymul::Thresholds::DEFAULT;
    for &cutoff in Cutoff::ALL {
        thresholds[cutoff] = cutoffs.unwrap_or(thresholds[cutoff]);
    }
    algorithm.into_iter().fold(Multiplier::new().thresholds(thresholds), Multiplier::algorithm)
}

/// Checks the automatic choice, and that exactly `supported` algorithms can be forced.
fn check<R: Sample>(ring: &R, supported: usize, (n, m): (usize, usize), cutoffs: Option<usize>) {
    let random = &mut Random::new((n * 1000 + m) as u64);
    let (a, b) = (ring.poly(n, random), ring.poly(m, random));
    let expected = definition(ring, &a, &b);
    assert!(multiplier(None, cutoffs).mul(ring, &a, &b).unwrap() == expected, "{n} × {m}");
    let accepted = Algorithm::ALL.iter().filter(|&&algorithm| {
        let multiplier = multiplier(Some(algorithm), cutoffs);
        let Ok(plan) = multiplier.plan(ring, &a, &b) else { return false };
        assert_eq!(plan.algorithm(), algorithm);
        assert!(multiplier.mul(ring, &a, &b).unwrap() == expected, "{n} × {m}, {plan:?}");
        true
    });
    assert_eq!(accepted.count(), supported);
}

fn check_every_ring(lengths: (usize, usize), cutoffs: Option<usize>) {
    check(&modulo(0xffff_ffff_0000_0001), 7, lengths, cutoffs);
    check(&modulo(6u64.pow(24)), 3, lengths, cutoffs);
    check(&GF256, 4, lengths, cutoffs);
    check(&WRAPPING, 3, lengths, cutoffs);
    check(&Matrices(modulo(12289)), 7, lengths, cutoffs);
    check(&Matrices(modulo(36)), 3, lengths, cutoffs);
}

#[test]
fn every_small_shape() {
    let ring = Matrices(modulo(257));
    for lengths in (0..=32).flat_map(|n| (0..=32).map(move |m| (n, m))) {
        check(&ring, 7, lengths, Some(0));
    }
}

#[test]
fn extreme_cutoffs_and_lopsided_shapes() {
    for cutoffs in [None, Some(0), Some(1), Some(usize::MAX)] {
        for lengths in [(0, 0), (1, 1), (16, 2), (1, 600), (1100, 7), (35, 700), (64, 65)] {
            check_every_ring(lengths, cutoffs);
        }
    }
}

proptest! {
    #![proptest_config(testkit::cases(32))]

    #[test]
    fn random_shapes(n in 0..250usize, m in 0..250usize, cutoffs in 0..40usize) {
        check_every_ring((n, m), Some(cutoffs));
    }
}

#[test]
fn deep_nestings_agree_with_karatsuba() {
    let (ring, random) = (Matrices(modulo(36)), &mut Random::new(1));
    let (a, b) = (ring.poly(5000, random), ring.poly(4321, random));
    // With no Karatsuba underneath, nesting again pays early.
    let nested = multiplier(Some(Algorithm::CantorKaltofen), Some(usize::MAX));
    let plan = format!("{:?}", nested.plan(&ring, &a, &b).unwrap());
    assert!(
        plan.split("Nesting").skip(1).all(|radix| radix.matches("Level").count() > 1),
        "{plan}"
    );
    let karatsuba = multiplier(Some(Algorithm::Karatsuba), None);
    assert!(nested.mul(&ring, &a, &b) == karatsuba.mul(&ring, &a, &b));
}

#[test]
fn a_long_product_with_no_roots_and_no_inverses() {
    let a = vec![u64::MAX; 1 << 15];
    let expected = (1..=1 << 15).chain((1..1 << 15).rev());
    assert!(ring::mul(&WRAPPING, &a, &a).into_iter().eq(expected));
}

#[test]
fn the_zero_ring() {
    for &algorithm in Algorithm::ALL.iter().filter(|&&other| other != Algorithm::Transform) {
        let product = multiplier(Some(algorithm), Some(0)).mul(&modulo(1), &[1; 9], &[1; 9]);
        assert_eq!(product.unwrap(), [0; 17]);
    }
}

#[test]
fn ens_sheet() {
    let ring = Modulus::new(ens::P).unwrap();
    let rows = [
        (Algorithm::Schoolbook, (200, 1), (100, 4), (459, 572, 349)),
        (Algorithm::Karatsuba, (1 << 13, 1), (1 << 13, 2), (833, 610, 142)),
        (Algorithm::Transform, (1 << 11, 1), (1 << 11, 2), (537, 70, 292)),
        (Algorithm::SchonhageStrassen, (1 << 16, 1), (1 << 16, 2), (660, 950, 930)),
    ];
    for (algorithm, (n, j), (m, k), signature) in rows {
        let (a, b) = (ens::poly(n, j), ens::poly(m, k));
        let product = multiplier(Some(algorithm), None).mul(&ring, &a, &b).unwrap();
        assert_eq!(ens::signature(&product), signature, "{algorithm:?}");
    }
}

#[test]
fn the_choice_follows_what_the_ring_declares() {
    let choice = |modulus, n, m| {
        let plan = multiplier(None, Some(100)).plan(&modulo(modulus), &vec![0; n], &vec![0; m]);
        plan.unwrap().algorithm()
    };
    assert_eq!(choice(12289, 99, 5000), Algorithm::Schoolbook);
    assert_eq!(choice(12289, 2000, 50_000), Algorithm::Transform);
    assert_eq!(choice(9, 5000, 5000), Algorithm::SchonhageStrassen);
    // With both inverses, the one whose steps fit the length better.
    assert_eq!(choice(12289, 4000, 4000), Algorithm::SchonhageStrassen);
    assert_eq!(choice(12289, 5000, 5000), Algorithm::SchonhageTernary);
    assert_eq!(choice(1 << 20, 5000, 5000), Algorithm::SchonhageTernary);
    assert_eq!(choice(6, 5000, 5000), Algorithm::CantorKaltofen);
}

#[test]
fn a_refusal_names_what_is_missing() {
    let rows = [
        (Algorithm::Toom3, 10, "the inverse of 2"),
        (Algorithm::Toom3, 15, "the inverse of 3"),
        (Algorithm::Transform, 2, "the inverse of 2"),
        (Algorithm::Transform, 1_000_000_007, "a principal root of unity"),
        (Algorithm::SchonhageStrassen, 4, "the inverse of 2"),
        (Algorithm::SchonhageTernary, 9, "the inverse of 3"),
    ];
    for (forced, modulus, missing) in rows {
        let result = multiplier(Some(forced), None).mul(&modulo(modulus), &[1; 9], &[1; 9]);
        let Err(Error::Unsupported { algorithm, needs }) = result else { panic!("{result:?}") };
        assert!(algorithm == forced.name() && needs.starts_with(missing), "{algorithm}: {needs}");
    }
}

#[test]
fn a_false_root_is_refused() {
    let ring = Words { inverse: Some((2, 1)), root: Some(1), ..WRAPPING };
    let error = multiplier(None, Some(0)).mul(&ring, &[1; 9], &[1; 9]).unwrap_err();
    assert!(error.to_string().ends_with("root of unity to be principal"), "{error}");
}
