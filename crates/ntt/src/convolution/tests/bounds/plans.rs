//! Every kind of request is planned at all sizes, and each plan is checked against the proof.
//!
//! Nothing is multiplied, so the sizes go far past any memory. A bound is tightest just before the
//! planner changes its primes or its digits, and bisection visits those very sizes.

use modring::Backend;
use testkit::{Random, around_changes};

use super::proof::Claim;
use crate::convolution::plan::Fit;
use crate::convolution::tests::{Decisions, choose};
use crate::convolution::{Context, Domain, Factor, Family, Goal, Plan, Request, Shape};
use crate::costs::{Cost, Costs, Tier};
use crate::primes::Primes;

/// The longest operand that is planned. Its transform is about the longest that there is.
const MOST_LEN: u64 = 1 << if usize::BITS < 64 { 21 } else { 32 };

/// Checks the plan for each request that the search for changes visits. All of them must have one.
fn sweep(end: u64, backend: Backend, request: impl Fn(u64) -> Request) {
    around_changes(1..=end, |size| {
        let request = request(size);
        let plan = choose(&request, backend).unwrap_or_else(|| panic!("no plan for {request:?}"));
        Claim { request, plan }.check();
        Decisions::of(plan)
    });
}

fn naturals(goal: Goal, a: u64, b: Factor<usize, usize>) -> Request {
    Request::new(Domain::Naturals, goal, a as usize, b)
}

#[test]
fn whole_products_of_naturals_hold_their_worst_coefficients() {
    let (best, primes) = (Backend::detect(), Some(Family::Primes));
    sweep(MOST_LEN, Backend::PORTABLE, |len| naturals(Goal::Whole, len, Factor::Same));
    sweep(1 << 21, best, |len| naturals(Goal::NearlyWhole, len, Factor::Fresh(len as usize)));
    sweep(1 << 16, best, |len| naturals(Goal::Whole, len, Factor::Same).preferring(primes));
    sweep(1 << 16, best, |len| naturals(Goal::Whole, 20 * len, Factor::Prepared(len as usize)));
}

#[test]
fn wrapped_products_and_sums_of_naturals_hold_their_worst_coefficients() {
    for backend in [Backend::PORTABLE, Backend::detect()] {
        sweep(MOST_LEN, backend, |len| {
            naturals(Goal::WrappedAtLeast(len as usize), usize::MAX as u64, Factor::Same)
        });
        for len in [3, 700, 50_000] {
            sweep(1 << 14, backend, |products| {
                let goal = Goal::SumAtLeast { len: 2 * len + 1, products: products as usize };
                naturals(goal, len as u64, Factor::Prepared(len))
            });
        }
    }
}

#[test]
fn polynomials_hold_their_worst_coefficients_for_every_modulus() {
    let cases = [
        (Goal::Whole, 300, Factor::Same),
        (Goal::Whole, 5001, Factor::Fresh(3333)),
        (Goal::Whole, 1000, Factor::Prepared(41)),
        (Goal::Window { start: 499, len: 500 }, 998, Factor::Fresh(500)),
        (Goal::Wrapped(Shape::Negacyclic(1024)), 1024, Factor::Fresh(777)),
        (Goal::WrappedAtLeast(700), usize::MAX, Factor::Same),
        (Goal::Sum(Shape::Cyclic(64), 5), 3, Factor::Prepared(50)),
        (Goal::Sum(Shape::Negacyclic(1 << 16), 1 << 20), 1 << 16, Factor::Same),
    ];
    for (goal, a, b) in cases {
        sweep(u64::MAX, Backend::detect(), |m| Request::new(Domain::Residues(m), goal, a, b));
    }
}

#[test]
fn polynomials_hold_their_worst_coefficients_at_every_length() {
    for modulus in [2, 7, 63, 12_289, 1_000_000_007, u64::MAX] {
        sweep(MOST_LEN, Backend::detect(), |len| {
            Request::new(Domain::Residues(modulus), Goal::Whole, len as usize, Factor::Same)
        });
    }
}

#[test]
fn integers_get_enough_primes_or_no_plan() {
    for bits in (0..=3300).chain([u64::MAX]) {
        let request = Request::new(Domain::Integers { bits }, Goal::Whole, 9, Factor::Same);
        // The width of 64 primes of 50 bits, less one bit for their shortfall and one for the sign.
        let plan = choose(&request, Backend::PORTABLE);
        assert_eq!(plan.is_some(), bits <= 3198, "{bits}");
        if let Some(plan) = plan.filter(|_| bits < 500 || bits % 250 >= 247) {
            Claim { request, plan }.check();
        }
    }
}

/// The checks above would pass if a family were never offered, so each is asked for by name.
#[test]
fn each_family_takes_the_products_that_suit_it() {
    let (backend, ring) = (Backend::detect(), Goal::Wrapped(Shape::Negacyclic(1024)));
    let cases = [
        (Domain::Naturals, Family::Fft),
        (Domain::Naturals, Family::Primes),
        (Domain::Residues(3), Family::Fft),
        (Domain::Residues(12_289), Family::Fft),
        (Domain::Residues(12_289), Family::OwnPrime),
        (Domain::Residues(12_289), Family::Primes),
    ];
    for (domain, family) in cases {
        for goal in [Goal::Whole, ring, Goal::WrappedAtLeast(1024)] {
            let request = Request::new(domain, goal, 1024, Factor::Same).preferring(Some(family));
            let plan = choose(&request, backend).unwrap();
            let exists = family != Family::Fft || backend.has_vectors();
            assert_eq!(plan.family() == family, exists, "{request:?}");
            Claim { request, plan }.check();
        }
    }
}

/// The planner's arithmetic on lengths must not overflow into a short transform.
#[test]
fn impossible_requests_have_no_plan() {
    let backend = Backend::detect();
    let no_modulus = Request::new(Domain::Residues(0), Goal::Whole, 9, Factor::Same);
    assert_eq!(choose(&no_modulus, backend), None);
    for domain in [Domain::Naturals, Domain::Residues(3), Domain::Integers { bits: 9 }] {
        for len in
            (0..6).flat_map(|shift| [usize::MAX >> shift, (usize::MAX / 2 + 1) >> (shift / 2)])
        {
            let shape = Shape::Negacyclic(len);
            for goal in
                [Goal::Whole, Goal::NearlyWhole, Goal::Wrapped(shape), Goal::WrappedAtLeast(len)]
            {
                for factor in [Factor::Same, Factor::Fresh(9)] {
                    assert_eq!(choose(&Request::new(domain, goal, len, factor), backend), None);
                }
            }
        }
    }
}

/// Returns a number from 1 to 2^`most_bits`, whose width is uniform.
fn any_size(random: &mut Random, most_bits: u32) -> u64 {
    let bits = 1 + random.below(most_bits.into());
    1 + random.below(u64::MAX >> (64 - bits))
}

fn any_request(random: &mut Random) -> Request {
    let a = any_size(random, MOST_LEN.ilog2() + 2) as usize;
    let b = [a, a.div_ceil(any_size(random, 6) as usize), any_size(random, 16) as usize];
    let b = b[random.below(3) as usize];
    let factor = [Factor::Same, Factor::Fresh(b), Factor::Prepared(b)][random.below(3) as usize];
    let total = a + if factor == Factor::Same { a } else { b } - 1;
    let start = random.below(total as u64) as usize;
    let window = Goal::Window { start, len: 1 + random.below((total - start) as u64) as usize };
    let round = (4 + random.below(8) as usize) << a.ilog2().saturating_sub(2);
    let shape = [Shape::Negacyclic(round), Shape::Cyclic(round), Shape::Negacyclic(a)];
    let (shape, products) = (shape[random.below(3) as usize], any_size(random, 30) as usize);
    let mut goals = vec![Goal::Whole, Goal::Wrapped(shape), Goal::WrappedAtLeast(a)];
    goals.push(Goal::Sum(shape, products));
    let domain = match random.below(8) {
        0..4 => Domain::Naturals,
        4 => Domain::Residues([97, 12_289, 998_244_353, 257 * 65_537][random.below(4) as usize]),
        5 => Domain::Integers { bits: any_size(random, 8) },
        _ => Domain::Residues(any_size(random, 64)),
    };
    goals.push(Goal::SumAtLeast { len: total, products });
    goals.extend([if domain == Domain::Naturals { Goal::NearlyWhole } else { window }; 2]);
    let families = [None, Some(Family::Fft), Some(Family::OwnPrime), Some(Family::Primes)];
    Request::new(domain, goals[random.below(goals.len() as u64) as usize], a, factor)
        .preferring(families[random.below(4) as usize])
}

/// Other costs and a limit on memory let candidates win that the built-in costs pass over.
#[test]
fn any_request_under_any_costs_holds_its_worst_coefficient() {
    let (mut random, backends, mut planned) = (Random::new(1), Backend::with_twins(), 0);
    for _ in 0..4000 {
        let backend = backends[random.below(backends.len() as u64) as usize];
        let costs = Cost::ALL.iter().fold(Costs::fitted(Tier::of(backend)), |costs, &cost| {
            costs.with(cost, costs[cost] * (random.below(17) as f64 - 8.0).exp2()).unwrap()
        });
        let (request, mut context) = (any_request(&mut random), Context::new(backend, &costs));
        context.most_words = if random.below(4) == 0 { 0 } else { usize::MAX };
        if let Some(plan) = Plan::choose(&request, &context) {
            Claim { request, plan }.check();
            planned += 1;
        }
    }
    assert!(planned > 2000, "only {planned} requests had plans");
}

/// If new costs make this fail, the products of the other tests no longer reach that path.
#[test]
fn the_wrap_around_the_estimate_and_the_blocks_are_each_chosen_somewhere() {
    for backend in Backend::with_twins() {
        let chosen = |domain, goal, ratio: usize, wanted: fn(Decisions) -> bool| {
            let lens = std::iter::successors(Some(100), |len| Some(len + len / 7));
            lens.take_while(|len| len * ratio < 1 << 22).any(|len| {
                let request = Request::new(domain, goal, ratio * len, Factor::Fresh(len));
                choose(&request, backend).map(Decisions::of).is_some_and(wanted)
            })
        };
        let naturals = |ratio, wanted| chosen(Domain::Naturals, Goal::NearlyWhole, ratio, wanted);
        let residues = |m, ratio, wanted| chosen(Domain::Residues(m), Goal::Whole, ratio, wanted);
        assert!(naturals(1, |it| it.fit == Fit::Wrapped && it.primes.is_some()), "{backend}");
        assert!(naturals(30, |it| it.fit == Fit::Blocks), "{backend}");
        assert!(residues(1_000_000_007, 30, |it| it.fit == Fit::Blocks), "{backend}");
        if backend.has_vectors() {
            assert!(naturals(1, |it| it.fit == Fit::Wrapped && it.primes.is_none()), "{backend}");
            assert!(naturals(1, |it| it.estimated), "{backend}");
            assert!(residues(u64::MAX, 1, |it| it.estimated), "{backend}");
            let narrow = |it: Decisions| it.primes == Some(Primes::Narrow);
            assert!(residues(1_000_000_007, 1, narrow), "{backend}");
            assert!(residues(3, 1, |it| it.bits.is_some()), "no pairs on {backend}");
        }
    }
}
