//! The tree of the products Π(X − x) over runs of points, in 3·T(n) a level.
//!
//! Runs have a power of two of points, but for the last. The leading 1 of each product is left out, so
//! a level is one flat array as long as the points, and each product just fills its transform.

use modring::Word;

use super::leaves::LANES;
use crate::word::zeroed;
use crate::{Error, Multiplier};

/// The products over some points, of which there is at least one.
pub(super) struct Tree<'a, W> {
    pub(super) settings: &'a Multiplier<W>,
    pub(super) points: &'a [W],
    /// The points in a run at level 0; they double from each level to the next.
    pub(super) leaf: usize,
    levels: Vec<Vec<W>>,
}

impl<'a, W: Word> Tree<'a, W> {
    pub(super) fn new(settings: &'a Multiplier<W>, points: &'a [W]) -> Result<Self, Error> {
        let leaf = settings.leaf_len();
        let mut tree = Self { settings, points, leaf, levels: Vec::new() };
        let mut leaves = zeroed(points.len())?;
        tree.each_run(&mut leaves, LANES * leaf, |out, start| {
            settings.expand_leaves(out, &points[start..][..out.len()], leaf);
            Ok(())
        })?;
        tree.levels.push(leaves);
        while leaf << tree.height() < points.len() {
            let mut parents = zeroed(points.len())?;
            tree.each_pair(&mut parents, tree.height(), |out, _, [left, right]| {
                settings.mul_window(out, left, right, 0)?;
                settings.add_assign(&mut out[left.len()..], right);
                settings.add_assign(&mut out[right.len()..], left);
                Ok(())
            })?;
            tree.levels.push(parents);
        }
        Ok(tree)
    }

    /// The level of the root.
    pub(super) fn height(&self) -> usize {
        self.levels.len() - 1
    }

    pub(super) fn leaves(&self) -> &[W] {
        &self.levels[0]
    }

    /// The product over all the points, with its leading 1.
    pub(super) fn root(&self) -> Vec<W> {
        [&self.levels[self.height()][..], &[self.settings.modulus.reduce(1)]].concat()
    }

    /// Calls `work` on each run of `len` in `out`, with its offset, perhaps on several threads.
    pub(super) fn each_run(
        &self,
        out: &mut [W],
        len: usize,
        work: impl Fn(&mut [W], usize) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let threads = self.settings.planner().threads(self.points.len());
        let runs = out.chunks_mut(len).enumerate();
        threads.map(runs, |(index, run)| work(run, index * len)).into_iter().collect()
    }

    /// The same for each pair of products at `level`. The second of the last pair may be empty: it is 1.
    pub(super) fn each_pair(
        &self,
        out: &mut [W],
        level: usize,
        work: impl Fn(&mut [W], usize, [&[W]; 2]) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let half = self.leaf << level;
        self.each_run(out, 2 * half, |run, start| {
            let pair = self.levels[level][start..][..run.len()].split_at(half.min(run.len()));
            work(run, start, pair.into())
        })
    }
}
