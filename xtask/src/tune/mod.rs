//! `cargo xtask tune`: races the two sides of each cut-off, and keeps the values that lose least.

mod check;
mod fit;
mod ladder;
mod rung;
mod source;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use benches::Settings;
use clap::{Args, value_parser};
use fit::Fit;
use ladder::LADDER;
use polymul::Thresholds;

use crate::host;
use crate::race::Budget;

#[derive(Args)]
pub struct Tune {
    /// Fit only the keys that contain one of these, such as `integer.` or `karatsuba`
    filters: Vec<String>,
    /// Take under 30 seconds instead of three minutes
    #[arg(long)]
    quick: bool,
    /// Take this many seconds
    #[arg(long, value_name = "S", conflicts_with = "quick", value_parser = value_parser!(u32).range(1..))]
    seconds: Option<u32>,
    /// Show the values, and write nothing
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
        if self.check {
            let wanted = |name: &str| self.wants(name);
            return check::run(&Settings::new(old), wanted, self.time(1.0), self.sizes());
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
            let known = LADDER.iter().any(|rung| rung.cutoff.key().contains(filter));
            ensure!(known, "no key contains `{filter}`; `--quick --dry-run` shows them all");
        }

        let cpu = host::cpu();
        eprintln!("Tuning for {cpu}");
        let new = self.climb(&old);
        let (path, text) = match &self.out {
            Some(path) => (path.clone(), new.to_profile(&cpu)),
            None => (host::in_workspace(source::PATH), source::render(&new, &cpu)),
        };
        if self.dry_run {
            println!("Dry run: {} is unchanged.", path.display());
        } else {
            host::write_atomically(&path, &text)?;
            println!("Wrote {}.", path.display());
        }
        Ok(())
    }

    /// Fits the wanted rungs in turn, and prints the table.
    fn climb(&self, old: &Thresholds) -> Thresholds {
        let rungs: Vec<_> = LADDER.iter().filter(|rung| self.wants(rung.cutoff.key())).collect();
        let weight = rungs.iter().map(|rung| rung.weight).sum();
        let share =
            f64::from(weight) / LADDER.iter().map(|rung| f64::from(rung.weight)).sum::<f64>();
        let (mut budget, mut new) = (Budget::new(self.time(share), weight), old.clone());

        let mut table = row("cut-off", "old", "new", "gain where they differ");
        for (rung, number) in rungs.iter().zip(1..) {
            let (cutoff, key) = (rung.cutoff, rung.cutoff.key());
            eprint!("[{number}/{}] {key} ", rungs.len());
            let remark = match rung.measure(&new, self.sizes(), budget.take(rung.weight)) {
                Ok(Fit { value, gain }) => {
                    new[cutoff] = value;
                    gain.map_or("-".to_owned(), |gain| format!("{:+.1}%", 100.0 * (gain - 1.0)))
                }
                Err(reason) => format!("not measured: {reason}"),
            };
            eprintln!("= {}", shown(new[cutoff]));
            table += &row(key, &shown(old[cutoff]), &shown(new[cutoff]), &remark);
        }
        println!("\n{table}");
        new
    }

    fn wants(&self, key: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| key.contains(filter))
    }

    /// The time for this share of a whole run.
    fn time(&self, share: f64) -> Duration {
        let whole = if self.quick { 24.0 } else { 180.0 };
        Duration::from_secs_f64(self.seconds.map_or(whole * share, f64::from))
    }

    /// The sizes in a range.
    fn sizes(&self) -> usize {
        if self.quick { 12 } else { 32 }
    }
}

fn shown(value: usize) -> String {
    if value == usize::MAX { "never".to_owned() } else { value.to_string() }
}

fn row(key: &str, old: &str, new: &str, remark: &str) -> String {
    format!("{key:<40} {old:>8} {new:>8}   {remark}\n")
}
