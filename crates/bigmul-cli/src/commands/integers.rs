//! `mul A B` and `div A B`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use bigmul::{Integer, Multiplier};

use super::number::{self, Number};
use super::printer::Printer;
use super::{Job, disk, limbs, log_plan};
use crate::binary;
use crate::evaluation::Survey;
use crate::input::{IntegerText, Operand, Reading};
use crate::memory::peak;
use crate::options::{Integers, Notation};
use crate::report::stage;

pub fn mul(
    job: &Job,
    Integers { a, b }: Integers,
    notation: Notation,
    scratch: Option<PathBuf>,
) -> Result<()> {
    if let Some(folder) = &scratch {
        ensure!(folder.is_dir(), "--scratch must name a folder, and {} is none", folder.display());
    }
    let printer = Printer::new(job, notation, None)?;
    let prepare = |a: u64, b: u64| {
        let formatter = job.estimated(printer.peak(&[a + b]))?;
        let plan = |multiplier: &Multiplier| Ok(multiplier.plan(limbs(a), limbs(b))?.memory());
        Ok([job.planned(job.unlimited(), peak::around_product(a + b), plan)?, formatter])
    };
    let admit = |a: u64, b: u64| printer.admit(&[if a.min(b) == 0 { 0 } else { a + b }]);
    let ([a, b], [multiplier, formatter]) = if notation.binary {
        let numbers = number::open_both(job, [a, b])?;
        if printer.is_binary() {
            binary::admit(numbers[0].sign() * numbers[1].sign())?;
        }
        let [a_bits, b_bits] = numbers.each_ref().map(Number::bits);
        match prepare(a_bits, b_bits) {
            Ok(prepared) => {
                admit(a_bits, b_bits)?;
                (number::load_both(numbers)?, prepared)
            }
            Err(_) if printer.is_binary() => return disk::mul(job, numbers, scratch),
            Err(error) => {
                return Err(anyhow::Error::context(
                    error,
                    "only a product for -o can go through the disk",
                ));
            }
        }
    } else {
        operands(job, [a, b], |a, b| prepare(a, b).and_then(|it| admit(a, b).map(|()| it)))?
    };
    log_plan(&multiplier, a.bits(), b.bits());
    let product = stage("multiplying", |_| multiplier.mul_integer(&a, &b))?;
    drop((a, b));
    printer.print(&formatter, &[product])
}

pub fn div(
    job: &Job,
    Integers { a, b }: Integers,
    notation: Notation,
    remainder: Option<PathBuf>,
) -> Result<()> {
    let printer = Printer::new(job, notation, remainder)?;
    let prepare = |a: u64, b: u64| {
        let printing = printer.peak(&[a.saturating_sub(b), a.min(b)]);
        let dividing = peak::dividing(a, b);
        job.budget.beside(printing.max(dividing))?;
        // A size may be up to a byte too high, which would make the quotient seem shorter.
        printer.admit(&[(a + 8).saturating_sub(b), a.min(b)])?;
        Ok([job.estimated(dividing)?, job.estimated(printing)?])
    };
    let ([a, b], [multiplier, formatter]) = if notation.binary {
        let numbers = number::open_both(job, [a, b])?;
        let prepared = prepare(numbers[0].bits(), numbers[1].bits())?;
        (number::load_both(numbers)?, prepared)
    } else {
        operands(job, [a, b], prepare)?
    };
    log_plan(&multiplier, a.bits().saturating_sub(b.bits()), b.bits());
    let (quotient, remainder) = stage("dividing", |_| multiplier.div_rem_integer(&a, &b))?;
    drop((a, b));
    printer.print(&formatter, &[quotient, remainder])
}

/// Reads two integers. Before they are converted, `prepare` hears their bits and may refuse them.
fn operands<T>(
    job: &Job,
    operands: [Operand; 2],
    prepare: impl Fn(u64, u64) -> Result<T>,
) -> Result<([Integer; 2], T)> {
    let sources = job.read(operands, 0)?;
    let text = sources[0].bytes() + sources[1].bytes();
    let (a, b) = match [sources[0].integer()?, sources[1].integer()?] {
        [Reading::Plain(a), Reading::Plain(b)] => (a, b),
        expressions => return evaluate(job, expressions, text, prepare),
    };
    let prepared = prepare(a.bits(), b.bits())?;
    let [first, second] = [a, b].map(|numeral| numeral.parsing_peak());
    let parser = job.estimated(text + first.max(second + a.bits() / 8))?;
    let both = text + first + second;
    let has_room = job.budget.left() >= both + peak::of_threads(both, job.threads.count());
    let threads = job.threads.only_if(has_room && a.bits().min(b.bits()) >= 1 << 18);
    let (a, b) = stage("parsing", |_| threads.join(|| a.value(&parser), || b.value(&parser)));
    Ok(([a?, b?], prepared))
}

/// The same where one is an expression, whose bits may be known only from its value.
fn evaluate<T>(
    job: &Job,
    [a, b]: [IntegerText<'_>; 2],
    text: u64,
    prepare: impl Fn(u64, u64) -> Result<T>,
) -> Result<([Integer; 2], T)> {
    let (a, b) = (Survey::new(a, job.budget)?, Survey::new(b, job.budget)?);
    if let (Some(a), Some(b)) = (a.bits(), b.bits()) {
        prepare(a, b)?;
    }
    let supplier = |peak| job.estimated(peak);
    let (a, b) = stage("evaluating", |_| {
        let a = a.integer(text, &supplier)?;
        b.integer(text + a.bits() / 8, &supplier).map(|b| (a, b))
    })?;
    let prepared = prepare(a.bits(), b.bits())?;
    Ok(([a, b], prepared))
}
