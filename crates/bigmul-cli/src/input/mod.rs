//! Operands: where their text comes from, and what it says.

mod encoding;
mod fault;
mod integer;
mod polynomial;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use bigmul::{BigInt, Multiplier};
use clap_lex::OsStrExt;
use num_bigint::Sign;

use self::fault::Fault;
use crate::memory::Budget;

/// An operand as the command line gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    Literal(String),
    File(PathBuf),
    StandardInput,
}

impl Operand {
    pub fn from_argument(argument: OsString) -> Result<Self> {
        if let Some(path) = argument.strip_prefix("@") {
            ensure!(!path.is_empty(), "a file's name must follow the @");
            return Ok(Self::File(path.into()));
        }
        let literal = argument.to_string_lossy();
        // So that negative numbers need no `--`, whatever is no known option arrives here.
        match literal.as_bytes() {
            b"-" => Ok(Self::StandardInput),
            [b'-', b'-' | b'a'..=b'z' | b'A'..=b'Z', ..] => bail!("neither a number nor an option"),
            _ => Ok(Self::Literal(literal.into_owned())),
        }
    }

    /// The operand's text. Messages call a literal by its `role`.
    pub fn read(self, role: &str, budget: Budget) -> Result<Source> {
        let origin = match &self {
            Self::Literal(_) => format!("operand {role}"),
            Self::File(path) => path.display().to_string(),
            Self::StandardInput => "standard input".to_owned(),
        };
        let text = match self {
            Self::Literal(text) => Ok(text),
            Self::File(path) => File::open(path).map_err(Into::into).and_then(|file| {
                let expected = file.metadata()?.len();
                read_text(file, expected, budget)
            }),
            Self::StandardInput => read_text(io::stdin(), 0, budget),
        };
        Ok(Source { text: text.with_context(|| format!("cannot read {origin}"))?, origin })
    }
}

fn read_text(from: impl Read, expected: u64, budget: Budget) -> Result<String> {
    budget.left_beside(expected)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize)?;
    from.take(budget.bytes() + 1).read_to_end(&mut bytes)?;
    budget.left_beside(bytes.len() as u64)?;
    Ok(encoding::decode(bytes))
}

/// An operand's text, and what messages call it.
#[derive(Debug)]
pub struct Source {
    origin: String,
    text: String,
}

impl Source {
    pub fn bytes(&self) -> u64 {
        self.text.len() as u64
    }

    pub fn integer(self, multiplier: &Multiplier) -> Result<BigInt> {
        let numeral = integer::parse(&self.text).map_err(|fault| self.locate(fault))?;
        Ok(numeral.value(multiplier)?)
    }

    pub fn polynomial(self, multiplier: &Multiplier) -> Result<Vec<BigInt>> {
        let numerals = polynomial::parse(&self.text).map_err(|fault| self.locate(fault))?;
        numerals.iter().map(|numeral| Ok(numeral.value(multiplier)?)).collect()
    }

    fn locate(&self, fault: Fault) -> anyhow::Error {
        let ((line, column), Self { origin, text }) = (fault.position(&self.text), self);
        let is_file = text.len() < 4096 && std::path::Path::new(text).is_file();
        let hint =
            if is_file { format!("; to read the file, write @{text}") } else { String::new() };
        anyhow!("{origin}, line {line}, column {column}: {}{hint}", fault.cause)
    }
}

/// A count on the command line, written like any integer.
pub fn parse_count(text: &str) -> Result<u64> {
    let value = integer::parse(text).map_err(|fault| fault.cause)?.value(&Multiplier::new())?;
    ensure!(value.sign() != Sign::Minus, "it must not be negative");
    u64::try_from(value).map_err(|_| anyhow!("it is too large"))
}
