//! Products, and what is built on them: the planner's choice and each algorithm by name.
//!
//! Throughput counts the limbs, coefficients or words of an operand.

use std::time::Duration;

use benches::Workload::*;
use benches::moduli::{MEDIUM, POWER_OF_SIX, PRIME, TINY, WIDE};
use benches::{Settings, Workload};
use criterion::{BenchmarkId, Criterion, Throughput};
use polymul::Thresholds;

const SIZES: [usize; 6] = [10, 100, 1000, 10_000, 100_000, 1_000_000];

/// Each workload, with its greatest size.
const WORKLOADS: &[(Workload, usize)] = &[
    (Mul, 1_000_000),
    (Sqr, 1_000_000),
    (Lopsided, 10_000),
    (Div, 10_000),
    (ToDecimal, 100_000),
    (FromDecimal, 100_000),
    (ZPoly { limbs: 4 }, 10_000),
    (ZPolyWide { len: 100 }, 1000),
    (Poly(2), 100_000),
    (Poly(TINY), 100_000),
    (Poly(PRIME), 1_000_000),
    (PolySqr(PRIME), 100_000),
    (Poly(MEDIUM), 100_000),
    (Poly(WIDE), 100_000),
    (InverseSeries(PRIME), 100_000),
    (PolyDiv(PRIME), 100_000),
    (Evaluate(PRIME), 10_000),
    (TaylorShift(PRIME), 100_000),
    (Wrapping32, 100_000),
    (Wrapping64, 100_000),
    (Exact, 100_000),
    (Ring(PRIME), 10_000),
    (Ring(POWER_OF_SIX), 10_000),
    (Gf2, 100_000),
];

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for &(workload, most) in WORKLOADS {
        let mut group = criterion.benchmark_group(workload.to_string());
        for algorithm in [None].into_iter().chain(workload.algorithms().into_iter().map(Some)) {
            let settings = Settings { algorithm, ..Settings::new(Thresholds::DEFAULT) };
            let name = algorithm.map_or("automatic".to_owned(), |forced| forced.to_string());
            let most = algorithm.map_or(most, |forced| forced.reach().min(most));
            for size in SIZES.into_iter().filter(|&size| size <= most) {
                let Some(mut job) = workload.job(&settings, size) else { continue };
                group.throughput(Throughput::Elements(size as u64));
                group.bench_function(BenchmarkId::new(&name, size), |timer| timer.iter(&mut job));
            }
        }
    }
    criterion.final_summary();
}
