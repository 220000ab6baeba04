//! The cost of each algorithm of `polymul::ring`, in operations of a ring that counts them.

use std::cell::Cell;

use polymul::ring::{Algorithm, Multiplier};
use polymul::{Cutoff, Ring};

/// The zero ring, in which every declaration is true and an operation does nothing but count.
#[derive(Default)]
struct Counting {
    operations: Cell<u64>,
    declares: bool,
}

impl Counting {
    fn count(&self) {
        self.operations.set(self.operations.get() + 1);
    }
}

impl Ring for Counting {
    type Element = ();

    fn zero(&self) {}
    fn one(&self) {}
    fn add(&self, _: &(), _: &()) {
        self.count();
    }
    fn sub(&self, _: &(), _: &()) {
        self.count();
    }
    fn mul(&self, _: &(), _: &()) {
        self.count();
    }
    fn integer_inverse(&self, _: u64) -> Option<()> {
        self.declares.then_some(())
    }
    fn principal_root(&self, _: u64) -> Option<()> {
        self.declares.then_some(())
    }
}

/// The operations of a forced algorithm, or of the automatic choice in a ring that declares nothing.
fn operations(algorithm: Option<Algorithm>, n: usize, m: usize) -> f64 {
    let ring = Counting { declares: algorithm.is_some(), ..Counting::default() };
    // Fixed here, so that tuning does not move the counts.
    let thresholds =
        polymul::Thresholds::DEFAULT.with(Cutoff::RingKaratsuba, 16).with(Cutoff::RingToom3, 16);
    let multiplier =
        algorithm.into_iter().fold(Multiplier::new().thresholds(thresholds), Multiplier::algorithm);
    multiplier.mul(&ring, &vec![(); n], &vec![(); m]).unwrap();
    ring.operations.get() as f64
}

/// The largest of the values over the least.
fn spread(values: &[f64]) -> f64 {
    values.iter().copied().fold(0.0, f64::max) / values.iter().copied().fold(f64::MAX, f64::min)
}

#[test]
fn splitting_algorithms_have_their_exponents() {
    let rows = [
        (Algorithm::Schoolbook, 500, 2, 2.0),
        (Algorithm::Karatsuba, 4096, 2, 1.585),
        (Algorithm::Toom3, 6561, 3, 1.465),
    ];
    for (algorithm, n, step, expected) in rows {
        let [small, large] = [n, step * n].map(|n| operations(Some(algorithm), n, n));
        let exponent = (large / small).log(step as f64);
        assert!((exponent - expected).abs() < 0.025, "{algorithm:?}: n^{exponent}");
    }
}

#[test]
fn transforms_are_quasi_linear() {
    // Over these lengths, one more factor of log n would spread the ratios by 1.8.
    let rows = [
        (Algorithm::Transform, 0, 1.1),
        (Algorithm::SchonhageStrassen, 1, 1.3),
        (Algorithm::SchonhageTernary, 1, 1.6),
        (Algorithm::CantorKaltofen, 1, 1.5),
    ];
    for (algorithm, log_logs, tolerance) in rows {
        let ratios = [10, 12, 14, 16, 18].map(|log: i32| {
            let (n, log) = (1 << log, f64::from(log));
            operations(Some(algorithm), n, n) / (n as f64 * log * log.log2().powi(log_logs))
        });
        assert!(spread(&ratios) < tolerance, "{algorithm:?}: {ratios:?}");
    }
}

#[test]
fn a_ring_that_declares_nothing_beats_karatsuba() {
    let n = 1 << 16;
    assert!(2.0 * operations(None, n, n) < operations(Some(Algorithm::Karatsuba), n, n));
}

#[test]
fn lopsided_shapes_have_no_cliff() {
    let short = 1000;
    for &algorithm in &Algorithm::ALL[1..] {
        let square = operations(Some(algorithm), short, short);
        for long in [1001, 1025, 1499, 1501, 1999, 2001, 3100, 40_000] {
            let share = operations(Some(algorithm), short, long) / square * short as f64;
            assert!(share < 1.4 * long as f64, "{algorithm:?}, {long}: {share}");
        }
    }
}
