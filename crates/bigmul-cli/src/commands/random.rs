//! `mul --random BITS`: one timed product of limb slices, checked modulo several primes.

use std::time::Instant;

use anyhow::{Result, ensure};
use bigmul::{Multiplier, Threads};
use fastrand::Rng;
use modring::{Modulus, Scratch};

use super::{Job, limbs};
use crate::report::stage;

/// The three largest primes below 2⁶⁴. No transform uses them.
const PRIMES: [u64; 3] = [u64::MAX - 58, u64::MAX - 82, u64::MAX - 94];
/// The report is never longer than this.
const REPORT_BYTES: u64 = 320;

pub fn run(job: &Job, bits: u64, seed: u64) -> Result<()> {
    let plan = |multiplier: &Multiplier| multiplier.plan(limbs(bits), limbs(bits));
    let numbers = 4 * 8 * bits.div_ceil(64);
    let multiplier =
        job.planned(job.unlimited(), numbers, |multiplier| Ok(plan(multiplier)?.memory()))?;
    let plan = plan(&multiplier)?;
    job.ensure_room(REPORT_BYTES)?;
    tracing::info!("plan: {plan}");
    let mut rng = Rng::with_seed(seed);
    let (a, b) =
        stage("generating", |_| anyhow::Ok((operand(&mut rng, bits)?, operand(&mut rng, bits)?)))?;
    let mut product = Scratch::new(a.len() + b.len())?;
    let time = stage("multiplying", |_| {
        let start = Instant::now();
        multiplier.try_mul(&mut product, &a, &b).map(|()| start.elapsed())
    })?;
    let residue = stage("checking", |_| check(job.threads, &a, &b, &product))?;
    job.write(&[&format!(
        "operands: 2 of {bits} bits, seed {seed}\n\
         algorithm: {}\n\
         vector level: {}\n\
         threads: {}\n\
         time: {:.6} s\n\
         residue: {residue} modulo {}\n\
         check: ok modulo {} primes\n",
        plan.algorithm(),
        plan.backend(),
        plan.threads(),
        time.as_secs_f64(),
        PRIMES[0],
        PRIMES.len(),
    )])
}

/// A number of exactly this many bits.
fn operand(rng: &mut Rng, bits: u64) -> Result<Scratch> {
    let mut number = Scratch::new(limbs(bits))?;
    number.fill_with(|| rng.u64(..));
    if let Some(top) = number.last_mut() {
        *top = (*top | 1 << 63) >> (bits.wrapping_neg() % 64);
    }
    Ok(number)
}

/// The product's residue modulo the first prime, if it is right modulo all of them.
fn check(threads: Threads, a: &[u64], b: &[u64], product: &[u64]) -> Result<u64> {
    let residues = threads.map(PRIMES, |prime| {
        let modulus = Modulus::new(prime)?;
        let [a, b, product] = [a, b, product].map(|number| modring::limbs::rem(number, &modulus));
        ensure!(modulus.mul(a, b) == product, "the product is wrong modulo {prime}");
        Ok(product)
    });
    Ok(residues.into_iter().collect::<Result<Vec<_>>>()?[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_tells_right_from_wrong() {
        assert!(PRIMES.into_iter().all(modring::is_prime));
        assert_eq!(check(Threads::One, &[6], &[7], &[42, 0]).unwrap(), 42);
        // Right modulo the first prime alone.
        assert!(check(Threads::One, &[6], &[7], &[42 + PRIMES[0], 0]).is_err());
    }

    #[test]
    fn operands_have_exactly_their_bits() {
        for bits in 0..200 {
            assert_eq!(
                testkit::big(&operand(&mut Rng::with_seed(bits), bits).unwrap()).bits(),
                bits
            );
        }
    }
}
