//! A plan, and one transform by it.

use std::fmt;

use modring::{Error, Threads, Word};

use super::chirp::Chirp;
use super::pointwise::Pointwise;
use super::settings::PlanBuilder;
use super::tree::Tree;
use crate::Order;
use crate::order::bit_reverse_words;
use crate::tree::Direction;

/// A number-theoretic transform of one length modulo one prime, with its twiddles.
///
/// Input may be unreduced and output is canonical. Primes below 2⁶² and 2⁶⁴ − 2³² + 1 run on vectors,
/// in place if the words are 32 bits for a prime below 2³¹, or 64 for another. The methods that return
/// no `Result` panic unless the slice has the plan's length, or if memory runs out.
///
/// ```
/// use ntt::{Order, Plan};
/// let plan = Plan::builder(4, 17u32).root(4).build()?;
/// let mut values = [1, 2, 0, 0]; // 1 + 2X
/// plan.forward(&mut values, Order::Natural);
/// assert_eq!(values, [3, 9, 16, 10]); // at 1, 4, 16 and 13
/// plan.inverse(&mut values, Order::Natural);
/// assert_eq!(values, [1, 2, 0, 0]);
/// # Ok::<(), ntt::Error>(())
/// ```
pub struct Plan<W> {
    pub(super) settings: PlanBuilder<W>,
    pub(super) pointwise: Pointwise,
    pub(super) root: W,
    pub(super) method: Method<W>,
    /// The powers of a coset's shift, and those of its inverse.
    pub(super) shifts: Option<[Vec<W>; 2]>,
}

pub(super) enum Method<W> {
    /// A single leaf is its own transform.
    Leaf,
    Tree(Box<Tree>),
    Chirp(Box<Chirp<W>>),
}

impl<W: Word> Plan<W> {
    /// The root of unity ω.
    pub fn root(&self) -> W {
        self.root
    }

    /// From coefficients to values.
    pub fn forward(&self, values: &mut [W], order: Order) {
        self.check(values, 0);
        or_panic(self.transform(Direction::Forward, values, 1, order, self.settings.threads));
    }

    /// From values to coefficients, the division by the length included.
    pub fn inverse(&self, values: &mut [W], order: Order) {
        self.check(values, 0);
        or_panic(self.transform(Direction::Inverse, values, 1, order, self.settings.threads));
    }

    /// Only the first `count` values of the scrambled order, followed by zeros. The time grows
    /// smoothly with `count`.
    ///
    /// # Panics
    /// Also unless `count` is a multiple of the leaf, and at most the length. A length that is not a power
    /// of two cannot be truncated.
    pub fn forward_truncated(&self, values: &mut [W], count: usize) {
        self.truncated(Direction::Forward, values, count);
    }

    /// The polynomial of `count` coefficients that has the first `count` scrambled values, followed
    /// by zeros. The other values are ignored.
    ///
    /// # Panics
    /// As [`Self::forward_truncated`] does.
    pub fn inverse_truncated(&self, values: &mut [W], count: usize) {
        self.truncated(Direction::Inverse, values, count);
    }

    fn check(&self, values: &[W], count: usize) {
        assert!(values.len() == self.settings.len, "the slice must have the plan's length");
        let whole_leaves = count <= values.len() && count.is_multiple_of(self.settings.leaf);
        assert!(whole_leaves, "the count must be whole leaves, and at most the length");
    }

    fn truncated(&self, direction: Direction, values: &mut [W], count: usize) {
        self.check(values, count);
        let threads = self.settings.threads;
        or_panic(match &self.method {
            _ if count == values.len() => {
                self.transform(direction, values, 1, Order::Scrambled, threads)
            }
            Method::Tree(tree) => self.on_coset(direction, values, 1, |values| {
                tree.truncated(direction, values, count, threads)
            }),
            Method::Leaf => Ok(()),
            Method::Chirp(_) => panic!("only a power of two can be truncated"),
        });
        values[count..].fill(W::ZERO);
    }

    /// Each column of a matrix that the method takes.
    pub(super) fn transform(
        &self,
        direction: Direction,
        values: &mut [W],
        columns: usize,
        order: Order,
        threads: Threads,
    ) -> Result<(), Error> {
        self.on_coset(direction, values, columns, |values| match &self.method {
            Method::Leaf => {
                self.pointwise.scale(values, 1);
                Ok(())
            }
            Method::Chirp(chirp) => chirp.transform(direction, values, threads),
            Method::Tree(tree) => {
                let permute = |values: &mut [W], when| {
                    if order == Order::Natural && direction == when {
                        bit_reverse_words(
                            self.settings.backend,
                            values,
                            columns * self.settings.leaf,
                        );
                    }
                };
                permute(values, Direction::Inverse);
                tree.transform(direction, values, columns, threads)?;
                permute(values, Direction::Forward);
                Ok(())
            }
        })
    }

    /// Scales the coefficients on whichever side of `transform` they are.
    fn on_coset(
        &self,
        direction: Direction,
        values: &mut [W],
        columns: usize,
        transform: impl FnOnce(&mut [W]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let scale = |values: &mut [W], when| match self
            .shifts
            .as_ref()
            .map(|shifts| &shifts[when as usize])
        {
            Some(powers) if direction == when && columns == 1 => self.pointwise.mul(values, powers),
            Some(powers) if direction == when => {
                values
                    .chunks_mut(columns)
                    .zip(powers)
                    .for_each(|(row, power)| self.pointwise.scale(row, power.widen()));
            }
            _ => {}
        };
        scale(values, Direction::Forward);
        transform(values)?;
        scale(values, Direction::Inverse);
        Ok(())
    }
}

fn or_panic(outcome: Result<(), Error>) {
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

impl<W: Word> fmt::Debug for Plan<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("settings", &self.settings).field("root", &self.root).finish()
    }
}
