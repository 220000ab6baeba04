//! Karatsuba's product, n^1.585.
//!
//! With a = a₀ + a₁·B and b = b₀ + b₁·B, the middle term is a₀b₀ + a₁b₁ − (a₀ − a₁)(b₀ − b₁).
//! Differences, unlike sums, need no extra limb.

use modring::limbs;

use super::pieces::Pieces;

/// For `b` longer than half of `a`, rounded up.
#[inline(never)]
pub(super) fn mul(
    pieces: impl Pieces,
    out: &mut [u64],
    a: &[u64],
    b: Option<&[u64]>,
    scratch: &mut [u64],
) {
    let half = a.len().div_ceil(2);
    let ((a_low, a_high), b_halves) = (a.split_at(half), b.map(|b| b.split_at(half)));
    let (cross, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);

    let (a_difference, b_difference) = low.split_at_mut(half);
    let a_negative = limbs::abs_diff(a_difference, a_low, a_high);
    let b_negative =
        b_halves.map_or(a_negative, |(low, high)| limbs::abs_diff(b_difference, low, high));
    pieces.mul(cross, a_difference, b.and(Some(b_difference)), scratch);
    pieces.mul(low, a_low, b_halves.map(|halves| halves.0), scratch);
    pieces.mul(high, a_high, b_halves.map(|halves| halves.1), scratch);

    // In quarters, out is (l₀, l₁, h₀, h₁), and it must become (l₀, l₀ + t, t + h₁, h₁), t = l₁ + h₀.
    let ((l0, l1), (h0, h1)) = (low.split_at_mut(half), high.split_at_mut(half));
    let shared_carry = u64::from(limbs::add_assign(h0, l1));
    let lower_carry = shared_carry + u64::from(limbs::add(l1, h0, l0));
    let upper_carry = shared_carry + u64::from(limbs::add_assign(h0, h1));
    // Carries out of the top cancel, since the product fits.
    let _ = limbs::add_limb(h1, upper_carry);
    let _ = limbs::add_limb(high, lower_carry);
    let middle = &mut out[half..];
    let _ = if a_negative == b_negative {
        limbs::sub_assign(middle, cross)
    } else {
        limbs::add_assign(middle, cross)
    };
}
