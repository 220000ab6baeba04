//! Convolutions in which the complex FFT stands in for a prime, against the schoolbook product.

use modring::{Backend, Threads};
use ntt::convolution::{Convolution, Factor, Input, Primes, Shape};
use num_bigint::BigInt;
use testkit::{JUNK, Random, big};

/// The coefficients, and whether they were estimated.
fn product(
    convolution: &Convolution,
    len: usize,
    a: Input<'_>,
    b: Factor<'_>,
) -> (Vec<BigInt>, bool) {
    let (sizes, primes) = (convolution.sizes(), convolution.primes().collect::<Vec<_>>());
    let (mut result, mut scratch) = (vec![JUNK; sizes.words()], vec![JUNK; sizes.scratch_words()]);
    let product = convolution.product(&mut result, a, b, &mut scratch, Threads::Pool);
    let row = len.next_multiple_of(4);
    let mut digits = vec![0; row * primes.len()];
    product.digits(0, &mut digits);
    let coefficient = |i: usize| {
        let places = digits.chunks(row).zip(&primes).rev();
        places.fold(BigInt::ZERO, |sum, (row, prime)| sum * prime + row[i])
    };
    ((0..len).map(coefficient).collect(), product.is_estimated())
}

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
    let estimated =
        (1..=3).flat_map(|count| (0..count).map(move |sparse| Primes::Estimated { count, sparse }));
    for (primes, shape) in
        estimated.chain([Primes::Narrow]).flat_map(|primes| SHAPES.map(|shape| (primes, shape)))
    {
        let terms = if let Shape::Linear(len) = shape { len.div_ceil(2) } else { shape.len() };
        for backend in Backend::available() {
            let convolution = Convolution::new(primes, shape, backend).unwrap();
            // The FFT's relative error is bounded by some number between 2⁻⁴⁸ and 2⁻⁴⁶.
            let exact: f64 =
                convolution.primes().take(primes.count() - 1).map(|p| p as f64).product();
            let largest =
                |error_bits: i32| (exact / 2.0 * 2f64.powi(error_bits) / terms as f64).sqrt();
            for (most, within) in [(largest(46), true), (largest(48), false)] {
                // Words are too small to reach the bound of three primes at these lengths.
                let (most, within) = (most as i64, within || primes.count() == 3);
                let signs = random
                    .residues(terms, 2)
                    .into_iter()
                    .map(|bit| if bit == 0 { most } else { -most });
                let operands = [vec![most; terms], signs.collect()];
                let modulus = 2 * most as u64 + 1;
                let residues = operands.each_ref().map(|f| {
                    f.iter()
                        .map(|&x| if x < 0 { modulus - x.unsigned_abs() } else { x as u64 })
                        .collect::<Vec<_>>()
                });
                let [a, b] = residues.each_ref().map(|f| Input::Residues(f[..].into(), modulus));
                for (factor, other) in [(Factor::Same, 0), (Factor::Input(b), 1)] {
                    let (coefficients, estimated) = product(&convolution, shape.len(), a, factor);
                    let case = format!("{primes:?}, {shape:?}, {backend}, {most}");
                    assert!(
                        coefficients == schoolbook(shape.len(), &operands[0], &operands[other]),
                        "{case}"
                    );
                    assert!(estimated == (within && backend.has_vectors()), "{case}");
                }
            }
        }
    }
}

/// Times 1, the digits come back; the vector loops and the ends must agree on them.
#[test]
fn digits_of_every_width_sum_to_their_number() {
    let mut random = Random::new(2);
    for (bits, len) in
        (8..=64).step_by(2).flat_map(|bits| [1, 4, 5, 9, 31, 32].map(|len| (bits, len)))
    {
        let shape = Shape::Linear(64 * len / bits + 1);
        for backend in Backend::available() {
            let convolution =
                Convolution::new(Primes::Estimated { count: 2, sparse: 1 }, shape, backend)
                    .unwrap();
            for limbs in
                random.hard_limbs(len).into_iter().chain([testkit::largest_digits(len, bits)])
            {
                let (number, one) =
                    (Input::Limbs(&limbs, bits as u32), Factor::Input([1u64][..].into()));
                let (digits, estimated) = product(&convolution, shape.len(), number, one);
                let sum = digits.iter().rfold(BigInt::ZERO, |sum, digit| (sum << bits) + digit);
                assert_eq!(
                    (sum, estimated),
                    (big(&limbs).into(), backend.has_vectors()),
                    "{bits} bits"
                );
                let inner = &digits[..(64 * len).div_ceil(bits) - 1];
                assert!(
                    inner.iter().all(|digit| *digit.magnitude() <= (1u64 << (bits - 1)).into())
                );
            }
        }
    }
}
