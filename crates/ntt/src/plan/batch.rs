//! Many transforms in one call, extensions, and products of values.

use modring::{Threads, Word, allocation};

use super::transform::{Method, Plan};
use crate::tree::{Direction, TILE};
use crate::{Error, Order};

/// How several polynomials lie in one slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Batch {
    /// Back to back, as many as there are.
    Consecutive,
    /// As the columns of a row-major matrix of this width, with a row for each coefficient or value.
    Columns(usize),
}

impl<W: Word> Plan<W> {
    /// [`Plan::forward`] on each polynomial of a batch.
    ///
    /// # Errors
    /// [`Error::NotWholeTransforms`] or [`Error::MatrixShape`], with the values untouched; or
    /// [`Error::Ring`] if memory runs out, after which they are unspecified.
    ///
    /// ```
    /// use ntt::{Batch, Order, Plan};
    /// let mut matrix = [1, 5, 2, 0, 0, 0, 0, 0u32]; // 1 + 2X beside 5
    /// Plan::builder(4, 17).root(4).build()?.forward_many(&mut matrix, Batch::Columns(2), Order::Natural)?;
    /// assert_eq!(matrix, [3, 5, 9, 5, 16, 5, 10, 5]);
    /// # Ok::<(), ntt::Error>(())
    /// ```
    pub fn forward_many(&self, values: &mut [W], batch: Batch, order: Order) -> Result<(), Error> {
        self.many(Direction::Forward, values, batch, order)
    }

    /// [`Plan::inverse`] on each polynomial of a batch.
    ///
    /// # Errors
    /// Those of [`Plan::forward_many`].
    pub fn inverse_many(&self, values: &mut [W], batch: Batch, order: Order) -> Result<(), Error> {
        self.many(Direction::Inverse, values, batch, order)
    }

    /// The low-degree extension: from the values of polynomials at this plan's points, those at the
    /// points of `larger`, which is usually on a [coset](crate::PlanBuilder::coset).
    ///
    /// # Errors
    /// [`Error::NoExtension`], and those of [`Plan::forward_many`].
    ///
    /// ```
    /// use ntt::{Batch, Order, Plan};
    /// let (small, large) = (Plan::new(2, 17u32)?, Plan::builder(4, 17).root(4).coset(3).build()?);
    /// // 1 + 2X, from 1 and −1 to 3, 12, 14 and 5.
    /// assert_eq!(small.extend(&large, &[3, 16], Batch::Consecutive, Order::Natural)?, [7, 8, 12, 11]);
    /// # Ok::<(), ntt::Error>(())
    /// ```
    pub fn extend(
        &self,
        larger: &Self,
        values: &[W],
        batch: Batch,
        order: Order,
    ) -> Result<Vec<W>, Error> {
        let (from, to) = (self.settings.len, larger.settings.len);
        if to < from || self.settings.prime != larger.settings.prime {
            return Err(Error::NoExtension { from, to });
        }
        let count = self.count(values.len(), batch)?;
        let mut extended = allocation::zeroed(count.saturating_mul(to))?;
        let (known, rows) =
            (&mut extended[..values.len()], if batch == Batch::Consecutive { count } else { 1 });
        known.copy_from_slice(values);
        self.inverse_many(known, batch, order)?;
        for index in (1..rows).rev() {
            extended.copy_within(index * from..(index + 1) * from, index * to);
            extended[(index - 1) * to + from..index * to].fill(W::ZERO);
        }
        larger.forward_many(&mut extended, batch, order)?;
        Ok(extended)
    }

    /// `a` = the values of the product of two polynomials, or of each pair of a batch. An incomplete
    /// transform needs the `order`, takes only consecutive batches, and is quadratic in its leaf.
    ///
    /// # Errors
    /// [`Error::UnequalLengths`] or [`Error::NotWholeTransforms`], with `a` untouched; or [`Error::Ring`]
    /// if memory runs out.
    pub fn mul_assign(&self, a: &mut [W], b: &[W], order: Order) -> Result<(), Error> {
        self.check_factors([a.len(), b.len(), b.len()])?;
        if self.settings.leaf == 1 {
            self.pointwise.mul(a, b);
            return Ok(());
        }
        let factor = allocation::copied(a)?;
        a.fill(W::ZERO);
        self.mul_add(a, &factor, b, order)
    }

    /// `sum` += what [`Plan::mul_assign`] makes of `a` and `b`.
    ///
    /// # Errors
    /// [`Error::UnequalLengths`] or [`Error::NotWholeTransforms`], with `sum` untouched.
    pub fn mul_add(&self, sum: &mut [W], a: &[W], b: &[W], order: Order) -> Result<(), Error> {
        self.check_factors([sum.len(), a.len(), b.len()])?;
        let (len, leaf, m) = (self.settings.len, self.settings.leaf, &self.pointwise.modulus);
        if leaf == 1 {
            self.pointwise.mul_add(sum, a, b);
            return Ok(());
        }
        let (root, leaves) = (self.root.widen(), len / leaf);
        let (mut c, step) =
            if self.settings.negacyclic { (root, m.mul(root, root)) } else { (1, root) };
        for index in 0..leaves {
            let position =
                if order == Order::Natural { index } else { crate::order::reversed(index, leaves) };
            for at in (position * leaf..sum.len()).step_by(len) {
                self.pointwise.leaf_mul_add(
                    &mut sum[at..][..leaf],
                    [&a[at..][..leaf], &b[at..][..leaf]],
                    c,
                );
            }
            c = m.mul(c, step);
        }
        Ok(())
    }

    fn check_factors(&self, [first, others @ ..]: [usize; 3]) -> Result<(), Error> {
        match others.into_iter().find(|&len| len != first) {
            Some(second) => Err(Error::UnequalLengths { first, second }),
            None => self.count(first, Batch::Consecutive).map(drop),
        }
    }

    /// The polynomials in a batch of this many values.
    fn count(&self, values: usize, batch: Batch) -> Result<usize, Error> {
        let len = self.settings.len;
        match batch {
            Batch::Consecutive if values.is_multiple_of(len) => Ok(values / len),
            Batch::Consecutive => Err(Error::NotWholeTransforms { values, len }),
            Batch::Columns(width) if width.checked_mul(len) == Some(values) => Ok(width),
            Batch::Columns(width) => Err(Error::MatrixShape { values, rows: len, width }),
        }
    }

    fn many(
        &self,
        direction: Direction,
        values: &mut [W],
        batch: Batch,
        order: Order,
    ) -> Result<(), Error> {
        let (count, len, threads) =
            (self.count(values.len(), batch)?, self.settings.len, self.settings.threads);
        if batch == Batch::Consecutive || count == 0 {
            // Threads take whole transforms if there are enough of them.
            let spread = values.len() >= 4 * TILE && count >= 2 * threads.count();
            let (outer, inner) = (threads.only_if(spread), threads.only_if(!spread));
            let run = |values: &mut [W]| {
                values
                    .chunks_mut(len)
                    .try_for_each(|one| self.transform(direction, one, 1, order, inner))
            };
            return Ok(match outer {
                Threads::One => run(values),
                _ => outer
                    .map(values.chunks_mut(TILE.next_multiple_of(len)), run)
                    .into_iter()
                    .collect(),
            }?);
        }
        match &self.method {
            Method::Tree(tree) if !tree.takes(count) => {}
            Method::Chirp(_) if count > 1 => {}
            _ => return Ok(self.transform(direction, values, count, order, threads)?),
        }
        let places = |column| (column..).step_by(count).take(len);
        let mut columns = allocation::with_capacity(values.len())?;
        columns.extend((0..count).flat_map(places).map(|at| values[at]));
        self.many(direction, &mut columns, Batch::Consecutive, order)?;
        (0..count).flat_map(places).zip(columns).for_each(|(at, value)| values[at] = value);
        Ok(())
    }
}
