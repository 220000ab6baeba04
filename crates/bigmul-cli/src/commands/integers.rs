//! `mul A B` and `div A B`.

use anyhow::Result;
use bigmul::{BigInt, Multiplier};
use num_bigint::Sign;

use super::{Job, log_plan};
use crate::input::Source;
use crate::options::Integers;
use crate::report::stage;

/// The bytes held for each byte of input: the result's text, and its limbs several times over while
/// they are converted.
const GROWTH: u64 = 3;

pub fn mul(job: &Job, Integers { a, b, hex }: Integers) -> Result<()> {
    let (multiplier, a, b) = job.operands([a, b], GROWTH, Source::integer)?;
    log_plan(&multiplier, a.bits(), b.bits());
    let product = stage("multiplying", |_| multiplier.mul_bigint(&a, &b))?;
    drop((a, b));
    print(job, &multiplier, &[product], hex)
}

pub fn div(job: &Job, Integers { a, b, hex }: Integers) -> Result<()> {
    let (multiplier, a, b) = job.operands([a, b], GROWTH, Source::integer)?;
    log_plan(&multiplier, a.bits().saturating_sub(b.bits()), b.bits());
    let (quotient, remainder) =
        stage("dividing", |_| multiplier.div_rem(a.magnitude(), b.magnitude()))?;
    let quotient = BigInt::from_biguint(a.sign() * b.sign(), quotient);
    let remainder = BigInt::from_biguint(a.sign(), remainder);
    drop((a, b));
    print(job, &multiplier, &[quotient, remainder], hex)
}

/// Prints each number on a line of its own.
fn print(job: &Job, multiplier: &Multiplier, numbers: &[BigInt], hex: bool) -> Result<()> {
    let (prefix, radix) = if hex { ("0x", 16) } else { ("", 10) };
    let digits: Vec<String> = stage("formatting", |_| {
        numbers.iter().map(|n| multiplier.to_radix(n.magnitude(), radix)).collect::<Result<_, _>>()
    })?;
    let lines = numbers.iter().zip(&digits).flat_map(|(n, digits)| [sign(n), prefix, digits, "\n"]);
    job.write(&lines.collect::<Vec<_>>())
}

pub fn sign(number: &BigInt) -> &'static str {
    if number.sign() == Sign::Minus { "-" } else { "" }
}
