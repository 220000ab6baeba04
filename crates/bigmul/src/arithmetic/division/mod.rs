//! Division with a remainder.
//!
//! Write B = 2⁶⁴. Both operands are first shifted so that the divisor d, of n limbs, has its top bit
//! set; its top j limbs then stand for it with a relative error below 2/Bʲ.
//! Every algorithm takes a *window* of n + k limbs that is below d·Bᵏ, writes the k limbs of the
//! quotient, and leaves the remainder in the window's low n limbs. So a long quotient can be cut into
//! blocks anywhere: each block's remainder is the top of the next block's window.

mod divide_and_conquer;
mod divisor;
mod lazy;
mod naturals;
mod newton;
mod reciprocal;
mod schoolbook;

pub use divisor::Divisor;
use divisor::normalise;
pub(crate) use lazy::Rest;
use modring::limbs;
pub(crate) use newton::Accuracy;
use newton::Newton;
use polymul::Cutoff;
pub(crate) use reciprocal::reciprocal;

use crate::number::write_shifted;
use crate::product::with_limbs;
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
    #[inline(always)]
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

    #[inline]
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
    /// Divides by a `divisor` whose top bit is set, as the opening comment describes.
    pub(crate) fn divide_window(
        &self,
        quotient: &mut [u64],
        window: &mut [u64],
        divisor: &[u64],
    ) -> Result<(), Error> {
        let algorithm = DivisionAlgorithm::choose(self, quotient.len(), divisor.len());
        algorithm.divide(self, quotient, window, divisor)
    }

    /// Hands `work` the room for dividing a number of `len` limbs by `divisor`, which has no leading zero.
    #[inline]
    pub(crate) fn with_division<R>(
        &self,
        len: usize,
        divisor: impl ExactSizeIterator<Item = u64>,
        work: impl FnOnce(Division<'_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let (n, k) = (divisor.len(), (len + 1).saturating_sub(divisor.len()).max(1));
        with_limbs(2 * (n + k), |buffer| {
            let (window, rest) = buffer.split_at_mut(n + k);
            let (quotient, shifted) = rest.split_at_mut(k);
            let shift = normalise(shifted, divisor)?;
            work(Division { multiplier: self, window, quotient, divisor: shifted, shift })
        })
    }
}

/// The working memory of one division, with the divisor in it.
pub(crate) struct Division<'a> {
    multiplier: &'a Multiplier,
    window: &'a mut [u64],
    quotient: &'a mut [u64],
    /// The divisor times 2^`shift`, which sets its top bit.
    divisor: &'a [u64],
    shift: u32,
}

impl<'a> Division<'a> {
    /// Returns the quotient and the remainder of `dividend`, perhaps with leading zeros.
    #[inline(always)]
    pub(crate) fn run(
        mut self,
        forced: Option<DivisionAlgorithm>,
        dividend: impl ExactSizeIterator<Item = u64>,
    ) -> Result<[&'a [u64]; 2], Error> {
        self.load(dividend);
        let Self { multiplier, window, quotient, divisor, shift } = self;
        let (n, k) = (divisor.len(), quotient.len());
        let algorithm = forced.unwrap_or_else(|| DivisionAlgorithm::choose(multiplier, k, n));
        algorithm.divide(multiplier, quotient, window, divisor)?;
        limbs::shr(&mut window[..n], shift);
        Ok([quotient, &window[..n]])
    }

    /// Returns only the quotient of `dividend`, perhaps with leading zeros.
    #[inline(always)]
    fn quotient(mut self, dividend: &[u64]) -> Result<&'a [u64], Error> {
        self.load(dividend.iter().copied());
        self.multiplier.divide_lazily(self.quotient, self.window, self.divisor)?;
        Ok(self.quotient)
    }

    #[inline(always)]
    fn load(&mut self, dividend: impl ExactSizeIterator<Item = u64>) {
        // The limb just above the dividend takes what is shifted out of it.
        self.window.iter_mut().skip(dividend.len() + 1).for_each(|limb| *limb = 0);
        write_shifted(self.window, dividend, self.shift);
    }
}
