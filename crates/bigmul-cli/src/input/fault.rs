//! What is wrong with a text, and where.

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    #[error("there is no number")]
    Empty,
    #[error("a digit must come here")]
    MissingDigit,
    #[error("{0:?} is not a digit")]
    Unexpected(char),
    #[error("{0:?} is not a decimal digit; hexadecimal starts with 0x")]
    UnmarkedHexadecimal(char),
    #[error("{0:?} is ambiguous in an integer; leave out a fraction, and group digits with `_`")]
    Punctuation(char),
    #[error("a number with an exponent may have been rounded; write out all its digits")]
    Exponent,
    #[error("the text is neither UTF-8 nor UTF-16; save it as UTF-8")]
    Encoding,
    #[error("{0:?} is not closed at the end")]
    Unclosed(char),
    #[error("a coefficient is missing before this one; write 0 for it, or remove a separator")]
    MissingCoefficient,
    #[error(
        "this may be a new coefficient or more digits of the last; \
         use one kind of separator, no leading zeros, and `_` to group digits"
    )]
    Grouping,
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
        let after_digit = text[..offset].ends_with(|c: char| c.is_ascii_digit());
        let cause = match text[offset..].chars().next() {
            None => Cause::MissingDigit,
            Some(c) if c.is_whitespace() => Cause::MissingDigit,
            Some('\0' | char::REPLACEMENT_CHARACTER) => Cause::Encoding,
            Some(c @ (',' | '.')) => Cause::Punctuation(c),
            Some('e' | 'E') if after_digit && is_exponent(&text[offset + 1..]) => Cause::Exponent,
            Some('0'..='9') => Cause::Grouping,
            Some(c) if c.is_ascii_hexdigit() => Cause::UnmarkedHexadecimal(c),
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

fn is_exponent(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.len() < digits.len() && !rest.starts_with(char::is_alphanumeric)
}
