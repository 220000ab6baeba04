//! What the algorithms ask of a coefficient. They read and write it where it lies, whatever its type.

use modring::{Threads, allocation};
use num_bigint::Sign;

use crate::Error;
use crate::number::{Integer, Natural};

/// Threads share out coefficients in multiples of this.
pub(super) const TILE: usize = 128;

/// [`Integer`], or the type of another crate for which an adapter stands in.
pub(crate) trait Coefficient: PartialEq + Send + Sync + Sized {
    const ZERO: Self;
    /// A coefficient of this many limbs or more aborts the process if it is refused memory. The algorithms
    /// then ask for its [room](super::room) first.
    const LEAST_ABORTING: usize;

    fn sign(&self) -> Sign;
    fn bits(&self) -> u64;
    /// The limbs of the magnitude.
    fn limbs(&self) -> impl ExactSizeIterator<Item = u64>;
    /// Sets the coefficient to ±`magnitude`, in its own memory if that has room. Zeros may lead.
    fn assign(&mut self, negative: bool, magnitude: &[u64]) -> Result<(), modring::Error>;
    fn copied(&self) -> Result<Self, Error>;
    fn add(&mut self, term: &Self) -> Result<(), Error>;

    #[inline(always)]
    fn is_negative(&self) -> bool {
        self.sign() == Sign::Minus
    }
}

impl Coefficient for Integer {
    const ZERO: Self = Self::ZERO;
    const LEAST_ABORTING: usize = usize::MAX;

    #[inline(always)]
    fn sign(&self) -> Sign {
        self.sign()
    }

    #[inline(always)]
    fn bits(&self) -> u64 {
        self.magnitude().bits()
    }

    #[inline(always)]
    fn limbs(&self) -> impl ExactSizeIterator<Item = u64> {
        self.magnitude().limbs().iter().copied()
    }

    #[inline(always)]
    fn assign(&mut self, negative: bool, magnitude: &[u64]) -> Result<(), modring::Error> {
        let mut outcome = Ok(());
        self.edit(|own| {
            outcome = own.assign(magnitude);
            std::hint::select_unpredictable(negative, Sign::Minus, Sign::Plus)
        });
        outcome
    }

    fn copied(&self) -> Result<Self, Error> {
        Ok(Self::from_biguint(self.sign(), Natural::copied(self.magnitude().limbs())?))
    }

    fn add(&mut self, term: &Self) -> Result<(), Error> {
        let (mut sign, mut outcome) = (self.sign(), Ok(()));
        self.edit(|own| {
            outcome = own.add_with_signs(&mut sign, term.sign(), term.magnitude());
            sign
        });
        outcome
    }
}

/// `out` = |`x`|, which must fit.
#[inline(always)]
pub(super) fn write_magnitude(out: &mut [u64], x: &impl Coefficient) {
    let (low, high) = out.split_at_mut(x.limbs().len());
    low.iter_mut().zip(x.limbs()).for_each(|(to, limb)| *to = limb);
    high.fill(0);
}

pub(super) fn zeros<C: Coefficient>(len: usize) -> Result<Vec<C>, Error> {
    Ok(allocation::collect((0..len).map(|_| C::ZERO))?)
}

/// Calls `work` on runs of whole `unit`s that cover `items`, each with the index of its first item.
pub(super) fn share<T: Send>(
    items: &mut [T],
    unit: usize,
    threads: Threads,
    work: impl Fn(usize, &mut [T]) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    if threads == Threads::One {
        return work(0, items);
    }
    let run = items.len().div_ceil(4 * threads.count()).max(1).next_multiple_of(unit);
    let runs = items.chunks_mut(run).enumerate();
    threads.map(runs, |(index, items)| work(index * run, items)).into_iter().collect()
}
