//! The subcommands, and the settings that they share.

mod integers;
mod lucas_lehmer;
mod pi;
mod polynomials;
mod random;

use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use bigmul::{Algorithm, Multiplier, Threads, Thresholds};

use crate::input::{Operand, Source};
use crate::memory::Budget;
use crate::options::{Command, Options, Settings};
use crate::output::Output;
use crate::report::{self, stage, timed};

pub fn run(Options { command, settings }: Options) -> Result<()> {
    report::start_log(settings.verbose);
    let job = Job::new(settings)?;
    if let Some(name) = &job.algorithm {
        let applies =
            matches!(command, Command::Poly { .. }) || job.forced::<Algorithm>().is_some();
        ensure!(applies, "the algorithm `{name}` is for polynomials");
    }
    match command {
        Command::Mul { integers: Some(operands), .. } => integers::mul(&job, operands),
        Command::Mul { random, seed, .. } => {
            random::run(&job, random.context("give two operands, or --random BITS")?, seed)
        }
        Command::Div(operands) => integers::div(&job, operands),
        Command::Poly { modulus, a, b } => polynomials::run(&job, modulus, a, b),
        Command::Pi { digits } => pi::run(&job, digits),
        Command::LucasLehmer { exponent } => lucas_lehmer::run(&job, exponent),
    }
}

/// The settings, ready for use.
struct Job {
    algorithm: Option<String>,
    thresholds: Thresholds,
    threads: Threads,
    budget: Budget,
    output: Output,
}

impl Job {
    fn new(settings: Settings) -> Result<Self> {
        let threads = if settings.threads == Some(1) { Threads::One } else { Threads::Pool };
        if let Some(count @ 2..) = settings.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(count.into());
            pool.build_global().with_context(|| format!("cannot start {count} threads"))?;
        }
        let thresholds = match settings.thresholds {
            Some(path) => Thresholds::load(&path).context(path.display().to_string())?,
            None => Thresholds::DEFAULT,
        };
        let (budget, output) = (Budget::new(settings.max_memory), Output::new(settings.output)?);
        Ok(Self { algorithm: settings.algorithm, thresholds, threads, budget, output })
    }

    /// The forced algorithm, if it is one of this family.
    fn forced<A: FromStr>(&self) -> Option<A> {
        self.algorithm.as_ref()?.parse().ok()
    }

    /// The multiplier for work whose numbers take `held` bytes. Its products get what is left.
    fn multiplier(&self, held: u64) -> Result<Multiplier> {
        let multiplier = Multiplier::new()
            .thresholds(self.thresholds.clone())
            .threads(self.threads)
            .memory_limit(self.budget.left_beside(held)?);
        Ok(self.forced().into_iter().fold(multiplier, Multiplier::algorithm))
    }

    /// Reads two operands and parses them side by side, for work that holds `growth` bytes for each
    /// byte of their text. Returns them with the multiplier for that work.
    fn operands<T: Send>(
        &self,
        [a, b]: [Operand; 2],
        growth: u64,
        parse: fn(Source, &Multiplier) -> Result<T>,
    ) -> Result<(Multiplier, T, T)> {
        one_standard_input([&a, &b])?;
        let (a, b) = timed("reading", || {
            anyhow::Ok((a.read("A", self.budget)?, b.read("B", self.budget)?))
        })?;
        let multiplier = self.multiplier(growth.saturating_mul(a.bytes() + b.bytes()))?;
        let threads = self.threads.only_if(a.bytes().min(b.bytes()) >= 1 << 16);
        let (a, b) =
            stage("parsing", |_| threads.join(|| parse(a, &multiplier), || parse(b, &multiplier)));
        Ok((multiplier, a?, b?))
    }

    fn write(&self, pieces: &[&str]) -> Result<()> {
        timed("writing", || self.output.write(pieces))
    }
}

fn one_standard_input<'o>(operands: impl IntoIterator<Item = &'o Operand>) -> Result<()> {
    let readers = operands.into_iter().filter(|&operand| *operand == Operand::StandardInput);
    ensure!(readers.count() <= 1, "only one operand can come from standard input");
    Ok(())
}

/// Logs how numbers of these many bits are multiplied.
fn log_plan(multiplier: &Multiplier, a_bits: u64, b_bits: u64) {
    if let Ok(plan) = multiplier.plan(limbs(a_bits), limbs(b_bits)) {
        tracing::info!("plan: {plan}");
    }
}

/// The limbs of a number of this many bits; too many for any plan if they cannot be counted.
fn limbs(bits: u64) -> usize {
    bits.div_ceil(64).try_into().unwrap_or(usize::MAX)
}
