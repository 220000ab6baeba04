//! What the separators on one line show. `1,234, 5`, `1 234, 5` and `1,5;2` have two kinds, one of
//! which may stand inside a number; `0 5, 1 6` and `1 2; 3 4` are tables.

use super::Cell;
use crate::input::cursor::is_delimiter;
use crate::input::fault::{Cause, Fault};
use crate::input::numeral::may_lead_thousands;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Spaces,
    Tab,
    BareComma,
    SpacedComma,
    Semicolon,
}

impl Separator {
    /// `None` if the gap holds an empty cell.
    fn of(gap: &str) -> Option<Self> {
        let count = |wanted: &[u8]| gap.bytes().filter(|byte| wanted.contains(byte)).count();
        match (count(b",;"), count(b"\t")) {
            (0, 0) => Some(Self::Spaces),
            (0, 1) => Some(Self::Tab),
            (1, _) if gap == "," => Some(Self::BareComma),
            (1, _) if gap.contains(',') => Some(Self::SpacedComma),
            (1, _) => Some(Self::Semicolon),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub struct Row<'t> {
    pub indent: &'t str,
    pub first: Cell<'t>,
    last: Cell<'t>,
    pub cells: u64,
    /// A bit for each kind of separator.
    kinds: u8,
    /// The separators before the last cell and before the one before it.
    recent: [Option<Separator>; 2],
    /// Whether each separator is like the one two before it.
    alternates: bool,
    /// The first separator that could group thousands, and how many could.
    grouping: Option<Fault>,
    groups: u64,
    /// The first that could be a decimal comma.
    decimal: Option<Fault>,
    /// The cells before the last gap that is not one space, and whether it is the only one and two wide.
    odd_gap: Option<(u64, bool)>,
}

impl<'t> Row<'t> {
    pub fn new(indent: &'t str, first: Cell<'t>) -> Result<Self, Fault> {
        if indent.contains(is_delimiter) {
            return Err(first.start.fault(Cause::MissingCoefficient));
        }
        Ok(Self {
            indent,
            first,
            last: first,
            cells: 1,
            kinds: 0,
            recent: [None; 2],
            alternates: true,
            grouping: None,
            groups: 0,
            decimal: None,
            odd_gap: None,
        })
    }

    /// Takes in the next cell, and the `gap` before it.
    pub fn add(&mut self, gap: &str, cell: Cell<'t>) -> Result<(), Fault> {
        let kind = Separator::of(gap).ok_or(cell.start.fault(Cause::MissingCoefficient))?;
        self.kinds |= 1 << kind as u8;
        self.alternates &= self.recent[1].is_none_or(|earlier| earlier == kind);
        self.recent = [Some(kind), self.recent[0]];
        if gap != " " {
            self.odd_gap = Some((self.cells, self.odd_gap.is_none() && gap == "  "));
        }
        self.weigh_as_one_number(kind, gap, &cell)?;
        (self.last, self.cells) = (cell, self.cells + 1);

        let in_cells = self.has(Separator::Semicolon) || self.has(Separator::Tab);
        let suspect = self.grouping.filter(|_| self.is_mixed());
        suspect.or(self.decimal.filter(|_| in_cells)).map_or(Ok(()), Err)
    }

    /// Notes whether `cell` could be more digits of the last, and refuses it if that is likely.
    fn weigh_as_one_number(
        &mut self,
        kind: Separator,
        gap: &str,
        cell: &Cell,
    ) -> Result<(), Fault> {
        let (fault, left, right) =
            (cell.start.fault(Cause::Grouping), self.last.numeral.written, cell.numeral.written);
        if kind == Separator::BareComma {
            self.decimal.get_or_insert(fault);
        }
        let is_narrow =
            matches!(kind, Separator::Spaces | Separator::BareComma) && gap.chars().count() == 1;
        let is_bare = cell.numeral.offset == cell.start.offset && cell.numeral.is_one_run();
        if !is_narrow || !is_bare || !self.last.text.ends_with(left) {
            return Ok(());
        }
        let is_group = right.len() == 3 && may_lead_thousands(left);
        if is_group {
            self.grouping.get_or_insert(fault);
            self.groups += 1;
        }
        // Such as `1,000`, `1,05` and `1,234.00`, but not `10,05`, which may be padded to one width.
        let is_padded = right.len() > 1 && right.starts_with('0');
        let is_fraction = kind == Separator::BareComma && is_padded && left.len() != right.len();
        if is_fraction || is_group && (is_padded || cell.text != right) {
            Err(fault)
        } else {
            Ok(())
        }
    }

    pub fn has(&self, kind: Separator) -> bool {
        self.kinds & 1 << kind as u8 != 0
    }

    /// Whether a comma or a semicolon stands between any two cells.
    pub fn is_delimited(&self) -> bool {
        self.kinds & !(1 << Separator::Spaces as u8 | 1 << Separator::Tab as u8) != 0
    }

    fn is_mixed(&self) -> bool {
        self.kinds.count_ones() > 1
    }

    /// Whether the line holds pairs, or the rows of a matrix.
    pub fn is_table(&self) -> bool {
        let is_pairs = self.alternates && self.cells.is_multiple_of(2);
        self.is_mixed() && (is_pairs || self.has(Separator::Semicolon))
    }

    /// The first separator, if the whole line could be one number such as `1,234,567` or `1,5`.
    pub fn as_one_number(&self) -> Option<Fault> {
        let grouping = self.grouping.filter(|_| self.groups + 1 == self.cells);
        grouping.or(self.decimal.filter(|_| self.cells == 2))
    }

    /// The cells before the coefficients, if the line is spaced as FLINT prints: a length, perhaps a
    /// modulus, two spaces, and then single ones.
    pub fn flint_prefix(&self) -> Option<u64> {
        self.odd_gap.and_then(|(cells, is_double)| (is_double && cells <= 2).then_some(cells))
    }
}
