//! From settings to a plan with its tables.

use modring::{Prime, Word, allocation};

use super::chirp::Chirp;
use super::pointwise::Pointwise;
use super::settings::PlanBuilder;
use super::transform::{Method, Plan};
use super::tree::{Outline, Tree};
use crate::Error;
use crate::kernel::{MOST_LOG_ORDER, Root};

impl<W: Word> Plan<W> {
    /// The cyclic transform, with a root of the library's choice.
    ///
    /// The length is any divisor of `prime` − 1. One that is not a power of two costs a polynomial
    /// product, and has only the natural order, whichever is asked for.
    ///
    /// # Errors
    /// Those of [`PlanBuilder::build`].
    pub fn new(len: usize, prime: W) -> Result<Self, Error> {
        Self::builder(len, prime).build()
    }

    /// The start of a plan with other settings.
    pub fn builder(len: usize, prime: W) -> PlanBuilder<W> {
        PlanBuilder::new(len, prime)
    }
}

impl<W: Word> PlanBuilder<W> {
    /// Checks the settings and computes the twiddles.
    ///
    /// # Errors
    /// [`Error::NotPowerOfTwo`], [`Error::LeafTooLong`], [`Error::TooLong`], [`Error::WrongOrder`],
    /// [`Error::ZeroShift`], or [`Error::Ring`] if the modulus is not prime or has no root of the order needed.
    pub fn build(self) -> Result<Plan<W>, Error> {
        let (prime, Self { len, leaf, backend, traversal, .. }) =
            (Prime::new(self.prime)?.widen(), self);
        let (modulus, divides) =
            (*prime.modulus(), leaf == 1 && (prime.get() - 1).is_multiple_of(len as u64));
        if let Some(odd_one) = [len, leaf].into_iter().find(|n| !n.is_power_of_two() && !divides) {
            return Err(Error::NotPowerOfTwo(odd_one));
        } else if leaf > len {
            return Err(Error::LeafTooLong { leaf, len });
        }
        let order = ((len / leaf) as u64).saturating_mul(1 + u64::from(self.negacyclic));
        let own_root = prime.root_of_unity(order)?;
        if order > 1 << MOST_LOG_ORDER {
            return Err(Error::TooLong(len));
        }
        let root = self.root.map_or(own_root, |root| modulus.reduce(root.widen()));
        if !modring::is_principal_root(&modulus, &root, order) {
            return Err(Error::WrongOrder { order });
        }
        let (mut shift, pointwise) = (
            self.shift.map_or(1, |shift| modulus.reduce(shift.widen())),
            Pointwise { modulus, backend },
        );
        if shift == 0 {
            return Err(Error::ZeroShift);
        }

        let method = if len == leaf {
            Method::Leaf
        } else if len.is_power_of_two() {
            let (root, node) =
                (Root { value: root, log_order: order.ilog2() }, self.negacyclic.into());
            Method::Tree(
                Tree::new(Outline { modulus, root, len, leaf, node, traversal, backend })?.into(),
            )
        } else if self.negacyclic {
            shift = modulus.mul(shift, root);
            Method::Chirp(Chirp::new(pointwise, modulus.mul(root, root), len)?.into())
        } else {
            Method::Chirp(Chirp::new(pointwise, root, len)?.into())
        };
        let powers = |base: u64| {
            let mut next = 1;
            allocation::collect((0..len).map(|_| {
                let power = next;
                next = modulus.mul(power, base);
                W::truncate(power)
            }))
        };
        let shifts = if shift == 1 {
            None
        } else {
            Some([powers(shift)?, powers(modulus.inverse(shift)?)?])
        };
        Ok(Plan { settings: self, pointwise, root: W::truncate(root), method, shifts })
    }
}
