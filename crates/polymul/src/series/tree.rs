//! The tree of the products Π(X − x) over runs of points, in 3·T(n) a level.
//!
//! Runs have a power of two of points, but for the last. The leading 1 of each product is left out, so
//! a level is one flat array as long as the points, and each product just fills its transform.

use modring::Word;
use modring::allocation::{collect, zeroed};

use super::leaves::LEAVES;
use crate::{Error, Multiplier};

/// Runs go to threads in at most this many batches each, so that their list stays short.
const BATCHES: usize = 16;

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
        tree.each_run(&mut leaves, LEAVES * leaf, |out, start| {
            settings.expand_leaves(out, &points[start..][..out.len()], leaf)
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
    pub(super) fn root(&self) -> Result<Vec<W>, Error> {
        Ok(collect(
            self.levels[self.height()].iter().copied().chain([self.settings.modulus.reduce(1)]),
        )?)
    }

    /// Calls `work` on each run of `len` in `out`, with its offset, perhaps on several threads.
    pub(super) fn each_run(
        &self,
        out: &mut [W],
        len: usize,
        work: impl Fn(&mut [W], usize) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let threads = self.settings.planner().threads(self.points.len());
        let batch = len * out.len().div_ceil(len).div_ceil(BATCHES * threads.count());
        let results = threads.map(out.chunks_mut(batch).enumerate(), |(index, runs)| {
            let mut runs = runs.chunks_mut(len).enumerate();
            runs.try_for_each(|(within, run)| work(run, index * batch + within * len))
        });
        results.into_iter().collect()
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
