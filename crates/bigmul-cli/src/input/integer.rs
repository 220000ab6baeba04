//! The syntax of an integer: a sign, `0x`, and runs of digits with gaps between them.
//!
//! Runs are measured a block at a time, and a number of one run is never copied.

use std::borrow::Cow;

use bigmul::{BigInt, Multiplier};
use num_bigint::Sign;

use super::fault::{Cause, Fault};

/// An integer's digits, checked and without gaps.
#[derive(Debug, PartialEq, Eq)]
pub struct Numeral<'t> {
    pub sign: Sign,
    pub radix: u32,
    pub digits: Cow<'t, str>,
}

impl Numeral<'_> {
    pub fn value(&self, multiplier: &Multiplier) -> Result<BigInt, bigmul::Error> {
        Ok(BigInt::from_biguint(self.sign, multiplier.from_radix(&self.digits, self.radix)?))
    }
}

/// The one integer that is the whole of `text`.
pub fn parse(text: &str) -> Result<Numeral<'_>, Fault> {
    let mut cursor = Cursor::new(text)?;
    let numeral = cursor.quoted_numeral(is_blank)?;
    cursor.skip(is_blank);
    if cursor.rest().is_empty() { Ok(numeral) } else { Err(cursor.no_digit()) }
}

/// White space, or a byte-order mark that joining files has left in the middle.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// A place in a text.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<'t> {
    pub text: &'t str,
    pub offset: usize,
}

impl<'t> Cursor<'t> {
    /// At the first character that is not blank, if there is one.
    pub fn new(text: &'t str) -> Result<Self, Fault> {
        let mut cursor = Self { text: text.trim_end_matches(is_blank), offset: 0 };
        cursor.skip(is_blank);
        if cursor.rest().is_empty() { Err(cursor.fault(Cause::Empty)) } else { Ok(cursor) }
    }

    pub fn rest(self) -> &'t str {
        &self.text[self.offset..]
    }

    pub fn fault(self, cause: Cause) -> Fault {
        Fault { offset: self.offset, cause }
    }

    pub fn no_digit(self) -> Fault {
        Fault::no_digit(self.text, self.offset)
    }

    /// Passes the characters that are `wanted`, and returns them.
    pub fn skip(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        self.advance(rest.len() - rest.trim_start_matches(wanted).len())
    }

    /// Passes `prefix`, if it comes next.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.offset += if found { prefix.len() } else { 0 };
        found
    }

    fn advance(&mut self, bytes: usize) -> &'t str {
        self.offset += bytes;
        &self.text[self.offset - bytes..self.offset]
    }

    /// Passes an integer, with the quotes that a spreadsheet may have put round it. Underscores,
    /// line continuations and what `is_gap` accepts may stand between its digits.
    pub fn quoted_numeral(&mut self, is_gap: fn(char) -> bool) -> Result<Numeral<'t>, Fault> {
        let unclosed = self.fault(Cause::Unclosed('"'));
        if !self.eat("\"") {
            return self.numeral(is_gap);
        }
        self.skip(is_blank);
        let numeral = self.numeral(is_gap)?;
        self.skip(is_blank);
        match self.eat("\"") {
            true => Ok(numeral),
            false if self.rest().contains('"') => Err(self.no_digit()),
            false => Err(unclosed),
        }
    }

    fn numeral(&mut self, is_gap: fn(char) -> bool) -> Result<Numeral<'t>, Fault> {
        let negative = !self.eat("+") && (self.eat("-") || self.eat("\u{2212}"));
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        let radix = if self.eat("0x") || self.eat("0X") { 16 } else { 10 };
        let mut digits = Cow::Borrowed(self.digits(radix).ok_or_else(|| self.no_digit())?);
        loop {
            let mut ahead = *self;
            let promised = ahead.gap(is_gap);
            match ahead.digits(radix) {
                Some(run) => digits.to_mut().push_str(run),
                None if promised => return Err(ahead.no_digit()),
                None => return Ok(Numeral { sign, radix, digits }),
            }
            *self = ahead;
        }
    }

    /// Passes a gap, and says whether it promises more digits.
    fn gap(&mut self, is_gap: fn(char) -> bool) -> bool {
        let mut promised = false;
        loop {
            self.skip(is_gap);
            if !(self.eat("_") || self.continuation()) {
                return promised;
            }
            promised = true;
        }
    }

    /// Passes a backslash at the end of a line, and the blanks after it.
    fn continuation(&mut self) -> bool {
        let mut ahead = *self;
        let found = ahead.eat("\\")
            && (ahead.skip(is_blank).contains(['\n', '\r']) || ahead.rest().is_empty());
        if found {
            *self = ahead;
        }
        found
    }

    /// Passes a run of one digit or more.
    fn digits(&mut self, radix: u32) -> Option<&'t str> {
        let bytes = self.rest().as_bytes();
        let len = match radix {
            16 => run_length(bytes, u8::is_ascii_hexdigit),
            _ => run_length(bytes, u8::is_ascii_digit),
        };
        (len > 0).then(|| self.advance(len))
    }
}

/// How many bytes at the start are digits. A block has no early exit, so it compiles to vectors.
fn run_length(bytes: &[u8], is_digit: impl Fn(&u8) -> bool) -> usize {
    const BLOCK: usize = 32;
    let all_digits =
        |block: &&[u8; BLOCK]| block.iter().fold(true, |all, byte| all & is_digit(byte));
    let whole = BLOCK * bytes.as_chunks().0.iter().take_while(all_digits).count();
    whole + bytes[whole..].iter().take_while(|byte| is_digit(byte)).count()
}
