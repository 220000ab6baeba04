//! Wrapping and exact products, by both methods on every back end, against num-bigint.

use num_bigint::BigInt;
use polymul::integer::Multiplier;
use polymul::{Backend, Cutoff, Error, mul_exact};
use proptest::prelude::*;
use testkit::Random;

/// Transforms on threads, the schoolbook method, and the defaults.
fn every_multiplier() -> Vec<Multiplier> {
    let mut all = vec![Multiplier::default()];
    for backend in Backend::with_twins() {
        for value in [0, usize::MAX] {
            let thresholds = Cutoff::ALL
                .iter()
                .fold(polymul::Thresholds::DEFAULT, |all, &cutoff| all.with(cutoff, value));
            all.push(Multiplier::new().backend(backend).thresholds(thresholds));
        }
    }
    all
}

fn check(a: &[i64], b: &[i64]) {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    let mut product = vec![BigInt::ZERO; len];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in product[i.min(len)..].iter_mut().zip(b) {
            *sum += i128::from(x) * i128::from(y);
        }
    }
    let fit = |(index, c)| i128::try_from(c).map_err(|_| Error::Overflow { index });
    let exact: Result<Vec<_>, _> = product.iter().enumerate().map(fit).collect();
    let mask = BigInt::from(u64::MAX);
    let wrapped: Vec<u64> = product.iter().map(|c| (c & &mask).try_into().unwrap()).collect();
    let (x, y) = (bytemuck::cast_slice::<_, u64>(a), bytemuck::cast_slice(b));
    let narrow = |f: &[u64]| f.iter().map(|&c| c as u32).collect::<Vec<_>>();
    for multiplier in every_multiplier() {
        let case = format!("{} × {}: {multiplier:?}", a.len(), b.len());
        assert!(multiplier.mul_exact(a, b) == exact, "{case}");
        assert!(multiplier.mul_wrapping(x, y) == wrapped, "{case}");
        assert!(multiplier.mul_wrapping(&narrow(x), &narrow(y)) == narrow(&wrapped), "{case}");
    }
}

fn signed(random: &mut Random, len: usize, bits: u32) -> Vec<i64> {
    random.limbs(len).into_iter().map(|limb| limb as i64 >> (64 - bits)).collect()
}

#[test]
fn both_ends_of_i128() {
    const MIN: i64 = i64::MIN;
    // Past a gap of zeros, coefficient 4 is c − 2⁶³·(x + y + z), and no other has two large terms.
    let (top, bottom) = ([MIN, MIN, 0], [i64::MAX, i64::MAX, 2]);
    for gap in [0, 2000] {
        let a = [vec![0; gap], vec![MIN, MIN, 0, MIN, 1]].concat();
        let coefficient = |c, [x, y, z]: [i64; 3]| {
            let b = [c, z, 0, y, x];
            check(&a, &b);
            mul_exact(&a, &b).map(|product| product[gap + 4])
        };
        assert_eq!(coefficient(-1, top), Ok(i128::MAX));
        assert_eq!(coefficient(0, top), Err(Error::Overflow { index: gap + 4 }));
        assert_eq!(coefficient(0, bottom), Ok(i128::MIN));
        assert_eq!(coefficient(-1, bottom), Err(Error::Overflow { index: gap + 4 }));
    }
}

#[test]
fn an_overflow_that_wraps_to_zero_is_seen() {
    // Coefficient 11 is 2¹²⁸, and no other has two terms.
    let a = [i64::MIN, 0, 0, 0, i64::MIN, 0, 0, 0, 0, i64::MIN, 0, i64::MIN];
    let b: Vec<i64> = a.iter().rev().copied().collect();
    check(&a, &b);
    assert_eq!(mul_exact(&a, &b), Err(Error::Overflow { index: 11 }));
}

#[test]
fn extreme_operands_around_the_reach_of_each_count_of_primes() {
    for bits in [0, 21, 22, 31, 46, 47, 60, 63] {
        let least = -1i64 << bits;
        for len in [1, 7, 8, 31, 32, 33, 127, 128] {
            let a = vec![least; len];
            check(&a, &a);
            check(&a, &vec![!least; len + 1]);
        }
    }
    check(&[0; 70], &[i64::MIN; 70]);
    check(&[314_159_265], &[314_159_265]);
}

#[test]
fn lopsided_operands() {
    let mut random = Random::new(60);
    for (long, short, bits) in [(0, 0, 9), (9, 0, 9), (1100, 1, 64), (1800, 64, 50), (2100, 65, 20)]
    {
        check(&signed(&mut random, long, bits), &signed(&mut random, short, bits));
    }
}

#[test]
fn a_long_product_names_its_first_misfit() {
    let (mut a, ones) = (vec![1; 20_000], vec![1; 20_000]);
    let ramp: Vec<i128> = (1..=20_000).chain((1..20_000).rev()).collect();
    assert!(mul_exact(&a, &ones) == Ok(ramp));
    a[..19_000].fill(0);
    a[19_000..].fill(i64::MIN);
    assert_eq!(mul_exact(&a, &vec![i64::MIN; 20_000]), Err(Error::Overflow { index: 19_001 }));
}

proptest! {
    #![proptest_config(testkit::cases(100))]

    #[test]
    fn any_magnitudes(seed: u64, m in 0..200usize, n in 0..200usize, bits in [1..=64u32, 1..=64u32]) {
        let mut random = Random::new(seed);
        check(&signed(&mut random, m, bits[0]), &signed(&mut random, n, bits[1]));
    }
}

#[test]
fn wrapping_products_modulo_x_to_the_n_plus_and_minus_one() {
    fn check<W: polymul::Word>(multiplier: &Multiplier, a: &[u64], b: &[u64]) {
        let (len, mut sums) = (a.len(), [(); 2].map(|()| vec![0u64; a.len()]));
        for (i, j) in (0..len).flat_map(|i| (0..len).map(move |j| (i, j))) {
            let (term, at) = (a[i].wrapping_mul(b[j]), (i + j) % len);
            sums[0][at] = sums[0][at].wrapping_add(term);
            sums[1][at] =
                sums[1][at].wrapping_add(if i + j < len { term } else { term.wrapping_neg() });
        }
        let [a, b, cyclic, negacyclic] =
            [a, b, &sums[0], &sums[1]].map(|f| Vec::from_iter(f.iter().map(|&x| W::truncate(x))));
        assert!(multiplier.mul_wrapping_cyclic(&a, &b) == Ok(cyclic), "{len}");
        assert!(multiplier.mul_wrapping_negacyclic(&a, &b) == Ok(negacyclic), "{len}");
    }
    let mut random = Random::new(9);
    for (len, backend) in Backend::with_twins()
        .into_iter()
        .flat_map(|it| [1, 2, 63, 64, 256, 500, 512].map(|len| (len, it)))
    {
        let (multiplier, b) = (Multiplier::new().backend(backend), random.limbs(len));
        for a in random.hard_limbs(len).into_iter().chain([vec![1 << 63 | 1 << 31; len]]) {
            check::<u64>(&multiplier, &a, &a);
            check::<u64>(&multiplier, &a, &b);
            check::<u32>(&multiplier, &a, &b);
        }
    }
    assert_eq!(polymul::mul_wrapping_cyclic::<u32>(&[], &[]), Err(Error::ZeroLength));
    assert_eq!(
        polymul::mul_wrapping_negacyclic(&[1u32], &[1, 2]),
        Err(Error::UnequalLengths { first: 1, second: 2 })
    );
}
