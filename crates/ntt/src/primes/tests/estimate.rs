//! Products in which the complex FFT stands in for a prime.

use testkit::{Random, big};

use super::*;

fn schoolbook(len: usize, a: &[i64], b: &[i64]) -> Vec<BigInt> {
    let (mut highs, mut lows) = (vec![0i128; len], vec![0i128; len]);
    for (i, &x) in a.iter().enumerate() {
        for (k, &y) in (i..).zip(b) {
            let term = i128::from(if k < len { x } else { -x }) * i128::from(y);
            highs[k % len] += term >> 64;
            lows[k % len] += i128::from(term as u64);
        }
    }
    highs.into_iter().zip(lows).map(|(high, low)| (BigInt::from(high) << 64) + low).collect()
}

/// The linear shapes fill an FFT, fall short of one, and overhang one.
const SHAPES: [Shape; 4] =
    [Shape::Linear(256), Shape::Linear(731), Shape::Linear(4096 + 129), Shape::Negacyclic(512)];

/// The estimate is taken for the largest coefficients that its bound allows, and not for those of
/// one bit more. The product is right either way.
#[test]
fn operands_on_both_sides_of_the_bound() {
    let mut random = Random::new(1);
    let several =
        (1..=3).flat_map(|count| (0..count).map(move |sparse| Primes::Several { count, sparse }));
    for (primes, shape) in
        several.chain([Primes::Narrow]).flat_map(|primes| SHAPES.map(|shape| (primes, shape)))
    {
        let terms = if let Shape::Linear(len) = shape { len.div_ceil(2) } else { shape.len() };
        // The FFT's relative error is bounded by some number between 2⁻⁴⁸ and 2⁻⁴⁶.
        let largest = |error_bits| {
            (primes.reach(primes.count() - 1) * 2f64.powi(error_bits) / terms as f64).sqrt()
        };
        for (most, within) in [(largest(46), true), (largest(48), false)] {
            // Words are too small to reach the bound of three primes at these lengths.
            let (most, within) = (most as i64, within || primes.count() == 3);
            let signs = random
                .residues(terms, 2)
                .into_iter()
                .map(|bit| if bit == 0 { most } else { -most });
            let (operands, modulus) = ([vec![most; terms], signs.collect()], 2 * most as u64 + 1);
            let residue = |&x: &i64| if x < 0 { modulus - x.unsigned_abs() } else { x as u64 };
            let residues = operands.each_ref().map(|f| f.iter().map(residue).collect::<Vec<_>>());
            let [a, b] = residues.each_ref().map(|f| words(f, Encoding::Balanced(modulus)));
            for (b, other) in [(None, 0), (Some(b), 1)] {
                let expected = schoolbook(shape.len(), &operands[0], &operands[other]);
                for backend in with_vectors() {
                    let ntt = Ntt { primes, shape, estimated: true };
                    let found = product(ntt, backend, a, b, |it| (integers(it), it.estimated));
                    assert!(found == (expected.clone(), within), "{ntt:?}, {backend}, {most}");
                }
            }
        }
    }
}

fn with_vectors() -> impl Iterator<Item = Backend> {
    Backend::with_twins().into_iter().filter(|backend| backend.has_vectors())
}

/// Times 1, the digits come back; the vector loops and the ends must agree on them.
#[test]
fn digits_of_every_width_sum_to_their_number() {
    let mut random = Random::new(2);
    let widths = (8..24).chain((24..=64).step_by(2));
    for (bits, len) in widths.flat_map(|bits| [1, 4, 5, 9, 31, 32].map(|len| (bits, len))) {
        let (primes, shape) =
            (Primes::Several { count: 2, sparse: 1 }, Shape::Linear(64 * len / bits + 1));
        for limbs in random.hard_limbs(len).into_iter().chain([testkit::largest_digits(len, bits)])
        {
            for backend in Backend::with_twins() {
                let ntt = Ntt { primes, shape, estimated: backend.has_vectors() };
                let (number, one) =
                    (words(&limbs, Encoding::Digits(bits as u32)), words(&[1], Encoding::Signed));
                let (digits, estimated) =
                    product(ntt, backend, number, Some(one), |it| (integers(it), it.estimated));
                let sum = digits.iter().rfold(BigInt::ZERO, |sum, digit| (sum << bits) + digit);
                assert_eq!(
                    (sum, estimated),
                    (big(&limbs).into(), ntt.estimated),
                    "{bits} bits, {backend}"
                );
                let inner = &digits[..(64 * len).div_ceil(bits) - 1];
                assert!(
                    inner.iter().all(|digit| *digit.magnitude() <= (1u64 << (bits - 1)).into())
                );
            }
        }
    }
}
