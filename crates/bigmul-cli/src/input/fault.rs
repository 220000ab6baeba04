//! What is wrong with a text, and where.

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
        "this may be a length or a degree, as in FLINT's format, or a coefficient; \
         remove it, or put all the coefficients in `[]`"
    )]
    LengthFirst,
    #[error("an empty cell or line is skipped here; write 0 in it if it is a coefficient")]
    Skipped,
    #[error(
        "this line is skipped as a title; remove its word if it is data, or put `# ` before it"
    )]
    TakenForTitle,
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

    /// The line and the column, both from 1, as an editor counts them.
    pub fn position(self, text: &str) -> (usize, usize) {
        let before = &text[..self.offset];
        let ends = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        (ends + 1, line.chars().count() + 1)
    }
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
