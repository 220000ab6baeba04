//! `pi DIGITS`.

use anyhow::Result;

use super::{Job, log_plan};
use crate::memory::{peak, return_freed_blocks};
use crate::report::stage;

const BAR_STEPS: f64 = 1e15;
/// From this many decimals on, the blocks that each thread's heap keeps would add a quarter to the peak.
const LEAST_LEAN: u64 = 30_000_000;

pub fn run(job: &Job, decimals: u64) -> Result<()> {
    let bits = decimals.saturating_mul(10) / 3;
    let peak = peak::pi(bits);
    let multiplier = job.estimated(peak)?;
    // The estimate leaves out idle buffers and the blocks that heaps keep, which can double it.
    if job.budget.left() / 3 < peak {
        job.budget.enforce();
    }
    job.ensure_room(decimals.saturating_add("3.\n".len() as u64))?;
    if decimals >= LEAST_LEAN {
        return_freed_blocks();
    }
    log_plan(&multiplier, bits, bits);
    let scaled = stage("computing", |bar| {
        bar.set_length(BAR_STEPS as u64);
        multiplier.pi_natural(decimals, |share| bar.inc((share * BAR_STEPS) as u64))
    })?;
    // Within a limit, the longest halves of the printing take turns, and share the threads of each product.
    let limit = if decimals >= LEAST_LEAN { bits } else { u64::MAX }.min(job.budget.left());
    let multiplier = multiplier.memory_limit(limit as usize);
    let digits = stage("formatting", |_| multiplier.to_radix_natural(&scaled, 10))?;
    let (units, fraction) = digits.split_at(1);
    job.write(&[units, ".", fraction, "\n"])
}
