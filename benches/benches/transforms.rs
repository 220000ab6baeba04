//! ntt: the forward transform of each kind, on one thread. Throughput counts coefficients.

use benches::moduli::PRIME;
use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use modring::{Backend, Fermat, Modulus, Threads, Word};
use ntt::complex::{Fft, Length, Point};
use ntt::{FermatPlan, Order, Plan, RingPlan, Traversal};
use testkit::Random;

const LENGTHS: [usize; 3] = [1 << 8, 1 << 12, 1 << 17];

fn modular<W: Word>(criterion: &mut Criterion, prime: u64) {
    let mut group = criterion.benchmark_group(format!("ntt-{prime}"));
    for len in LENGTHS {
        let residues = Random::new(1).residues(len, prime);
        let mut values: Vec<_> = residues.into_iter().map(W::truncate).collect();
        group.throughput(Throughput::Elements(len as u64));
        for backend in Backend::available() {
            for traversal in [Traversal::Recursive, Traversal::Iterative] {
                let builder = Plan::builder(len, W::truncate(prime));
                let plan = builder.backend(backend).traversal(traversal).build().unwrap();
                group.bench_function(
                    BenchmarkId::new(format!("{traversal:?}-{backend}"), len),
                    |timer| {
                        timer.iter(|| plan.forward(&mut values, Order::Scrambled));
                    },
                );
            }
        }
    }
}

fn generic(criterion: &mut Criterion) {
    let (mut group, ring) = (criterion.benchmark_group("ntt-ring"), Modulus::new(PRIME).unwrap());
    for len in LENGTHS {
        let (plan, mut values) =
            (RingPlan::new(&ring, len).unwrap(), Random::new(1).residues(len, PRIME));
        group.throughput(Throughput::Elements(len as u64));
        group.bench_function(BenchmarkId::from_parameter(len), |timer| {
            timer.iter(|| plan.forward(&mut values, Order::Scrambled));
        });
    }
}

fn fermat(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("ntt-fermat");
    for (len, limbs) in [(1 << 8, 16), (1 << 12, 128)] {
        let plan = FermatPlan::cyclic(Fermat::new(limbs), len).unwrap();
        let mut elements = vec![0; plan.words()];
        plan.load(&mut elements, &Random::new(1).limbs(len * limbs), limbs, Threads::One);
        group.throughput(Throughput::Elements(len as u64));
        group.bench_function(BenchmarkId::new(format!("{limbs}-limbs"), len), |timer| {
            timer.iter(|| plan.forward(&mut elements, len, Threads::One));
        });
    }
}

/// Each call gets fresh input, since repeated transforms would overflow.
fn complex(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("fft");
    for length in LENGTHS.into_iter().filter_map(Length::at_least) {
        let Some(fft) = Fft::new(length, Backend::detect()) else { return };
        let points =
            vec![Point { re: [3.0, -1.0, 4.0, 1.0], im: [5.0, 9.0, -2.0, 6.0] }; length.points()];
        group.throughput(Throughput::Elements(length.get() as u64));
        group.bench_function(BenchmarkId::from_parameter(length.get()), |timer| {
            let forward = |points: &mut Vec<Point>| fft.forward(points, Threads::One);
            timer.iter_batched_ref(|| points.clone(), forward, BatchSize::NumIterations(4));
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    modular::<u32>(&mut criterion, PRIME);
    modular::<u64>(&mut criterion, 0x3_ffff_ffd2_0001);
    modular::<u64>(&mut criterion, 29 * (1 << 57) + 1);
    generic(&mut criterion);
    fermat(&mut criterion);
    complex(&mut criterion);
    criterion.final_summary();
}
