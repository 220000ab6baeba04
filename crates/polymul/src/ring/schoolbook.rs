//! The schoolbook product: every coefficient times every other, in n·m multiplications.

use modring::Ring;

/// Coefficients of the longer operand that stay in the cache while the shorter one passes over.
const STRIP: usize = 512;

/// Writes `a · b`. Neither operand is empty.
pub(super) fn mul<R: Ring>(ring: &R, out: &mut [R::Element], a: &[R::Element], b: &[R::Element]) {
    out.fill(ring.zero());
    if a.len() <= b.len() {
        add_rows(ring, out, a, b, |x, y| ring.mul(x, y));
    } else {
        add_rows(ring, out, b, a, |y, x| ring.mul(x, y));
    }
}

/// Adds a multiple of `long` for each coefficient of `short`.
#[inline]
fn add_rows<R: Ring>(
    ring: &R,
    out: &mut [R::Element],
    short: &[R::Element],
    long: &[R::Element],
    times: impl Fn(&R::Element, &R::Element) -> R::Element,
) {
    for (index, strip) in long.chunks(STRIP).enumerate() {
        for (row, factor) in short.iter().enumerate() {
            for (sum, coefficient) in out[index * STRIP + row..].iter_mut().zip(strip) {
                *sum = ring.add(sum, &times(factor, coefficient));
            }
        }
    }
}
