//! A text that is one integer, and how that is told from several.
//!
//! Blanks join digits only where a program would have put them: between even groups, and at the
//! ends of even lines.

use super::cursor::{Cursor, LINE_ENDS, is_blank, is_delimiter, is_separator, lines};
use super::fault::{Cause, Fault};
use super::frame::Body;
use super::numeral::{Numeral, Place};

/// The widths at which programs wrap their lines. Lines of any other width may be a list.
pub const USUAL_WIDTHS: [usize; 15] =
    [50, 60, 64, 70, 72, 75, 76, 78, 79, 80, 100, 120, 128, 132, 1000];

/// The one integer that is the whole of `body`, and any doubt that deserves a warning.
pub fn parse(body: Body<'_>, place: Place) -> Result<(Numeral<'_>, Option<Fault>), Fault> {
    let mut cursor = body.start;
    cursor.skip(is_blank);
    // The empty rows of a spreadsheet.
    let mut ahead = cursor;
    if ahead.skip(is_separator).trim_end_matches([' ', '\t']).ends_with(LINE_ENDS) {
        cursor = ahead;
    }
    let numeral = Numeral::read(&mut cursor, place)?;
    if !cursor.rest().chars().all(is_separator) {
        cursor.skip(is_blank);
        return Err(cursor.no_digit());
    }
    if numeral.is_one_run() {
        return Ok((numeral, None));
    } else if body.names().count() > 1 && numeral.written.contains(is_delimiter) {
        return Err(Fault { offset: numeral.offset, cause: Cause::SecondNumber });
    }
    let text = &cursor.text[..numeral.offset + numeral.written.len()];
    Ok((numeral, check_layout(Cursor { text, offset: numeral.offset }, numeral.radix)?))
}

/// Checks the blanks between the digits that are the rest of `cursor`, and returns any doubt.
fn check_layout(mut cursor: Cursor<'_>, radix: u32) -> Result<Option<Fault>, Fault> {
    let (mut wrapping, mut grouping) = (Wrapping::default(), Grouping::default());
    let mut line_start = cursor.text[..cursor.offset].rfind(LINE_ENDS).map_or(0, |end| end + 1);
    let (mut run, mut line_digits, mut after_space) = (cursor.digits(radix), 0, false);
    // No run with a letter and no prefix is a number by itself.
    let mut all_have_letters = true;
    loop {
        let gap_start = cursor.offset;
        let gap = cursor.skip(|c| !c.is_ascii_hexdigit());
        let (is_marked, breaks) = (gap.contains(|c| !is_blank(c)), lines(gap).count() - 1);
        let is_space = !gap.is_empty() && !is_marked && breaks == 0;
        grouping.add(run.len(), after_space, is_space.then_some((gap, cursor)));
        (line_digits, after_space) = (line_digits + run.len(), is_space);
        if breaks > 0 || gap.is_empty() {
            let line_end = gap_start + gap.find(LINE_ENDS).unwrap_or(0);
            let widths = [line_digits, cursor.text[line_start..line_end].chars().count()];
            if gap.is_empty() {
                let grouped = grouping.finish(radix, wrapping.lines);
                let checked = wrapping.finish(widths).and_then(|doubt| grouped.map(|()| doubt));
                return if all_have_letters { Ok(None) } else { checked };
            }
            wrapping.add(widths, is_marked, breaks, cursor);
            (line_start, line_digits) = (gap_start + gap.rfind(LINE_ENDS).unwrap_or(0) + 1, 0);
        }
        run = cursor.digits(radix);
        all_have_letters &= is_marked || run.contains(char::is_alphabetic);
    }
}

/// The lines before the last. Each is measured twice, in digits and in characters, because a sign,
/// an indent or spaces may or may not have counted towards the width.
#[derive(Debug, Default)]
struct Wrapping {
    lines: usize,
    /// The width that all of them have, if any.
    widths: [Option<usize>; 2],
    /// Whether a backslash or an empty line has been seen; a bare line end then ends a number.
    is_irregular: bool,
    first_bare_end: Option<Fault>,
}

impl Wrapping {
    fn add(&mut self, widths: [usize; 2], is_marked: bool, breaks: usize, next: Cursor<'_>) {
        for (shared, width) in self.widths.iter_mut().zip(widths) {
            *shared = (self.lines == 0 || *shared == Some(width)).then_some(width);
        }
        self.lines += 1;
        self.is_irregular |= is_marked || breaks > 1;
        if !is_marked {
            self.first_bare_end.get_or_insert(next.fault(Cause::SecondLine));
        }
    }

    /// Refuses the lines unless they are wrapped, and returns a doubt if their width is unusual.
    fn finish(&self, last: [usize; 2]) -> Result<Option<Fault>, Fault> {
        let Some(fault) = self.first_bare_end else { return Ok(None) };
        let even = self.widths.into_iter().zip(last).filter_map(|(full, last)| {
            full.filter(|&full| last <= full && !self.is_irregular).map(|full| (full, last))
        });
        if even.clone().any(|(full, _)| USUAL_WIDTHS.contains(&full)) {
            return Ok(None);
        }
        match even.map(|(full, last)| full - last).min() {
            Some(1..) if self.lines > 1 => Ok(Some(Fault { cause: Cause::Joined, ..fault })),
            _ => Err(fault),
        }
    }
}

/// The runs that have a space on one side or on both.
#[derive(Debug, Default)]
struct Grouping {
    first_space: Option<Fault>,
    /// The length of the runs between two spaces.
    inner: Option<usize>,
    /// The longest run with a space only after it, and the longest with one only before it.
    outer: [usize; 2],
    is_uneven: bool,
    has_wide_space: bool,
}

impl Grouping {
    fn add(&mut self, run: usize, after_space: bool, space: Option<(&str, Cursor<'_>)>) {
        match (after_space, space.is_some()) {
            (true, true) => self.is_uneven |= *self.inner.get_or_insert(run) != run,
            (false, true) => self.outer[0] = self.outer[0].max(run),
            (true, false) => self.outer[1] = self.outer[1].max(run),
            (false, false) => {}
        }
        if let Some((space, next)) = space {
            self.first_space.get_or_insert(next.fault(Cause::SecondNumber));
            self.is_uneven |= space.contains('\t');
            self.has_wide_space |= space.chars().count() > 1;
        }
    }

    fn finish(&self, radix: u32, full_lines: usize) -> Result<(), Fault> {
        let [first, last] = self.outer;
        let least = if radix == 10 { 3 } else { 2 } + usize::from(self.has_wide_space);
        let is_even = match self.inner {
            Some(size) => size >= least && first.max(last) == size,
            // Two groups show no pattern, unless they are thousands or have a prefix.
            None if radix == 10 && full_lines == 0 => first <= 3 && last == 3 && least == 3,
            None => first <= last && last >= least,
        };
        self.first_space.filter(|_| self.is_uneven || !is_even).map_or(Ok(()), Err)
    }
}
