//! Evaluation at many points, in 8·T(n) a level of the product tree, building it included.
//!
//! This is the transposed method of Bostan, Lecerf and Schost. A node with the product M of degree d
//! holds the d terms of f/M below X⁰. Times one child's product they give the other child's terms, so
//! the descent is two middle products a node, and only the root divides.

use modring::allocation::{resize, zeroed};
use modring::{Shoup, Word};

use super::division::Remainder;
use super::tree::Tree;
use crate::{Cutoff, Error, Multiplier};

/// The values of `f` at `points`, which may repeat, modulo any `modulus` from 1 up.
///
/// # Errors
/// [`Error::Ring`] if the modulus is 0, or memory runs out.
///
/// ```
/// assert_eq!(polymul::evaluate_many(&[1u32, 0, 1], &[0, 3, 10], 100)?, [1, 10, 1]);
/// # Ok::<(), polymul::Error>(())
/// ```
pub fn evaluate_many<W: Word>(f: &[W], points: &[W], modulus: W) -> Result<Vec<W>, Error> {
    Multiplier::new(modulus)?.evaluate_many(f, points)
}

impl<W: Word> Multiplier<W> {
    /// The value of `f` at one point.
    ///
    /// ```
    /// assert_eq!(polymul::Multiplier::new(1000u32)?.evaluate(&[1, 2, 3], 10), 321);
    /// # Ok::<(), polymul::Error>(())
    /// ```
    pub fn evaluate(&self, f: &[W], point: W) -> W {
        let (m, point) = (self.modulus, Shoup::new(point, &self.modulus));
        f.iter().rev().fold(W::ZERO, |sum, c| m.add(point.mul(sum), m.reduce(c.widen())))
    }

    /// [`evaluate_many`] with these settings.
    pub fn evaluate_many(&self, f: &[W], points: &[W]) -> Result<Vec<W>, Error> {
        let (f, points) = (self.canonical(f)?, self.canonical(points)?);
        let mut values = zeroed(points.len())?;
        let least = self.leaf_len().saturating_mul(self.settings.cutoff(Cutoff::SeriesTree));
        // A tree gains nothing from more points than there are coefficients.
        let batch = f.len().next_power_of_two();
        for (values, points) in values.chunks_mut(batch).zip(points.chunks(batch)) {
            if f.len().min(points.len()) < least {
                self.horner(values, &f, points);
            } else {
                Tree::new(self, points)?.evaluate(values, &f)?;
            }
        }
        Ok(values)
    }
}

impl<W: Word> Tree<'_, W> {
    /// `values` = `f` at the points.
    pub(super) fn evaluate(&self, values: &mut [W], f: &[W]) -> Result<(), Error> {
        let (m, len) = (self.settings, self.points.len());
        let mut terms = m.divide(
            &mut m.shift(f, len)?,
            &self.root()?,
            m.modulus.reduce(1),
            Remainder::Unwanted,
        )?;
        resize(&mut terms, len, W::ZERO)?;
        let mut below = zeroed(len)?;
        for level in (0..self.height()).rev() {
            self.each_pair(&mut below, level, |out, start, pair| {
                self.descend(out, &terms[start..][..out.len()], pair)
            })?;
            std::mem::swap(&mut terms, &mut below);
        }
        // The terms times the leaf's product are, from X⁰ up, the remainder of f.
        self.each_run(values, self.leaf, |values, start| {
            let run = start..start + values.len();
            let (terms, leaf) = (&terms[run.clone()], &self.leaves()[run.clone()]);
            let mut remainder = zeroed(run.len())?;
            m.mul_window(&mut remainder, terms, leaf, run.len())?;
            m.add_assign(&mut remainder, terms);
            m.horner(values, &remainder, &self.points[run]);
            Ok(())
        })
    }

    /// `out` = the terms of both children, from those of their parent.
    fn descend(&self, out: &mut [W], terms: &[W], [left, right]: [&[W]; 2]) -> Result<(), Error> {
        let m = self.settings;
        let shared = (2 * right.len() > left.len())
            .then(|| m.prepare_window(terms, left.len(), left.len()..terms.len()))
            .transpose()?;
        let (to_left, to_right) = out.split_at_mut(left.len());
        for (out, sibling) in [(to_left, right), (to_right, left)] {
            match &shared {
                Some(terms) => terms.mul_window(out, sibling, sibling.len())?,
                None => m.mul_window(out, terms, sibling, sibling.len())?,
            }
            m.add_assign(out, terms);
        }
        Ok(())
    }
}
