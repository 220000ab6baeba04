//! Timing on a noisy machine.
//!
//! Noise only ever adds time, so the best time of each rival counts. The rivals at one size take turns,
//! and the sizes are visited in repeated passes, so that a busy spell cannot spoil any one figure.
//! The odd and the even passes are two measurements of the same thing, and their difference is the noise.

use std::time::{Duration, Instant};

use benches::{Algorithm, Job, Settings, Workload};

/// Short calls are repeated for this many seconds, which hides the clock's cost.
const BATCH: f64 = 100e-6;
/// The seconds from which a call is long.
const LONG: f64 = 2e-3;

/// The best seconds a call of each rival at one size; `None` for a rival that does not take it.
#[derive(Clone, Debug, PartialEq)]
pub struct Lap {
    pub size: usize,
    pub seconds: Vec<Option<f64>>,
    /// The largest factor between a rival's best times in the odd and in the even passes. It is
    /// infinite after a single pass.
    pub noise: f64,
}

/// When a sweep ends.
#[derive(Clone, Copy, Debug)]
pub enum Deadline {
    /// Even if some sizes have not been timed.
    Hard(Instant),
    /// Not before every size has been timed in two passes.
    Soft(Instant),
}

/// Up to `count` ≥ 2 sizes from `low` to `high`, evenly spaced in their logarithms.
pub fn log_spaced((low, high): (usize, usize), count: usize) -> Vec<usize> {
    let step = (high as f64 / low as f64).powf(1.0 / (count - 1) as f64);
    let size = |i: usize| (low as f64 * step.powi(i as i32)).round() as usize;
    let mut sizes: Vec<_> = (0..count).map(size).collect();
    sizes.dedup();
    sizes
}

pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logs: Vec<_> = values.into_iter().map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

/// Races the jobs that `rivals` gives for each size, until the deadline.
///
/// The first pass climbs through the sizes. It leaves out the rest once `settled` says so, or once
/// the next is not expected to finish before a hard deadline.
pub fn sweep(
    sizes: &[usize],
    deadline: Deadline,
    rivals: impl Fn(usize) -> Vec<Option<Job>>,
    settled: impl Fn(&[Lap]) -> bool,
) -> Vec<Lap> {
    let (Deadline::Hard(end) | Deadline::Soft(end)) = deadline;
    let soft = matches!(deadline, Deadline::Soft(_));
    let fits = |time: Duration| Instant::now() + time < end;
    let laps = |heats: &[Heat]| heats.iter().map(Heat::lap).collect::<Vec<_>>();
    let mut heats: Vec<Heat> = Vec::new();
    for &size in sizes {
        let expected = |last: &Heat| last.latest.mul_f64(size as f64 / last.size as f64);
        let late = !fits(heats.last().map_or(Duration::ZERO, expected));
        if (late && !soft) || settled(&laps(&heats)) {
            break;
        }
        let runners = rivals(size).into_iter().map(|job| job.map(Runner::new)).collect();
        let mut heat = Heat { size, runners, passes: 0, latest: Duration::ZERO };
        heat.run();
        heats.push(heat);
    }
    for i in (0..heats.len()).cycle() {
        if !(fits(heats[i].latest) || soft && heats[i].passes < 2) {
            break;
        }
        heats[i].run();
    }
    laps(&heats)
}

/// Races the jobs that `rivals` gives for each of the `cases`, of which a hard deadline may leave out
/// the last. The size of a lap is the number of its case, from 1.
pub fn cases<C>(
    cases: &[C],
    deadline: Deadline,
    rivals: impl Fn(&C) -> Vec<Option<Job>>,
) -> Vec<Lap> {
    let numbers = Vec::from_iter(1..=cases.len());
    sweep(&numbers, deadline, |number| rivals(&cases[number - 1]), |_| false)
}

/// Races the planner's choice, which comes first, and then each of the workload's algorithms.
pub fn algorithms(
    workload: Workload,
    settings: &Settings,
    sizes: &[usize],
    deadline: Deadline,
) -> Vec<Lap> {
    let rivals = |size| {
        let choices = [None].into_iter().chain(workload.algorithms().into_iter().map(Some));
        let job = |algorithm: Option<Algorithm>| {
            let reached = algorithm.is_none_or(|forced| size <= forced.reach());
            reached.then(|| workload.job(&Settings { algorithm, ..settings.clone() }, size))?
        };
        choices.map(job).collect()
    };
    sweep(sizes, deadline, rivals, |_| false)
}

/// Shares the time until a deadline among tasks, by weight. What one overruns, the rest give up.
pub struct Budget {
    end: Instant,
    weight_left: u32,
}

impl Budget {
    pub fn new(time: Duration, total_weight: u32) -> Self {
        Self { end: Instant::now() + time, weight_left: total_weight }
    }

    /// The deadline of the next task.
    pub fn take(&mut self, weight: u32) -> Deadline {
        let now = Instant::now();
        let share = self.end.saturating_duration_since(now) * weight / self.weight_left;
        self.weight_left -= weight;
        Deadline::Hard(now + share)
    }
}

/// The rivals at one size.
struct Heat {
    size: usize,
    runners: Vec<Option<Runner>>,
    passes: usize,
    /// How long the latest visit took.
    latest: Duration,
}

impl Heat {
    /// Each rival runs twice, since the first time it finds its memory as another left it. Two long
    /// calls alternate even so: programs seldom start one with its tens of megabytes still in the
    /// cache. Among more rivals that would favour whichever follows a frugal one.
    fn run(&mut self) {
        let start = Instant::now();
        let long = self.runners.len() == 2
            && self.runners.iter().flatten().all(|runner| runner.best() > LONG);
        let (turns, repeats) = if long { (2, 1) } else { (1, 2) };
        for _ in 0..turns {
            for runner in self.runners.iter_mut().flatten() {
                (0..repeats).for_each(|_| runner.run(self.passes));
            }
        }
        self.passes += 1;
        self.latest = start.elapsed();
    }

    fn lap(&self) -> Lap {
        let best = |runner: &Option<Runner>| runner.as_ref().map(Runner::best);
        let noise = self.runners.iter().flatten().map(Runner::noise).fold(1.0, f64::max);
        Lap { size: self.size, seconds: self.runners.iter().map(best).collect(), noise }
    }
}

struct Runner {
    job: Job,
    /// The best seconds of a call in the even passes, and in the odd ones.
    bests: [f64; 2],
}

impl Runner {
    fn new(job: Job) -> Self {
        Self { job, bests: [f64::INFINITY; 2] }
    }

    fn best(&self) -> f64 {
        self.bests[0].min(self.bests[1])
    }

    fn noise(&self) -> f64 {
        self.bests[0].max(self.bests[1]) / self.best()
    }

    fn run(&mut self, pass: usize) {
        let calls = (BATCH / self.best()).clamp(1.0, 1e5) as u32;
        let start = Instant::now();
        for _ in 0..calls {
            (self.job)();
        }
        // A coarse clock may not tick during a single call.
        let seconds = start.elapsed().as_secs_f64();
        let seconds = if seconds > 0.0 { seconds } else { BATCH / 10.0 };
        self.bests[pass % 2] = self.bests[pass % 2].min(seconds / f64::from(calls));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_keep_both_ends_and_never_repeat() {
        assert_eq!(log_spaced((10, 10_000), 4), [10, 100, 1000, 10_000]);
        assert_eq!(log_spaced((1, 4), 20), [1, 2, 3, 4]);
    }

    #[test]
    fn only_a_soft_deadline_lets_late_sizes_run() {
        let laps = |deadline| sweep(&[1, 2], deadline, |_| vec![None], |_| false).len();
        assert_eq!([Deadline::Hard, Deadline::Soft].map(|kind| laps(kind(Instant::now()))), [0, 2]);
    }

    #[test]
    fn the_noise_is_known_only_after_a_second_pass() {
        let job = || Box::new(|| ()) as Job;
        let runners = vec![Some(Runner::new(job()))];
        let mut heat = Heat { size: 1, runners, passes: 0, latest: Duration::ZERO };
        heat.run();
        assert!(heat.lap().noise.is_infinite());
        let laps = cases(&[()], Deadline::Soft(Instant::now()), |()| vec![Some(job())]);
        assert!(laps[0].noise.is_finite());
    }
}
