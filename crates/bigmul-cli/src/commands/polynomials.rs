//! `poly [--mod M] A B`.

use std::fmt::Write;

use anyhow::{Context, Result, ensure};
use bigmul::{Algorithm, Multiplier, Natural, PolyAlgorithm, Sign};

use super::Job;
use super::lists::Lists;
use super::printer::{decimal_bytes, sign};
use crate::evaluation::{Survey, residue};
use crate::input::{Operand, Source};
use crate::memory::{Shape, peak};
use crate::report::stage;

pub fn run(job: &Job, modulus: Option<Operand>, a: Operand, b: Operand) -> Result<()> {
    let modulus = modulus.map(|modulus| read_modulus(job, modulus)).transpose()?;
    let sources = job.read([a, b], modulus.as_ref().map_or(0, Natural::bits) / 8)?;
    let suits_words = job.algorithm.is_none() || job.forced::<polymul::Algorithm>().is_some();
    let line = match modulus.as_ref().map(u64::try_from) {
        Some(Ok(modulus)) if suits_words => in_words(job, modulus, sources)?,
        _ => in_integers(job, modulus.as_ref(), sources)?,
    };
    job.write(&[line.trim_end(), "\n"])
}

fn read_modulus(job: &Job, operand: Operand) -> Result<Natural> {
    let source = operand.read("operand M", job.budget)?;
    let survey = Survey::new(source.integer()?, job.budget)?;
    let (sign, modulus) = survey.integer(source.bytes(), &|peak| job.estimated(peak))?.into_parts();
    ensure!(
        sign == Sign::Plus,
        "the modulus is {}",
        if sign == Sign::Minus { "negative" } else { "0" }
    );
    Ok(modulus)
}

/// The product's text, by way of machine words.
fn in_words(job: &Job, modulus: u64, sources: [Source; 2]) -> Result<String> {
    let big_modulus = modulus.into();
    let lists = Lists::check(job, &sources, Some(&big_modulus))?;
    let ([a, b], bits) = (lists.shapes(), u64::from(modulus.ilog2() + 1));
    let multiplier = polymul::Multiplier::new(modulus)?.settings(job.library.clone());
    let multiplier = job.forced().into_iter().fold(multiplier, polymul::Multiplier::algorithm);
    let plan = multiplier.plan(a.terms() as usize, b.terms() as usize)?;
    tracing::info!(
        "plan: {} × {} coefficients by {} on {}",
        a.terms(),
        b.terms(),
        plan.algorithm(),
        plan.backend()
    );
    let terms = a.product_terms(b);
    let multiplying = peak::word_product(a, b, bits, plan.algorithm());
    let peak = multiplying.max(8 * terms + peak::line(terms, terms * bits));
    let multiplier = multiplier.threads(job.threads_for(peak)?);
    job.ensure_room(residue_bytes(a, b, bits))?;
    let words = 8 * (a.terms() + b.terms());
    let [a, b] = lists.convert(words, |parser, coefficient| {
        Ok(u64::try_from(residue(parser, coefficient, &big_modulus)?)?)
    })?;
    drop(sources);

    let product = stage("multiplying", |_| multiplier.mul(&a, &b))?;
    drop((a, b));
    stage("formatting", |_| {
        let mut line = String::new();
        product.iter().try_for_each(|coefficient| write!(line, "{coefficient} "))?;
        Ok(line)
    })
}

/// The product's text, by way of big integers.
fn in_integers(job: &Job, modulus: Option<&Natural>, sources: [Source; 2]) -> Result<String> {
    let multiplier = poly_multiplier(job)?;
    let lists = Lists::check(job, &sources, modulus)?;
    let modulus_bits = modulus.map(Natural::bits);
    let [a, b] =
        lists.shapes().map(|shape| modulus_bits.map_or(shape.clone(), |bits| shape.modulo(bits)));
    let operands =
        [&a, &b].map(|f| peak::coefficients(f.terms(), f.bits(), f.width())).iter().sum();
    let (terms, bits, width) = (a.product_terms(&b), a.product_bits(&b), a.product_width(&b));
    let product = peak::coefficients(terms, bits, width);
    let text = peak::line(terms, bits.min(terms.saturating_mul(modulus_bits.unwrap_or(u64::MAX))));
    let printing = product + text + peak::printing(width, 10);
    job.budget.beside(printing.max(operands + product))?;
    let printer = job.estimated(printing)?;
    let unreduced = || decimal_bytes(terms, bits);
    job.ensure_room(modulus_bits.map_or_else(unreduced, |bits| residue_bytes(&a, &b, bits)))?;
    let reduce = |multiplier: &Multiplier, coefficient| match modulus {
        Some(modulus) => Ok(residue(multiplier, coefficient, modulus)?.into()),
        None => Ok(coefficient),
    };
    let [a, b] = lists.convert(operands, reduce)?;
    drop(sources);

    let multiplier = job.planned(multiplier, operands + product, |multiplier| {
        let plan = multiplier.plan_poly_integer(&a, &b)?;
        tracing::info!("plan: {plan}");
        Ok(plan.memory())
    })?;
    let product = stage("multiplying", |_| multiplier.mul_poly_integer(&a, &b))?;
    drop((a, b));
    stage("formatting", |_| {
        let mut line = String::new();
        for coefficient in product {
            let coefficient = reduce(&printer, coefficient)?;
            line.extend([
                sign(&coefficient),
                &printer.to_radix_natural(coefficient.magnitude(), 10)?,
                " ",
            ]);
        }
        Ok(line)
    })
}

/// Returns at least the length of the product's text modulo a number of `modulus_bits` bits.
fn residue_bytes(a: &Shape, b: &Shape, modulus_bits: u64) -> u64 {
    let terms = a.product_terms(b);
    let bits = a.modulo(modulus_bits).product_bits(&b.modulo(modulus_bits));
    // A residue has no sign.
    decimal_bytes(terms, bits).min(terms.saturating_mul(decimal_bytes(1, modulus_bits))) - terms
}

fn poly_multiplier(job: &Job) -> Result<Multiplier> {
    let Some(name) = &job.algorithm else { return Ok(job.unlimited()) };
    // An algorithm for integers does the one product of Kronecker's substitution.
    let algorithm = job.forced().or(job.forced::<Algorithm>().and(Some(PolyAlgorithm::Kronecker)));
    let misfit = || format!("the algorithm `{name}` needs a modulus below 2^64");
    Ok(job.unlimited().poly_algorithm(algorithm.with_context(misfit)?))
}
