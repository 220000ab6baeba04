//! `lucas-lehmer P`.

use anyhow::Result;
use bigmul::Multiplier;

use super::{Job, limbs, log_plan};
use crate::memory::peak;
use crate::report::stage;

pub fn run(job: &Job, exponent: u64) -> Result<()> {
    // A composite exponent is answered without any squares, however large it is.
    let bits = if modring::is_prime(exponent) { exponent } else { 0 };
    let plan = |multiplier: &Multiplier| Ok(multiplier.plan_sqr(limbs(bits))?.memory());
    let multiplier = job.planned(job.unlimited(), peak::around_squares(bits), plan)?;
    job.ensure_room(format!("2^{exponent}-1 is composite\n").len() as u64)?;
    log_plan(&multiplier, bits, bits);
    let is_prime = stage("squaring", |bar| {
        bar.set_length(exponent.saturating_sub(2));
        multiplier.lucas_lehmer(exponent, || bar.inc(1))
    })?;
    let verdict = match is_prime {
        true => "prime",
        false if exponent < 2 => "not prime",
        false => "composite",
    };
    job.write(&[&format!("2^{exponent}-1 is {verdict}\n")])
}
