//! A division that finds its remainder only if the quotient depends on it, in about 0.6 of the time.
//!
//! The high limbs of the quotient are found as usual. For the low k limbs, all but the top k + 2 limbs
//! of the divisor are cut off, and as many from the window. What is left has a quotient q that is no lower
//! than the true one, and a remainder r. The limbs that were cut off take less than q < Bᵏ from r. So if r
//! reaches into its top limb, which is worth Bᵏ⁺¹, then q is right. That division may cut again. Each
//! cut lowers r by under 1/B of its top limb's worth, and there are few cuts, so over half of that worth remains.
//!
//! A nearly exact division fails this test, and then does the products that it has put off. No work is lost.

use super::{DivisionAlgorithm, divide_and_conquer};
use crate::{Error, Multiplier};

/// The limbs of the divisor that are kept, beyond as many as the quotient has.
const GUARD: usize = 2;
/// A shorter quotient or divisor would gain less from a split than the second division costs to start.
const LEAST_SPLIT: usize = 12;

/// What a lazy division has found out about its remainder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rest {
    /// The remainder is in the window, as after any division.
    Known,
    /// The remainder is over Bⁿ⁻¹/2, for a divisor of n limbs. The window holds junk.
    Large,
}

impl Multiplier {
    /// Does what [`Multiplier::divide_window`] does, but may leave the remainder out.
    pub(crate) fn divide_lazily(
        &self,
        quotient: &mut [u64],
        window: &mut [u64],
        divisor: &[u64],
    ) -> Result<Rest, Error> {
        let (k, n) = (quotient.len(), divisor.len());
        let cut = n.saturating_sub(k + GUARD);
        // If the top limbs were equal, what is left would be no window.
        if cut > 0 && window[k + cut..] != divisor[cut..] {
            let rest = self.divide_lazily(quotient, &mut window[cut..], &divisor[cut..])?;
            if rest == Rest::Known {
                window[n] = 0;
                divide_and_conquer::correct(self, quotient, &mut window[..=n], divisor, cut)?;
            }
            return Ok(rest);
        }
        if k.min(n) >= LEAST_SPLIT
            && DivisionAlgorithm::choose(self, k, n) != DivisionAlgorithm::Newton
        {
            let (low, high) = quotient.split_at_mut(k.min(n - GUARD) * 3 / 5);
            self.divide_window(high, &mut window[low.len()..], divisor)?;
            return self.divide_lazily(low, &mut window[..n + low.len()], divisor);
        }
        self.divide_window(quotient, window, divisor)?;
        Ok(if window[n - 1] == 0 { Rest::Known } else { Rest::Large })
    }
}
