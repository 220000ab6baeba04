//! `poly [--mod M] A B`.

use anyhow::{Context, Result, ensure};
use bigmul::{Algorithm, BigInt, BigUint, Multiplier, PolyAlgorithm};
use num_bigint::Sign;
use tracing::Level;

use super::integers::sign;
use super::{Job, one_standard_input};
use crate::input::{Operand, Source};
use crate::report::stage;

pub fn run(job: &Job, modulus: Option<Operand>, a: Operand, b: Operand) -> Result<()> {
    one_standard_input(modulus.iter().chain([&a, &b]))?;
    let modulus = modulus.map(|modulus| read_modulus(job, modulus)).transpose()?;
    let (_, a, b) = job.operands([a, b], 2, Source::polynomial)?;
    let multiplier = job.multiplier(held_bytes(&a, &b, modulus.as_ref()))?;
    let product = stage("multiplying", |_| match &modulus {
        None => over_integers(job, &multiplier, &a, &b),
        Some(modulus) => modulo(job, &multiplier, modulus, a, b),
    })?;
    let line = stage("formatting", |_| {
        let mut line = String::new();
        for coefficient in product {
            let space = if line.is_empty() { "" } else { " " };
            line.extend([
                space,
                sign(&coefficient),
                &multiplier.to_decimal(coefficient.magnitude())?,
            ]);
        }
        anyhow::Ok(line)
    })?;
    job.write(&[&line, "\n"])
}

fn read_modulus(job: &Job, operand: Operand) -> Result<BigUint> {
    let (sign, modulus) = operand.read("M", job.budget)?.integer(&job.multiplier(0)?)?.into_parts();
    ensure!(
        sign == Sign::Plus,
        "the modulus is {}",
        if sign == Sign::Minus { "negative" } else { "0" }
    );
    Ok(modulus)
}

fn over_integers(
    job: &Job,
    multiplier: &Multiplier,
    a: &[BigInt],
    b: &[BigInt],
) -> Result<Vec<BigInt>> {
    let mut multiplier = multiplier.clone();
    if let Some(name) = &job.algorithm {
        // An algorithm for integers does the one product of Kronecker's substitution.
        let algorithm =
            job.forced().or(job.forced::<Algorithm>().and(Some(PolyAlgorithm::Kronecker)));
        let misfit = || format!("the algorithm `{name}` needs a modulus below 2^64");
        multiplier = multiplier.poly_algorithm(algorithm.with_context(misfit)?);
    }
    if tracing::enabled!(Level::INFO) {
        tracing::info!("plan: {}", multiplier.plan_poly(a, b)?);
    }
    Ok(multiplier.mul_poly(a, b)?)
}

fn modulo(
    job: &Job,
    multiplier: &Multiplier,
    modulus: &BigUint,
    a: Vec<BigInt>,
    b: Vec<BigInt>,
) -> Result<Vec<BigInt>> {
    let (a, b) = (residues(multiplier, a, modulus)?, residues(multiplier, b, modulus)?);
    let suits_words = job.algorithm.is_none() || job.forced::<polymul::Algorithm>().is_some();
    match u64::try_from(modulus) {
        Ok(modulus) if suits_words => modulo_word(job, modulus, &a, &b),
        _ => residues(multiplier, over_integers(job, multiplier, &a, &b)?, modulus),
    }
}

fn modulo_word(job: &Job, modulus: u64, a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>> {
    let multiplier =
        polymul::Multiplier::new(modulus)?.thresholds(job.thresholds.clone()).threads(job.threads);
    let multiplier = job.forced().into_iter().fold(multiplier, polymul::Multiplier::algorithm);
    let plan = multiplier.plan(a.len(), b.len())?;
    tracing::info!(
        "plan: {} × {} coefficients by {} on {}",
        a.len(),
        b.len(),
        plan.algorithm(),
        plan.backend()
    );
    let words = |f: &[BigInt]| f.iter().map(u64::try_from).collect::<Result<Vec<_>, _>>();
    Ok(multiplier.mul(&words(a)?, &words(b)?)?.into_iter().map(BigInt::from).collect())
}

/// The coefficients from 0 to `modulus` − 1.
fn residues(multiplier: &Multiplier, f: Vec<BigInt>, modulus: &BigUint) -> Result<Vec<BigInt>> {
    let residue = |coefficient: BigInt| {
        let (sign, mut rest) = coefficient.into_parts();
        if rest >= *modulus {
            rest = multiplier.div_rem(&rest, modulus)?.1;
        }
        Ok(if sign == Sign::Minus && rest != BigUint::ZERO { modulus - rest } else { rest }.into())
    };
    f.into_iter().map(residue).collect()
}

/// The least that the operands, the product and its text take. One long coefficient makes as many
/// long ones in the product as the other operand has terms.
fn held_bytes(a: &[BigInt], b: &[BigInt], modulus: Option<&BigUint>) -> u64 {
    let spread = |f: &[BigInt], g: &[BigInt]| {
        let widest = f.iter().map(BigInt::bits).max().unwrap_or(0);
        let terms = g.iter().filter(|coefficient| coefficient.sign() != Sign::NoSign).count();
        widest.min(modulus.map_or(u64::MAX, BigUint::bits)).saturating_mul(terms as u64)
    };
    // A bit takes an eighth of a byte as a limb, and three tenths of one as text.
    spread(a, b).max(spread(b, a)) / 5 * 2 + 2 * (size_of_val(a) + size_of_val(b)) as u64
}
