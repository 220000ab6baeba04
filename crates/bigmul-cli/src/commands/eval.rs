//! `eval EXPRESSION`.

use anyhow::Result;
use bigmul::Integer;

use super::Job;
use super::number::Number;
use super::printer::Printer;
use crate::evaluation::Survey;
use crate::input::Operand;
use crate::options::Notation;
use crate::report::{stage, timed};

pub fn run(job: &Job, expression: Operand, notation: Notation) -> Result<()> {
    let printer = Printer::new(job, notation, None)?;
    let results = if notation.binary && matches!(expression, Operand::File(_)) {
        let number = Number::open(job, expression, "the file", 0)?;
        job.budget.beside(printer.peak(&[number.bits()]).max(number.bits() / 8))?;
        printer.admit(&[number.bits()])?;
        vec![number.load()?]
    } else {
        let source = timed("reading", || expression.read("the expression", job.budget))?;
        let survey = Survey::new(source.results()?, job.budget)?;
        job.budget.beside(printer.peak(&[survey.least_bits()]))?;
        printer.admit(&survey.least_bits_of_each())?;
        stage("evaluating", |_| survey.integers(source.bytes(), &|peak| job.estimated(peak)))?
    };
    let bits = Vec::from_iter(results.iter().map(Integer::bits));
    // Some sizes, such as that of a remainder, are known only now, and formatting takes long too.
    printer.admit(&bits)?;
    printer.print(&job.estimated(printer.peak(&bits))?, &results)
}
