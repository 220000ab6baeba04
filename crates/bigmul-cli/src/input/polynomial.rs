//! The syntax of a polynomial: integers with separators between them, perhaps in brackets.

use super::fault::{Cause, Fault};
use super::integer::{Cursor, Numeral, is_blank};

/// The coefficients that are the whole of `text`. Only a pair of brackets may hold none.
pub fn parse(text: &str) -> Result<Vec<Numeral<'_>>, Fault> {
    let mut cursor = Cursor::new(text)?;
    let bracketed = enter_brackets(&mut cursor)?;
    let (mut coefficients, mut line, mut previous) = (Vec::new(), Line::default(), "");
    loop {
        let gap = cursor.skip(|c| is_blank(c) || is_delimiter(c));
        if cursor.rest().is_empty() {
            let found = bracketed || !coefficients.is_empty();
            return if found { Ok(coefficients) } else { Err(cursor.fault(Cause::Empty)) };
        }
        if gap.is_empty() && !coefficients.is_empty() {
            return Err(cursor.no_digit());
        }
        let start = cursor;
        coefficients.push(cursor.quoted_numeral(|_| false)?);
        let written = &text[start.offset..cursor.offset];
        // Delimiters at the end of a line mean nothing; at its start, they follow an empty cell.
        let on_this_line = gap.rsplit(['\n', '\r']).next().unwrap_or_default();
        if previous.is_empty() || on_this_line.len() < gap.len() {
            if on_this_line.contains(is_delimiter) {
                return Err(start.fault(Cause::MissingCoefficient));
            }
            line = Line::default();
        } else {
            line.check(previous, gap, written, start)?;
        }
        previous = written;
    }
}

fn is_delimiter(c: char) -> bool {
    matches!(c, ',' | ';')
}

/// Narrows the cursor to the inside of a pair of brackets, if there is one round everything.
fn enter_brackets(cursor: &mut Cursor<'_>) -> Result<bool, Fault> {
    let pairs = [('[', ']'), ('(', ')'), ('{', '}')];
    let Some((open, close)) = pairs.into_iter().find(|pair| cursor.rest().starts_with(pair.0))
    else {
        return Ok(false);
    };
    cursor.text = cursor.text.strip_suffix(close).ok_or(cursor.fault(Cause::Unclosed(open)))?;
    cursor.offset += 1;
    Ok(true)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Separator {
    Spaces,
    Tab,
    BareComma,
    SpacedComma,
    Semicolon,
}

/// What one line has shown of its separators. `1,234, 5`, `1 234, 5` and `1,5;2` have two kinds, one
/// of which may stand inside a number.
#[derive(Debug, Default)]
struct Line {
    kinds: Vec<Separator>,
    /// The first separator that could group thousands.
    grouping: Option<Fault>,
    /// The first that could be a decimal comma.
    decimal: Option<Fault>,
}

impl Line {
    /// Takes in the `gap` between two coefficients as written, the second of which is `here`.
    fn check(&mut self, left: &str, gap: &str, right: &str, here: Cursor<'_>) -> Result<(), Fault> {
        let kind = match (gap.matches(is_delimiter).count(), gap.matches('\t').count()) {
            (0, 0) => Separator::Spaces,
            (0, 1) => Separator::Tab,
            (1, _) if gap == "," => Separator::BareComma,
            (1, _) if gap.contains(',') => Separator::SpacedComma,
            (1, _) => Separator::Semicolon,
            _ => return Err(here.fault(Cause::MissingCoefficient)),
        };
        if !self.kinds.contains(&kind) {
            self.kinds.push(kind);
        }
        let (fault, left) = (here.fault(Cause::Grouping), left.trim_start_matches(['+', '-', '−']));
        let is_plain = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
        let narrow =
            matches!(kind, Separator::Spaces | Separator::BareComma) && gap.chars().count() == 1;
        if narrow
            && right.len() == 3
            && left.len() <= 3
            && !left.starts_with('0')
            && is_plain(right)
        {
            if right.starts_with('0') {
                return Err(fault);
            }
            self.grouping.get_or_insert(fault);
        }
        if kind == Separator::BareComma {
            self.decimal.get_or_insert(fault);
        }
        let in_cells =
            self.kinds.iter().any(|kind| matches!(kind, Separator::Semicolon | Separator::Tab));
        let suspect = self.grouping.filter(|_| self.kinds.len() > 1);
        suspect.or(self.decimal.filter(|_| in_cells)).map_or(Ok(()), Err)
    }
}
