//! Series, division, evaluation and their kin, against arithmetic in `u128` and an independent product.

use polymul::{Algorithm, Backend, Cutoff, Error, Multiplier, Thresholds};
use polymul::{div_rem, evaluate_many, inverse_series};
use proptest::prelude::*;
use testkit::{Random, boundary_moduli, ens, poly_product};

const PRIMES: [u64; 5] = [12289, 998_244_353, 1_000_000_007, 0x3_ffff_ffd2_0001, u64::MAX - 58];

fn mul_add(a: u64, b: u64, c: u64, modulus: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(modulus)) as u64
}

fn horner(f: &[u64], point: u64, modulus: u64) -> u64 {
    f.iter().rev().fold(0, |sum, &c| mul_add(sum, point, c, modulus))
}

/// The first `len` coefficients of `a` + `b`.
fn sum(a: &[u64], b: &[u64], len: usize, modulus: u64) -> Vec<u64> {
    let at = |f: &[u64], k| f.get(k).copied().unwrap_or(0);
    (0..len).map(|k| mul_add(at(a, k), 1, at(b, k), modulus)).collect()
}

/// The first invertible word from `word` on.
fn unit_from(word: u64, modulus: u64) -> u64 {
    fn gcd(a: u64, b: u64) -> u64 {
        if b == 0 { a } else { gcd(b, a % b) }
    }
    (0..).map(|step| word.wrapping_add(step)).find(|&x| gcd(x, modulus) == 1).unwrap()
}

fn check_inverse(m: &Multiplier<u64>, mut f: Vec<u64>, len: usize) {
    let modulus = m.modulus().get();
    f[0] = unit_from(f[0], modulus);
    let inverse = m.inverse_series(&f, len).unwrap();
    assert!(inverse.len() == len && inverse.iter().all(|&c| c < modulus));
    let product = poly_product(&f, &inverse, modulus);
    assert!(product[..len] == sum(&[1], &[], len, modulus), "{} to {len}: {m:?}", f.len());
}

fn check_division(m: &Multiplier<u64>, a: &[u64], mut b: Vec<u64>) {
    let (modulus, degree) = (m.modulus().get(), b.len() - 1);
    b[degree] = unit_from(b[degree], modulus);
    let (quotient, remainder) = m.div_rem(a, &b).unwrap();
    assert_eq!((quotient.len(), remainder.len()), (a.len().saturating_sub(degree), degree));
    assert!(quotient.iter().chain(&remainder).all(|&c| c < modulus));
    let len = a.len().max(degree);
    let restored = sum(&poly_product(&quotient, &b, modulus), &remainder, len, modulus);
    assert!(restored == sum(a, &[], len, modulus), "{} by {}: {m:?}", a.len(), b.len());
}

fn check_evaluation(m: &Multiplier<u64>, f: &[u64], points: &[u64]) {
    let expected: Vec<_> = points.iter().map(|&x| horner(f, x, m.modulus().get())).collect();
    let values = m.evaluate_many(f, points).unwrap();
    assert!(values == expected, "{} at {}: {m:?}", f.len(), points.len());
    assert!(points.iter().zip(expected).take(3).all(|(&x, value)| m.evaluate(f, x) == value));
}

fn check_taylor_shift(m: &Multiplier<u64>, f: &[u64], a: u64) {
    let modulus = m.modulus().get();
    let expected = f.iter().rev().fold(Vec::new(), |top, &c| {
        sum(&poly_product(&top, &[a, 1], modulus), &[c], top.len() + 1, modulus)
    });
    assert!(m.taylor_shift(f, a).unwrap() == expected, "{}: {m:?}", f.len());
}

/// Interpolates at as many of `len` points in arithmetic progression as the modulus allows.
fn check_interpolation(m: &Multiplier<u64>, values: &[u64], step: u64) {
    let modulus = m.modulus().get();
    let len = (1..values.len()).find(|&k| unit_from(k as u64, modulus) != k as u64);
    let (values, step) = (&values[..len.unwrap_or(values.len())], unit_from(step, modulus));
    let points: Vec<_> = (0..values.len() as u64).map(|k| mul_add(k, step, 5, modulus)).collect();
    let f = m.interpolate(&points, values).unwrap();
    assert!(f.len() == values.len() && f.iter().all(|&c| c < modulus));
    let passes = points.iter().zip(values).all(|(&x, y)| horner(&f, x, modulus) == y % modulus);
    assert!(passes, "{}: {m:?}", values.len());
}

fn check_all(m: &Multiplier<u64>, f: &[u64], g: &[u64]) {
    check_evaluation(m, f, g);
    if let Some(&word) = g.first() {
        check_inverse(m, g.to_vec(), f.len());
        check_division(m, f, g.to_vec());
        check_taylor_shift(m, f, word);
        check_interpolation(m, f, word);
    }
}

fn on_each_backend(modulus: u64) -> impl Iterator<Item = Multiplier<u64>> {
    Backend::with_twins().into_iter().map(move |b| Multiplier::new(modulus).unwrap().backend(b))
}

#[test]
fn boundary_moduli_with_hard_operands() {
    let mut random = Random::new(80);
    let mut early = Thresholds::default();
    early[Cutoff::SeriesTree] = 1;
    for m in boundary_moduli().into_iter().flat_map(on_each_backend) {
        let (modulus, m) = (m.modulus().get(), m.thresholds(early.clone()));
        for (a, b) in [(0, 0), (0, 3), (1, 1), (5, 1), (2, 9), (150, 70)] {
            let (fs, gs) = (random.hard_residues(a, modulus), random.hard_residues(b, modulus));
            fs.iter().zip(&gs).for_each(|(f, g)| check_all(&m, f, g));
        }
    }
}

#[test]
fn lengths_around_those_of_transforms() {
    let mut random = Random::new(81);
    for m in PRIMES.into_iter().chain([2, 1 << 40]).flat_map(on_each_backend) {
        let mut poly = |len| random.residues(len, m.modulus().get());
        for n in [255, 256, 257, 258, 352, 353, 354, 520, 1000] {
            check_inverse(&m, poly(n), n);
            check_division(&m, &poly(2 * n), poly(n));
        }
        for (long, short) in [(2000, 270), (700, 600), (900, 40), (600, 2)] {
            check_inverse(&m, poly(short), long);
            check_division(&m, &poly(long), poly(short));
        }
        for (len, points) in [(512, 512), (513, 513), (1100, 400), (400, 1100)] {
            check_evaluation(&m, &poly(len), &poly(points));
        }
        check_interpolation(&m, &poly(450), 77);
        check_taylor_shift(&m, &poly(515), 77);
    }
}

#[test]
fn long_operands_on_threads_and_past_the_last_root() {
    let mut random = Random::new(83);
    for modulus in [12289, u64::MAX - 58] {
        let (m, mut poly) = (Multiplier::new(modulus).unwrap(), |n| random.residues(n, modulus));
        check_inverse(&m, poly(34_000), 34_000);
        check_division(&m, &poly(66_000), poly(33_000));
        let (f, points) = (poly(34_000), poly(34_000));
        let values = m.evaluate_many(&f, &points).unwrap();
        let mut sample = points.iter().zip(values).step_by(499);
        assert!(sample.all(|(&x, value)| horner(&f, x, modulus) == value));
    }
}

proptest! {
    #![proptest_config(testkit::cases(400))]

    #[test]
    fn any_settings_give_the_same_answers(
        seed: u64,
        modulus in prop::sample::select(boundary_moduli()),
        cutoffs in prop::collection::vec(testkit::any_cutoff(), Cutoff::ALL.len()),
        algorithm in prop::option::of(prop::sample::select(Algorithm::ALL)),
        backend in prop::sample::select(Backend::with_twins()),
        (a, b) in (0..260usize, 0..180usize),
    ) {
        let (mut random, mut thresholds) = (Random::new(seed), Thresholds::default());
        Cutoff::ALL.iter().zip(cutoffs).for_each(|(&cutoff, value)| thresholds[cutoff] = value);
        let m = Multiplier::new(modulus).unwrap().thresholds(thresholds).backend(backend);
        let m = algorithm.into_iter().fold(m, Multiplier::algorithm);
        check_all(&m, &random.limbs(a), &random.limbs(b));
    }

    #[test]
    fn powers_are_repeated_products(
        f in prop::collection::vec(any::<u64>(), 0..12),
        modulus in prop::sample::select(boundary_moduli()),
        (exponent, len) in (0..20u64, 0..60usize),
    ) {
        let m = Multiplier::new(modulus).unwrap();
        let power = (0..exponent).fold(vec![1 % modulus], |p, _| poly_product(&p, &f, modulus));
        prop_assert_eq!(m.pow_low(&f, exponent, len).unwrap(), sum(&power, &[], len, modulus));
        prop_assert_eq!(m.pow(&f, exponent).unwrap(), power);
    }

    #[test]
    fn linear_operations_take_unreduced_words(
        (a, b) in (any::<Vec<u64>>(), any::<Vec<u64>>()),
        modulus in prop::sample::select(boundary_moduli()),
        factor: u64,
    ) {
        let (m, len) = (Multiplier::new(modulus).unwrap(), a.len().max(b.len()));
        let negated = poly_product(&b, &[modulus - 1], modulus);
        prop_assert_eq!(m.add(&a, &b).unwrap(), sum(&a, &b, len, modulus));
        prop_assert_eq!(m.sub(&a, &b).unwrap(), sum(&a, &negated, len, modulus));
        prop_assert_eq!(m.scale(&a, factor).unwrap(), poly_product(&a, &[factor], modulus));
    }
}

#[test]
fn narrow_words_agree_with_wide_ones() {
    let mut random = Random::new(82);
    let narrow = |f: &[u64]| f.iter().map(|&c| c as u32).collect::<Vec<_>>();
    for modulus in [12289, 998_244_353, u32::MAX - 4] {
        let (m, wide) =
            (Multiplier::new(modulus).unwrap(), Multiplier::new(modulus.into()).unwrap());
        let (a, b) = (random.residues(1100, 1 << 32), random.residues(530, 1 << 32));
        let (f, g, points) = (narrow(&a), narrow(&b), (0..530).collect::<Vec<u64>>());
        let (quotient, remainder) = wide.div_rem(&a, &b).unwrap();
        assert_eq!(div_rem(&f, &g, modulus), Ok((narrow(&quotient), narrow(&remainder))));
        for (ours, expected) in [
            (inverse_series(&f, 1100, modulus), wide.inverse_series(&a, 1100)),
            (evaluate_many(&f, &g, modulus), wide.evaluate_many(&a, &b)),
            (m.interpolate(&narrow(&points), &g), wide.interpolate(&points, &b)),
            (m.taylor_shift(&f, u32::MAX), wide.taylor_shift(&a, u32::MAX.into())),
        ] {
            assert_eq!(ours.unwrap(), narrow(&expected.unwrap()));
        }
    }
}

#[test]
fn the_exam_sheet_s_sums_scaling_and_shift() {
    let (m, p) = (Multiplier::new(ens::P).unwrap(), ens::poly);
    let (_, _, w) = ens::terms().nth(42).unwrap();
    for (result, signature) in [
        (m.add(&p(15, 1), &p(10, 3)), (427, 312, 246)),
        (m.sub(&p(100, 1), &p(150, 2)), (40, 649, 116)),
        (m.scale(&p(1000, 1), w), (739, 692, 810)),
        (m.shift(&p(4000, 1), 17), (199, 359, 979)),
    ] {
        assert_eq!(ens::signature(&result.unwrap()), signature);
    }
}

#[test]
fn a_divisor_may_have_leading_zeros() {
    for divisor in [&[1u32, 1][..], &[1, 1, 0], &[1, 98, 97, 0, 194]] {
        assert_eq!(div_rem(&[96, 0, 1], divisor, 97), Ok((vec![96, 1], vec![0])));
    }
    assert_eq!(div_rem(&[4u32, 6], &[2, 0], 97), Ok((vec![2, 3], vec![])));
    assert_eq!(div_rem(&[5u32; 4], &[1, 1, 0], 1), Ok((vec![0; 2], vec![0; 2])));
}

#[test]
fn errors_name_their_cause() {
    let m = Multiplier::new(10u32).unwrap();
    for zero in [&[][..], &[0], &[10, 20]] {
        assert_eq!(m.div_rem(&[1], zero), Err(Error::DivisionByZero));
    }
    for divisor in [&[1, 14][..], &[1, 4, 0, 10]] {
        let error = Error::LeadingNotInvertible { leading: 4, modulus: 10 };
        assert_eq!(m.div_rem(&[], divisor), Err(error));
    }
    for (word, residue) in [(10, 0), (14, 4)] {
        let error = Error::ConstantNotInvertible { constant: residue, modulus: 10 };
        assert_eq!(m.inverse_series(&[word, 1], 1), Err(error));
    }
    assert!(matches!(m.inverse_series(&[], 3), Err(Error::ConstantNotInvertible { .. })));
    let error = Error::RepeatedPoint { first: 1, second: 3 };
    assert_eq!(m.interpolate(&[0, 2, 3, 12], &[0; 4]), Err(error));
    let error = Error::DifferenceNotInvertible { first: 1, second: 2, modulus: 10 };
    assert_eq!(m.interpolate(&[0, 1, 3], &[0; 3]), Err(error));

    assert_eq!(m.pow(&[1, 1], u64::MAX), Err(Error::TooLong(usize::MAX)));
    assert!(matches!(m.shift(&[1], usize::MAX), Err(Error::Ring(_))));
    assert!(matches!(m.inverse_series(&[1], usize::MAX), Err(Error::Ring(_))));
    assert!(matches!(evaluate_many(&[1u32], &[1], 0), Err(Error::Ring(_))));
}

#[test]
#[should_panic(expected = "each point needs one value")]
fn interpolation_needs_equal_lengths() {
    let _ = Multiplier::new(7u32).unwrap().interpolate(&[1, 2], &[3]);
}
