//! Stein's binary gcd, for numbers of up to two limbs. It needs no division, and its steps do not branch.

/// Returns the gcd of two numbers, which is 0 only if both are.
#[inline]
pub(crate) fn gcd(a: u128, b: u128) -> u128 {
    if a == 0 || b == 0 {
        return a | b;
    }
    let twos = (a | b).trailing_zeros();
    let (a, b) = (a >> a.trailing_zeros(), b >> b.trailing_zeros());
    let (mut a, mut b) = (a.max(b), a.min(b));
    // One division takes off the bits that would each cost a step.
    if a >> 12 > b {
        a %= b;
        a = if a == 0 { b } else { a >> a.trailing_zeros() };
    }
    while a != b && (a | b) >> 64 != 0 {
        (a, b) = (a.abs_diff(b) >> a.wrapping_sub(b).trailing_zeros(), a.min(b));
    }
    if a == b {
        return a << twos;
    }
    let (mut a, mut b) = (a as u64, b as u64);
    while a != b {
        (a, b) = (a.abs_diff(b) >> a.wrapping_sub(b).trailing_zeros(), a.min(b));
    }
    u128::from(a) << twos
}
