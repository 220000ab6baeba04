//! Division with a remainder.
//!
//! Write B = 2⁶⁴. Both operands are first shifted so that the divisor d, of n limbs, has its top bit
//! set; its top j limbs then stand for it with a relative error below 2/Bʲ.
//! Every algorithm takes a *window* of n + k limbs that is below d·Bᵏ, writes the k limbs of the
//! quotient, and leaves the remainder in the window's low n limbs. So a long quotient can be cut into
//! blocks anywhere: each block's remainder is the top of the next block's window.

mod divide_and_conquer;
mod divisor;
mod newton;
mod reciprocal;
mod schoolbook;

pub use divisor::Divisor;
pub(crate) use newton::Accuracy;
use newton::Newton;
use num_bigint::BigUint;
use polymul::Cutoff;

use crate::{Error, Multiplier};

/// A way to divide integers, for [`Multiplier::div_rem_by`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DivisionAlgorithm {
    /// One limb of the quotient at a time.
    Schoolbook,
    /// Two divisions and two products of half the size.
    DivideAndConquer,
    /// Products with a reciprocal from Newton's iteration.
    Newton,
}

polymul::named_algorithms!(DivisionAlgorithm, crate::Error {
    Schoolbook = "schoolbook",
    DivideAndConquer = "divide-and-conquer",
    Newton = "newton",
});

impl DivisionAlgorithm {
    /// The algorithm that the thresholds choose for a quotient and a divisor of these many limbs.
    fn choose(multiplier: &Multiplier, quotient: usize, divisor: usize) -> Self {
        let cutoff = |cutoff| multiplier.cutoff(cutoff);
        // A long quotient uses the reciprocal often enough to count as reuse.
        let newton = if quotient / 3 >= divisor { Cutoff::DivPrepared } else { Cutoff::DivNewton };
        if quotient.min(divisor) >= cutoff(newton) {
            Self::Newton
        } else if divisor >= cutoff(Cutoff::DivRecursive) {
            Self::DivideAndConquer
        } else {
            Self::Schoolbook
        }
    }

    fn divide(
        self,
        multiplier: &Multiplier,
        quotient: &mut [u64],
        window: &mut [u64],
        divisor: &[u64],
    ) -> Result<(), Error> {
        match self {
            Self::Schoolbook => schoolbook::divide(quotient, window, divisor),
            Self::DivideAndConquer => {
                divide_and_conquer::split(multiplier, quotient, window, divisor)?;
            }
            Self::Newton => {
                let block = Newton::best_block(quotient.len(), divisor.len());
                let newton = Newton::new(multiplier, divisor, block)?;
                newton.divide(multiplier, quotient, window, divisor, Accuracy::Exact)?;
            }
        }
        Ok(())
    }
}

impl Multiplier {
    /// The quotient and remainder of `a` by `b`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or those of [`Multiplier::try_mul`].
    pub fn div_rem(&self, a: &BigUint, b: &BigUint) -> Result<(BigUint, BigUint), Error> {
        Divisor::unprepared(self, b.iter_u64_digits())?.div_rem(a)
    }

    /// [`Multiplier::div_rem`] with `algorithm` at the top; the thresholds choose for the parts.
    ///
    /// ```
    /// use bigmul::{DivisionAlgorithm, Multiplier};
    /// let (a, b) = (83810206u32.into(), 6789u32.into());
    /// let result = Multiplier::new().div_rem_by(DivisionAlgorithm::Newton, &a, &b)?;
    /// assert_eq!(result, (12345u32.into(), 1u32.into()));
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn div_rem_by(
        &self,
        algorithm: DivisionAlgorithm,
        a: &BigUint,
        b: &BigUint,
    ) -> Result<(BigUint, BigUint), Error> {
        Divisor::unprepared(self, b.iter_u64_digits())?.forcing(algorithm).div_rem(a)
    }
}

/// The quotient and remainder of `a` by `b`. For many divisions by one number, see [`Divisor`].
///
/// # Errors
/// [`Error::DivisionByZero`], or [`Error::Ring`] if the allocator refuses.
///
/// ```
/// let (quotient, remainder) = bigmul::div_rem(&3200120u32.into(), &1237u32.into())?;
/// assert_eq!((quotient, remainder), (2587u32.into(), 1u32.into()));
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn div_rem(a: &BigUint, b: &BigUint) -> Result<(BigUint, BigUint), Error> {
    Multiplier::DEFAULT.div_rem(a, b)
}
