//! A place in a text whose comments are masked.

use super::fault::{Cause, Fault};

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// White space, a masked comment, a byte-order mark that joining files has left in the middle, or
/// the end-of-file mark of DOS.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '#' | '\u{feff}' | '\u{1a}')
}

pub fn is_delimiter(c: char) -> bool {
    matches!(c, ',' | ';')
}

pub fn is_separator(c: char) -> bool {
    is_blank(c) || is_delimiter(c)
}

/// The pieces of `gap` between its line ends, of whatever kind those are.
pub fn lines(gap: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    gap.split(if gap.contains('\n') { '\n' } else { '\r' })
}

#[derive(Clone, Copy, Debug)]
pub struct Cursor<'t> {
    pub text: &'t str,
    pub offset: usize,
}

impl<'t> Cursor<'t> {
    pub fn rest(self) -> &'t str {
        &self.text[self.offset..]
    }

    /// What has been passed since `earlier`.
    pub fn since(self, earlier: Self) -> &'t str {
        &self.text[earlier.offset..self.offset]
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

    /// Passes `wanted`, if it comes next.
    pub fn eat(&mut self, wanted: char) -> bool {
        let found = self.rest().starts_with(wanted);
        self.offset += if found { wanted.len_utf8() } else { 0 };
        found
    }

    /// Passes a run of digits, which may be empty.
    pub fn digits(&mut self, radix: u32) -> &'t str {
        let bytes = self.rest().as_bytes();
        self.advance(match radix {
            16 => run_length(bytes, u8::is_ascii_hexdigit),
            _ => run_length(bytes, |byte| byte.wrapping_sub(b'0') < radix as u8),
        })
    }

    fn advance(&mut self, bytes: usize) -> &'t str {
        self.offset += bytes;
        &self.text[self.offset - bytes..self.offset]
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
