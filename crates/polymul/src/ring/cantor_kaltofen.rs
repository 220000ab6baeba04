//! Cantor and Kaltofen's product, which asks nothing of the ring.
//!
//! Without their divisions, the binary and the ternary [nested](super::nested) products give 2ᵉ·ab
//! and 3ᶠ·ab. With u·2ᵉ + v·3ᶠ = 1, one combination of the two is ab itself.

use modring::Ring;
use modring::allocation::filled;

use super::nested::scaled_mul;
use super::nesting::Nesting;
use super::schonhage_strassen::Binary;
use super::schonhage_ternary::Ternary;
use crate::Error;

/// Writes `a · b`. Neither operand is empty.
pub(super) fn mul<R: Ring>(
    ring: &R,
    binary: &Nesting<Binary>,
    ternary: &Nesting<Ternary>,
    out: &mut [R::Element],
    operands: [&[R::Element]; 2],
) -> Result<(), Error> {
    let mut other = filled(ring.zero(), out.len())?;
    scaled_mul(ring, binary, out, operands)?;
    scaled_mul(ring, ternary, &mut other, operands)?;
    let (u, v) = bezout(ring, binary.exponent(), ternary.exponent());
    for (x, y) in out.iter_mut().zip(&other) {
        *x = ring.add(&ring.mul(x, &u), &ring.mul(y, &v));
    }
    Ok(())
}

/// Integers u and v with u·2ᵉ + v·3ᶠ = 1, worked out in the ring so that nothing overflows.
///
/// With h = −(1 + 3 + … + 3ᶠ⁻¹), 3ᶠ is 1 − 2h. So 1 − (2h)ᵉ = 3ᶠ·(1 + 2h + … + (2h)ᵉ⁻¹).
fn bezout<R: Ring>(ring: &R, e: u64, f: u64) -> (R::Element, R::Element) {
    let one = ring.one();
    let geometric_sum = |ratio: R::Element, terms: u64| {
        (0..terms).fold(ring.zero(), |sum, _| ring.add(&ring.mul(&sum, &ratio), &one))
    };
    let three = ring.add(&ring.add(&one, &one), &one);
    let h = ring.neg(&geometric_sum(three, f));
    (ring.pow(&h, e), geometric_sum(ring.add(&h, &h), e))
}
