//! Uses that a plan's bound does not cover are refused, and never answered with wrong values.

use modring::{Backend, Threads};
use testkit::{JUNK, panic_message};

use crate::complex::Length;
use crate::convolution::plan::Transform;
use crate::convolution::tests::{choose, forced};
use crate::convolution::{Convolution, Domain, Factor, Goal, Request, Shape, Spectrum};

const SHAPE: Shape = Shape::Cyclic(64);
/// One prime holds three products of 64 such residues, and not four.
const MODULUS: u64 = 3_300_001;

fn convolution(domain: Domain, goal: Goal, [a, b]: [usize; 2]) -> Convolution {
    let request = Request::new(domain, goal, a, Factor::Prepared(b));
    Convolution::new(choose(&request, Backend::PORTABLE).unwrap()).unwrap()
}

fn residues(goal: Goal, len: usize) -> Convolution {
    convolution(Domain::Residues(MODULUS), goal, [len; 2])
}

fn largest(convolution: &Convolution, len: usize) -> Spectrum {
    convolution.prepare(vec![MODULUS / 2; len][..].into(), Threads::One).unwrap()
}

#[track_caller]
fn assert_refused<R>(cause: &str, work: impl FnOnce() -> R) {
    let message = panic_message(work);
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_sum_takes_as_many_products_as_were_planned_and_no_more() {
    let summing = residues(Goal::Sum(SHAPE, 3), 64);
    let (x, mut sum) = (largest(&summing, 64), summing.empty_sum().unwrap());
    // A finished sum is empty again.
    for _ in 0..2 {
        (0..3).for_each(|_| summing.add_product(&mut sum, &x, &x));
        assert_refused("more products than the 3", || {
            summing.add_product(&mut sum.clone(), &x, &x)
        });
        assert_refused("more products than the 3", || summing.add_product(&mut sum, &x, &x));
        let mut out = [JUNK; 64];
        summing.finish_sum(&mut out, &mut sum, Threads::One).unwrap();
        // Each term is (−1/2)², and there are 3·64.
        assert_eq!(out, [48; 64]);
    }
}

#[test]
fn a_plan_for_no_sum_refuses_to_add() {
    let summing = residues(Goal::Sum(SHAPE, 1), 64);
    for goal in [Goal::Whole, Goal::Wrapped(SHAPE), Goal::WrappedAtLeast(64)] {
        let plain = residues(goal, 64);
        let (x, mut sum) = (largest(&plain, 64), summing.empty_sum().unwrap());
        assert_refused("not for sums", || plain.empty_sum());
        assert_refused("not for sums", || plain.add_product(&mut sum, &x, &x));
    }
}

#[test]
fn a_sum_of_no_products_has_no_plan() {
    for domain in [Domain::Naturals, Domain::Residues(MODULUS), Domain::Integers { bits: 9 }] {
        for goal in [Goal::Sum(Shape::Negacyclic(64), 0), Goal::SumAtLeast { len: 64, products: 0 }]
        {
            let request = Request::new(domain, goal, 64, Factor::Prepared(64));
            assert_eq!(choose(&request, Backend::detect()), None);
        }
    }
}

#[test]
fn a_sum_and_an_operand_cannot_stand_for_each_other() {
    let summing = residues(Goal::Sum(SHAPE, 3), 64);
    let (x, sum) = (largest(&summing, 64), summing.empty_sum().unwrap());
    let (one, mut out) = ([1u64][..].into(), [JUNK]);
    assert_refused("not a sum", || summing.add_product(&mut x.clone(), &x, &x));
    assert_refused("not a sum", || summing.finish_sum(&mut out, &mut x.clone(), Threads::One));
    assert_refused("cannot be a factor", || summing.add_product(&mut sum.clone(), &sum, &x));
    assert_refused("cannot be a factor", || summing.add_product(&mut sum.clone(), &x, &sum));
    assert_refused("cannot be a factor", || {
        let factor = Factor::Prepared((one, &sum));
        summing.mul_residues(out.as_mut_slice().into(), 0, one, factor, Threads::One)
    });
    assert_eq!(out, [JUNK]);
}

/// The two plans have one transform, but the prime holds either few long products or many short ones.
#[test]
fn the_spectra_of_another_plan_cannot_overfill_a_sum() {
    let (few, many) = (residues(Goal::Sum(SHAPE, 3), 64), residues(Goal::Sum(SHAPE, 96), 2));
    let (long, short, mut sum) = (largest(&few, 64), largest(&many, 2), many.empty_sum().unwrap());
    assert_refused("longer than was planned", || largest(&many, 3));
    assert_refused("longer than was planned", || many.add_product(&mut sum, &long, &short));
    assert_refused("longer than was planned", || many.add_product(&mut sum, &short, &long));
    few.add_product(&mut sum, &long, &long);
    assert_refused("longer than was planned", || many.add_product(&mut sum, &short, &short));

    let other = convolution(Domain::Residues(MODULUS + 2), Goal::Sum(SHAPE, 3), [64; 2]);
    assert_refused("another plan", || few.add_product(&mut sum, &long, &largest(&other, 1)));
    assert_refused("another plan", || other.finish_sum(&mut [JUNK], &mut sum, Threads::One));
}

#[test]
fn a_product_refuses_operands_that_were_not_planned() {
    let [plain, other] =
        [MODULUS, MODULUS + 2].map(|m| convolution(Domain::Residues(m), Goal::Whole, [3, 2]));
    let ones = |len: usize| [1u64; 4][..len].into();
    let (own, foreign) = (plain.prepare(ones(2), Threads::One).unwrap(), largest(&other, 2));
    let mul = |a, b| plain.mul_residues([JUNK].as_mut_slice().into(), 0, a, b, Threads::One);
    mul(ones(3), Factor::Fresh(ones(2))).unwrap();
    assert_refused("not what was planned", || mul(ones(4), Factor::Fresh(ones(2))));
    assert_refused("not what was planned", || mul(ones(3), Factor::Fresh(ones(3))));
    assert_refused("not what was planned", || mul(ones(3), Factor::Same));
    mul(ones(3), Factor::Prepared((ones(2), &own))).unwrap();
    assert_refused("another plan", || mul(ones(3), Factor::Prepared((ones(2), &foreign))));
}

#[test]
fn a_sum_of_naturals_refuses_more_or_longer_products_than_were_planned() {
    let summing = convolution(Domain::Naturals, Goal::SumAtLeast { len: 4, products: 2 }, [2, 1]);
    let sources = [1, 2].map(|len| [1u64; 2][..len].into());
    let spectra = sources.map(|source| summing.prepare(source, Threads::One).unwrap());
    let [short, long] = [0, 1].map(|i| (sources[i], &spectra[i]));
    let mut out = vec![JUNK; summing.plan().wrap().unwrap().len() + 1];
    let mut sum =
        |plus: &[_], minus: &[_]| summing.sum_limbs(&mut out, [plus, minus], Threads::One);
    sum(&[[long, short]], &[[long, short]]).unwrap();
    assert_refused("not what was planned", || sum(&[[long, short]], &[[long, short]; 2]));
    assert_refused("not what was planned", || sum(&[], &[[long, short]]));
    assert_refused("longer than was planned", || sum(&[[short, long]], &[]));
}

/// No planner makes this plan. If one ever did, the product must not pass for done.
#[test]
fn an_fft_without_vectors_panics() {
    let transform = Transform::Fft(Length::at_least(0).unwrap());
    let fft = Convolution::new(forced(transform, 16, [1; 2], Backend::PORTABLE)).unwrap();
    let one = [1u64][..].into();
    assert_refused("with vectors", || fft.prepare(one, Threads::One));
    assert_refused("with vectors", || {
        fft.mul_limbs(&mut [JUNK; 2], one, Factor::Same, Threads::One)
    });
}
