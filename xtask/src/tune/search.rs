//! The search for better values: first the costs, and then each cut-off in turn.

use std::io::{self, IsTerminal};

use benches::Settings;
use polymul::{Cost, Tier};

use super::change::{Change, applied, shown};
use super::costs;
use super::gain::{self, Gain, percent};
use super::load::Load;
use super::trial::{Need, Trial};
use super::trials::TRIALS;
use crate::race::Budget;

/// The parts into which a task's time is divided. Its first race gets all but one of them, and its
/// second race the last. The time of a second race that is not needed goes to the later tasks.
pub const PARTS: u32 = 3;

/// A search in progress.
pub struct Search<'a> {
    pub old: &'a Settings,
    /// The most sizes of one race.
    pub sizes: usize,
    pub budget: Budget,
    pub load: &'a mut Load,
    /// The changes that have won both their races.
    pub changes: Vec<Change>,
    /// Every old and fitted value, with what became of it.
    pub table: String,
}

impl Search<'_> {
    /// Fits the table of costs, and takes it if it makes faster plans.
    pub fn fit_costs(&mut self) {
        progress("the costs");
        // Half of the time goes to the fit, and a quarter to each race.
        let quarter = costs::WEIGHT * PARTS / 4;
        let (new, errors) = costs::measure(self.old, self.sizes / 2, self.budget.take(2 * quarter));
        let duels = costs::duels(self.old, new);
        let first = gain::measure(&duels, self.budget.take(quarter));
        let deadline = self.budget.take(quarter);
        let outcome = gain::confirm(first, || gain::measure(&duels, deadline));

        let old = self.old.thresholds.costs(Tier::of(self.old.backend));
        self.row("cost, in nanoseconds", ["old", "fitted"], "");
        for &cost in Cost::ALL {
            self.row(cost.key(), [old, &new].map(|costs| costs[cost].to_string()), "");
        }
        let errors = errors.map(|error| format!("{:.0}%", 100.0 * error));
        self.row("typical error of an estimate", errors, &remark(outcome));
        self.table.push('\n');
        self.changes.extend(outcome.ok().map(|_| Change::Costs(new.into())));
    }

    /// Fits each of the cut-offs, with the changes that were found before it.
    pub fn fit_cutoffs(&mut self, trials: &[&'static Trial]) {
        self.row("cut-off", ["old", "fitted"], "outcome");
        for (&trial, number) in trials.iter().zip(1..) {
            progress(&format!("[{number}/{}] {}", trials.len(), trial.cutoff.key()));
            let old = trial.value(self.old);
            let (new, outcome) = self.fit_cutoff(trial);
            self.row(trial.cutoff.key(), [old, new].map(shown), &remark(outcome));
            self.changes.extend(outcome.ok().map(|_| Change::Cutoff { trial, old, new }));
        }
    }

    /// Returns the fitted value, and its gain or the reason for keeping the old one.
    fn fit_cutoff(&mut self, trial: &Trial) -> (usize, Result<Gain, &'static str>) {
        let reached = trial.reached(TRIALS, &applied(self.old, &self.changes));
        let busy_before = self.load.probe();
        let deadline = self.budget.take(trial.weight * (PARTS - 1));
        let fit = trial.measure(&reached, self.sizes, deadline);
        let deadline = self.budget.take(trial.weight);
        let fit = match fit {
            Ok(fit) => fit,
            Err(reason) => return (trial.value(self.old), Err(reason)),
        };
        let second = || gain::measure(&trial.duels(&reached, fit.value), deadline);
        let outcome = gain::confirm(fit.gain, second);
        if outcome.is_ok() && trial.need == Need::TwoCores && (busy_before || self.load.probe()) {
            return (fit.value, Err("other work took a part of the cores"));
        }
        (fit.value, outcome)
    }

    fn row(&mut self, key: &str, values: [impl AsRef<str>; 2], remark: &str) {
        let [old, new] = values.each_ref().map(AsRef::as_ref);
        self.table += format!("{key:<40} {old:>8} {new:>8}   {remark}").trim_end();
        self.table.push('\n');
    }
}

fn remark(outcome: Result<Gain, &str>) -> String {
    match outcome {
        Ok(Gain { factor, noise }) => {
            format!("{} where they differ, with noise of {}", percent(factor), percent(noise))
        }
        Err(reason) => format!("the old stays: {reason}"),
    }
}

/// Shows what is being raced, on one line of a terminal. An empty text clears the line.
pub fn progress(text: &str) {
    if io::stderr().is_terminal() {
        eprint!("\r{text:<60}\r");
    }
}
