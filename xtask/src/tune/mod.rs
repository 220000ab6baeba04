//! `cargo xtask tune`: searches for better costs and cut-offs, and keeps those that prove faster.

mod change;
mod check;
mod costs;
mod fit;
mod gain;
mod load;
mod review;
mod search;
mod source;
mod trial;
mod trials;
mod verdict;

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use benches::Settings;
use change::{COSTS, Change};
use clap::{Args, value_parser};
use gain::Duel;
use load::Load;
use polymul::{Backend, Cutoff, Threads, Thresholds};
use review::Review;
use search::{PARTS, Search, progress};
use trials::TRIALS;

use crate::host;
use crate::race::{Budget, Deadline};

#[derive(Args)]
pub struct Tune {
    /// Fit only the keys that contain one of these, such as `integer.`, `karatsuba` or `costs`
    filters: Vec<String>,
    /// Fit this back end instead of the best one that the CPU has
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
    /// Take under 30 seconds instead of three minutes
    #[arg(long)]
    quick: bool,
    /// Take this many seconds
    #[arg(long, value_name = "S", conflicts_with = "quick", value_parser = value_parser!(u32).range(1..))]
    seconds: Option<u32>,
    /// Show every old and fitted value, and what became of it
    #[arg(long, short)]
    verbose: bool,
    /// Give the verdict, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Write a TOML profile instead of the workspace's defaults
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Start from this profile instead of the workspace's defaults
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Fit nothing; fail unless the automatic choice is within 10% of every forced algorithm
    #[arg(long, conflicts_with_all = ["dry_run", "out"])]
    check: bool,
}

impl Tune {
    pub fn run(&self) -> Result<()> {
        let old = self.from.as_ref().map_or(Ok(Thresholds::DEFAULT), Thresholds::load)?;
        let old = Settings { backend: self.backend.unwrap_or_default(), ..Settings::new(old) };
        if self.check {
            let wanted = |name: &str| self.wants(name);
            return check::run(&old, wanted, self.whole_time(), self.sizes());
        }
        if let Some(out) = &self.out {
            let folder = out.parent().filter(|folder| !folder.as_os_str().is_empty());
            ensure!(!out.is_dir(), "{} is a folder", out.display());
            ensure!(
                folder.is_none_or(|it| it.is_dir()),
                "{} is in no folder that exists",
                out.display()
            );
        }
        for filter in &self.filters {
            let known =
                COSTS.contains(filter) || Cutoff::ALL.iter().any(|it| it.key().contains(filter));
            ensure!(
                known,
                "no key contains `{filter}`; `--quick --dry-run --verbose` shows them all"
            );
        }

        eprintln!("Tuning {} for {}", old.backend, host::cpu());
        let mut load = Load::default();
        let (mut changes, table) = self.search(&old, &mut load);
        let busy = load.excess();
        changes.retain(|change| !(busy.is_some() && change.is_for_threads()));
        let review = self.review(&old, changes);
        progress("");
        if self.verbose {
            println!("{table}");
            for (change, product) in &review.undone {
                println!("Taken back: {change}, for {} at {}", product.workload, product.size);
            }
        }
        println!("{}", verdict::verdict(&review, busy));
        self.write(&change::applied(&old, &review.kept).thresholds)
    }

    /// Returns the changes that won their own races, and the table of all values.
    fn search(&self, old: &Settings, load: &mut Load) -> (Vec<Change>, String) {
        let trials = Vec::from_iter(TRIALS.iter().filter(|trial| self.wants(trial.cutoff.key())));
        let weight = trials.iter().map(|trial| trial.weight).sum::<u32>()
            + if self.wants(COSTS) { costs::WEIGHT } else { 0 };
        let budget = Budget::new(self.search_time(weight), weight * PARTS);
        let (changes, table) = (Vec::new(), String::new());
        let mut search = Search { old, sizes: self.sizes(), budget, load, changes, table };
        if self.wants(COSTS) {
            search.fit_costs();
        }
        search.fit_cutoffs(&trials);
        search.load.probe();
        (search.changes, search.table)
    }

    /// Runs the last race. Each of its rounds takes a twelfth of the time, or what two passes need.
    fn review(&self, old: &Settings, changes: Vec<Change>) -> Review {
        progress("the new values against the old");
        let threads = &[Threads::One, Threads::Pool][..host::cores().min(2)];
        let time = |duels: &[Duel]| {
            let share = self.whole_time() / 12 * duels.len().min(100) as u32 / 100;
            gain::time(duels, Deadline::Soft(Instant::now() + share))
        };
        Review::of(old, changes, threads, time)
    }

    /// Writes the profile, or the source files whose values have changed.
    fn write(&self, thresholds: &Thresholds) -> Result<()> {
        let files = match &self.out {
            Some(path) => vec![(path.clone(), thresholds.to_profile(&host::cpu()))],
            None => source::render(thresholds)
                .map(|(path, text)| (host::in_workspace(path), text))
                .into(),
        };
        if self.dry_run {
            println!("This was a dry run, and wrote nothing.");
            return Ok(());
        }
        for (path, text) in files {
            // Writing a source file again would make cargo rebuild the libraries.
            if self.out.is_some() || !fs::read_to_string(&path).is_ok_and(|old| old == text) {
                host::write_atomically(&path, &text)?;
                println!("Wrote {}.", path.display());
            }
        }
        Ok(())
    }

    fn wants(&self, key: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| key.contains(filter))
    }

    /// The time of a whole run, unless one is given.
    fn whole_time(&self) -> Duration {
        Duration::from_secs(self.seconds.unwrap_or(if self.quick { 24 } else { 180 }).into())
    }

    /// The time for tasks of this weight, which leaves a fifth to the last race. A time that is given
    /// goes to the wanted tasks alone.
    fn search_time(&self, weight: u32) -> Duration {
        let tasks = TRIALS
            .iter()
            .map(|trial| (trial.cutoff.key(), trial.weight))
            .chain([(COSTS, costs::WEIGHT)]);
        let sharing = tasks.filter(|(key, _)| self.seconds.is_none() || self.wants(key));
        self.whole_time() * 4 / 5 * weight / sharing.map(|task| task.1).sum::<u32>().max(1)
    }

    /// The sizes in a range.
    fn sizes(&self) -> usize {
        if self.quick { 12 } else { 32 }
    }
}
