//! Products at the edges of each kernel's lazy ranges.

use modring::{Modulus, transform_primes};
use num_bigint::Sign;
use testkit::Random;

use super::*;
use crate::primes::set::MOST_PRIMES;
use crate::source::{BigCoefficients, Source};

/// A prime close to each side of every limit of a kernel, and the sparse primes.
fn edge_primes() -> Vec<u64> {
    let below = |limit| transform_primes(12, limit).next().unwrap().get();
    // Past 2³⁶, doubles load words without a second reduction.
    let limits = [1 << 30, 1 << 31, 1 << 36, 1 << 50, 1 << 62];
    let both_sides = limits.into_iter().flat_map(|limit| [limit, limit + (1 << 20)]);
    let sparse = [(15 << 44) + 1, (29 << 43) + 1, (39 << 42) + 1];
    both_sides.chain([u64::MAX]).map(below).chain(sparse).collect()
}

fn schoolbook(ring: &Modulus<u64>, shape: Shape, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (p, len) = (u128::from(ring.get()), shape.len());
    let mut sums = vec![0; len];
    for (i, &x) in a.iter().enumerate() {
        for (k, &y) in (i..).zip(b) {
            let term = u128::from(x) * u128::from(y) % p;
            let negated = shape == Shape::Negacyclic(len) && k / len % 2 == 1;
            sums[k % len] += if negated { p - term } else { term };
        }
    }
    sums.into_iter().map(|sum| (sum % p) as u64).collect()
}

fn check(prime: u64, shape: Shape, a: &[u64], b: &[u64]) {
    let expected = schoolbook(&Modulus::new(prime).unwrap(), shape, a, b);
    let ntt = Ntt { primes: Primes::Own(prime), shape, estimated: false };
    for backend in Backend::with_twins() {
        let ([x, y], mut out) =
            ([a, b].map(|f| words(f, Encoding::Unsigned)), vec![0; shape.len()]);
        product(ntt, backend, x, Some(y), |it| it.canonical(0, out.as_mut_slice().into()));
        assert!(out == expected, "{prime}, {shape:?}, {backend}: {} and {}", a[0], b[0]);
    }
}

/// The linear shapes take every truncated step, and the long operand is loaded by Horner's rule.
#[test]
fn extreme_coefficients() {
    let mut random = Random::new(1);
    for prime in edge_primes() {
        let extremes = [prime / 2, prime / 2 + 1, prime - 1, prime.saturating_mul(2) - 1, u64::MAX];
        let linear = [64, 1024 + 32, 1024 + 160, 1024 + 352, 1024 + 704].map(Shape::Linear);
        for shape in linear.into_iter().chain([Shape::Cyclic(256), Shape::Negacyclic(512)]) {
            let long = if let Shape::Linear(len) = shape { len - 23 } else { 3 * shape.len() };
            for x in extremes {
                check(prime, shape, &vec![x; long], &[x; 24]);
            }
            let mut mixed = |len| (0..len).map(|_| extremes[random.below(5) as usize]).collect();
            let (a, b): (Vec<_>, Vec<_>) = (mixed(long), mixed(24));
            check(prime, shape, &a, &b);
        }
    }
}

/// An operand no longer than a leaf is the same in every leaf. The kernels scale the second one by
/// a power of two, so with the right power to undo that, every product in a leaf is extreme.
#[test]
fn extreme_leaves() {
    for prime in edge_primes() {
        let ring = Modulus::new(prime).unwrap();
        // Each kernel's leaf, and the radix of its Montgomery step.
        for (leaf, radix_bits) in [(4, 0), (8, 32), (4, 64)] {
            let scale = ring.mul(256 / leaf as u64, ring.pow(prime / 2 + 1, radix_bits));
            let extremes = [prime / 2, prime / 2 + 1, prime - 1];
            for (x, y) in extremes.into_iter().flat_map(|x| extremes.map(|y| (x, y))) {
                let (a, b) = (vec![x; leaf], vec![ring.mul(y, scale); leaf]);
                check(prime, Shape::Cyclic(256), &a, &b);
            }
        }
    }
}

/// Every digit of half the product of the primes is the largest that there is.
#[test]
fn garner_recovers_the_ends_of_its_range() {
    let several = (1..=4)
        .flat_map(|count| (0..=count.min(3)).map(move |sparse| Primes::Several { count, sparse }));
    for primes in several.chain([Primes::Several { count: MOST_PRIMES, sparse: 0 }]) {
        let half = primes.list().unwrap().iter().map(|prime| prime.get()).product::<BigInt>() / 2u8;
        let ends: [BigInt; 4] = [&half - 1, 1 - &half, -&half, half];
        let parts = ends.iter().map(|x| (x.sign() == Sign::Minus, x.iter_u64_digits()));
        let big = BigCoefficients::new(ends[3].bits(), parts).unwrap();
        let (a, one) =
            (Input::whole(Source::Big(&big), Encoding::Signed), words(&[1], Encoding::Signed));
        for backend in Backend::with_twins() {
            let ntt = Ntt { primes, shape: Shape::Negacyclic(256), estimated: false };
            assert_eq!(
                product(ntt, backend, a, Some(one), integers)[..4],
                ends,
                "{primes:?}, {backend}"
            );
        }
    }
}

/// The narrow prime reads only words, so coefficient 1 of a product is made of two.
#[test]
fn so_it_does_with_a_narrow_prime() {
    let ntt = Ntt { primes: Primes::Narrow, shape: Shape::Negacyclic(256), estimated: false };
    let half =
        ntt.primes.list().unwrap().iter().map(|prime| i128::from(prime.get())).product::<i128>()
            / 2;
    for (end, backend) in Backend::with_twins().into_iter().flat_map(|it| [(half, it), (-half, it)])
    {
        let (a, b) = ([end & ((1 << 40) - 1), end >> 40].map(|part| part as u64), [1 << 40, 1]);
        let [a, b] = [&a, &b].map(|f| words(f, Encoding::Signed));
        assert_eq!(product(ntt, backend, a, Some(b), integers)[1], end.into(), "{backend}");
    }
}
