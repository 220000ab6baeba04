//! `pi DIGITS`.

use anyhow::Result;

use super::{Job, log_plan};
use crate::report::stage;

/// The sums at the top of the series, and the copies made to multiply them.
const BYTES_PER_DIGIT: u64 = 10;
const BAR_STEPS: f64 = 1e15;

pub fn run(job: &Job, decimals: u64) -> Result<()> {
    let multiplier = job.multiplier(decimals.saturating_mul(BYTES_PER_DIGIT))?;
    let bits = decimals * 10 / 3;
    log_plan(&multiplier, bits, bits);
    let scaled = stage("computing", |bar| {
        bar.set_length(BAR_STEPS as u64);
        multiplier.pi(decimals, |share| bar.inc((share * BAR_STEPS) as u64))
    })?;
    let digits = stage("formatting", |_| multiplier.to_decimal(&scaled))?;
    let (units, fraction) = digits.split_at(1);
    job.write(&[units, ".", fraction, "\n"])
}
