//! The cut-off that loses least over a range of sizes.
//!
//! A cut-off picks one of two rivals at each size. Its loss there is the time of its pick over the
//! better time, less 1. Summing the losses lets no single noisy size, and no step in a transform's
//! cost, decide.

use crate::race::Lap;

/// The times at one size of the rung below a cut-off and of the rung above it.
#[derive(Clone, Copy, Debug)]
struct Sample {
    size: usize,
    below: f64,
    above: f64,
}

impl Sample {
    fn time(self, cutoff: usize) -> f64 {
        if self.size < cutoff { self.below } else { self.above }
    }
}

/// A race of two rungs, by ascending size.
pub struct Crossing(Vec<Sample>);

impl Crossing {
    /// In each lap the lower rung comes first.
    pub fn new(laps: &[Lap]) -> Self {
        let sample = |lap: &Lap| {
            Some(Sample { size: lap.size, below: lap.seconds[0]?, above: lap.seconds[1]? })
        };
        Self(laps.iter().filter_map(sample).collect())
    }

    /// Whether the upper rung wins the last three sizes by this factor.
    pub fn ends_ahead(&self, factor: f64) -> bool {
        let ahead = |sample: &Sample| sample.above * factor < sample.below;
        self.0.last_chunk::<3>().is_some_and(|last| last.iter().all(ahead))
    }

    /// The first size, the middle of a gap between sizes, or `usize::MAX`: whichever loses least.
    pub fn best(&self) -> usize {
        let middle = |pair: &[Sample]| (pair[0].size as f64 * pair[1].size as f64).sqrt().ceil();
        let gaps = self.0.windows(2).map(|pair| middle(pair) as usize);
        let candidates = self.0.first().map(|first| first.size).into_iter().chain(gaps);
        let loss = |&cutoff: &usize| -> f64 {
            self.0.iter().map(|it| it.time(cutoff) / it.below.min(it.above) - 1.0).sum()
        };
        let best = candidates.chain([usize::MAX]).min_by(|a, b| loss(a).total_cmp(&loss(b)));
        best.unwrap_or(usize::MAX)
    }

    /// The geometric mean of the time with `old` over that with `new`, at the sizes between them.
    pub fn gain(&self, old: usize, new: usize) -> Option<f64> {
        let between = self.0.iter().filter(|it| (it.size < old) != (it.size < new));
        crate::race::geometric_mean(between.map(|it| it.time(old) / it.time(new)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sizes 10, 20, …, at which the lower rung takes 1 and the upper one these times.
    fn crossing(above: &[f64]) -> Crossing {
        let sample = |(&above, i): (&f64, usize)| Sample { size: 10 * i, below: 1.0, above };
        Crossing(above.iter().zip(1..).map(sample).collect())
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
        assert!((crossing.gain(35, 15).unwrap() - 4.0).abs() < 1e-9);
        assert_eq!(crossing.gain(12, 15), None);
        assert!(crossing.ends_ahead(1.5) && !crossing.ends_ahead(2.5));
    }
}
