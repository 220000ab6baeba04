//! Polynomials over the integers, against the schoolbook product in num-bigint.

mod suite;

use bigmul::{Backend, BigInt, BigUint, Cutoff, Error, Multiplier, PolyAlgorithm, Thresholds};
use proptest::prelude::*;
use testkit::{Random, big};

fn oracle(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut product = vec![BigInt::ZERO; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate().filter(|(_, x)| x.bits() > 0) {
        product[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    product
}

/// The planner's choice and every forced algorithm, on each back end.
fn every_multiplier(thresholds: &Thresholds) -> Vec<Multiplier> {
    let on = |backend| {
        let plain = Multiplier::new().backend(backend).thresholds(thresholds.clone());
        let forced = |&algorithm| plain.clone().poly_algorithm(algorithm);
        PolyAlgorithm::ALL.iter().map(forced).chain([plain.clone()]).collect::<Vec<_>>()
    };
    Backend::with_twins().into_iter().flat_map(on).collect()
}

fn always_threaded() -> Thresholds {
    let mut thresholds = Thresholds::default();
    thresholds[Cutoff::ZPolyThreads] = 0;
    thresholds
}

fn check_with(thresholds: &Thresholds, a: &[BigInt], b: &[BigInt]) {
    let product = oracle(a, b);
    let [f, g, ours] =
        [a, b, &product].map(|f| Vec::from_iter(f.iter().map(bigmul::Integer::from)));
    for multiplier in every_multiplier(thresholds) {
        assert!(multiplier.mul_poly(a, b).unwrap() == product, "{:?}", multiplier.plan_poly(a, b));
        assert!(
            multiplier.mul_poly_integer(&f, &g).unwrap() == ours,
            "{:?}",
            multiplier.plan_poly_integer(&f, &g)
        );
    }
}

fn check(a: &[BigInt], b: &[BigInt]) {
    check_with(&Thresholds::default(), a, b);
}

/// Up to `bits` bits, of either sign, and half the time with long runs of ones and zeros.
fn coefficient(random: &mut Random, bits: usize) -> BigInt {
    let len = bits.div_ceil(64);
    let limbs = if random.below(2) == 0 { random.limbs(len) } else { random.edgy_limbs(len) };
    let magnitude = BigInt::from(big(&limbs) >> (64 * len - bits));
    if random.below(2) == 0 { magnitude } else { -magnitude }
}

fn polynomial(random: &mut Random, len: usize, bits: usize) -> Vec<BigInt> {
    (0..len).map(|_| coefficient(random, bits)).collect()
}

fn all_ones(bits: usize) -> BigInt {
    (BigInt::ONE << bits) - 1
}

#[test]
fn empty_zero_and_untrimmed_operands() {
    let cases: [&[i8]; 8] =
        [&[], &[0], &[0; 5], &[-1], &[1, 1], &[1, -1], &[0, 0, -1, 0, 0], &[-1, 0, 0, 0, 1, 0]];
    let cases = cases.map(|f| f.iter().map(|&x| x.into()).collect::<Vec<BigInt>>());
    cases.iter().for_each(|a| cases.iter().for_each(|b| check(a, b)));
}

#[test]
fn the_largest_sums_fit_at_every_width() {
    for bits in (1..=330).chain(3092..=3098) {
        let (a, b) = (vec![all_ones(bits); 8], vec![all_ones(100); 8]);
        check(&a, &b);
        check(&b, &vec![-all_ones(bits); 9]);
    }
}

#[test]
fn a_forced_algorithm_is_used_where_it_can_be() {
    let (narrow, wide) = (vec![all_ones(1597); 16], vec![all_ones(1598); 16]);
    for &algorithm in PolyAlgorithm::ALL {
        let multiplier = Multiplier::new().poly_algorithm(algorithm.name().parse().unwrap());
        assert_eq!(multiplier.plan_poly(&narrow, &narrow).unwrap().algorithm(), algorithm);
    }
    let multiplier = Multiplier::new().poly_algorithm(PolyAlgorithm::MultiPrime);
    assert_eq!(multiplier.plan_poly(&wide, &wide).unwrap().algorithm(), PolyAlgorithm::Kronecker);
    assert_eq!("x".parse::<PolyAlgorithm>(), Err(Error::UnknownAlgorithm("x".into())));
    check(&narrow, &narrow);
}

#[test]
fn long_and_wide_products_on_threads() {
    let (mut random, thresholds) = (Random::new(1), always_threaded());
    for (long, short, bits) in [(520, 513, 64), (4500, 20, 130), (150, 120, 700), (9, 8, 20_000)] {
        let (a, b) = (polynomial(&mut random, long, bits), polynomial(&mut random, short, bits));
        testkit::on_threads(3, || check_with(&thresholds, &a, &b));
    }
}

/// Padded to the largest, the first operand alone would take 12 GB.
#[test]
fn a_huge_coefficient_costs_only_its_own_size() {
    let mut random = Random::new(2);
    let (mut a, mut b) = (polynomial(&mut random, 50_000, 30), polynomial(&mut random, 12, 30));
    a[31_000] = -all_ones(2_000_000);
    b[5] = all_ones(500);
    let product = oracle(&a, &b);
    let forced = Multiplier::new().poly_algorithm(PolyAlgorithm::Kronecker);
    for multiplier in [Multiplier::new(), forced] {
        let plan = multiplier.plan_poly(&a, &b).unwrap();
        assert!(plan.memory() < 32 << 20, "{plan}");
        assert!(multiplier.mul_poly(&a, &b).unwrap() == product, "{plan}");
    }
}

#[test]
fn huge_coefficients_leave_the_rest_to_a_fast_algorithm() {
    let mut random = Random::new(3);
    let (mut a, b) = (polynomial(&mut random, 40_000, 60), polynomial(&mut random, 3000, 60));
    (a[7], a[39_000]) = (all_ones(6400), -all_ones(6400));
    let plan = Multiplier::new().plan_poly(&a, &b).unwrap();
    assert!(plan.products() == 3 && plan.memory() < 16 << 20, "{plan}");
    assert_ne!(plan.algorithm(), PolyAlgorithm::Schoolbook);

    let prime = BigInt::from((1u64 << 61) - 1);
    let value = |f: &[BigInt]| f.iter().rfold(BigInt::ZERO, |sum, x| (sum * 2014 + x) % &prime);
    let difference = value(&a) * value(&b) - value(&bigmul::mul_poly(&a, &b));
    assert_eq!(difference % &prime, BigInt::ZERO);
}

#[test]
fn a_memory_limit_is_kept_or_reported() {
    let mut random = Random::new(4);
    let (a, b) = (polynomial(&mut random, 300, 256), polynomial(&mut random, 200, 256));
    let product = oracle(&a, &b);
    for multiplier in every_multiplier(&Thresholds::default()) {
        let refusal = multiplier.clone().memory_limit(100).mul_poly(&a, &b);
        let Err(Error::MemoryLimit { needed, limit: 100 }) = refusal else { panic!("not refused") };
        let multiplier = multiplier.memory_limit(needed);
        assert!(multiplier.plan_poly(&a, &b).unwrap().memory() <= needed);
        assert!(multiplier.mul_poly(&a, &b).unwrap() == product);
    }
}

#[test]
fn products_modulo_an_integer() {
    let mut random = Random::new(5);
    let [a, b] = [(40, 600), (25, 255)].map(|(len, bits)| polynomial(&mut random, len, bits));
    let magnitudes = |f: &[BigInt]| f.iter().map(|x| x.magnitude().clone()).collect::<Vec<_>>();
    let signed = |f: &[BigUint]| f.iter().map(|x| x.clone().into()).collect::<Vec<_>>();
    let (a, b) = (magnitudes(&a), magnitudes(&b));
    let product = magnitudes(&oracle(&signed(&a), &signed(&b)));
    let power = |bits: u32| BigUint::ONE << bits;
    for modulus in [power(0), power(1), power(64), power(255) - 19u8, power(5000) + 1u8] {
        let expected: Vec<_> = product.iter().map(|x| x % &modulus).collect();
        for multiplier in every_multiplier(&always_threaded()) {
            assert_eq!(multiplier.mul_poly_mod(&a, &b, &modulus).as_ref(), Ok(&expected));
        }
        assert_eq!(bigmul::mul_poly_mod(&a, &[], &modulus), Ok(Vec::new()));
    }
    let refusal = bigmul::mul_poly_mod(&[], &[], &BigUint::ZERO);
    assert_eq!(refusal, Err(modring::Error::ZeroModulus.into()));
}

proptest! {
    #![proptest_config(testkit::cases(60))]

    #[test]
    fn even_operands_under_any_thresholds(
        seed: u64,
        lens in [1..70usize, 1..70usize],
        bits in [1..450usize, 1..450usize],
        thresholds in suite::any_thresholds(),
    ) {
        let mut random = Random::new(seed);
        let [a, b] = [0, 1].map(|i| polynomial(&mut random, lens[i], bits[i]));
        check_with(&thresholds, &a, &b);
        check_with(&thresholds, &b, &b);
    }

    #[test]
    fn uneven_and_sparse_operands(seed: u64, lens in [1..150usize, 1..40usize], small in 0..70usize) {
        let mut random = Random::new(seed);
        let [a, b] = lens.map(|len| {
            let mut f = polynomial(&mut random, len, small.saturating_sub(15));
            for _ in 0..random.below(6) {
                let (at, bits) = (random.below(len as u64), 30 << random.below(9));
                f[at as usize] = coefficient(&mut random, bits);
            }
            f
        });
        check(&a, &b);
        check(&b, &a);
    }
}

/// Forced Toom needs more scratch for 12 × 6 limbs than Karatsuba, its stand-in, does for 12 × 12.
#[test]
fn a_refusal_from_inside_the_product_names_the_callers_limit() {
    let limbs = |count: u32| -> BigInt { (BigInt::from(1) << (64 * count)) - 1 };
    let (a, b) = ([limbs(12)], [limbs(12), limbs(6)]);
    let multiplier = Multiplier::new()
        .algorithm(bigmul::Algorithm::LopsidedToom)
        .poly_algorithm(PolyAlgorithm::Schoolbook);
    let limit = multiplier.plan_poly(&a, &b).unwrap().memory();
    let refusal = multiplier.clone().memory_limit(limit).mul_poly(&a, &b);
    let Err(Error::MemoryLimit { needed, limit: named }) = refusal else { panic!("{refusal:?}") };
    assert!(named == limit && needed > limit);
    assert_eq!(
        multiplier.memory_limit(needed).mul_poly(&a, &b),
        Ok(vec![&a[0] * &b[0], &a[0] * &b[1]])
    );
}

/// Whatever the integers held, of any size or sign, is overwritten.
#[test]
fn products_into_used_integers() {
    let mut random = Random::new(21);
    let mut any = |len: usize, most: u64| {
        let coefficient = |index| {
            let limbs = random.below(if index == 7 { 40 * most } else { most + 1 }) as usize;
            BigInt::from(testkit::big(&random.limbs(limbs))) * (1 - 2 * random.below(2) as i32)
        };
        Vec::from_iter((0..len).map(coefficient))
    };
    let forced =
        PolyAlgorithm::ALL.iter().map(|&algorithm| Multiplier::new().poly_algorithm(algorithm));
    for multiplier in forced.chain([Multiplier::new()]) {
        for (m, n, most) in [(0, 3, 1), (5, 4, 1), (300, 200, 1), (40, 50, 3)] {
            let (a, b) = (any(m, most), any(n, most));
            let coefficient = |k: usize| {
                (0..m.min(k + 1)).filter_map(|i| Some(&a[i] * b.get(k - i)?)).sum::<BigInt>()
            };
            let mut out = any(if m == 0 { 0 } else { m + n - 1 }, 4);
            multiplier.mul_poly_into(&mut out, &a, &b).unwrap();
            assert!(out.iter().enumerate().all(|(k, x)| *x == coefficient(k)), "{multiplier:?}");
        }
    }
}
