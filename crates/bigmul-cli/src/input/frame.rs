//! What stands round the numbers: comments, titles, a header, and PARI's `%1 =`.

use super::cursor::{Cursor, LINE_ENDS, is_blank, is_delimiter, is_separator};
use super::fault::{Cause, Fault};

/// What programs write for a value that they lack.
const MISSING_VALUES: [&str; 9] =
    ["na", "n/a", "nan", "null", "none", "nil", "inf", "infinity", "undefined"];
/// The same in spreadsheets, after a `#`. Their other errors end in `!` or `?`.
const MISSING_CELLS: [&str; 4] = ["N/A", "N/B", "N/D", "NV"];
/// A title may hold a date, but no longer number.
const MOST_TITLE_DIGITS: usize = 8;

/// Overwrites each comment with `#`, which counts as a blank, so that positions stay true.
pub fn mask_comments(text: &mut String) -> Result<(), Fault> {
    let mut end = 0;
    while let Some(offset) = text[end..].find('#').map(|found| end + found) {
        let comment = text[offset + 1..].split(LINE_ENDS).next().unwrap_or_default();
        let word = comment.split(|c| is_separator(c) || c == '"').next().unwrap_or_default();
        let is_shouted = word.ends_with(['!', '?']) && !word.contains(char::is_lowercase);
        if MISSING_CELLS.contains(&word) || is_shouted && word.len() > 1 {
            return Err(Fault { offset, cause: Cause::SpreadsheetError });
        }
        if !may_start_comment(&text[..offset], comment) {
            return Err(Fault { offset, cause: Cause::AttachedHash });
        }
        end = offset + 1 + comment.len();
        text.replace_range(offset..end, &"#".repeat(end - offset));
    }
    Ok(())
}

/// Whether the `#` between these two texts is no part of a value, as it is in `16#ff`, in `1,#2`,
/// and in the primorials `13#` and `(2 + 3)# + 1`.
fn may_start_comment(before: &str, comment: &str) -> bool {
    let mut last_word = before.chars().rev().take_while(|&c| c.is_alphanumeric() || c == '.');
    match before.chars().next_back() {
        Some(')' | '!') => comment.trim_start().starts_with(char::is_alphabetic),
        Some(',' | ';') => comment.chars().next().is_none_or(char::is_whitespace),
        _ => !last_word.any(char::is_numeric),
    }
}

/// The part of a text that holds the numbers.
#[derive(Clone, Copy, Debug)]
pub struct Body<'t> {
    pub start: Cursor<'t>,
    /// The last line of text above it, which may be empty.
    pub header: Cursor<'t>,
    /// A title such as `Table 1`, which could also be data such as `about 1`.
    pub doubt: Option<Fault>,
}

impl<'t> Body<'t> {
    pub fn find(text: &'t str) -> Result<Self, Fault> {
        let mut ahead = Cursor { text, offset: 0 };
        let mut body = Self { start: ahead, header: Cursor { text: "", offset: 0 }, doubt: None };
        loop {
            ahead.skip(is_separator);
            if ahead.rest().is_empty() {
                return Err(Fault { offset: 0, cause: Cause::Empty });
            } else if ahead.rest().starts_with(char::is_numeric) {
                return Ok(body);
            } else if skip_history_number(&mut ahead) {
                return Ok(Self { start: ahead, ..body });
            }
            let (start, line) = (ahead, ahead.skip(|c| !LINE_ENDS.contains(&c)));
            if is_title(line) {
                let may_be_data = fields(line).count() == 2 && fields(line).any(is_number);
                if ahead.rest().chars().all(is_separator) || may_be_data && body.has_title() {
                    return Err(start.fault(Cause::Word));
                }
                let header = Cursor { text: &text[..ahead.offset], ..start };
                let doubt = may_be_data.then(|| start.fault(Cause::TakenForTitle));
                body = Self { start: ahead, header, doubt };
            } else if is_rule(line) {
                body.start = ahead;
            } else if line != "\"\"" {
                return Ok(body);
            }
        }
    }

    pub fn has_title(self) -> bool {
        !self.header.rest().is_empty()
    }

    /// The names in the header. A comma before a space belongs to a sentence.
    pub fn names(self) -> impl Iterator<Item = &'t str> {
        let cells = self.header.rest().split(|c| is_delimiter(c) || c == '\t');
        let names = cells.filter(|cell| cell.starts_with(|c| !is_blank(c)));
        names.map(|name| name.trim_matches(|c| c == '"' || is_blank(c)))
    }
}

/// Passes the `%1 =` before a result of PARI's.
pub fn skip_history_number(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    let numbered = ahead.eat('%') && !ahead.digits(10).is_empty();
    ahead.skip(|c| c == ' ');
    let found = numbered && ahead.eat('=');
    if found {
        *cursor = ahead;
    }
    found
}

/// Such as `-----`.
pub fn is_rule(line: &str) -> bool {
    let marks = line.matches(['-', '=', '*']).count();
    marks >= 3 && marks == line.matches(|c| !is_separator(c)).count()
}

/// Whether a line is words, and so cannot be data with a label, a slip or no `0x`.
fn is_title(line: &str) -> bool {
    let opening = line.trim_start_matches(|c: char| !c.is_alphanumeric());
    let mut digit_runs = line.split(|c: char| !c.is_ascii_digit());
    let numbers = fields(line).filter(|field| is_number(field)).count();
    let is_labelled = line.split_once([':', '=']).is_some_and(|(label, value)| {
        let is_time = label.ends_with(char::is_numeric) && line.contains(':');
        !is_time && fields(value).next().is_some() && fields(value).all(is_number)
    });
    opening.starts_with(char::is_alphabetic)
        && fields(line).any(is_word)
        && digit_runs.all(|run| run.len() <= MOST_TITLE_DIGITS)
        && 2 * numbers <= fields(line).count()
        && !is_labelled
        && !line.contains(['\0', '\\', '^'])
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c| is_separator(c) || "\"[](){}".contains(c)).filter(|field| !field.is_empty())
}

fn is_number(field: &str) -> bool {
    let unsigned = field.trim_start_matches(['+', '-', '−']);
    unsigned.starts_with(char::is_numeric) && !unsigned.contains(['-', '/', ':'])
}

/// `a` and `c12` name columns; `ff` and `l234` are more likely numbers.
fn is_word(field: &str) -> bool {
    let letters = field.matches(char::is_alphabetic).count();
    let is_name = match letters {
        0 => false,
        1 => field.matches(char::is_numeric).count() <= 2,
        _ => !field.chars().all(|c| c.is_ascii_hexdigit()),
    };
    is_name
        && !MISSING_VALUES.iter().any(|value| field.trim_matches('-').eq_ignore_ascii_case(value))
}
