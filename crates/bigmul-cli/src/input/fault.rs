//! What is wrong with a text, and where.

use super::Operation;

/// How deep the parentheses and exponents of an expression may nest.
pub const MOST_DEPTH: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    #[error("there is no number")]
    Empty,
    #[error("a digit must come here")]
    MissingDigit,
    #[error("{0:?} is not a digit")]
    Unexpected(char),
    #[error("{0:?} is not a digit in this number's radix")]
    BeyondRadix(char),
    #[error("{0:?} is not a decimal digit; hexadecimal starts with 0x")]
    UnmarkedHexadecimal(char),
    #[error("text stands where a number must; remove it, or put `# ` before it as a comment")]
    Word,
    #[error("a `#` that touches a value starts no comment; put a space before it if it is one")]
    AttachedHash,
    #[error("this is a spreadsheet's mark of an error; put the number in its place")]
    SpreadsheetError,
    #[error("{0:?} is ambiguous in an integer; leave out a fraction, and group digits with `_`")]
    Punctuation(char),
    #[error("a number with an exponent may have been rounded; write out all its digits")]
    Exponent,
    #[error("the text is neither UTF-8 nor UTF-16; save it as UTF-8")]
    Encoding,
    #[error("{0:?} is not closed at the end")]
    Unclosed(char),
    #[error("this follows the closing {0:?}; give one list, in one pair of brackets")]
    Trailing(char),
    #[error(
        "this may be a second number or more digits of the first; \
         keep one number, on one line or with `\\` at the end of each line but the last"
    )]
    SecondLine,
    #[error(
        "lines of this unusual width are joined into one number, but may be a list; \
         put `\\` at the end of each line but the last if they are one"
    )]
    Joined,
    #[error(
        "the line end before this may split a coefficient in two; \
         join the lines if it does, and otherwise put a comma there"
    )]
    SplitCoefficient,
    #[error(
        "this may be a second number or more digits of the first; \
         keep one number, and group its digits with `_`"
    )]
    SecondNumber,
    #[error("a coefficient is missing before this one; write 0 for it, or remove a separator")]
    MissingCoefficient,
    #[error("the header names a column that is empty here; write 0 in it, or remove its name")]
    EmptyColumn,
    #[error(
        "the header does not count upwards one by one; give every coefficient, the constant term first"
    )]
    ColumnOrder,
    #[error("this cell is empty; write 0 in it, or remove it")]
    EmptyCell,
    #[error(
        "this may be a new coefficient or more digits of the last; \
         use one kind of separator, no leading zeros, and `_` to group digits"
    )]
    Grouping,
    #[error(
        "this looks like a table, not a list; \
         give the coefficients alone, one a line or in one row with one kind of separator"
    )]
    Table,
    #[error(
        "these even rows are read as one list, but may be a matrix; \
         put a comma at the end of each line but the last if they are a list"
    )]
    Matrix,
    #[error(
        "this may be a length or a degree, as in FLINT's format, or a coefficient; \
         remove it, or put all the coefficients in `[]`"
    )]
    LengthFirst,
    #[error("an empty cell or line is skipped here; write 0 in it if it is a coefficient")]
    Skipped,
    #[error("this line is skipped as a title, but may be data; put `# ` before it if it is not")]
    TakenForTitle,
    #[error("a number, a function or `(` must come here")]
    MissingOperand,
    #[error("an operator must come here: + - * / % ^ or !")]
    MissingOperator,
    #[error("`{0}` must come here")]
    Expected(char),
    #[error("this `)` closes nothing")]
    Unopened,
    #[error(
        "this name is unknown; the known names are the functions {}, \
         and in `poly` any one letter as the variable",
        Operation::FUNCTIONS.map(|function| function.0).join(", ")
    )]
    UnknownName,
    #[error("a variable may stand only in an operand of `poly`, and not in a list of coefficients")]
    Variable,
    #[error("the variable is already {0}, and there can be only one")]
    SecondVariable(char),
    #[error("this may be a power of ten or a multiple of the variable e; write its `*`")]
    ExponentOrVariable,
    #[error("this may be a variable or a file; put a variable in parentheses")]
    FileOrVariable,
    #[error("this looks like an exponent drawn above its base; write it on one line, with `^`")]
    RaisedExponent,
    #[error("this function takes {count} argument{s}", count = .0, s = if *.0 == 1 { "" } else { "s" })]
    Arguments(usize),
    #[error("this function takes pairs of a residue and its modulus")]
    Pairs,
    #[error("this function has several results, so it must be all that `eval` is given")]
    SeveralResults,
    #[error("this number is not an integer")]
    Fraction,
    #[error("`!!` may be a double factorial or two factorials; write (n!)! for the second")]
    DoubleFactorial,
    #[error("this may be a second number or another term; put a space after the sign of a term")]
    SignOnNewLine,
    #[error("it is not clear where each coefficient ends; put commas between them all")]
    ListSeparator,
    #[error("parentheses and exponents are nested more than {MOST_DEPTH} deep")]
    TooDeep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// In bytes from the start of the text.
    pub offset: usize,
    pub cause: Cause,
}

impl Fault {
    /// The fault of what stands at `offset`, where a digit should.
    pub fn no_digit(text: &str, offset: usize) -> Self {
        let (before, rest) = text.split_at(offset);
        let after_digit = before.ends_with(|c: char| c.is_ascii_digit());
        let word = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        let cause = match rest.chars().next() {
            None => Cause::MissingDigit,
            Some(c) if c.is_whitespace() => Cause::MissingDigit,
            Some('\0' | char::REPLACEMENT_CHARACTER) => Cause::Encoding,
            Some(_) if after_digit && has_exponent(rest) => Cause::Exponent,
            Some(c @ (',' | '.')) => Cause::Punctuation(c),
            Some(c @ '0'..='9') if before.ends_with(char::is_alphanumeric) => Cause::BeyondRadix(c),
            Some('0'..='9') => Cause::Grouping,
            Some(c) if c.is_alphabetic() && word.chars().all(|c| c.is_ascii_hexdigit()) => {
                Cause::UnmarkedHexadecimal(c)
            }
            Some(c) if c.is_alphabetic() && !after_digit => Cause::Word,
            Some(c) => Cause::Unexpected(c),
        };
        Self { offset, cause }
    }
}

/// The line and the column, both from 1, as an editor counts them.
pub fn position(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..offset];
    let ends = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    (ends + 1, line.chars().count() + 1)
}

/// How a message names a place in the text that it calls `origin`.
pub fn locate(origin: &str, text: &str, offset: usize) -> String {
    let (line, column) = position(text, offset);
    format!("{origin}, line {line}, column {column}")
}

/// Two lines for the end of a message: the text round a place, and a caret under it.
pub fn point_at(text: &str, offset: usize) -> String {
    fn near(side: impl Iterator<Item = char>) -> Vec<char> {
        let line = side.take_while(|c| !matches!(c, '\n' | '\r' | '#')).take(36);
        line.map(|c| if c.is_control() { ' ' } else { c }).collect()
    }
    let (before, after) = (near(text[..offset].chars().rev()), near(text[offset..].chars()));
    let excerpt: String = before.iter().rev().chain(&after).collect();
    format!("\n  {excerpt}\n  {}^", " ".repeat(before.len()))
}

/// Whether `tail` starts like the `e6` of `1e6`, or the `.5E+6` of `1.5E+6`.
fn has_exponent(tail: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let tail = tail.strip_prefix(['.', ',']).unwrap_or(tail).trim_start_matches(is_digit);
    tail.strip_prefix(['e', 'E']).is_some_and(|exponent| {
        let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        let rest = digits.trim_start_matches(is_digit);
        rest.len() < digits.len() && !rest.starts_with(char::is_alphanumeric)
    })
}
