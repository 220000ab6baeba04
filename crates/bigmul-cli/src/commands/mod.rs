//! The subcommands.

mod count;
mod disk;
mod eval;
mod integers;
mod job;
mod lists;
mod lucas_lehmer;
mod number;
mod paths;
mod pi;
mod polynomials;
mod printer;
mod random;

use anyhow::{Context, Result, ensure};
use bigmul::{Algorithm, Multiplier};

pub use self::count::BadCount;
use self::job::Job;
use crate::options::{Command, Options};
use crate::report;

pub fn run(options: Options) -> Result<()> {
    paths::check(&options)?;
    let Options { command, settings } = options;
    report::start_log(settings.verbose);
    let job = Job::new(settings)?;
    if let Some(name) = &job.algorithm {
        let applies =
            matches!(command, Command::Poly { .. }) || job.forced::<Algorithm>().is_some();
        ensure!(applies, "the algorithm `{name}` is for polynomials");
    }
    match command {
        Command::Mul { integers: Some(operands), notation, scratch, .. } => {
            integers::mul(&job, operands, notation, scratch)
        }
        Command::Mul { random, seed, .. } => {
            let bits = random.context("give two operands, or --random BITS")?;
            random::run(&job, count::read(&job, bits, "BITS")?, count::read(&job, seed, "SEED")?)
        }
        Command::Div { integers, notation, remainder } => {
            integers::div(&job, integers, notation, remainder)
        }
        Command::Poly { modulus, a, b } => polynomials::run(&job, modulus, a, b),
        Command::Pi { digits } => pi::run(&job, count::read(&job, digits, "DIGITS")?),
        Command::LucasLehmer { exponent } => {
            lucas_lehmer::run(&job, count::read(&job, exponent, "P")?)
        }
        Command::Eval { expression, notation } => eval::run(&job, expression, notation),
    }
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
