//! The table of costs, fitted by least squares to the times of products that the planners estimate.
//!
//! An estimate is a sum of costs, each times a count. Every product is planned under costs that are
//! shaken at random, so that the plans which narrowly lose are timed too.

use benches::Algorithm::{Integer, ZPoly as Over};
use benches::Workload::{self, Mul, Poly, Sqr, ZPoly, ZPolyWide};
use benches::moduli::{LARGE, LARGE_PRIME, MEDIUM, PRIME, PRIME_31, TINY, WIDE, WIDE_PRIME};
use benches::{Algorithm, Settings};
use bigmul::Algorithm::{Fft, Karatsuba, Ntt, SchonhageStrassen, Schoolbook};
use bigmul::PolyAlgorithm as P;
use polymul::{Cost, Costs, Tier};
use testkit::Random;

use super::gain::Duel;
use crate::race::{self, Deadline};

/// Its share of a run, beside the trials' weights.
pub const WEIGHT: u32 = 40;
/// How many samples' worth of trust the old values get, which holds those that few samples reach.
const TRUST: f64 = 0.1;
/// The greatest size at which old and new costs race, which leaves time for several passes.
const LONGEST_DUEL: usize = 300_000;

/// A workload, the algorithm to force, and the least and the greatest size.
const SWEEPS: &[(Workload, Option<Algorithm>, usize, usize)] = &[
    (Mul, Some(Integer(Schoolbook)), 10, 200),
    (Mul, Some(Integer(Karatsuba)), 200, 2000),
    (Mul, Some(Integer(Fft)), 60, 300_000),
    (Sqr, Some(Integer(Fft)), 100, 400_000),
    (Mul, Some(Integer(Ntt)), 500, 1_000_000),
    (Sqr, Some(Integer(Ntt)), 3000, 1_500_000),
    (Mul, Some(Integer(SchonhageStrassen)), 1000, 100_000),
    (Poly(TINY), None, 500, 1_000_000),
    (Poly(PRIME), None, 200, 1_000_000),
    (Poly(PRIME_31), None, 200, 300_000),
    (Poly(MEDIUM), None, 400, 500_000),
    (Poly(LARGE_PRIME), None, 200, 300_000),
    (Poly(LARGE), None, 400, 300_000),
    (Poly(WIDE_PRIME), None, 200, 100_000),
    (Poly(WIDE), None, 200, 200_000),
    (ZPoly { limbs: 1 }, Some(Over(P::Schoolbook)), 4, 200),
    (ZPolyWide { len: 8 }, Some(Over(P::Schoolbook)), 4, 200),
    (ZPoly { limbs: 1 }, Some(Over(P::Kronecker)), 30, 30_000),
    (ZPolyWide { len: 300 }, Some(Over(P::Kronecker)), 4, 300),
    (ZPoly { limbs: 1 }, Some(Over(P::MultiPrime)), 30, 30_000),
    (ZPolyWide { len: 1000 }, Some(Over(P::MultiPrime)), 4, 40),
    (ZPolyWide { len: 100 }, Some(Over(P::Fermat)), 20, 1000),
];

/// A measured time, and what each old cost adds to its estimate.
struct Sample {
    nanoseconds: f64,
    parts: Vec<f64>,
}

impl Sample {
    /// The logarithm of the estimate over the time, when the costs are multiplied by `factors`.
    fn error(&self, factors: &[f64]) -> f64 {
        let estimate: f64 =
            self.parts.iter().zip(factors).map(|(part, factor)| part * factor).sum();
        (estimate / self.nanoseconds).ln()
    }
}

/// The new costs of the back end, and the typical relative error of the estimates before and after.
pub fn measure(settings: &Settings, count: usize, deadline: Deadline) -> (Costs, [f64; 2]) {
    let old = *settings.thresholds.costs(Tier::of(settings.backend));
    let mut random = Random::new(1);
    // One race has them all, so that a busy spell weighs on no one sweep. The longest come last.
    let cases = (0..count).flat_map(|rank| SWEEPS.iter().map(move |sweep| (rank, sweep)));
    let cases = Vec::from_iter(cases.filter_map(|(rank, &(workload, algorithm, low, high))| {
        let factors =
            Vec::from_iter(Cost::ALL.iter().map(|_| 0.75 + random.below(100) as f64 / 170.0));
        let shaken = with_costs(&Settings { algorithm, ..settings.clone() }, scaled(old, &factors));
        Some((workload, shaken, *race::log_spaced((low, high), count).get(rank)?))
    }));
    let laps = race::cases(&cases, deadline, |(workload, settings, size)| {
        vec![workload.job(settings, *size)]
    });
    let samples =
        Vec::from_iter(laps.iter().zip(&cases).filter_map(|(lap, (workload, settings, size))| {
            Some(Sample {
                nanoseconds: 1e9 * lap.seconds[0]?,
                parts: parts(*workload, settings, *size, &old)?,
            })
        }));
    let factors = least_squares(&samples, Cost::ALL.len());
    let typical = |factors: &[f64]| {
        let total: f64 = samples.iter().map(|sample| sample.error(factors).abs()).sum();
        (total / samples.len().max(1) as f64).exp_m1()
    };
    (scaled(old, &factors), [typical(&vec![1.0; factors.len()]), typical(&factors)])
}

/// Races of the costs in `old` against `new`, on unforced products for which they make different plans.
/// There are at most two for each sweep, and the shortest come first.
pub fn duels(old: &Settings, new: Costs) -> Vec<Duel> {
    let rivals = [old.clone(), with_costs(old, new)];
    let differs = |workload, size| {
        let [a, b] = rivals.each_ref().map(|settings| fingerprint(workload, settings, size, &new));
        a.zip(b).is_some_and(|(a, b)| (a / b - 1.0).abs() > 1e-4)
    };
    let mut duels = Vec::new();
    for &(workload, _, low, high) in SWEEPS {
        let mut sizes = race::log_spaced((low, high.min(LONGEST_DUEL)), 12);
        sizes.retain(|&size| differs(workload, size));
        let step = sizes.len().div_ceil(2).max(1);
        let duel = |size| Duel { workload, size, rivals: rivals.to_vec() };
        duels.extend(sizes.into_iter().rev().step_by(step).map(duel));
    }
    duels.sort_by_key(|duel| duel.size);
    duels
}

/// A number that tells the plans for one product apart: the sum of a plan's counts, each times another
/// multiple of its cost in `weights`. It is found by nudging all the costs, too little to change the plan.
fn fingerprint(
    workload: Workload,
    settings: &Settings,
    size: usize,
    weights: &Costs,
) -> Option<f64> {
    let costs = *settings.thresholds.costs(Tier::of(settings.backend));
    let nudged = Cost::ALL.iter().zip(1..).try_fold(costs, |costs, (&cost, multiple)| {
        costs.with(cost, costs[cost] + 1e-8 * f64::from(multiple) * weights[cost])
    })?;
    let estimate = |settings| workload.estimate(settings, size);
    Some(estimate(&with_costs(settings, nudged))? - estimate(settings)?)
}

pub fn with_costs(settings: &Settings, costs: Costs) -> Settings {
    let mut settings = settings.clone();
    settings.thresholds.set_costs(Tier::of(settings.backend), costs);
    settings
}

/// To three figures.
fn scaled(costs: Costs, factors: &[f64]) -> Costs {
    Cost::ALL.iter().zip(factors).fold(costs, |costs, (&cost, factor)| {
        let rounded = format!("{:.2e}", costs[cost] * factor).parse().ok();
        rounded.and_then(|value| costs.with(cost, value)).unwrap_or(costs)
    })
}

/// Each count of the plan that `settings` make, times its cost in `old`.
fn parts(workload: Workload, settings: &Settings, size: usize, old: &Costs) -> Option<Vec<f64>> {
    let (costs, whole) =
        (settings.thresholds.costs(Tier::of(settings.backend)), workload.estimate(settings, size)?);
    let part = |&cost: &Cost| {
        let nudge = 1e-6 * costs[cost];
        let nudged = with_costs(settings, costs.with(cost, costs[cost] + nudge)?);
        Some((workload.estimate(&nudged, size)? - whole) / nudge * old[cost])
    };
    Cost::ALL.iter().map(part).collect()
}

/// The factors for the costs, by descent along one at a time in ever smaller steps.
fn least_squares(samples: &[Sample], count: usize) -> Vec<f64> {
    let loss = |factors: &[f64]| {
        let drift: f64 = factors.iter().map(|factor| factor.ln().powi(2)).sum();
        TRUST * drift + samples.iter().map(|sample| sample.error(factors).powi(2)).sum::<f64>()
    };
    let mut factors = vec![1.0; count];
    let mut least = loss(&factors);
    for step in (0..200).map(|round| 0.2 * 0.98f64.powi(round)) {
        for (at, step) in (0..count).flat_map(|at| [(at, step), (at, -step)]) {
            let mut tried = factors.clone();
            tried[at] *= step.exp();
            if loss(&tried) < least {
                (least, factors) = (loss(&tried), tried);
            }
        }
    }
    factors
}

#[cfg(test)]
mod tests {
    use polymul::Thresholds;

    use super::*;

    #[test]
    fn the_fit_finds_the_costs_behind_the_times_and_keeps_the_others() {
        let sample = |n: u8| Sample {
            nanoseconds: 20.0 + 0.5 * f64::from(n),
            parts: vec![10.0, n.into(), 0.0],
        };
        let factors = least_squares(&Vec::from_iter((1..=200).map(sample)), 3);
        assert!(
            factors.iter().zip([2.0, 0.5, 1.0]).all(|(a, b)| (a - b).abs() < 0.02),
            "{factors:?}"
        );
    }

    #[test]
    fn costs_race_only_where_they_change_a_plan() {
        let old = Settings::new(Thresholds::DEFAULT);
        let costs = *old.thresholds.costs(Tier::of(old.backend));
        let idle = costs.with(Cost::Parts, 2.0 * costs[Cost::Parts]).unwrap();
        assert!(duels(&old, idle).is_empty());
        assert!(!duels(&old, costs.with(Cost::Term, 1e4).unwrap()).is_empty());
    }

    #[test]
    fn an_estimate_is_the_sum_of_its_parts() {
        for &(workload, algorithm, size, _) in SWEEPS {
            let settings = Settings { algorithm, ..Settings::new(Thresholds::DEFAULT) };
            let Some(whole) = workload.estimate(&settings, size) else { continue };
            let costs = settings.thresholds.costs(Tier::of(settings.backend));
            let sum: f64 = parts(workload, &settings, size, costs).unwrap().iter().sum();
            assert!((sum / whole - 1.0).abs() < 1e-3, "{workload} by {algorithm:?}");
        }
    }
}
