//! Products of the largest digits and residues, on both sides of each change of plan.

use modring::{Backend, Threads};
use num_bigint::BigUint;
use testkit::{JUNK, around_changes, big, is_product, largest_digits};

use super::{Decisions, choose};
use crate::convolution::plan::Transform;
use crate::convolution::{Convolution, Domain, Factor, Family, Goal, Request, Shape};

/// Hands `check` the sizes on both sides of each change in the decisions or in the length of the FFT,
/// each with its plan ready to run.
fn at_changes(
    end: u64,
    backend: Backend,
    request: impl Fn(u64) -> Request,
    check: impl Fn(u64, &Convolution),
) {
    let plan = |size| choose(&request(size), backend).unwrap();
    let sizes = around_changes(1..=end, |size| {
        let plan = plan(size);
        (Decisions::of(plan), matches!(plan.transform, Transform::Fft(_)).then_some(plan.transform))
    });
    assert!(!sizes.is_empty(), "the plan never changes for {:?}", request(end));
    sizes.into_iter().for_each(|size| check(size, &Convolution::new(plan(size)).unwrap()));
}

/// Returns the numbers whose digits in this plan are all the most negative, and all the most positive.
fn extremes(convolution: &Convolution, len: usize) -> [Vec<u64>; 2] {
    let bits = Decisions::of(*convolution.plan()).bits.unwrap();
    let negative = largest_digits(len, bits as usize);
    let positive = negative.iter().map(|limb| !limb).collect();
    [negative, positive]
}

/// Returns the modulus of a plan that wraps round, and an output for it.
fn ring(convolution: &Convolution) -> Option<(BigUint, Vec<u64>)> {
    let len = convolution.plan().wrap()?.len();
    Some(((BigUint::from(1u8) << (64 * len)) + 1u8, vec![JUNK; len + 1]))
}

#[test]
fn products_of_naturals() {
    let (best, primes) = (Backend::detect(), Some(Family::Primes));
    let cases = [
        (best, None, Goal::Whole, 1, 1 << 18),
        (best, None, Goal::NearlyWhole, 1, 1 << 11),
        (best, None, Goal::Whole, 9, 1 << 12),
        (best, primes, Goal::Whole, 1, 1 << 15),
        (best, primes, Goal::NearlyWhole, 1, 1 << 11),
        (best, primes, Goal::Whole, 9, 1 << 12),
        (Backend::PORTABLE, None, Goal::Whole, 1, 1 << 14),
    ];
    for (backend, family, goal, ratio, end) in cases {
        let request = |len| {
            let factor = Factor::Fresh(len as usize);
            Request::new(Domain::Naturals, goal, ratio * len as usize, factor).preferring(family)
        };
        at_changes(end, backend, request, |len, convolution| {
            let [a, _] = extremes(convolution, ratio * len as usize);
            for b in extremes(convolution, len as usize) {
                let mul = |out: &mut [u64]| {
                    let factor = Factor::Fresh(b[..].into());
                    convolution.mul_limbs(out, a[..].into(), factor, Threads::One).unwrap();
                };
                if let Some((modulus, mut out)) = ring(convolution) {
                    mul(&mut out);
                    assert!(big(&out) == big(&a) * big(&b) % modulus, "{convolution:?}");
                } else {
                    let mut out = vec![JUNK; a.len() + b.len()];
                    mul(&mut out);
                    assert!(is_product(&out, &a, &b), "{convolution:?}");
                }
            }
        });
    }
}

#[test]
fn sums_of_naturals() {
    for (backend, family) in [
        (Backend::detect(), None),
        (Backend::detect(), Some(Family::Primes)),
        (Backend::PORTABLE, None),
    ] {
        for products in [1, 2, 37] {
            let request = |len| {
                let goal = Goal::SumAtLeast { len: len as usize, products };
                Request::new(Domain::Naturals, goal, len as usize, Factor::Same).preferring(family)
            };
            at_changes(1500, backend, request, |len, convolution| {
                let [a, _] = extremes(convolution, len as usize);
                let spectrum = convolution.prepare(a[..].into(), Threads::One).unwrap();
                let squares = vec![[(a[..].into(), &spectrum); 2]; products];
                let (modulus, mut out) = ring(convolution).unwrap();
                convolution.sum_limbs(&mut out, [&squares, &[]], Threads::One).unwrap();
                assert!(big(&out) == big(&a).pow(2) * products % modulus, "{convolution:?}");
            });
        }
    }
}

/// Returns the residue of a sum of this many products of ⌊m/2⌋ and `other`.
fn sum_of_terms(terms: usize, other: u64, modulus: u64) -> u64 {
    let m = u128::from(modulus);
    (m / 2 * u128::from(other) % m * terms as u128 % m) as u64
}

#[test]
fn products_of_polynomials() {
    for backend in Backend::with_twins() {
        for [a, b] in [[100, 100], [2200, 2100], [3000, 90]] {
            let request = |m| Request::new(Domain::Residues(m), Goal::Whole, a, Factor::Fresh(b));
            at_changes(u64::MAX, backend, request, |m, convolution| {
                for other in [m / 2, (m / 2 + 1) % m] {
                    let (x, y, mut out) = (vec![m / 2; a], vec![other; b], vec![JUNK; a + b - 1]);
                    let (to, factor) = (out.as_mut_slice().into(), Factor::Fresh(y[..].into()));
                    convolution.mul_residues(to, 0, x[..].into(), factor, Threads::One).unwrap();
                    let terms = (1..a + b).map(|k| k.min(b).min(a + b - k));
                    let expected = terms.map(|terms| sum_of_terms(terms, other, m));
                    assert!(out.into_iter().eq(expected), "{convolution:?}");
                }
            });
        }
    }
}

#[test]
fn sums_of_polynomials() {
    const LEN: usize = 64;
    for backend in Backend::with_twins() {
        for products in [1, 2, 5, 1024] {
            let goal = Goal::Sum(Shape::Cyclic(LEN), products);
            let request = |m| Request::new(Domain::Residues(m), goal, LEN, Factor::Prepared(LEN));
            at_changes(u64::MAX, backend, request, |m, convolution| {
                let prepare = |c| convolution.prepare([c; LEN][..].into(), Threads::One).unwrap();
                let mut sum = convolution.empty_sum().unwrap();
                for other in [m / 2, (m / 2 + 1) % m] {
                    let (x, y, mut out) = (prepare(m / 2), prepare(other), [JUNK; LEN]);
                    (0..products).for_each(|_| convolution.add_product(&mut sum, &x, &y));
                    convolution.finish_sum(&mut out, &mut sum, Threads::One).unwrap();
                    assert!(
                        out == [sum_of_terms(products * LEN, other, m); LEN],
                        "{convolution:?}"
                    );
                }
            });
        }
    }
}
