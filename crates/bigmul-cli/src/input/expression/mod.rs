//! A text that is an expression, such as `2^521 - 1` or `3x^2 + 1`.

mod parser;
mod step;

use anyhow::{Context, Result};

use self::parser::{Findings, parse};
pub use self::parser::{Grammar, starts_with_name, variable};
pub use self::step::{Operation, Step};
use super::cursor::lines;
use super::fault::{Cause, Fault, locate};
use super::frame::is_rule;

/// An expression whose syntax is checked. It takes no memory beside its text.
#[derive(Clone, Copy, Debug)]
pub struct Expression<'t> {
    origin: &'t str,
    text: &'t str,
    grammar: Grammar,
    is_typed: bool,
    /// The items of a list, whose zeros at the top count.
    pub coefficients: u64,
    /// The letter that stands for the variable, if there is one.
    pub variable: Option<char>,
}

impl<'t> Expression<'t> {
    /// `None` if the text is not meant as an expression, so that its faults are those of numerals.
    /// A polynomial without a variable is a list.
    pub fn parse(
        origin: &'t str,
        text: &'t str,
        grammar: Grammar,
        is_typed: bool,
    ) -> Option<Result<Self, Fault>> {
        if let Some(offset) = raised_exponent(text) {
            return Some(Err(Fault { offset, cause: Cause::RaisedExponent }));
        }
        let (findings, outcome) = parse(text, grammar, is_typed, &mut |_, _| {});
        let Findings { is_formula, variable, coefficients } = findings;
        if grammar == Grammar::Polynomial && variable.is_none() {
            return Self::parse(origin, text, Grammar::List, is_typed);
        }
        // Dashes alone under a line are an empty cell or the bar of a fraction.
        let has_bar = || lines(text.trim()).skip(1).any(|line| matches!(line.trim(), "-" | "--"));
        let is_data = || text.lines().any(is_rule) || has_bar() || !is_typed && is_date(text);
        let expression = Self { origin, text, grammar, is_typed, coefficients, variable };
        (is_formula && (outcome.is_err() || !is_data())).then(|| outcome.map(|()| expression))
    }

    /// Takes the steps in order, up to the first error, which is given its place in the text.
    pub fn walk(&self, mut take: impl FnMut(Step<'t>) -> Result<()>) -> Result<()> {
        let mut outcome = Ok(());
        let (_, syntax) = parse(self.text, self.grammar, self.is_typed, &mut |offset, step| {
            if outcome.is_ok() {
                outcome = take(step).with_context(|| locate(self.origin, self.text, offset));
            }
        });
        syntax.expect("the expression is checked");
        outcome
    }
}

/// The offset of an exponent that is drawn as SymPy and Maxima do: on a line of digits alone, over
/// the blank that follows its base in the formula below.
fn raised_exponent(text: &str) -> Option<usize> {
    let is_digits = |line: &str| line.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
    lines(text).zip(lines(text).skip(1)).find_map(|(upper, lower)| {
        let indent = upper.find(|c: char| !c.is_whitespace())?;
        let mut below = lower.chars().skip(upper[..indent].chars().count().checked_sub(1)?);
        let is_raised = below.next().is_some_and(|base| base.is_alphanumeric() || base == ')')
            && below.next().is_none_or(char::is_whitespace);
        let offset = upper.as_ptr().addr() - text.as_ptr().addr() + indent;
        (is_raised && is_digits(upper) && !is_digits(lower)).then_some(offset)
    })
}

/// Such as `2024-12-25`, which a spreadsheet may have made of a number.
fn is_date(text: &str) -> bool {
    let is_part = |part: &str| matches!(part.len(), 1 | 2 | 4) && part.parse::<u16>().is_ok();
    let parts = || text.trim().split(['-', '/']);
    parts().all(is_part) && parts().count() == 3 && parts().any(|part| part.len() == 4)
}
