//! The transform over any ring with a principal root of unity ω of order n = 2ᵏ.
//!
//! A butterfly turns a remainder modulo X²ᵐ − w² into those modulo Xᵐ − w and Xᵐ + w. From Xⁿ − 1
//! that leads down to the values at the powers of ω, in scrambled order. Block i of every level has
//! the same twiddle w, so one table of n/2 entries serves them all. The cost is n·k additions and
//! under n·k/2 multiplications; the recursion is depth first, and so fits any cache.

use std::{fmt, iter};

use modring::{Ring, is_principal_root};

use crate::Error;
use crate::order::{Order, bit_reverse};

/// A cyclic transform of one length over any [`Ring`], with its twiddles.
///
/// The ring need not be commutative: the value of A at x is Σ aᵢ·xⁱ, with the powers on the right.
///
/// ```
/// use ntt::{Order, RingPlan};
/// let ring = modring::Modulus::new(17u32)?;
/// let plan = RingPlan::with_root(&ring, 4, 4)?;
/// let mut values = [1, 2, 0, 0]; // 1 + 2X, at 1, 4, 16 and 13
/// plan.forward(&mut values, Order::Natural);
/// assert_eq!(values, [3, 9, 16, 10]);
/// plan.inverse(&mut values, Order::Natural);
/// assert_eq!(values, [1, 2, 0, 0]);
/// # Ok::<(), ntt::Error>(())
/// ```
pub struct RingPlan<'r, R: Ring> {
    ring: &'r R,
    len: usize,
    root: R::Element,
    len_inverse: R::Element,
    /// The first n/2 powers of the root, in scrambled order.
    twiddles: Vec<R::Element>,
    inverse_twiddles: Vec<R::Element>,
}

impl<'r, R: Ring> RingPlan<'r, R> {
    /// The plan for the root that [`Ring::principal_root`] offers. Length 1 needs none.
    ///
    /// # Errors
    /// [`Error::NoRoot`], and those of [`with_root`](Self::with_root).
    pub fn new(ring: &'r R, len: usize) -> Result<Self, Error> {
        let order = len as u64;
        let root = match len {
            1 => ring.one(),
            _ if !len.is_power_of_two() => return Err(Error::NotPowerOfTwo(len)),
            _ => ring.principal_root(order).ok_or(Error::NoRoot { order })?,
        };
        Self::with_root(ring, len, root)
    }

    /// The plan for the caller's principal root of unity of order `len`.
    ///
    /// # Errors
    /// [`Error::NotPowerOfTwo`], [`Error::LengthNotInvertible`] or [`Error::WrongOrder`], and
    /// [`Error::Ring`] if there is no memory for the twiddles.
    pub fn with_root(ring: &'r R, len: usize, root: R::Element) -> Result<Self, Error> {
        if !len.is_power_of_two() {
            return Err(Error::NotPowerOfTwo(len));
        }
        let half = if len == 1 { Some(ring.one()) } else { ring.integer_inverse(2) };
        let half = half.ok_or(Error::LengthNotInvertible(len))?;
        let order = len as u64;
        if !is_principal_root(ring, &root, order) {
            return Err(Error::WrongOrder { order });
        }
        Ok(Self {
            ring,
            len,
            len_inverse: ring.pow(&half, len.ilog2().into()),
            twiddles: scrambled_powers(ring, &root, len / 2)?,
            inverse_twiddles: scrambled_powers(ring, &ring.pow(&root, order - 1), len / 2)?,
            root,
        })
    }

    /// The number of values.
    #[expect(clippy::len_without_is_empty, reason = "no plan has length 0")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The root of unity ω.
    pub fn root(&self) -> &R::Element {
        &self.root
    }

    /// Replaces coefficients, constant term first, by the values at the powers of the root.
    ///
    /// # Panics
    /// With "the buffer must have the plan's length", if it has not.
    pub fn forward(&self, values: &mut [R::Element], order: Order) {
        self.check(values);
        self.split(values, 0);
        if order == Order::Natural {
            bit_reverse(values, 1);
        }
    }

    /// Undoes [`forward`](Self::forward), the division by the length included.
    ///
    /// # Panics
    /// With "the buffer must have the plan's length", if it has not.
    pub fn inverse(&self, values: &mut [R::Element], order: Order) {
        self.check(values);
        if order == Order::Natural {
            bit_reverse(values, 1);
        }
        self.join(values, 0);
        for value in values {
            *value = self.ring.mul(value, &self.len_inverse);
        }
    }

    fn check(&self, values: &[R::Element]) {
        assert_eq!(values.len(), self.len, "the buffer must have the plan's length");
    }

    fn split(&self, values: &mut [R::Element], block: usize) {
        if values.len() == 1 {
            return;
        }
        let (low, high) = values.split_at_mut(values.len() / 2);
        for (x, y) in iter::zip(&mut *low, &mut *high) {
            if block != 0 {
                *y = self.ring.mul(y, &self.twiddles[block]);
            }
            (*x, *y) = (self.ring.add(x, y), self.ring.sub(x, y));
        }
        self.split(low, 2 * block);
        self.split(high, 2 * block + 1);
    }

    /// Undoes `split`, but for a factor of `values.len()`.
    fn join(&self, values: &mut [R::Element], block: usize) {
        if values.len() == 1 {
            return;
        }
        let (low, high) = values.split_at_mut(values.len() / 2);
        self.join(low, 2 * block);
        self.join(high, 2 * block + 1);
        for (x, y) in iter::zip(low, high) {
            (*x, *y) = (self.ring.add(x, y), self.ring.sub(x, y));
            if block != 0 {
                *y = self.ring.mul(y, &self.inverse_twiddles[block]);
            }
        }
    }
}

impl<R: Ring> fmt::Debug for RingPlan<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut plan = f.debug_struct("RingPlan");
        plan.field("len", &self.len).field("root", &self.root).finish_non_exhaustive()
    }
}

fn scrambled_powers<R: Ring>(
    ring: &R,
    base: &R::Element,
    count: usize,
) -> Result<Vec<R::Element>, modring::Error> {
    let mut powers = Vec::new();
    let bytes = count.saturating_mul(size_of::<R::Element>());
    powers.try_reserve_exact(count).map_err(|_| modring::Error::OutOfMemory { bytes })?;
    powers.extend(iter::successors(Some(ring.one()), |x| Some(ring.mul(x, base))).take(count));
    bit_reverse(&mut powers, 1);
    Ok(powers)
}
