//! The race that fits one cut-off.

use benches::{Settings, Workload};
use polymul::{Backend, Cutoff, Threads, Tier};

use super::fit::{self, Crossing, Fit};
use super::gain::Duel;
use crate::host;
use crate::race::{self, Deadline};

const OUT_OF_TIME: &str = "out of time";

/// What a machine must have for a cut-off to matter on it.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Nothing,
    Vectors,
    WideVectors,
    Carryless,
    /// For a cut-off from which threads are used.
    TwoCores,
}

pub struct Trial {
    pub cutoff: Cutoff,
    /// Its share of the time.
    pub weight: u32,
    pub workload: Workload,
    /// The least and the greatest value to try.
    pub values: (usize, usize),
    /// The workload's least and greatest size, if a value is not one of its sizes.
    pub sizes: Option<(usize, usize)>,
    /// Another cut-off's value, without which this one is not consulted.
    given: Option<(Cutoff, usize)>,
    pub need: Need,
    /// Whether only back ends without vectors, or without a carry-less product, consult it.
    pub portable: bool,
}

/// A cut-off from `low` to `high`, at which `workload` changes method.
pub const fn trial(cutoff: Cutoff, workload: Workload, low: usize, high: usize) -> Trial {
    let (values, need) = ((low, high), Need::Nothing);
    Trial { cutoff, weight: 1, workload, values, sizes: None, given: None, need, portable: false }
}

impl Trial {
    pub const fn weight(self, weight: u32) -> Self {
        Self { weight, ..self }
    }

    /// Races several values at each size from `low` to `high`. That suits the leaf of a tree, and
    /// whatever is not counted in the workload's own unit.
    pub const fn over(self, low: usize, high: usize) -> Self {
        Self { sizes: Some((low, high)), ..self }
    }

    pub const fn with(self, cutoff: Cutoff, value: usize) -> Self {
        Self { given: Some((cutoff, value)), ..self }
    }

    pub const fn needs(self, need: Need) -> Self {
        Self { need, ..self }
    }

    pub const fn portable(self) -> Self {
        Self { portable: true, ..self }
    }

    /// The cut-off's value on the back end.
    pub fn value(&self, settings: &Settings) -> usize {
        settings.thresholds.get_for(self.cutoff, Tier::of(settings.backend))
    }

    /// Changes it there; or everywhere, if it was raced on the portable one.
    pub fn set(&self, settings: &mut Settings, value: usize) {
        if self.portable {
            settings.thresholds[self.cutoff] = value;
        } else {
            settings.thresholds.set_for(self.cutoff, Tier::of(settings.backend), value);
        }
    }

    /// The new value, from races at up to `count` sizes; or why the old one must stand.
    pub fn measure(
        &self,
        fitted: &Settings,
        count: usize,
        deadline: Deadline,
    ) -> Result<Fit, &'static str> {
        match (self.obstacle(fitted.backend), self.sizes) {
            (Some(obstacle), _) => Err(obstacle),
            (None, Some(sizes)) => self.scan(fitted, &race::log_spaced(sizes, count / 3), deadline),
            // A heavy trial has long calls, and is better served by more passes over fewer sizes.
            (None, None) => {
                self.cross(fitted, if self.weight > 3 { count / 2 } else { count }, deadline)
            }
        }
    }

    /// At each size, races the cut-off switched off against the cut-off at that size.
    fn cross(
        &self,
        fitted: &Settings,
        count: usize,
        deadline: Deadline,
    ) -> Result<Fit, &'static str> {
        /// A lead that larger sizes will not overturn.
        const DECISIVE: f64 = 1.5;
        let rivals = |size: usize| {
            let job = |value| self.workload.job(&self.settings(fitted, value), self.operands(size));
            vec![job(usize::MAX), job(size)]
        };
        let sizes = race::log_spaced(self.values, count);
        let laps =
            race::sweep(&sizes, deadline, rivals, |laps| Crossing::new(laps).ends_ahead(DECISIVE));
        let crossing = Crossing::new(&laps);
        let enough = laps.len() == sizes.len() || crossing.ends_ahead(1.0);
        enough.then(|| crossing.fit(self.value(fitted))).ok_or(OUT_OF_TIME)
    }

    /// At each size, races eight values and the old one.
    fn scan(
        &self,
        fitted: &Settings,
        sizes: &[usize],
        deadline: Deadline,
    ) -> Result<Fit, &'static str> {
        let (mut values, old) = (race::log_spaced(self.values, 8), self.value(fitted));
        values.extend((self.need == Need::TwoCores).then_some(usize::MAX));
        let rivals = |size| {
            let job = |&value| self.workload.job(&self.settings(fitted, value), size);
            values.iter().chain([&old]).map(job).collect()
        };
        let laps = race::sweep(sizes, deadline, rivals, |_| false);
        fit::best_of(&values, old, &laps).filter(|_| laps.len() == sizes.len()).ok_or(OUT_OF_TIME)
    }

    /// The size of the operands whose product a cut-off of this value is the first to take. Threads
    /// start by the size of the result.
    fn operands(&self, value: usize) -> usize {
        if self.need == Need::TwoCores { value / 2 + 1 } else { value }
    }

    /// Up to five sizes of the workload at which it matters whether the cut-off is `old` or `new`.
    pub fn contested(&self, old: usize, new: usize) -> Vec<usize> {
        if let Some(sizes) = self.sizes {
            return race::log_spaced(sizes, 5);
        }
        let (least, most) = self.values;
        let between = (old.min(new).clamp(least, most), (old.max(new) - 1).clamp(least, most));
        race::log_spaced(between, 5).into_iter().map(|value| self.operands(value)).collect()
    }

    /// The second race, of the value in `fitted` against `new` alone.
    pub fn duels(&self, fitted: &Settings, new: usize) -> Vec<Duel> {
        let old = self.value(fitted);
        let rivals = Vec::from([old, new].map(|value| self.settings(fitted, value)));
        let duel = |size| Duel { workload: self.workload, size, rivals: rivals.clone() };
        self.contested(old, new).into_iter().map(duel).collect()
    }

    /// The back end on which the cut-off is consulted, when `tuned` is the one that is tuned.
    pub fn backend(&self, tuned: Backend) -> Backend {
        if self.portable { Backend::PORTABLE } else { tuned }
    }

    /// Why this back end cannot measure it.
    pub fn obstacle(&self, backend: Backend) -> Option<&'static str> {
        match self.need {
            Need::Vectors if !backend.has_vectors() => Some("no vectors"),
            Need::WideVectors if !backend.is_wide() => Some("no AVX-512"),
            Need::Carryless if !backend.has_carryless() => Some("no carry-less product"),
            Need::TwoCores if host::cores() < 2 => Some("one core"),
            _ => None,
        }
    }

    /// `fitted`, with those of the `trials` that come after this one switched off.
    pub fn reached(&self, trials: &[Self], fitted: &Settings) -> Settings {
        let mut settings = fitted.clone();
        for later in trials.iter().skip_while(|trial| trial.cutoff != self.cutoff).skip(1) {
            settings.thresholds[later.cutoff] = usize::MAX;
        }
        settings
    }

    /// The cut-off at this value.
    pub fn settings(&self, fitted: &Settings, value: usize) -> Settings {
        let mut settings = fitted.clone();
        for (cutoff, value) in self.given.into_iter().chain([(self.cutoff, value)]) {
            settings.thresholds[cutoff] = value;
        }
        settings.backend = self.backend(fitted.backend);
        if self.need == Need::TwoCores {
            settings.threads = Threads::Pool;
        }
        settings
    }
}
