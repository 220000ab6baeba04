//! `--check`: the planner's choice against every forced algorithm.

use std::time::Duration;

use anyhow::{Result, ensure};
use benches::Workload::{self, Gf2, Lopsided, Mul, Poly, PolySqr, Ring, Sqr};
use benches::moduli::{LARGE, MEDIUM, POWER_OF_SIX, PRIME, SMALL, TINY, WIDE, WIDE_PRIME};
use benches::{Algorithm, Settings};

use crate::race::{self, Budget, Lap};

/// The most that the planner's choice may take, as a multiple of the best time.
const TOLERANCE: f64 = 1.1;

/// A workload, its greatest size, and its share of the time.
const SWEEPS: &[(Workload, usize, u32)] = &[
    (Mul, 600_000, 8),
    (Sqr, 600_000, 6),
    (Lopsided, 100_000, 2),
    (Poly(2), 100_000, 1),
    (Poly(TINY), 100_000, 2),
    (Poly(SMALL), 100_000, 2),
    (Poly(PRIME), 100_000, 2),
    (PolySqr(PRIME), 100_000, 2),
    (Poly(MEDIUM), 100_000, 2),
    (PolySqr(MEDIUM), 100_000, 2),
    (Poly(LARGE), 100_000, 2),
    (Poly(WIDE), 100_000, 2),
    (Poly(WIDE_PRIME), 100_000, 2),
    (Gf2, 50_000, 1),
    (Ring(PRIME), 5000, 2),
    (Ring(MEDIUM), 10_000, 3),
    (Ring(POWER_OF_SIX), 16_000, 3),
];

/// Sweeps the workloads that are `wanted`, at `count` sizes each.
pub fn run(
    settings: &Settings,
    wanted: impl Fn(&str) -> bool,
    time: Duration,
    count: usize,
) -> Result<()> {
    let names = || SWEEPS.iter().map(|sweep| sweep.0.to_string()).collect::<Vec<_>>().join(", ");
    let sweeps: Vec<_> = SWEEPS.iter().filter(|sweep| wanted(&sweep.0.to_string())).collect();
    ensure!(!sweeps.is_empty(), "no sweep matches; they are {}", names());

    let mut budget = Budget::new(time, sweeps.iter().map(|sweep| sweep.2).sum());
    let (mut measured, mut missed, mut unreached) = (0, 0, 0);
    for &(workload, most, weight) in sweeps {
        let sizes = race::log_spaced((4, most), count);
        let laps = race::algorithms(workload, settings, &sizes, budget.take(weight));
        let verdicts: Vec<_> = laps.iter().filter_map(|lap| Verdict::of(workload, lap)).collect();
        let worst = verdicts.iter().map(|verdict| verdict.ratio).fold(1.0, f64::max);
        println!(
            "{workload}: {} of {} sizes, worst +{:.0}%",
            laps.len(),
            sizes.len(),
            percent(worst)
        );
        for Verdict { size, best, ratio } in verdicts.into_iter().filter(|it| it.ratio > TOLERANCE)
        {
            println!("    at {size}, {:.0}% slower than {best}", percent(ratio));
            missed += 1;
        }
        measured += laps.len();
        unreached += sizes.len() - laps.len();
    }
    let margin = percent(TOLERANCE);
    ensure!(missed == 0, "more than {margin:.0}% behind at {missed} of {measured} sizes");
    ensure!(
        unreached == 0,
        "time ran out before {unreached} sizes; the others are within {margin:.0}%"
    );
    println!("The automatic choice is within {margin:.0}% of the best at all {measured} sizes.");
    Ok(())
}

fn percent(ratio: f64) -> f64 {
    100.0 * (ratio - 1.0)
}

/// The planner's time over that of the best forced algorithm.
struct Verdict {
    size: usize,
    best: Algorithm,
    ratio: f64,
}

impl Verdict {
    fn of(workload: Workload, lap: &Lap) -> Option<Self> {
        let forced = workload.algorithms().into_iter().zip(&lap.seconds[1..]);
        let timed = forced.filter_map(|(algorithm, &seconds)| Some((algorithm, seconds?)));
        let (best, seconds) = timed.min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(Self { size: lap.size, best, ratio: lap.seconds[0]? / seconds })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_verdict_names_the_fastest_algorithm_that_ran() {
        let lap = Lap { size: 9, seconds: vec![Some(3.0), None, Some(2.0), Some(4.0)], noise: 1.0 };
        let Verdict { best, ratio, .. } = Verdict::of(Gf2, &lap).unwrap();
        assert_eq!((best.to_string().as_str(), ratio), ("Karatsuba", 1.5));
    }
}
