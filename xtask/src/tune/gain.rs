//! How much faster new values are than old ones, and whether that is more than noise.

use benches::{Settings, Workload};

use crate::race::{self, Deadline, Lap, geometric_mean};

/// The least gain for which a value changes, however quiet the machine is. Two calls that do the same
/// work can differ by this much, through the places of their buffers alone.
const LEAST: f64 = 1.02;

/// The outcome of a race of new values against old ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gain {
    /// The time with the old values over the time with the new ones.
    pub factor: f64,
    /// The factor by which two measurements of one rival differed in the same race.
    pub noise: f64,
}

impl Gain {
    /// The gain of rival number `new` over rival number `old`, if both ran.
    pub fn in_lap(lap: &Lap, old: usize, new: usize) -> Option<Self> {
        Some(Self { factor: lap.seconds[old]? / lap.seconds[new]?, noise: lap.noise })
    }

    /// The geometric means of the factors and of the noise. Gains whose noise was not measured are
    /// left out, unless there are no others.
    pub fn mean(gains: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut gains = Vec::from_iter(gains);
        if gains.iter().any(|gain| gain.noise.is_finite()) {
            gains.retain(|gain| gain.noise.is_finite());
        }
        Some(Self {
            factor: geometric_mean(gains.iter().map(|gain| gain.factor))?,
            noise: geometric_mean(gains.iter().map(|gain| gain.noise))?,
        })
    }

    /// Whether the gain exceeds the noise, and is worth a change.
    pub fn is_clear(self) -> bool {
        self.factor > self.noise.max(LEAST)
    }
}

/// Shows a factor as a signed percentage, so that 1.1 is `+10.0%`.
pub fn percent(factor: f64) -> String {
    format!("{:+.1}%", 100.0 * (factor - 1.0))
}

/// One product, to be timed under each of several settings. The old ones come first, and the new ones second.
#[derive(Clone)]
pub struct Duel {
    pub workload: Workload,
    pub size: usize,
    pub rivals: Vec<Settings>,
}

/// Times the duels with fresh operands, and returns a lap for each that the deadline leaves time for.
pub fn time(duels: &[Duel], deadline: Deadline) -> Vec<Lap> {
    race::cases(duels, deadline, |duel| {
        duel.rivals.iter().map(|settings| duel.workload.job(settings, duel.size)).collect()
    })
}

/// Times the duels, and returns the mean gain of their new settings.
pub fn measure(duels: &[Duel], deadline: Deadline) -> Option<Gain> {
    Gain::mean(time(duels, deadline).iter().filter_map(|lap| Gain::in_lap(lap, 0, 1)))
}

/// Returns the gain of the `second` race if both it and the `first` show a clear one, or else the reason
/// for keeping the old value. The second race is run only when it is needed.
pub fn confirm(
    first: Option<Gain>,
    second: impl FnOnce() -> Option<Gain>,
) -> Result<Gain, &'static str> {
    match first {
        None => Err("no better value was found"),
        Some(gain) if gain.noise.is_infinite() => Err("out of time"),
        Some(gain) if !gain.is_clear() => Err("the gain is within the noise"),
        Some(_) => {
            second().filter(|it| it.is_clear()).ok_or("a second race did not confirm the gain")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gain(factor: f64, noise: f64) -> Option<Gain> {
        Some(Gain { factor, noise })
    }

    #[test]
    fn a_value_changes_only_after_two_gains_above_the_noise() {
        let clear = gain(1.14, 1.05);
        assert_eq!(confirm(gain(1.5, 1.01), || clear).ok(), clear);
        for unclear in [gain(1.14, 1.2), gain(1.01, 1.0), gain(0.6, 1.0), gain(9.0, f64::INFINITY)]
        {
            assert!(confirm(unclear, || clear).is_err(), "{unclear:?}");
            assert!(confirm(clear, || unclear).is_err(), "{unclear:?}");
        }
        assert!(confirm(None, || clear).is_err() && confirm(clear, || None).is_err());
    }

    #[test]
    fn a_size_that_ran_once_does_not_count_beside_others() {
        let gains = [gain(4.0, 1.0), gain(1.0, 4.0), gain(100.0, f64::INFINITY)];
        let Gain { factor, noise } = Gain::mean(gains.into_iter().flatten()).unwrap();
        assert!((factor - 2.0).abs() < 1e-9 && (noise - 2.0).abs() < 1e-9);
    }
}
