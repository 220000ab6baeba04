//! Burnikel and Ziegler's recursive division: 2n limbs by n cost about two of Karatsuba's products.
//!
//! A quotient as long as the divisor is found in two halves. A shorter one, of k limbs, is at most 2
//! below the quotient by the divisor's top k limbs, and one product with the other limbs corrects it.

use modring::limbs;
use polymul::Cutoff;

use super::schoolbook;
use crate::product::{no_carry, with_limbs};
use crate::{Error, Multiplier};

/// Divides by recursion or by schoolbook, as the cut-off says.
pub(super) fn divide(
    multiplier: &Multiplier,
    quotient: &mut [u64],
    window: &mut [u64],
    divisor: &[u64],
) -> Result<(), Error> {
    if divisor.len() < multiplier.cutoff(Cutoff::DivRecursive) {
        schoolbook::divide(quotient, window, divisor);
        return Ok(());
    }
    split(multiplier, quotient, window, divisor)
}

/// One step of the recursion.
pub(super) fn split(
    multiplier: &Multiplier,
    quotient: &mut [u64],
    window: &mut [u64],
    divisor: &[u64],
) -> Result<(), Error> {
    let (k, n) = (quotient.len(), divisor.len());
    if k.min(n) < 2 {
        schoolbook::divide(quotient, window, divisor);
        return Ok(());
    }
    if k >= n {
        let (low, high) = quotient.split_at_mut(k / 2);
        divide(multiplier, high, &mut window[low.len()..], divisor)?;
        return divide(multiplier, low, &mut window[..n + k / 2], divisor);
    }
    let (divisor_high, top) = (&divisor[n - k..], &mut window[n - k..]);
    if top[k..] == *divisor_high {
        // The estimate would not fit, so take Bᵏ − 1.
        quotient.fill(u64::MAX);
        top[k] = limbs::add_assign(&mut top[..k], divisor_high).into();
    } else {
        divide(multiplier, quotient, top, divisor_high)?;
        top[k] = 0;
    }
    correct(multiplier, quotient, &mut window[..=n], divisor, n - k)
}

/// Turns a quotient by the `divisor` less its low `cut` limbs into the true one, and likewise the `remainder`,
/// which has one limb more than the divisor.
pub(super) fn correct(
    multiplier: &Multiplier,
    quotient: &mut [u64],
    remainder: &mut [u64],
    divisor: &[u64],
    cut: usize,
) -> Result<(), Error> {
    let mut negative = with_limbs(quotient.len() + cut, |product| {
        multiplier.try_mul(product, quotient, &divisor[..cut])?;
        Ok(limbs::sub_assign(remainder, product))
    })?;
    while negative {
        no_carry(limbs::sub_limb(quotient, 1));
        negative = !limbs::add_assign(remainder, divisor);
    }
    Ok(())
}
