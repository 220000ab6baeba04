//! Carries that cannot happen.

/// Marks a sum or difference that the mathematics keeps in range.
#[inline(always)]
#[track_caller]
pub(crate) fn no_carry(carry: bool) {
    debug_assert!(!carry, "a carry left a number that has room for it");
}
