//! Convolutions at the edges of each kernel's lazy ranges, against the schoolbook product.

use modring::{Backend, Modulus, Threads, transform_primes};
use ntt::convolution::{Convolution, Digits, Factor, Input, Primes, Product, Shape};
use num_bigint::BigInt;
use testkit::Random;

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

fn product<T>(
    convolution: &Convolution,
    a: Input<'_>,
    b: Factor<'_>,
    read: impl FnOnce(Product<'_>) -> T,
) -> T {
    let sizes = convolution.sizes();
    let (mut result, mut scratch) = (vec![0; sizes.words()], vec![0; sizes.scratch_words()]);
    read(convolution.product(&mut result, a, b, &mut scratch, Threads::One))
}

fn check(prime: u64, shape: Shape, a: &[u64], b: &[u64]) {
    let expected = schoolbook(&Modulus::new(prime).unwrap(), shape, a, b);
    for backend in Backend::available() {
        let convolution = Convolution::new(Primes::One(prime), shape, backend).unwrap();
        let mut out = vec![0; shape.len()];
        product(&convolution, a.into(), Factor::Input(b.into()), |product| {
            product.residues(0, out.as_mut_slice().into())
        });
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

struct Integers(Vec<BigInt>);

impl Digits for Integers {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn fill(&self, prime: &Modulus<u64>, start: usize, out: &mut [i64]) {
        for (to, at) in out.iter_mut().zip(start..) {
            *to = self.0.get(at).map_or(0, |x| (x % prime.get()).try_into().unwrap());
        }
    }
}

/// Every digit of half the product of the primes is the largest that there is.
#[test]
fn garner_recovers_the_ends_of_its_range() {
    let mixed = (1..=4)
        .flat_map(|count| (0..=count.min(3)).map(move |sparse| Primes::Mixed { count, sparse }));
    for primes in mixed.chain([Primes::Narrow, Primes::Standard(Primes::MOST)]) {
        for backend in Backend::available() {
            let convolution = Convolution::new(primes, Shape::Negacyclic(256), backend).unwrap();
            let moduli: Vec<u64> = convolution.primes().collect();
            let half: BigInt = moduli.iter().product::<BigInt>() / 2;
            let integers = Integers(vec![&half - 1, 1 - &half, -&half, half]);
            let one = Factor::Input([1u64][..].into());
            let mut digits = vec![0; 4 * moduli.len()];
            product(&convolution, Input::Digits(&integers), one, |product| {
                product.digits(0, &mut digits)
            });
            for (i, expected) in integers.0.iter().enumerate() {
                let places = digits.chunks(4).zip(&moduli).rev();
                let value = places.fold(BigInt::ZERO, |sum, (row, prime)| sum * prime + row[i]);
                assert_eq!(&value, expected, "{primes:?}, {backend}");
            }
        }
    }
}
