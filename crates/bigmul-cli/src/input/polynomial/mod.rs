//! A text that is a polynomial: integers with separators between them, perhaps in brackets.

mod header;
mod row;
mod table;

use self::row::Row;
use self::table::Table;
use super::cursor::{Cursor, LINE_ENDS, is_blank, is_delimiter, is_separator, lines};
use super::fault::{Cause, Fault};
use super::frame::Body;
use super::numeral::{Numeral, Place};
use crate::memory::Shape;
use bigmul::Sign;

/// A checked list of coefficients, which takes no memory beside its text.
#[derive(Debug)]
pub struct List<'t> {
    start: Cursor<'t>,
    pub shape: Shape,
}

impl<'t> List<'t> {
    /// The coefficients that are the whole of `body`. Only a pair of brackets may hold none.
    /// Beside them comes any doubt that deserves a warning.
    pub fn parse(body: Body<'t>) -> Result<(Self, Option<Fault>), Fault> {
        header::check(body)?;
        let inside = inside_brackets(body.start)?;
        let (start, mut shape) = (inside.unwrap_or(body.start), Shape::default());
        let (mut cursor, mut table) = (start, Table::new(inside.is_some(), body.names().count()));
        let mut gap = cursor.skip(is_separator);
        if cursor.rest().is_empty() {
            return Ok((Self { start, shape }, None));
        }
        // Above a column, delimiters alone on a line are its emptied first cell.
        let is_below_empty_row = lines(gap).rev().skip(1).any(|line| line.contains(is_delimiter));
        let first = cursor;
        while !cursor.rest().is_empty() {
            let indent = lines(gap).next_back().unwrap_or_default();
            let mut row = Row::new(indent, Cell::read(&mut cursor, &mut shape)?)?;
            loop {
                gap = cursor.skip(is_separator);
                if cursor.rest().is_empty() || gap.contains(LINE_ENDS) {
                    break;
                } else if gap.is_empty() {
                    return Err(cursor.no_digit());
                }
                row.add(gap, Cell::read(&mut cursor, &mut shape)?)?;
            }
            table.add(&row, gap, cursor)?;
        }
        if is_below_empty_row && table.is_column() {
            return Err(first.fault(Cause::MissingCoefficient));
        }
        Ok((Self { start, shape }, table.finish()?))
    }

    pub fn numerals(&self) -> impl Iterator<Item = Numeral<'t>> {
        let mut cursor = self.start;
        (0..self.shape.terms()).map(move |_| {
            cursor.skip(is_separator);
            Numeral::read(&mut cursor, Place::List).expect("the list is checked")
        })
    }
}

/// A coefficient, with how it is written.
#[derive(Clone, Copy, Debug)]
struct Cell<'t> {
    start: Cursor<'t>,
    /// With any quotes, sign, prefix and fraction.
    text: &'t str,
    numeral: Numeral<'t>,
}

impl<'t> Cell<'t> {
    /// Passes a coefficient, and counts it in `shape`.
    fn read(cursor: &mut Cursor<'t>, shape: &mut Shape) -> Result<Self, Fault> {
        let (start, numeral) = (*cursor, Numeral::read(cursor, Place::List)?);
        shape.add(numeral.bits(), numeral.sign == Sign::Minus);
        Ok(Self { start, text: cursor.since(start), numeral })
    }

    /// The value, if it could be a length or a degree.
    fn as_count(&self) -> Option<u64> {
        self.text.trim_matches('"').trim_end_matches(".0").parse().ok()
    }
}

/// The inside of a pair of brackets, if there is one round everything. PARI's `~` may follow it.
fn inside_brackets(mut cursor: Cursor<'_>) -> Result<Option<Cursor<'_>>, Fault> {
    cursor.skip(is_blank);
    let pairs = [('[', ']'), ('(', ')'), ('{', '}')];
    let Some((open, close)) = pairs.into_iter().find(|pair| cursor.rest().starts_with(pair.0))
    else {
        return Ok(None);
    };
    let len = cursor.rest().find(close).ok_or(cursor.fault(Cause::Unclosed(open)))?;
    let mut after = Cursor { offset: cursor.offset + len + 1, ..cursor };
    after.eat('~');
    after.skip(is_separator);
    match after.rest().chars().next() {
        None => Ok(Some(Cursor {
            text: &cursor.text[..cursor.offset + len],
            offset: cursor.offset + 1,
        })),
        Some(_) => Err(after.fault(Cause::Trailing(close))),
    }
}
