//! The grammar of expressions, by recursive descent.
//!
//! ```text
//! sum     = product { (+ | -) product }
//! product = signed { (* | / | %) signed }          a polynomial may leave out the *
//! signed  = { + | - } power
//! power   = atom [ ! ] [ (^ | **) signed | superscript digits ]
//! atom    = number | letter | ( sum ) | name ( sum { , sum } )
//! ```
//!
//! No tree is built: each step goes to a listener as it is read. So a chain of any length takes no
//! memory, and only brackets and exponents, which are counted, take stack.

use super::step::{Operation, Step};
use crate::input::cursor::{Cursor, LINE_ENDS, is_blank, is_delimiter, is_separator};
use crate::input::fault::{Cause, Fault, MOST_DEPTH};
use crate::input::frame::skip_history_number;
use crate::input::numeral::{Numeral, Place};

const SIGNS: [char; 3] = ['+', '-', '−'];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// What the whole text must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    Integer,
    /// An integer, or a call of a function that has several results.
    Results,
    /// One expression, which may hold a variable.
    Polynomial,
    /// Coefficients, whose steps are those of their polynomial.
    List,
}

/// What the text has shown, as far as it was read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Findings {
    /// Whether it is more than numbers, however badly those are written.
    pub is_formula: bool,
    pub variable: Option<char>,
    /// The items of a list.
    pub coefficients: u64,
}

/// Reads `text`, and tells `listener` each step with its offset. A text that `is_typed` comes from
/// a person; any other may be the output of a program, with rounded numbers or fractions.
pub fn parse<'t>(
    text: &'t str,
    grammar: Grammar,
    is_typed: bool,
    listener: &mut dyn FnMut(usize, Step<'t>),
) -> (Findings, Result<(), Fault>) {
    let mut parser = Parser {
        cursor: Cursor { text, offset: 0 },
        grammar,
        is_typed,
        listener,
        depth: 0,
        is_enclosed: false,
        has_spaced_operator: false,
        scientific: None,
        findings: Findings::default(),
    };
    let outcome = parser.whole();
    (parser.findings, outcome)
}

/// Whether `text` starts with a variable, or with a name and its bracket.
pub fn starts_with_name(text: &str) -> bool {
    let mut cursor = Cursor { text, offset: 0 };
    variable(cursor.skip(is_in_name)).is_some() || cursor.eat('(')
}

struct Parser<'t, 'l> {
    cursor: Cursor<'t>,
    grammar: Grammar,
    is_typed: bool,
    listener: &'l mut dyn FnMut(usize, Step<'t>),
    depth: usize,
    /// Whether a parenthesis is open, inside which blanks mean nothing.
    is_enclosed: bool,
    /// Whether a blank has stood beside an operator outside all parentheses.
    has_spaced_operator: bool,
    /// The first number such as `3e+1`, which is ambiguous if the variable is e.
    scientific: Option<Cursor<'t>>,
    findings: Findings,
}

impl<'t> Parser<'t, '_> {
    fn whole(&mut self) -> Result<(), Fault> {
        self.cursor.skip(is_blank);
        skip_history_number(&mut self.cursor);
        self.cursor.skip(is_blank);
        let start = self.cursor;
        match function(self.ahead().skip(is_in_name)) {
            _ if self.grammar == Grammar::List => self.list()?,
            Some(operation) if operation.results() > 1 && self.grammar == Grammar::Results => {
                self.cursor.skip(is_in_name);
                self.call(start, operation)?;
                if !self.is_at_end() {
                    return Err(start.fault(Cause::SeveralResults));
                }
            }
            _ => self.sum()?,
        }
        if let (Some(at), Some('e' | 'E')) = (self.scientific, self.findings.variable) {
            return Err(at.fault(Cause::ExponentOrVariable));
        }
        let rest = self.cursor.rest();
        let has_word =
            rest.strip_prefix(' ').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        self.findings.is_formula |= self.is_typed && (rest.starts_with('(') || has_word);
        if self.is_at_end() { Ok(()) } else { Err(self.stray()) }
    }

    fn list(&mut self) -> Result<(), Fault> {
        let close = closing_bracket(self.cursor.rest());
        self.cursor.offset += usize::from(close.is_some());
        let mut separator = None;
        loop {
            let start = self.ahead();
            self.sum()?;
            let degree = self.findings.coefficients;
            if degree > 0 {
                self.emit(start, [Step::Variable, Step::Word(degree)]);
                self.apply(start, [Operation::Power, Operation::Multiply, Operation::Add]);
            }
            self.findings.coefficients += 1;

            let mut next = self.cursor;
            let gap = next.skip(is_separator);
            if close.is_some_and(|close| next.eat(close)) {
                next.eat('~');
                self.cursor = next;
                break;
            } else if next.rest().is_empty() {
                close.map_or(Ok(()), |close| Err(next.fault(Cause::Expected(close))))?;
                break;
            } else if gap.is_empty() {
                return Err(self.stray());
            }
            let kind = separator_in(gap).ok_or(next.fault(Cause::MissingCoefficient))?;
            if *separator.get_or_insert(kind) != kind {
                return Err(next.fault(Cause::ListSeparator));
            }
            self.check_grouping()?;
            self.cursor = next;
        }
        match separator == Some(' ') && self.has_spaced_operator {
            true => Err(Fault { offset: 0, cause: Cause::ListSeparator }),
            false => Ok(()),
        }
    }

    fn sum(&mut self) -> Result<(), Fault> {
        self.product()?;
        while let Some((at, sign)) = self.operator(&["+", "-", "−"]) {
            self.product()?;
            self.apply(at, [if sign == "+" { Operation::Add } else { Operation::Subtract }]);
        }
        Ok(())
    }

    fn product(&mut self) -> Result<(), Fault> {
        let rounds = self.is_typed && matches!(self.grammar, Grammar::Integer | Grammar::Results);
        self.signed()?;
        loop {
            let (at, operation) =
                match self.operator(&["*", "×", "·", "⋅", "∙", "∗", "/", "÷", "%"]) {
                    Some((at, "/" | "÷")) if rounds => (at, Operation::Quotient),
                    Some((at, "/" | "÷")) => (at, Operation::ExactQuotient),
                    Some((at, "%")) => (at, Operation::Remainder),
                    Some((at, _)) => (at, Operation::Multiply),
                    None if self.is_at_bare_factor() => (self.ahead(), Operation::Multiply),
                    None => return Ok(()),
                };
            self.signed()?;
            self.apply(at, [operation]);
        }
    }

    fn signed(&mut self) -> Result<(), Fault> {
        let at = self.ahead();
        self.cursor = at;
        let signs = self.cursor.skip(|c| SIGNS.contains(&c) || is_blank(c));
        self.findings.is_formula |= self.is_typed && signs.chars().count() > 1;
        self.power()?;
        if signs.matches(['-', '−']).count() % 2 == 1 {
            self.apply(at, [Operation::Negate]);
        }
        Ok(())
    }

    fn power(&mut self) -> Result<(), Fault> {
        self.atom()?;
        if let Some((at, _)) = self.operator(&["!"]) {
            if self.ahead().eat('!') {
                return Err(at.fault(Cause::DoubleFactorial));
            }
            self.apply(at, [Operation::Factorial]);
        }
        let (at, raised) = (self.cursor, self.cursor.skip(|c| SUPERSCRIPTS.contains(&c)));
        if !raised.is_empty() {
            self.findings.is_formula = true;
            self.emit(at, [Step::Word(0)]);
            for digit in raised.chars().filter_map(|c| SUPERSCRIPTS.iter().position(|&s| s == c)) {
                self.emit(at, [Step::Word(10), Step::Apply(Operation::Multiply)]);
                self.emit(at, [Step::Word(digit as u64), Step::Apply(Operation::Add)]);
            }
            self.apply(at, [Operation::Power]);
        } else if let Some((at, _)) = self.operator(&["^", "**"]) {
            self.nested(at, Self::signed)?;
            self.apply(at, [Operation::Power]);
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<(), Fault> {
        let at = self.cursor;
        match at.rest().chars().next() {
            Some('0'..='9') => self.number(),
            Some('(') => {
                self.findings.is_formula |= self.is_typed;
                self.parentheses(Self::sum)
            }
            Some(c) if c.is_alphabetic() => self.name(),
            _ => Err(at.fault(Cause::MissingOperand)),
        }
    }

    fn number(&mut self) -> Result<(), Fault> {
        let at = self.cursor;
        if let Some((digits, zeros)) = Numeral::scientific(&mut self.cursor) {
            self.findings.is_formula |= self.is_typed;
            self.scientific.get_or_insert(at);
            let zeros = zeros.ok_or(at.fault(Cause::Fraction))?;
            self.emit(at, [Step::Numeral(digits), Step::Word(10), Step::Word(zeros)]);
            self.apply(at, [Operation::Power, Operation::Multiply]);
        } else if self.grammar == Grammar::Polynomial && is_zero_times_variable(at) {
            self.cursor.eat('0');
            self.emit(at, [Step::Word(0)]);
        } else {
            let numeral = Numeral::read(&mut self.cursor, Place::List)?;
            self.emit(at, [Step::Numeral(numeral)]);
        }
        Ok(())
    }

    fn name(&mut self) -> Result<(), Fault> {
        let (at, name) = (self.cursor, self.cursor.skip(is_in_name));
        // `t(t + 1)` is a product, but `T(5)` calls an unknown function, and `N/A` is no number.
        let inside = self.cursor.rest().strip_prefix('(').and_then(|rest| rest.split(')').next());
        let may_vary = matches!(self.grammar, Grammar::Polynomial | Grammar::List)
            && inside.is_none_or(|inside| inside.contains(name))
            && !at.rest().get(..3).is_some_and(|word| word.eq_ignore_ascii_case("n/a"));
        let (operation, letter) =
            (function(name), variable(name).filter(|&c| c == 'x' || may_vary));
        // With no operator, a name in a file may be a header, and the x of `1 x` a slip in a list.
        let before = &at.text[..at.offset];
        let is_apart = before.ends_with(is_blank) && before.trim_end().ends_with(char::is_numeric);
        self.findings.is_formula |= operation.is_some()
            || self.is_typed && !(is_apart && letter.is_some())
            || letter.is_none() && at.text.trim() == name
            || self.cursor.rest().trim_start_matches(' ').starts_with(['^', '*', '+'])
            || inside.is_some();
        match (operation, letter) {
            (Some(operation), _) if operation.results() > 1 => Err(at.fault(Cause::SeveralResults)),
            (Some(operation), _) => self.call(at, operation),
            (None, None) => Err(at.fault(Cause::UnknownName)),
            _ if self.grammar != Grammar::Polynomial => Err(at.fault(Cause::Variable)),
            (None, Some(letter)) => match *self.findings.variable.get_or_insert(letter) {
                first if first != letter => Err(at.fault(Cause::SecondVariable(first))),
                _ => {
                    self.emit(at, [Step::Variable]);
                    Ok(())
                }
            },
        }
    }

    /// Passes the arguments of the function whose name is `at`.
    fn call(&mut self, at: Cursor<'t>, mut operation: Operation) -> Result<(), Fault> {
        self.findings.is_formula = true;
        let mut given = 0;
        self.parentheses(|parser| {
            loop {
                parser.sum()?;
                parser.check_grouping()?;
                (parser.cursor, given) = (parser.ahead(), given + 1);
                if !parser.cursor.eat(',') {
                    return Ok(());
                }
            }
        })?;
        let mut miscount = Cause::Arguments(operation.arguments());
        if let Operation::Crt(pairs) = &mut operation {
            (*pairs, miscount) = (given / 2, Cause::Pairs);
        }
        if given != operation.arguments() {
            return Err(at.fault(miscount));
        }
        self.apply(at, [operation]);
        Ok(())
    }

    fn parentheses(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.cursor.skip(|c| c == ' ');
        let (at, was_enclosed) = (self.cursor, std::mem::replace(&mut self.is_enclosed, true));
        if !self.cursor.eat('(') {
            return Err(at.fault(Cause::Expected('(')));
        }
        self.nested(at, inside)?;
        (self.cursor, self.is_enclosed) = (self.ahead(), was_enclosed);
        match self.cursor.eat(')') {
            true => Ok(()),
            false if self.is_at_end() => Err(self.cursor.fault(Cause::Expected(')'))),
            false => Err(self.stray()),
        }
    }

    fn nested(
        &mut self,
        at: Cursor<'t>,
        inside: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.depth == MOST_DEPTH {
            self.findings.is_formula = true;
            return Err(at.fault(Cause::TooDeep));
        }
        self.depth += 1;
        inside(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// Passes one of `symbols`, unless it belongs to the next number, as the sign in `3 -1` does.
    fn operator(&mut self, symbols: &[&'static str]) -> Option<(Cursor<'t>, &'static str)> {
        let at = self.ahead();
        let symbol = *symbols.iter().find(|&symbol| at.rest().starts_with(symbol))?;
        let after = Cursor { offset: at.offset + symbol.len(), ..at };
        if !self.is_enclosed {
            let gap = at.since(self.cursor);
            let (is_spaced, breaks) = (after.rest().starts_with(is_blank), gap.contains(LINE_ENDS));
            let may_be_sign = !gap.is_empty() && !is_spaced && symbol.starts_with(SIGNS);
            let is_list = self.grammar == Grammar::List;
            if is_list && (may_be_sign || breaks) || may_be_sign && breaks {
                return None;
            }
            self.has_spaced_operator |= !gap.is_empty() || is_spaced && symbol != "!";
        }
        (self.cursor, self.findings.is_formula) = (after, true);
        Some((at, symbol))
    }

    /// Whether a factor follows without its `*`, as in `3x` and `(x + 1)(x - 1)`.
    fn is_at_bare_factor(&self) -> bool {
        let next = self.ahead();
        self.grammar == Grammar::Polynomial
            && next.rest().starts_with(|c: char| c == '(' || c.is_alphabetic())
            && !next.since(self.cursor).contains(LINE_ENDS)
    }

    /// Refuses the comma of `1,000` as a separator.
    fn check_grouping(&self) -> Result<(), Fault> {
        match self.cursor.rest().as_bytes() {
            [b',', b'0', b'0'..=b'9', ..] => Err(self.cursor.fault(Cause::Punctuation(','))),
            _ => Ok(()),
        }
    }

    /// The fault of what follows a whole expression.
    fn stray(&self) -> Fault {
        let next = self.ahead();
        next.fault(match next.rest().chars().next() {
            Some(c @ (',' | '.')) => Cause::Punctuation(c),
            Some(')') => Cause::Unopened,
            Some(c) if SIGNS.contains(&c) => Cause::SignOnNewLine,
            _ => Cause::MissingOperator,
        })
    }

    fn is_at_end(&self) -> bool {
        self.cursor.rest().chars().all(|c| is_blank(c) || c == ';')
    }

    /// The place after any blanks.
    fn ahead(&self) -> Cursor<'t> {
        let mut ahead = self.cursor;
        ahead.skip(is_blank);
        ahead
    }

    fn emit<const N: usize>(&mut self, at: Cursor<'t>, steps: [Step<'t>; N]) {
        steps.into_iter().for_each(|step| (self.listener)(at.offset, step));
    }

    fn apply<const N: usize>(&mut self, at: Cursor<'t>, operations: [Operation; N]) {
        self.emit(at, operations.map(Step::Apply));
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// The variable that `name` stands for, if it is one letter. `X` is the same variable as `x`.
pub fn variable(name: &str) -> Option<char> {
    // A raised letter, as in `2ⁿ`, has no case. Neither has the mathematical italic `𝑥`.
    let is_letter = |c: &char| c.to_lowercase().ne(c.to_uppercase()) || ('𝐀'..='𝑧').contains(c);
    name.parse().ok().filter(is_letter).map(|letter| if letter == 'X' { 'x' } else { letter })
}

fn function(name: &str) -> Option<Operation> {
    Operation::FUNCTIONS.into_iter().find(|function| function.0 == name).map(|function| function.2)
}

/// Whether this is the `0x` of `x^2 + 0x + 1`, and not that of `0xff`, nor the whole text.
fn is_zero_times_variable(mut cursor: Cursor<'_>) -> bool {
    cursor.text.trim().len() > 2 && cursor.eat('0') && variable(cursor.skip(is_in_name)).is_some()
}

/// What must close `list`, if it is in brackets. Those of `(1 + 2) * 3` are not the list's.
fn closing_bracket(list: &str) -> Option<char> {
    match list.chars().next()? {
        '[' => Some(']'),
        '{' => Some('}'),
        '(' => {
            let mut depth = 0;
            let end = list.find(|c| {
                depth += isize::from(c == '(') - isize::from(c == ')');
                depth == 0
            })?;
            list[end + 1..].chars().all(|c| c == '~' || is_separator(c)).then_some(')')
        }
        _ => None,
    }
}

/// What splits two coefficients: a delimiter, a line end or a space. `None` for an empty cell.
fn separator_in(gap: &str) -> Option<char> {
    let mut delimiters = gap.chars().filter(|&c| is_delimiter(c));
    match delimiters.next() {
        Some(delimiter) => delimiters.next().is_none().then_some(delimiter),
        None if gap.contains(LINE_ENDS) => Some('\n'),
        None => (gap.matches('\t').count() <= 1).then_some(' '),
    }
}
