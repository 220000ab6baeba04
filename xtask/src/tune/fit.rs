//! The cut-off that loses least over a range of sizes.
//!
//! A cut-off picks one of the rivals at each size. Its loss there is the time of its pick over the
//! best time, less 1. Summing the losses lets no single noisy size, and no step in a transform's
//! cost, decide.

use super::gain::Gain;
use crate::race::Lap;

/// The best value of one race, and its gain over the old one, if they differ at any size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    pub value: usize,
    pub gain: Option<Gain>,
}

/// The value that loses least, where each lap times all the `values` and then the old one.
pub fn best_of(values: &[usize], old: usize, laps: &[Lap]) -> Option<Fit> {
    let rows = laps.iter().map(|lap| lap.seconds.iter().copied().collect::<Option<Vec<_>>>());
    let rows: Vec<_> = rows.collect::<Option<_>>()?;
    let least = |times: &[f64]| times.iter().copied().fold(f64::INFINITY, f64::min);
    let loss = |&at: &usize| rows.iter().map(|times| times[at] / least(times) - 1.0).sum::<f64>();
    let best = (0..=values.len()).min_by(|a, b| loss(a).total_cmp(&loss(b)))?;
    let value = values.get(best).copied().unwrap_or(old);
    let gain = Gain::mean(laps.iter().filter_map(|lap| Gain::in_lap(lap, values.len(), best)));
    Some(Fit { value, gain: gain.filter(|_| value != old) })
}

/// The times at one size of the trial below a cut-off and of the trial above it.
#[derive(Clone, Copy, Debug)]
struct Sample {
    size: usize,
    below: f64,
    above: f64,
    noise: f64,
}

impl Sample {
    fn time(self, cutoff: usize) -> f64 {
        if self.size < cutoff { self.below } else { self.above }
    }
}

/// A race of two trials, by ascending size.
pub struct Crossing(Vec<Sample>);

impl Crossing {
    /// In each lap the lower trial comes first.
    pub fn new(laps: &[Lap]) -> Self {
        let sample = |lap: &Lap| {
            let (below, above) = (lap.seconds[0]?, lap.seconds[1]?);
            Some(Sample { size: lap.size, below, above, noise: lap.noise })
        };
        Self(laps.iter().filter_map(sample).collect())
    }

    /// Whether the upper trial wins the last three sizes by this factor.
    pub fn ends_ahead(&self, factor: f64) -> bool {
        let ahead = |sample: &Sample| sample.above * factor < sample.below;
        self.0.last_chunk::<3>().is_some_and(|last| last.iter().all(ahead))
    }

    pub fn fit(&self, old: usize) -> Fit {
        let value = self.best();
        Fit { value, gain: self.gain(old, value) }
    }

    /// The first size, the middle of a gap between sizes, or `usize::MAX`: whichever loses least.
    fn best(&self) -> usize {
        let middle = |pair: &[Sample]| (pair[0].size as f64 * pair[1].size as f64).sqrt().ceil();
        let gaps = self.0.windows(2).map(|pair| middle(pair) as usize);
        let candidates = self.0.first().map(|first| first.size).into_iter().chain(gaps);
        let loss = |&cutoff: &usize| -> f64 {
            self.0.iter().map(|it| it.time(cutoff) / it.below.min(it.above) - 1.0).sum()
        };
        let best = candidates.chain([usize::MAX]).min_by(|a, b| loss(a).total_cmp(&loss(b)));
        best.unwrap_or(usize::MAX)
    }

    /// The gain of the cut-off `new` over `old`, at the sizes between them.
    fn gain(&self, old: usize, new: usize) -> Option<Gain> {
        let between = self.0.iter().filter(|it| (it.size < old) != (it.size < new));
        Gain::mean(between.map(|it| Gain { factor: it.time(old) / it.time(new), noise: it.noise }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sizes 10, 20, …, at which the lower trial takes 1 and the upper one these times.
    fn crossing(above: &[f64]) -> Crossing {
        let sample =
            |(&above, i): (&f64, usize)| Sample { size: 10 * i, below: 1.0, above, noise: 1.0 };
        Crossing(above.iter().zip(1..).map(sample).collect())
    }

    #[test]
    fn a_scan_takes_the_value_that_is_never_far_behind() {
        let lap =
            |seconds: [f64; 4]| Lap { size: 1, seconds: seconds.map(Some).into(), noise: 1.0 };
        let laps = [lap([0.9, 1.0, 3.0, 1.0]), lap([3.0, 1.0, 0.9, 4.0])];
        let Fit { value, gain } = best_of(&[8, 16, 32], 5, &laps).unwrap();
        assert!(value == 16 && (gain.unwrap().factor - 2.0).abs() < 1e-9);
    }

    #[test]
    fn a_lucky_size_does_not_decide() {
        assert_eq!(crossing(&[1.5, 0.95, 1.3, 1.1, 0.9, 0.8, 1.05, 0.6]).best(), 45);
    }

    #[test]
    fn a_rung_may_always_or_never_win() {
        assert_eq!(crossing(&[0.9, 0.8, 0.7]).best(), 10);
        assert_eq!(crossing(&[1.3, 0.99, 1.1]).best(), usize::MAX);
    }

    #[test]
    fn the_gain_counts_only_sizes_that_change_hands() {
        let crossing = crossing(&[4.0, 0.5, 0.125, 0.1]);
        assert!((crossing.gain(35, 15).unwrap().factor - 4.0).abs() < 1e-9);
        assert_eq!(crossing.gain(12, 15), None);
        assert!(crossing.ends_ahead(1.5) && !crossing.ends_ahead(2.5));
    }
}
