//! Quick tests of how far the primes reach, which kernels they get, and when an estimate is trusted.

use modring::{Backend, transform_primes};
use num_bigint::{BigInt, BigUint};
use testkit::bounds::{SHARES, estimate_error};

use super::{integers, product, words};
use crate::kernel::Arithmetic;
use crate::primes::{Lengths, Ntt, Primes, Shape};
use crate::source::Encoding;

fn list(primes: Primes) -> Vec<u64> {
    primes.list().unwrap().iter().map(|prime| prime.get()).collect()
}

/// Returns every set of up to eight primes. The reach of larger ones is never computed in doubles.
fn sets() -> impl Iterator<Item = Primes> {
    let several = (1..=8)
        .flat_map(|count| (0..=count.min(3)).map(move |sparse| Primes::Several { count, sparse }));
    several.chain([Primes::Narrow])
}

#[test]
fn the_reach_of_the_primes_is_just_under_half_their_product() {
    for primes in sets() {
        let (list, count) = (list(primes), primes.count());
        // An estimate relies on all the primes but the last, which is then a standard one.
        let estimable = list[count - 1] > 1 << 49;
        for count in count - usize::from(estimable)..=count {
            let product = list[..count].iter().product::<BigUint>() << 64;
            let twice = format!("{:.0}", primes.reach(count) * 2f64.powi(65));
            let twice: BigUint = twice.parse().unwrap();
            assert!(twice < product && twice * 100u8 > product * 99u8, "{count} of {primes:?}");
        }
    }
}

/// Garner's ranges need that no prime is much larger than a later one, and a transform needs its roots.
#[test]
fn the_primes_are_in_order_and_have_the_roots_that_plans_assume() {
    let own = [97, 12_289, 998_244_353, 0xffff_ffff_0000_0001].map(Primes::Own);
    for primes in sets().chain(own) {
        let list = list(primes);
        assert_eq!(list.len(), primes.count());
        assert!(!matches!(primes, Primes::Own(own) if list != [own]), "{primes:?}");
        for (i, &prime) in list.iter().enumerate() {
            let follows = |&earlier: &u64| earlier != prime && earlier < prime + prime / 100;
            assert!(list[..i].iter().all(follows), "{primes:?}");
        }
        let twos = list.iter().map(|prime| (prime - 1).trailing_zeros()).min().unwrap();
        assert_eq!(primes.two_adicity(), twos.min(32), "{primes:?}");
    }
}

/// The limits are those of the table of ranges in `docs/exactness.md`.
#[test]
fn each_prime_gets_a_kernel_whose_ranges_hold_it() {
    let backend = Backend::detect();
    let below = |twos, limit| transform_primes(twos, limit).next().map(|prime| prime.get());
    let limits = [1 << 30, 1 << 31, (3 << 53) / 100, 1 << 50, 1 << 62];
    let limits = limits.into_iter().flat_map(|limit: u64| [limit, limit + limit / 1000]);
    let near_limits = limits.flat_map(|limit| [4, 12, 20].map(|twos| below(twos, limit)));
    // The choice needs no prime, so these take every k near the limit of the sparse kernel.
    let few_bits = (30..50).flat_map(|twos| {
        let most = ((1u64 << (53 - twos)) * 100 / 121).isqrt();
        (most.saturating_sub(8)..most + 8).chain(1..64).map(move |k| ((k | 1) << twos) + 1)
    });
    for prime in near_limits.flatten().chain(few_bits).chain([u64::MAX - 58]) {
        let (p, twos) = (u128::from(prime), (prime - 1).trailing_zeros());
        let sparse = twos >= 12 && 100 * p < 3 << 53 && 121 * (p >> twos) * p < 100 << 53;
        let expected = match prime.ilog2() {
            _ if !backend.has_vectors() => Arithmetic::Scalar,
            ..30 => Arithmetic::Narrow,
            30 => Arithmetic::Narrow31,
            _ if sparse => Arithmetic::Sparse,
            31..50 => Arithmetic::Float,
            50..62 => Arithmetic::Wide,
            62.. => Arithmetic::Scalar,
        };
        assert_eq!(Arithmetic::new(prime, backend), expected, "{prime}");
        assert_eq!(Arithmetic::new(prime, Backend::PORTABLE), Arithmetic::Scalar);
    }
}

/// A product must not count on its estimate, so all the primes together still reach the bound.
#[test]
fn primes_for_an_estimate_cover_its_error_and_the_bound() {
    for (bound, narrow) in (0..198).flat_map(|bits| [false, true].map(|it| (2f64.powi(bits), it))) {
        let error = bound / 2f64.powi(51);
        let primes = Primes::estimated(bound, error, narrow).unwrap();
        let count = primes.count();
        assert!(error <= primes.reach(count - 1) && bound <= primes.reach(count), "{primes:?}");
        assert!(narrow || primes != Primes::Narrow);
    }
}

/// Returns the lengths of an estimate's FFT, and of its second one or else 0.
fn fft_lengths(shape: Shape) -> Option<[usize; 2]> {
    let lengths = Lengths::new(shape)?;
    Some([lengths.main.get(), lengths.words() - lengths.main.get()])
}

#[test]
fn the_ffts_of_an_estimate_hold_the_product() {
    let growing = std::iter::successors(Some(5000), |len| Some(len + len / 50));
    for len in (1..5000).chain(growing.take_while(|&len| len < 1 << 28)) {
        let [main, low] = fft_lengths(Shape::Linear(len)).unwrap();
        // The second FFT gives the first low/2 coefficients, and they must cover the overhang.
        assert!(len <= main + low / 2 && low <= main && len - len / 16 <= main, "{len}");
        assert!(fft_lengths(Shape::Negacyclic(len)).is_none_or(|lengths| lengths == [len, 0]));
        assert_eq!(fft_lengths(Shape::Cyclic(len)), None);
    }
}

/// A shape whose estimate takes a second FFT.
const OVERHANGING: Shape = Shape::Linear(4096 + 129);

/// Returns the product of two operands whose coefficients are all `x` and all `y`.
fn level_product(shape: Shape, [a, b]: [usize; 2], x: u64, y: u64) -> Vec<BigInt> {
    let mut sums = vec![0; shape.len()];
    for k in 0..a + b - 1 {
        let terms = (k + 1).min(a).min(b).min(a + b - 1 - k) as i128;
        let sign = if k / shape.len() % 2 == 1 { -1 } else { 1 };
        sums[k % shape.len()] += sign * terms * i128::from(x) * i128::from(y);
    }
    sums.into_iter().map(BigInt::from).collect()
}

#[test]
fn an_estimate_is_taken_within_its_bound_and_refused_past_it() {
    let backends = Backend::with_twins().into_iter().filter(|backend| backend.has_vectors());
    assert_eq!(fft_lengths(OVERHANGING), Some([4096, 320]));
    let cases = [
        (Primes::Several { count: 1, sparse: 0 }, Shape::Negacyclic(256), [256, 256], 1.0),
        (Primes::Several { count: 2, sparse: 0 }, Shape::Linear(301), [200, 102], 2.0),
        (Primes::Narrow, Shape::Linear(731), [366, 366], 1.0),
        (Primes::Several { count: 2, sparse: 1 }, OVERHANGING, [4000, 226], 0.5),
    ];
    for ((primes, shape, lens, skew), backend) in cases.into_iter().zip(backends.cycle()) {
        let [main, low] = fft_lengths(shape).unwrap();
        let norms = |most: usize| (lens[0].min(most) as f64 * lens[1].min(most) as f64).sqrt();
        let second = if low == 0 { 0.0 } else { estimate_error(low) * norms(low / 2) };
        let error = estimate_error(main) * norms(main) + second;
        let others: f64 = list(primes).iter().rev().skip(1).map(|&prime| prime as f64).product();
        for share in SHARES {
            let size = (share * 0.499_999 * others / error).sqrt();
            let [x, y] = [size * skew, size / skew].map(|size| size as u64);
            let (a, b) = (vec![x; lens[0]], vec![y; lens[1]]);
            let [a, b] = [&a, &b].map(|f| words(f, Encoding::Balanced(2 * x.max(y) + 1)));
            let (ntt, b) = (Ntt { primes, shape, estimated: true }, (skew != 1.0).then_some(b));
            let (found, estimated) = product(ntt, backend, a, b, |it| (integers(it), it.estimated));
            assert_eq!(estimated, share < 1.0, "{ntt:?} at {share}, {backend}");
            assert!(found == level_product(shape, lens, x, y), "{ntt:?} at {share}, {backend}");
        }
    }
}

/// An FFT would drop the end of an operand that is longer than itself, however small its norm is.
#[test]
fn an_estimate_is_refused_for_an_operand_that_its_fft_cannot_hold() {
    let (backend, primes) = (Backend::detect(), Primes::Several { count: 1, sparse: 0 });
    let cases =
        [(OVERHANGING, [4200, 26]), (OVERHANGING, [26, 4200]), (Shape::Negacyclic(256), [300; 2])];
    for (shape, lens) in cases.into_iter().filter(|_| backend.has_vectors()) {
        let ones = lens.map(|len| vec![1; len]);
        let [a, b] = ones.each_ref().map(|f| words(f, Encoding::Signed));
        let (ntt, b) = (Ntt { primes, shape, estimated: true }, (lens[0] != lens[1]).then_some(b));
        let found = product(ntt, backend, a, b, |it| (integers(it), it.estimated));
        assert!(found == (level_product(shape, lens, 1, 1), false), "{lens:?}");
    }
}
