//! Operands: where their text comes from, and what it says.

mod cursor;
mod encoding;
mod fault;
mod frame;
mod integer;
mod numeral;
mod polynomial;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use bigmul::{Multiplier, Threads};
use clap_lex::OsStrExt;
use num_bigint::Sign;

use self::fault::Fault;
use self::frame::Body;
pub use self::numeral::Numeral;
use self::numeral::Place;
pub use self::polynomial::List;
use crate::memory::Budget;
use crate::report;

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
        let mut source =
            Source { text: text.with_context(|| format!("cannot read {origin}"))?, origin };
        frame::mask_comments(&mut source.text).map_err(|fault| source.refusal(fault))?;
        Ok(source)
    }
}

fn read_text(from: impl Read, expected: u64, budget: Budget) -> Result<String> {
    budget.beside(expected)?;
    let mut bytes = Vec::with_capacity(expected as usize);
    from.take(budget.left() + 1).read_to_end(&mut bytes)?;
    budget.beside((bytes.len() + encoding::copy_size(&bytes)) as u64)?;
    bytes.shrink_to_fit();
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

    pub fn integer(&self) -> Result<Numeral<'_>> {
        integer::parse(self.body()?, Place::Alone).map_err(|fault| self.refusal(fault))
    }

    pub fn polynomial(&self) -> Result<List<'_>> {
        let list = List::parse(self.body()?).map_err(|fault| self.refusal(fault))?;
        self.warn(list.skipped);
        Ok(list)
    }

    fn body(&self) -> Result<Body<'_>> {
        let body = Body::find(&self.text).map_err(|fault| self.refusal(fault))?;
        self.warn(body.doubt);
        Ok(body)
    }

    fn warn(&self, doubt: Option<Fault>) {
        if let Some(fault) = doubt {
            report::warn(&self.describe(fault));
        }
    }

    fn describe(&self, fault: Fault) -> String {
        let (line, column) = fault.position(&self.text);
        format!("{}, line {line}, column {column}: {}", self.origin, fault.cause)
    }

    fn refusal(&self, fault: Fault) -> anyhow::Error {
        let text = &self.text;
        let is_file = text.len() < 4096 && std::path::Path::new(text).is_file();
        let hint =
            if is_file { format!("; to read the file, write @{text}") } else { String::new() };
        anyhow!("{}{hint}", self.describe(fault))
    }
}

/// A count on the command line, written like any integer.
pub fn parse_count(text: &str) -> Result<u64> {
    let mut text = text.to_owned();
    let numeral = frame::mask_comments(&mut text)
        .and_then(|()| integer::parse(Body::find(&text)?, Place::Count));
    let value =
        numeral.map_err(|fault| fault.cause)?.value(&Multiplier::new().threads(Threads::One))?;
    ensure!(value.sign() != Sign::Minus, "it must not be negative");
    u64::try_from(value).map_err(|_| anyhow!("it is too large"))
}
