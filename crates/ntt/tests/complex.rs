//! The complex FFT's observed error against its bound.

use modring::{Backend, Threads};
use ntt::complex::{Factor, Fft, Length, Point};
use testkit::Random;

fn points(digits: &[i64]) -> Vec<Point> {
    let (low, high) = digits.as_chunks::<4>().0.split_at(digits.len() / 8);
    let doubles = |four: &[i64; 4]| four.map(|digit| digit as f64);
    low.iter().zip(high).map(|(re, im)| Point { re: doubles(re), im: doubles(im) }).collect()
}

/// Coefficient `k` of the product modulo Xⁿ + 1.
fn exact(a: &[i64], b: &[i64], k: usize) -> i64 {
    let dot = |a: &[i64], b: &[i64]| a.iter().zip(b.iter().rev()).map(|(x, y)| x * y).sum::<i64>();
    dot(&a[..=k], &b[..=k]) - dot(&a[k + 1..], &b[k + 1..])
}

/// Every length up to the first two with twisted twiddles, with the largest digits that it admits,
/// in the patterns that put all their energy into a few frequencies or spread it over all.
#[test]
fn errors_stay_within_the_bound_at_the_limit_of_each_length() {
    let mut random = Random::new(6);
    let lengths = std::iter::successors(Length::at_least(0), |length| length.next());
    for length in lengths.take_while(|length| length.get() <= 5 << 20) {
        let Some(fft) = Fft::new(length, Backend::detect()) else {
            return assert!(!Backend::detect().has_vectors());
        };
        let len = length.get();
        let most = (0.4999 / length.error_bound() / len as f64).sqrt() as i64;
        let energy = len as f64 * (most * most) as f64;
        assert!(length.is_exact(energy, energy) && !length.is_exact(1.01 * energy, 1.01 * energy));
        let signed = |negative: bool| if negative { -most } else { most };
        let patterns: [Vec<i64>; 4] = [
            vec![most; len],
            (0..len).map(|i| signed(i % 2 == 1)).collect(),
            (0..len).map(|i| signed(i % 7 < 3)).collect(),
            (0..len).map(|_| signed(random.below(2) == 1)).collect(),
        ];
        for (i, a) in patterns.iter().enumerate() {
            let b = &patterns[[0, 1, 3, 3][i]];
            let (mut product, mut other) = (points(a), points(b));
            let factor = match i {
                0 | 3 => Factor::Same,
                1 => Factor::Coefficients(&mut other),
                _ => {
                    fft.forward(&mut other, Threads::Pool);
                    Factor::Spectrum(&other)
                }
            };
            fft.product(&mut product, factor, Threads::Pool);
            let sampled = random
                .residues(if len < 1 << 18 { 12 } else { 2 }, len as u64)
                .into_iter()
                .map(|k| k as usize);
            for k in sampled.chain([0, len / 2, len - 1]) {
                let point = product[k % (len / 2) / 4];
                let computed =
                    if k < len / 2 { point.re } else { point.im }[k % 4] * length.scale();
                let error = (computed - exact(a, b, k) as f64).abs();
                assert!(
                    error <= length.error_bound() * energy,
                    "length {len}, pattern {i}: {error}"
                );
            }
        }
    }
}
