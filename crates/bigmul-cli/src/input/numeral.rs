//! The syntax of one number: a sign, a radix, runs of digits, and a fraction or an exponent that
//! leaves it whole.
//!
//! Nothing is copied until its value is wanted, and a number of one run never is.

use bigmul::{Error, Integer, Multiplier, Sign};

use super::cursor::{Cursor, LINE_ENDS, is_blank};
use super::fault::{Cause, Fault};
use crate::memory::peak;

/// Where a number stands, which settles what a comma or a blank after its digits can mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In a list: both end it.
    List,
    /// In quotes in a list: commas may group its thousands.
    Cell,
    /// Alone: blanks may join its digits too.
    Alone,
    /// A count, which nobody writes with a fraction: even the one comma of `1,000` groups.
    Count,
}

/// An integer whose syntax is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numeral<'t> {
    pub sign: Sign,
    pub radix: u32,
    /// From the first digit to the last before any fraction.
    pub written: &'t str,
    /// Where `written` starts in the text.
    pub offset: usize,
    digits: usize,
}

impl<'t> Numeral<'t> {
    /// Passes an integer, with the quotes that a spreadsheet may have put round it.
    pub fn read(cursor: &mut Cursor<'t>, place: Place) -> Result<Self, Fault> {
        let unclosed = cursor.fault(Cause::Unclosed('"'));
        if !cursor.eat('"') {
            return Self::unquoted(cursor, place);
        }
        cursor.skip(is_blank);
        if cursor.rest().starts_with('"') {
            return Err(cursor.fault(Cause::EmptyCell));
        }
        let numeral =
            Self::unquoted(cursor, if place == Place::List { Place::Cell } else { place })?;
        cursor.skip(is_blank);
        match cursor.eat('"') {
            true => Ok(numeral),
            false if cursor.rest().contains('"') => Err(cursor.no_digit()),
            false => Err(unclosed),
        }
    }

    fn unquoted(cursor: &mut Cursor<'t>, place: Place) -> Result<Self, Fault> {
        let negative = !cursor.eat('+') && (cursor.eat('-') || cursor.eat('−'));
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        let radix = radix(cursor);
        let (start, lead) = (*cursor, cursor.digits(radix));
        if lead.is_empty() {
            return Err(cursor.no_digit());
        }
        let offset = start.offset;
        if let Some(more) = (radix == 10).then(|| exact_exponent(cursor)).flatten() {
            let written = &start.rest()[..lead.len() + usize::from(more > 0) + more];
            return Ok(Self { sign, radix, written, offset, digits: lead.len() + more });
        }
        let may_group = radix == 10 && may_lead_thousands(lead);
        let grouped = may_group.then(|| thousands(cursor, place)).flatten();
        let more = match grouped {
            Some((_, groups)) => 3 * groups,
            None => further_runs(cursor, radix, matches!(place, Place::Alone | Place::Count))?,
        };
        let written = cursor.since(start);
        if radix == 10 {
            let point = if matches!(grouped, Some(('.', _))) { ',' } else { '.' };
            if point == '.' || place != Place::List {
                skip_zero_fraction(cursor, point, may_group && more == 0);
            }
        }
        Ok(Self { sign, radix, written, offset, digits: lead.len() + more })
    }

    /// Passes a number such as `1.5e3`, as 15 and the 2 zeros after it. Their count is `None` if the
    /// number is not whole.
    pub fn scientific(cursor: &mut Cursor<'t>) -> Option<(Self, Option<u64>)> {
        let mut ahead = *cursor;
        let run = |ahead: &mut Cursor<'_>| {
            let lead = ahead.digits(10).len();
            further_runs(ahead, 10, false).ok().map(|more| lead + more)
        };
        let whole = run(&mut ahead)?;
        let all = whole + if ahead.eat('.') { run(&mut ahead)? } else { 0 };
        let mantissa = ahead.since(*cursor);
        (ahead.eat('e') || ahead.eat('E')).then_some(())?;
        let is_negative = !ahead.eat('+') && (ahead.eat('-') || ahead.eat('−'));
        let start = ahead;
        (start.rest().starts_with(|c: char| c.is_ascii_digit())).then(|| run(&mut ahead))??;
        let exponent = ahead.since(start).chars().filter_map(|c| c.to_digit(10));
        let exponent =
            exponent.fold(0u64, |high, digit| high.saturating_mul(10).saturating_add(digit.into()));

        let last = mantissa.rfind(|c| matches!(c, '1'..='9'));
        let (written, dropped) = mantissa.split_at(last.unwrap_or(0) + 1);
        let digits = all - dropped.matches('0').count();
        let point = whole as i128 + if is_negative { -1 } else { 1 } * i128::from(exponent);
        let zeros = last.map_or(0, |_| (point - digits as i128).min(u64::MAX.into()));
        let numeral = Self { sign: Sign::Plus, radix: 10, written, offset: cursor.offset, digits };
        *cursor = ahead;
        Some((numeral, zeros.try_into().ok()))
    }

    /// At least the bits of the value.
    pub fn bits(&self) -> u64 {
        let leading = self.written.bytes().take_while(|&c| c == b'0' || !c.is_ascii_hexdigit());
        let zeros = leading.filter(|&c| c == b'0').count();
        let millibits = if self.radix == 10 { 3322 } else { 1000 * self.radix.ilog2() };
        ((self.digits - zeros) as u64 * u64::from(millibits)).div_ceil(1000)
    }

    /// Whether nothing stands between the digits.
    pub fn is_one_run(&self) -> bool {
        self.digits == self.written.len()
    }

    /// The peak memory of [`Self::value`], with the copy that closes the gaps between the digits.
    pub fn parsing_peak(&self) -> u64 {
        let copy = if self.is_one_run() { 0 } else { self.written.len() as u64 };
        copy + peak::parsing(self.bits(), self.radix)
    }

    pub fn value(&self, multiplier: &Multiplier) -> Result<Integer, Error> {
        let magnitude = if self.is_one_run() {
            multiplier.from_radix_natural(self.written, self.radix)
        } else {
            let mut digits = String::with_capacity(self.digits);
            digits.extend(self.written.split(|c: char| !c.is_ascii_hexdigit()));
            multiplier.from_radix_natural(&digits, self.radix)
        };
        Ok(Integer::from_biguint(self.sign, magnitude?))
    }
}

/// Whether these digits could stand before the first mark of a number such as `12,345`.
pub fn may_lead_thousands(digits: &str) -> bool {
    digits.len() <= 3 && !digits.starts_with('0')
}

/// Passes any prefix, and returns the radix.
fn radix(cursor: &mut Cursor<'_>) -> u32 {
    let radix = match cursor.rest().as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return 10,
    };
    cursor.offset += 2;
    radix
}

/// Passes the `.250e+02` of `1.250e+02` if that is an integer with all its digits written out.
/// Returns the exponent.
fn exact_exponent(cursor: &mut Cursor<'_>) -> Option<usize> {
    let mut ahead = *cursor;
    let fraction = if ahead.eat('.') { ahead.digits(10) } else { "" };
    (ahead.eat('e') || ahead.eat('E')).then(|| ahead.eat('+'))?;
    let exponent = ahead.digits(10).parse().ok()?;
    let goes_on = ahead.rest().starts_with(char::is_alphanumeric);
    (!goes_on && fraction.get(exponent..)?.bytes().all(|digit| digit == b'0')).then(|| {
        *cursor = ahead;
        exponent
    })
}

/// Passes groups of three digits if their mark cannot start a fraction. Returns it and their count.
fn thousands(cursor: &mut Cursor<'_>, place: Place) -> Option<(char, usize)> {
    let mark = cursor.rest().chars().next()?;
    let other_point = match mark {
        ',' if place != Place::List => Some(".0"),
        '.' => (place != Place::List).then_some(",0"),
        '\'' | '’' => Some(""),
        _ => return None,
    };
    let (mut end, mut ahead, mut groups) = (*cursor, *cursor, 0);
    while ahead.eat(mark) && ahead.digits(10).len() == 3 {
        (end, groups) = (ahead, groups + 1);
    }
    let one_is_enough = (place, mark) == (Place::Count, ',')
        || other_point.is_some_and(|point| end.rest().starts_with(point));
    (groups >= if one_is_enough { 1 } else { 2 }).then(|| {
        *cursor = end;
        (mark, groups)
    })
}

/// Passes the runs that are joined to the last, and returns the count of their digits.
fn further_runs(cursor: &mut Cursor<'_>, radix: u32, blanks_join: bool) -> Result<usize, Fault> {
    let mut digits = 0;
    loop {
        let (mut ahead, mut promised) = (*cursor, false);
        loop {
            ahead.skip(|c| blanks_join && is_blank(c));
            if !(ahead.eat('_') || skip_continuation(&mut ahead)) {
                break;
            }
            promised = true;
        }
        match ahead.digits(radix).len() {
            0 if promised => return Err(ahead.no_digit()),
            0 => return Ok(digits),
            run => (*cursor, digits) = (ahead, digits + run),
        }
    }
}

/// Passes a backslash at the end of a line, and the blanks after it.
fn skip_continuation(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    let found =
        ahead.eat('\\') && (ahead.skip(is_blank).contains(LINE_ENDS) || ahead.rest().is_empty());
    if found {
        *cursor = ahead;
    }
    found
}

/// Passes the `.0` of `12.0`, but not the `.000` of `12.000` if that `may_group` thousands.
fn skip_zero_fraction(cursor: &mut Cursor<'_>, point: char, may_group: bool) {
    let mut ahead = *cursor;
    if ahead.eat(point) {
        let zeros = ahead.skip(|c| c == '0').len();
        let goes_on = ahead.rest().starts_with(|c: char| c.is_alphanumeric() || c == '.');
        if !(goes_on || may_group && zeros == 3) {
            *cursor = ahead;
        }
    }
}
