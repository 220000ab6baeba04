//! What the lines show together: a column or a wrapped list is a polynomial, and a table is not.

use super::row::{Row, Separator};
use crate::input::cursor::{Cursor, LINE_ENDS, is_blank, is_delimiter, lines};
use crate::input::fault::{Cause, Fault};
use crate::input::integer::USUAL_WIDTHS;

/// Even rows of more cells than this are read as a wrapped list, with a warning.
const MOST_COLUMNS: u64 = 4;

#[derive(Debug, Default)]
pub struct Table {
    is_bracketed: bool,
    /// The names in the header.
    columns: u64,
    rows: u64,
    cells: u64,
    first: First,
    /// The cells of the second row.
    second: u64,
    widest: u64,
    /// The rows that end with a delimiter, and whether the last is one of them.
    open_rows: u64,
    ends_open: bool,
    /// The rows whose first cell goes on counting from the first row's, upwards and downwards.
    numbered: [u64; 2],
    /// The first row that could be one number with marks in it, and the rows that could be any number.
    marked_number: Option<Fault>,
    numbers: u64,
    /// The first empty line between rows, and the rows that have one after them.
    empty_line: Option<Fault>,
    spaced_rows: u64,
    empty_cell: Option<Fault>,
    /// Whether a comma or a semicolon stands between any two coefficients.
    is_delimited: bool,
    /// The first line end that has only digits on both sides, and so may split a coefficient.
    split: Option<Fault>,
    /// The rows before the last that are as wide as the first, if programs wrap at that width.
    folded_rows: u64,
}

/// The first row.
#[derive(Debug, Default)]
struct First {
    offset: usize,
    cells: u64,
    /// The value of its first cell.
    count: Option<u64>,
    flint_prefix: Option<u64>,
    width: usize,
}

impl Table {
    pub fn new(is_bracketed: bool, columns: usize) -> Self {
        Self { is_bracketed, columns: columns as u64, ..Self::default() }
    }

    /// Takes in a row, and the `gap` from it to `next`, which is the next row or the end.
    pub fn add(&mut self, row: &Row<'_>, gap: &str, next: Cursor<'_>) -> Result<(), Fault> {
        let start = row.first.start;
        // `"100,200,300"` is one cell of a spreadsheet, or a list with the quotes of a shell.
        let is_quoted_list = self.rows == 0 && row.cells == 1 && row.first.text.contains(',');
        // The rows of a matrix may end in semicolons, as in `[1 2;⏎3 4]`.
        let ends_matrix_row = row.cells > 1 && gap.contains(';') && !row.has(Separator::Semicolon);
        if is_quoted_list && next.rest().is_empty() {
            return Err(start.fault(Cause::Grouping));
        } else if row.is_table() || ends_matrix_row && !next.rest().is_empty() {
            return Err(start.fault(Cause::Table));
        } else if !self.is_bracketed && row.indent.contains('\t') && row.has(Separator::Tab) {
            return Err(start.fault(Cause::MissingCoefficient));
        }
        self.add_gap(row, gap, next)?;

        let count = row.first.as_count();
        let line_end = next.offset - gap.len() + gap.find(LINE_ENDS).unwrap_or(0);
        let width = line_end - start.text[..start.offset].rfind(LINE_ENDS).map_or(0, |end| end + 1);
        if self.rows == 0 {
            let (offset, cells, flint_prefix) = (start.offset, row.cells, row.flint_prefix());
            self.first = First { offset, cells, count, flint_prefix, width };
        } else if self.rows == 1 {
            self.second = row.cells;
        }
        if let (Some(first), Some(count)) = (self.first.count, count) {
            self.numbered[0] += u64::from(count.checked_sub(first) == Some(self.rows));
            self.numbered[1] += u64::from(first.checked_sub(count) == Some(self.rows));
        }
        self.is_delimited |= row.is_delimited();
        if !next.rest().is_empty() {
            self.is_delimited |= self.ends_open;
            self.folded_rows +=
                u64::from(width == self.first.width && USUAL_WIDTHS.contains(&width));
            if matches!(gap, "\n" | "\r\n" | "\r") && next.rest().starts_with(char::is_numeric) {
                self.split.get_or_insert(next.fault(Cause::SplitCoefficient));
            }
        }
        self.marked_number = self.marked_number.or(row.as_one_number());
        self.numbers += u64::from(row.cells == 1 || row.as_one_number().is_some());
        self.widest = self.widest.max(row.cells);
        (self.rows, self.cells) = (self.rows + 1, self.cells + row.cells);
        Ok(())
    }

    /// Looks for empty cells after a row.
    fn add_gap(&mut self, row: &Row<'_>, gap: &str, next: Cursor<'_>) -> Result<(), Fault> {
        let mut lines = lines(gap);
        let (tail, is_last) = (lines.next().unwrap_or_default(), next.rest().is_empty());
        let after_row = |cause| Fault { offset: next.offset - gap.len(), cause };
        if !is_last {
            lines.next_back();
        }
        let has_empty_cell =
            |line: &str| line.contains(is_delimiter) || line.contains('\t') && tail.contains('\t');
        let has_empty_row = lines.clone().any(has_empty_cell);
        if has_empty_row && !is_last {
            return Err(next.fault(Cause::MissingCoefficient));
        }
        self.ends_open = tail.contains(is_delimiter);
        self.open_rows += u64::from(self.ends_open);
        if self.is_bracketed {
            return Ok(());
        }
        if row.cells < self.columns && has_empty_cell(tail) {
            return Err(after_row(Cause::EmptyColumn));
        }
        // A semicolon that separates nothing ends a statement.
        let ends_in_cell = row.cells > 1
            && (tail.contains(',')
                || tail.contains(';') && row.has(Separator::Semicolon)
                || tail.contains('\t') && row.has(Separator::Tab));
        let ends_in_column = row.cells == 1 && self.open_rows > 1 && self.ends_open;
        if is_last && (has_empty_row || ends_in_cell || ends_in_column) {
            self.empty_cell = Some(after_row(Cause::Skipped));
        }
        if !is_last && lines.any(|line| line.chars().all(|c| is_blank(c) && c != '#')) {
            self.empty_line.get_or_insert(after_row(Cause::Skipped));
            self.spaced_rows += 1;
        }
        Ok(())
    }

    /// Refuses what may be other than a list. Returns the first place that deserves a warning.
    pub fn finish(&self) -> Result<Option<Fault>, Fault> {
        let at_start = |cause| Err(Fault { offset: self.first.offset, cause });
        // Delimiters that lead from each line to the next show one list.
        let is_continued = self.open_rows - u64::from(self.ends_open) + 1 == self.rows
            && (self.is_bracketed || !self.ends_open);
        let is_grid = self.rows > 1 && self.widest > 1 && !is_continued;
        if !self.is_bracketed && self.starts_with_length(is_grid) {
            return at_start(Cause::LengthFirst);
        }
        if is_grid && !self.is_bracketed && self.is_table() {
            return at_start(Cause::Table);
        }
        if let Some(fault) = self.marked_number.filter(|_| is_grid && self.numbers == self.rows) {
            return Err(fault);
        }
        if let Some(fault) = self.split.filter(|_| self.is_bracketed && self.is_delimited) {
            return Err(fault);
        }
        // NumPy wraps a list in brackets into even rows, which are seldom a square.
        let is_matrix =
            is_grid && self.is_rectangle() && (!self.is_bracketed || self.rows == self.widest);
        let matrix = is_matrix.then_some(Fault { offset: self.first.offset, cause: Cause::Matrix });
        let may_be_folded = self.is_delimited || self.folded_rows + 1 == self.rows;
        let split = self.split.filter(|_| is_grid && may_be_folded);
        let is_double_spaced = self.rows > 2 && self.spaced_rows + 1 == self.rows;
        Ok(matrix.or(split).or(self.empty_line.filter(|_| !is_double_spaced)).or(self.empty_cell))
    }

    /// Whether the first cell counts the coefficients after it, on its line or on those below.
    fn starts_with_length(&self, is_grid: bool) -> bool {
        let First { cells, count: Some(count), flint_prefix, .. } = self.first else {
            return false;
        };
        let (below, is_heading) =
            (self.cells - cells, is_grid && cells <= 2 && cells < self.widest);
        flint_prefix.is_some_and(|prefix| count == self.cells - prefix)
            || is_heading && [self.second, below, below - 1].contains(&count)
    }

    pub fn is_column(&self) -> bool {
        self.widest == 1
    }

    fn is_rectangle(&self) -> bool {
        self.cells == self.rows * self.widest
    }

    fn is_table(&self) -> bool {
        self.is_rectangle() && self.widest <= MOST_COLUMNS
            || self.rows > 2 && self.numbered.contains(&self.rows)
            || self.columns == self.widest
    }
}
