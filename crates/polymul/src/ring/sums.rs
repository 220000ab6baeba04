//! Sums and differences of polynomials, in place. Each stops at the end of the shorter slice.

use modring::Ring;

/// `sum += term`.
#[inline]
pub(super) fn add_to<R: Ring>(ring: &R, sum: &mut [R::Element], term: &[R::Element]) {
    sum.iter_mut().zip(term).for_each(|(x, y)| *x = ring.add(x, y));
}

/// `difference −= term`.
#[inline]
pub(super) fn sub_from<R: Ring>(ring: &R, difference: &mut [R::Element], term: &[R::Element]) {
    difference.iter_mut().zip(term).for_each(|(x, y)| *x = ring.sub(x, y));
}

/// Copies `source` to the start of `target`, and clears the rest.
#[inline]
pub(super) fn pad<R: Ring>(ring: &R, target: &mut [R::Element], source: &[R::Element]) {
    let (copy, rest) = target.split_at_mut(source.len());
    copy.clone_from_slice(source);
    rest.fill(ring.zero());
}
