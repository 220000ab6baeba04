//! Van der Hoeven's truncated transform (2004): only the first `needed` words of the values.
//!
//! Going down, blocks past the cut are skipped. Coming up, their missing values are made good by as
//! many known coefficients. Only the blocks on the cut, one a layer, cost anything extra.

use std::ops::Range;

use super::{Block, Other, Step, Walk, rows};

/// Where a walk stops.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    /// How many of the block's words have values.
    pub(crate) needed: usize,
    /// A block of this many words is handed over even if the cut runs through it.
    pub(crate) smallest: usize,
}

impl Cut {
    fn ends_at(self, len: usize) -> bool {
        self.needed >= len || len <= self.smallest
    }

    fn after(self, words: usize) -> Self {
        Self { needed: self.needed.saturating_sub(words), ..self }
    }
}

impl Walk<'_> {
    /// Splits the operands along the cut, and hands each block before it to `visit`.
    pub(crate) fn descend(
        self,
        (a, b): (Block<'_>, Other<'_>),
        node: usize,
        cut: Cut,
        visit: &dyn Fn(Block<'_>, Other<'_>, usize),
    ) {
        let len = a.words.len();
        if cut.needed == 0 {
            return;
        } else if cut.ends_at(len) {
            return visit(a, b, node);
        }
        let pass = |_, rows: [&mut [u64]; 2]| self.kernel.radix2(Step::Forward, rows, node);
        let ([a_left, a_right], [b_left, b_right]) = self.split_pair(a, b, pass);
        self.descend((a_left, b_left), 2 * node, cut, visit);
        self.descend((a_right, b_right), 2 * node + 1, cut.after(len / 2), visit);
    }

    /// The inverse. Past the cut, `words` holds the coefficients that are already known, with the
    /// scale of an unnormalised inverse; they are destroyed. `invert` takes each block that
    /// [`Walk::descend`] visited, with its node and the number of its words before the cut.
    pub(crate) fn ascend(
        self,
        words: &mut [u64],
        node: usize,
        cut: Cut,
        invert: &dyn Fn(&mut [u64], usize, usize),
    ) {
        let (len, half) = (words.len(), words.len() / 2);
        if cut.needed == 0 {
            return;
        } else if cut.ends_at(len) {
            return invert(words, node, cut.needed.min(len));
        }
        let [left, right] = rows(words);
        if cut.needed >= half {
            let split = cut.needed - half;
            self.ascend(left, 2 * node, cut, invert);
            self.some_columns(Step::Cross, [left, right], split..half, node);
            self.ascend(right, 2 * node + 1, cut.after(half), invert);
            self.some_columns(Step::Inverse, [left, right], 0..split, node);
        } else {
            self.some_columns(Step::Merge, [left, right], cut.needed..half, node);
            self.ascend(left, 2 * node, cut, invert);
            self.some_columns(Step::Cross, [left, right], 0..cut.needed, node);
        }
    }

    /// One step on a range of words. Where it ends inside a vector, the other lanes are put back.
    fn some_columns(self, step: Step, mut rows: [&mut [u64]; 2], range: Range<usize>, node: usize) {
        let stride = self.kernel.stride();
        let (start, end) = (range.start / stride * stride, range.end.next_multiple_of(stride));
        let margins = [start..range.start, range.end..end];
        let kept = rows.each_ref().map(|row| margins.clone().map(|margin| row[margin].to_vec()));
        let whole = rows.each_mut().map(|row| &mut row[start..end]);
        self.columns(whole, |tiles| self.kernel.radix2(step, tiles, node));
        for (row, kept) in rows.into_iter().zip(kept) {
            margins
                .iter()
                .zip(kept)
                .for_each(|(margin, kept)| row[margin.clone()].copy_from_slice(&kept));
        }
    }
}
