//! Operands: where their text comes from, and what it says.

mod cursor;
mod encoding;
mod expression;
mod fault;
mod frame;
mod integer;
mod numeral;
mod polynomial;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap_lex::OsStrExt;

pub use self::expression::{Expression, Operation, Step};
use self::expression::{Grammar, starts_with_name, variable};
use self::fault::{Cause, Fault, locate, point_at};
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
            [b'-', b'-' | b'a'..=b'z' | b'A'..=b'Z', ..] if !starts_with_name(&literal[1..]) => {
                bail!("neither a number nor an option")
            }
            _ => Ok(Self::Literal(literal.into_owned())),
        }
    }

    /// The operand's text. Messages call a literal by its `role`.
    pub fn read(self, role: &str, budget: Budget) -> Result<Source> {
        let is_typed = matches!(self, Self::Literal(_));
        let origin = match &self {
            Self::Literal(_) => role.to_owned(),
            Self::File(path) => path.display().to_string(),
            Self::StandardInput => "standard input".to_owned(),
        };
        let text = match self {
            Self::Literal(text) => Ok(text),
            Self::File(path) => {
                crate::stream::read_file(&path, |from, expected| read_text(from, expected, budget))
            }
            Self::StandardInput => read_text(io::stdin(), 0, budget),
        };
        let mut source = Source {
            text: text.with_context(|| format!("cannot read {origin}"))?,
            origin,
            is_typed,
        };
        frame::mask_comments(&mut source.text).map_err(|fault| source.refusal(fault, ""))?;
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

/// What a text says: numerals that are written out, or an expression.
#[derive(Clone, Copy, Debug)]
pub enum Reading<'t, T> {
    Plain(T),
    Expression(Expression<'t>),
}

pub type IntegerText<'t> = Reading<'t, Numeral<'t>>;

/// Refuses two polynomials whose variables differ, since their product would have both.
pub fn one_variable<T>(a: &Reading<'_, T>, b: &Reading<'_, T>) -> Result<()> {
    if let (Reading::Expression(a), Reading::Expression(b)) = (a, b)
        && let (Some(a), Some(b)) = (a.variable, b.variable)
    {
        ensure!(a == b, "operand A has the variable {a} and operand B has {b}; use one letter");
    }
    Ok(())
}

/// Why a text is not read.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    message: String,
    /// Whether the text is malformed, and not merely beyond a limit.
    pub is_syntax: bool,
}

/// An operand's text, and what messages call it.
#[derive(Debug)]
pub struct Source {
    origin: String,
    text: String,
    is_typed: bool,
}

impl Source {
    pub fn bytes(&self) -> u64 {
        self.text.len() as u64
    }

    pub fn integer(&self) -> Result<IntegerText<'_>, Refusal> {
        self.reading(Grammar::Integer, |body| integer::parse(body, Place::Alone))
    }

    pub fn count(&self) -> Result<IntegerText<'_>, Refusal> {
        self.reading(Grammar::Integer, |body| integer::parse(body, Place::Count))
    }

    /// What `eval` takes. It has no title, which could be the first line of an expression.
    pub fn results(&self) -> Result<IntegerText<'_>, Refusal> {
        self.reading(Grammar::Results, |body| match body.has_title() {
            true => Err(body.header.fault(Cause::Word)),
            false => integer::parse(body, Place::Alone),
        })
    }

    pub fn polynomial(&self) -> Result<Reading<'_, List<'_>>, Refusal> {
        // In `poly f 2`, the `@` of a file may have been forgotten.
        let is_letter = variable(&self.text).is_some_and(|letter| letter != 'x');
        match is_letter && self.names_file() {
            true => Err(self.refusal(Fault { offset: 0, cause: Cause::FileOrVariable }, "")),
            false => self.reading(Grammar::Polynomial, List::parse),
        }
    }

    /// What `plain` makes of the text, or else its expression. What looks like a title may be the
    /// start of an expression, as in `x +⏎1`, if the whole text is one.
    fn reading<'t, T>(
        &'t self,
        grammar: Grammar,
        plain: impl FnOnce(Body<'t>) -> Result<(T, Option<Fault>), Fault>,
    ) -> Result<Reading<'t, T>, Refusal> {
        let body = Body::find(&self.text);
        let is_eval = grammar == Grammar::Results;
        let has_title = body.is_ok_and(Body::has_title) && !is_eval;
        let plain = body.and_then(|body| Ok((plain(body)?, body)));
        let expression = (plain.is_err() || has_title).then(|| {
            Expression::parse(&self.origin, &self.text, grammar, self.is_typed || is_eval)
        });
        match (plain, expression.flatten()) {
            (_, Some(Ok(expression))) => Ok(Reading::Expression(expression)),
            (Ok(((plain, doubt), body)), _) => {
                let title = Expression::parse(&self.origin, body.header.rest(), grammar, false);
                let formula =
                    title.and_then(Result::ok).map(|_| body.header.fault(Cause::TakenForTitle));
                for fault in body.doubt.or(formula).into_iter().chain(doubt) {
                    report::warn(&self.describe(fault));
                }
                Ok(Reading::Plain(plain))
            }
            (_, Some(Err(fault))) if !has_title => {
                Err(self.refusal(fault, &point_at(&self.text, fault.offset)))
            }
            (Err(fault), _) => Err(self.refusal(fault, "")),
        }
    }

    fn names_file(&self) -> bool {
        self.text.len() < 4096 && Path::new(&self.text).is_file()
    }

    fn describe(&self, fault: Fault) -> String {
        format!("{}: {}", locate(&self.origin, &self.text, fault.offset), fault.cause)
    }

    fn refusal(&self, fault: Fault, excerpt: &str) -> Refusal {
        let text = &self.text;
        let mut word = text[fault.offset..].chars().take_while(|c| c.is_alphanumeric());
        // What is no text at all was decoded to these.
        let is_binary =
            text.matches(['\0', char::REPLACEMENT_CHARACTER]).count() > text.len() / 32 + 4;
        let hint = match (self.names_file(), is_binary) {
            (true, _) => format!("; to read the file, write @{text}"),
            (_, true) => "; for a file of bytes, use --binary".to_owned(),
            _ if fault.cause != Cause::UnknownName => String::new(),
            _ if word.all(|c| c.is_ascii_hexdigit()) => "; hexadecimal starts with 0x".to_owned(),
            _ if Body::find(text).is_ok_and(Body::has_title) => {
                "; put `# ` before a title".to_owned()
            }
            _ => String::new(),
        };
        let message = format!("{}{hint}{excerpt}", self.describe(fault));
        Refusal { message, is_syntax: fault.cause != Cause::TooDeep }
    }
}
