//! modring: products modulo a word, limb kernels, and the Fermat ring. Throughput counts words.

use std::hint::black_box;

use benches::moduli::{PRIME, WIDE};
use criterion::{BenchmarkId, Criterion, Throughput};
use modring::{Backend, Fermat, Modulus, Montgomery, Shoup, Word, limbs};
use testkit::Random;

/// Independent products by one factor, with each kind of reduction.
fn modular<W: Word>(criterion: &mut Criterion, modulus: u64) {
    let residues = Random::new(1).residues(1024, modulus);
    let mut values: Vec<_> = residues.into_iter().map(W::truncate).collect();
    let (factor, modulus) = black_box((values[0], W::truncate(modulus)));
    let (plain, montgomery) = (Modulus::new(modulus).unwrap(), Montgomery::new(modulus).unwrap());
    let shoup = Shoup::new(factor, &plain);

    let mut group = criterion.benchmark_group(format!("modular-u{}", W::BITS));
    group.throughput(Throughput::Elements(values.len() as u64));
    group.bench_function("Modulus", |timer| {
        timer.iter(|| update(&mut values, |x| plain.mul(x, factor)))
    });
    group.bench_function("Montgomery", |timer| {
        timer.iter(|| update(&mut values, |x| montgomery.mul(x, factor)))
    });
    group.bench_function("Shoup", |timer| timer.iter(|| update(&mut values, |x| shoup.mul(x))));
}

fn update<W: Copy>(values: &mut [W], map: impl Fn(W) -> W) {
    black_box(values).iter_mut().for_each(|x| *x = map(*x));
}

fn limb_kernels(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("limbs");
    for len in [4, 16, 64] {
        let (a, b, mut out) =
            (Random::new(1).limbs(len), Random::new(2).limbs(len), vec![0; 2 * len]);
        group.throughput(Throughput::Elements(len as u64));
        group.bench_function(BenchmarkId::new("add", len), |timer| {
            timer.iter(|| limbs::add(black_box(&mut out[..len]), &a, &b));
        });
        for backend in Backend::available() {
            group.bench_function(BenchmarkId::new(format!("mul-{backend}"), len), |timer| {
                timer.iter(|| limbs::mul(backend, black_box(&mut out), &a, &b));
            });
            group.bench_function(BenchmarkId::new(format!("sqr-{backend}"), len), |timer| {
                timer.iter(|| limbs::sqr(backend, black_box(&mut out), &a));
            });
        }
    }
}

fn fermat(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("fermat");
    for len in [16, 256] {
        let ring = Fermat::new(len);
        let (mut x, mut out) = (Random::new(1).limbs(len), vec![0; ring.width()]);
        x.resize(ring.width(), 0);
        group.throughput(Throughput::Elements(len as u64));
        group.bench_function(BenchmarkId::new("add", len), |timer| {
            timer.iter(|| ring.add_assign(black_box(&mut out), &x));
        });
        group.bench_function(BenchmarkId::new("shift", len), |timer| {
            timer.iter(|| ring.mul_pow2(black_box(&mut out), &x, black_box(333)));
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    modular::<u32>(&mut criterion, PRIME);
    modular::<u64>(&mut criterion, WIDE);
    limb_kernels(&mut criterion);
    fermat(&mut criterion);
    criterion.final_summary();
}
