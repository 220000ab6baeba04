//! Products modulo a word: every algorithm on every back end, against an independent oracle.

mod costs;

use costs::any_costs;
use polymul::{Algorithm, Backend, Cutoff, Error, Multiplier, Thresholds, Word, Wrapped, mul_mod};
use proptest::prelude::*;
use testkit::{JUNK, Random, boundary_moduli, ens, poly_product};

fn every_multiplier<W: Word>(modulus: W) -> Vec<Multiplier<W>> {
    let on = |backend| {
        let plain = Multiplier::new(modulus).unwrap().backend(backend);
        Algorithm::ALL
            .iter()
            .map(|&a| plain.clone().algorithm(a))
            .chain([plain.clone()])
            .collect::<Vec<_>>()
    };
    Backend::with_twins().into_iter().flat_map(on).collect()
}

fn narrow(poly: &[u64]) -> Vec<u32> {
    poly.iter().map(|&c| c as u32).collect()
}

/// Checks `a`·`b` and `b`², in both widths if the modulus fits.
fn check(a: &[u64], b: &[u64], modulus: u64) {
    for (a, b) in [(a, b), (b, b)] {
        let expected = poly_product(a, b, modulus);
        for multiplier in every_multiplier(modulus) {
            assert!(
                multiplier.mul(a, b).unwrap() == expected,
                "{} × {}: {multiplier:?}",
                a.len(),
                b.len()
            );
        }
    }
    if let Ok(small) = u32::try_from(modulus) {
        let (a, b) = (narrow(a), narrow(b));
        let wide = |poly: &[u32]| poly.iter().map(|&c| u64::from(c)).collect::<Vec<_>>();
        let expected = narrow(&poly_product(&wide(&a), &wide(&b), modulus));
        for multiplier in every_multiplier(small) {
            assert!(
                multiplier.mul(&a, &b).unwrap() == expected,
                "{} × {}: {multiplier:?}",
                a.len(),
                b.len()
            );
        }
    }
}

fn any_modulus() -> impl Strategy<Value = u64> {
    prop_oneof![
        prop::sample::select(boundary_moduli()),
        // Those whose coefficients go in pairs.
        1..64u64,
        (any::<u64>(), 0..64u32).prop_map(|(m, shift)| (m >> shift).max(1))
    ]
}

fn any_thresholds() -> impl Strategy<Value = Thresholds> {
    let cutoffs = prop::collection::vec(testkit::any_cutoff(), Cutoff::ALL.len());
    (cutoffs, any_costs()).prop_map(|(values, mut thresholds)| {
        Cutoff::ALL.iter().zip(values).for_each(|(&cutoff, value)| thresholds[cutoff] = value);
        thresholds
    })
}

#[test]
fn boundary_moduli_with_hard_operands() {
    let mut random = Random::new(10);
    for modulus in boundary_moduli() {
        for (m, n) in [
            (0, 0),
            (5, 0),
            (1, 1),
            (16, 2),
            (19, 19),
            (61, 61),
            (64, 65),
            (65, 65),
            (300, 141),
            (700, 20),
        ] {
            for (a, b) in
                random.hard_residues(m, modulus).iter().zip(&random.hard_residues(n, modulus))
            {
                check(a, b, modulus);
            }
        }
    }
}

#[test]
fn inputs_on_which_other_libraries_failed() {
    let mut random = Random::new(11);
    for (modulus, m, n) in [(16_458_071_311_883_748_506, 5066, 35), (1_000_000_007, 1234, 2345)] {
        check(&random.residues(m, modulus), &random.residues(n, modulus), modulus);
    }
    let ramp: Vec<u64> = (1..=19).chain((1..19).rev()).collect();
    let rows = [
        (0x7fe0_1001u64, &[0x6e63_593a][..], &[0x6e63_593a][..], &[364_272_609][..]),
        (
            4_503_599_627_370_486,
            &[3_780_255_914_740_878],
            &[3_724_197_286_470_134],
            &[229_641_522_601_752],
        ),
        (1, &[1], &[1], &[0]),
        (10, &[3], &[7], &[1]),
        (998_244_353, &[998_244_352; 19], &[998_244_352; 19], &ramp),
        (u64::MAX, &[314_159_265], &[314_159_265], &[98_696_043_785_340_225]),
    ];
    for (modulus, a, b, product) in rows {
        for multiplier in every_multiplier(modulus) {
            assert_eq!(multiplier.mul(a, b).unwrap(), product, "{multiplier:?}");
        }
    }
}

fn wrapped<const NEGACYCLIC: bool>(random: &mut Random, len: usize, modulus: u64) {
    let (polys, m) = (random.hard_residues(len, modulus), u128::from(modulus));
    let add = |sum: &mut [u64], a: &[u64], b: &[u64]| {
        for (k, c) in poly_product(a, b, modulus).into_iter().enumerate() {
            let term = if NEGACYCLIC && k >= len { modulus - c } else { c };
            sum[k % len] = ((u128::from(sum[k % len]) + u128::from(term)) % m) as u64;
        }
    };
    let pairs = [(0, 3), (1, 1), (2, 2), (1, 0)].map(|(i, j)| (&polys[i], &polys[j]));
    let mut dot = vec![0; len];
    let products = pairs.map(|(a, b)| {
        let mut product = vec![0; len];
        add(&mut product, a, b);
        add(&mut dot, a, b);
        product
    });
    for multiplier in every_multiplier(modulus) {
        let ring = Wrapped::<u64, NEGACYCLIC>::with_settings(len, multiplier).unwrap();
        let (mut sum, mut out) = (ring.accumulator(), vec![JUNK; len]);
        for ((a, b), product) in pairs.iter().zip(&products) {
            ring.mul(&mut out, a, b);
            assert!(out == *product, "{ring:?}");
            sum.add_product(&ring.transform(a), &ring.transform(b));
        }
        sum.finish(&mut out);
        assert!(out == dot, "{ring:?}");
    }
}

proptest! {
    #![proptest_config(testkit::cases(100))]

    #[test]
    fn random_shapes(seed: u64, modulus in any_modulus(), m in 1..1200usize, ratio in 1.0..8f64, kind in 0..4usize) {
        let mut random = Random::new(seed);
        check(&random.hard_residues(m, modulus)[kind], &random.hard_residues((m as f64 / ratio) as usize, modulus)[kind], modulus);
    }

    #[test]
    fn windows_and_prepared_operands(
        seed: u64, modulus in any_modulus(), thresholds in any_thresholds(),
        m in 0..900usize, n in 0..300usize, start in 0..900usize, len in 0..900usize,
    ) {
        let mut random = Random::new(seed);
        let (a, b) = (random.edgy_limbs(m), random.residues(n, modulus));
        let whole = poly_product(&a, &b, modulus);
        let window = |start, len| whole.iter().copied().chain(std::iter::repeat(0)).skip(start).take(len).collect::<Vec<_>>();
        for multiplier in every_multiplier(modulus) {
            let (multiplier, mut out) = (multiplier.thresholds(thresholds.clone()), vec![JUNK; len]);
            multiplier.mul_window(&mut out, &a, &b, start).unwrap();
            prop_assert!(out == window(start, len), "{multiplier:?}");
            let middle = if whole.is_empty() { vec![] } else { window(m.min(n) - 1, m.abs_diff(n) + 1) };
            prop_assert!(multiplier.mul_middle(&a, &b).unwrap() == middle);
            for (own, other) in [(&a, &b), (&b, &a)] {
                let prepared = multiplier.prepare_window(own, other.len(), start..start + len).unwrap();
                out.fill(JUNK);
                prepared.mul_window(&mut out, other, start).unwrap();
                prop_assert!(out == window(start, len) && prepared.mul(other).unwrap() == whole);
                prop_assert!(multiplier.prepare(own, len).unwrap().mul(other).unwrap() == whole);
            }
        }
    }

    #[test]
    fn any_costs_give_the_product(
        seed: u64, modulus in any_modulus(), thresholds in any_costs(), m in 300..5000usize, ratio in 0.0..5f64, kind in 0..3usize,
    ) {
        let (mut random, n) = (Random::new(seed), (m as f64 / ratio.exp2()) as usize);
        let [a, b] = [m, n].map(|len| random.hard_residues(len, modulus).swap_remove(kind));
        let expected = poly_product(&a, &b, modulus);
        for backend in Backend::with_twins() {
            let multiplier = Multiplier::new(modulus).unwrap().backend(backend).thresholds(thresholds.clone());
            prop_assert!(multiplier.mul(&a, &b).unwrap() == expected, "{:?}", multiplier.plan(m, n));
        }
    }

    #[test]
    fn cyclic_and_negacyclic(seed: u64, modulus in any_modulus(), len in prop_oneof![1..200usize, (0..10).prop_map(|log| 1usize << log), Just(320)]) {
        wrapped::<true>(&mut Random::new(seed), len, modulus);
        wrapped::<false>(&mut Random::new(seed), len, modulus);
    }
}

#[test]
fn long_sums_do_not_overflow_their_primes() -> Result<(), Error> {
    // 1,024 products just fit two primes.
    let (modulus, len) = ((5 << 40) + 1, 64);
    let ring = polymul::Cyclic::new(len, modulus)?;
    let (half, mut sum, mut out) =
        (ring.transform(&[modulus / 2; 64]), ring.accumulator(), [0u64; 64]);
    (0..5000).for_each(|_| sum.add_product(&half, &half));
    sum.finish(&mut out);
    assert_eq!(out, [5000 * 64 / 4; 64]);
    Ok(())
}

/// Constant operands give the largest coefficients, and a product that is known without an oracle.
#[test]
fn long_products_of_extreme_operands_with_threads() -> Result<(), Error> {
    for modulus in [3, 12289, 998_244_353, 1_000_000_007, 0x3_ffff_ffd2_0001, u64::MAX] {
        let multiplier = Multiplier::new(modulus)?;
        for (m, n, c) in [
            // Modulo 3, this fills the slots of a pair.
            (16_382, 16_382, modulus - 1),
            (70_000, 66_000, modulus - 1),
            (150_000, 111_111, modulus / 2),
            (200_000, 900, modulus / 2),
        ] {
            let product = testkit::on_threads(3, || multiplier.mul(&vec![c; m], &vec![c; n]))?;
            let ring = multiplier.modulus();
            let expected =
                |k: usize| ring.mul(ring.mul(c, c), (k + 1).min(n).min(m + n - 1 - k) as u64);
            assert!(
                product.into_iter().eq((0..m + n - 1).map(expected)),
                "{:?}",
                multiplier.plan(m, n)
            );
        }
    }
    Ok(())
}

#[test]
fn ens_sheet() -> Result<(), Error> {
    use Algorithm::{Karatsuba, MultiPrime, Ntt, Schoolbook};
    let terms: Vec<_> = [5, 50, 500].iter().filter_map(|&k| ens::terms().nth(k)).collect();
    assert_eq!(terms, [(15207, 8469, 11652), (22624, 13835, 2210), (5765, 14177, 8555)]);
    let polys = [(10, 0), (100, 1), (1000, 5)].map(|(n, k)| ens::signature(&ens::poly(n, k)));
    assert_eq!(polys, [(418, 975, 479), (672, 405, 199), (360, 901, 842)]);

    let balanced = |algorithm, log: u32, answer| (algorithm, (1 << log, 1), (1 << log, 2), answer);
    let rows = [
        (Schoolbook, (10, 1), (20, 2), (43, 500, 89)),
        (Schoolbook, (200, 1), (100, 4), (459, 572, 349)),
        (Schoolbook, (4000, 1), (5000, 2), (897, 396, 706)),
        balanced(Karatsuba, 13, (833, 610, 142)),
        balanced(Karatsuba, 14, (249, 846, 142)),
        balanced(Karatsuba, 15, (863, 811, 472)),
        balanced(Ntt, 8, (148, 583, 153)),
        balanced(Ntt, 10, (959, 926, 915)),
        balanced(Ntt, 11, (537, 70, 292)),
        balanced(Ntt, 13, (833, 610, 142)),
        balanced(MultiPrime, 16, (660, 950, 930)),
        balanced(MultiPrime, 18, (952, 129, 945)),
        balanced(MultiPrime, 20, (2, 386, 811)),
    ];
    for (algorithm, a, b, answer) in rows {
        let multiplier = Multiplier::new(ens::P)?.algorithm(algorithm);
        let (a, b) = (ens::poly(a.0, a.1), ens::poly(b.0, b.1));
        assert_eq!(multiplier.plan(a.len(), b.len())?.algorithm(), algorithm);
        assert_eq!(ens::signature(&multiplier.mul(&a, &b)?), answer);
        assert_eq!(ens::signature(&mul_mod(&a, &b, ens::P)?), answer);
    }
    Ok(())
}

#[test]
fn forced_algorithms_are_used_where_they_apply() -> Result<(), Error> {
    for &algorithm in Algorithm::ALL {
        let modulus: u32 = if algorithm == Algorithm::Packed { 2 } else { 12289 };
        let planned = Multiplier::new(modulus)?.algorithm(algorithm).plan(500, 400)?.algorithm();
        let missing = algorithm == Algorithm::Fft && !Backend::detect().has_vectors();
        assert_eq!(planned, if missing { Algorithm::Ntt } else { algorithm });
        assert_eq!(algorithm.name().parse(), Ok(algorithm));
    }
    let past_the_last_root = Multiplier::new(998_244_353u32)?.plan(1 << 24, 1 << 24)?;
    assert_eq!(past_the_last_root.algorithm(), Algorithm::Ntt);
    Ok(())
}

#[test]
fn bad_values_name_their_cause() {
    assert_eq!(mul_mod(&[1u32], &[1], 0), Err(modring::Error::ZeroModulus.into()));
    assert_eq!(polymul::Negacyclic::new(0, 7u32).unwrap_err(), Error::ZeroLength);
    assert_eq!(polymul::Negacyclic::new(usize::MAX, 7u32).unwrap_err(), Error::TooLong(usize::MAX));
    let multiplier = Multiplier::new(7u64).unwrap();
    assert_eq!(multiplier.plan(usize::MAX, usize::MAX), Err(Error::TooLong(usize::MAX)));
    assert!(matches!(
        multiplier.mul_low(&[1], &[1], usize::MAX),
        Err(Error::Ring(modring::Error::OutOfMemory { .. }))
    ));
}
