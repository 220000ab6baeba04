//! Shifts by less than a limb.

use crate::Backend;

/// From this many limbs on, vectors repay their dispatch.
pub(super) const LEAST_IN_VECTORS: usize = 12;

/// `out` = `x` · 2^`bits`, for equal lengths and `bits` < 64. Returns the bits that leave the top.
#[must_use]
pub fn shl(out: &mut [u64], x: &[u64], bits: u32) -> u64 {
    assert!(out.len() == x.len() && bits < 64, "a shift needs equal lengths and under 64 bits");
    let (Some(first), Some(last)) = (x.first(), x.last()) else { return 0 };
    out[0] = first << bits;
    funnel(&mut out[1..], x, bits, 0);
    last >> 1 >> (63 - bits)
}

/// `x` = ⌊`x` / 2^`bits`⌋, for `bits` < 64.
#[inline]
pub fn shr(x: &mut [u64], bits: u32) {
    assert!(bits < 64, "a shift needs under 64 bits");
    #[inline(always)]
    fn below_top(x: &mut [u64], bits: u32) {
        for i in 1..x.len() {
            x[i - 1] = x[i - 1] >> bits | x[i] << (64 - bits);
        }
    }
    fn in_vectors(x: &mut [u64], bits: u32) {
        crate::kernel!(Backend::detect(), below_top(x, bits));
    }
    match x.len() {
        _ if bits == 0 => {}
        ..LEAST_IN_VECTORS => below_top(x, bits),
        _ => in_vectors(x, bits),
    }
    if let Some(top) = x.last_mut() {
        *top >>= bits;
    }
}

/// Limbs 1, 2, … of `x` · 2^`bits`, each XORed with `flip`. `x` is longer than `out`.
pub(crate) fn funnel(out: &mut [u64], x: &[u64], bits: u32, flip: u64) {
    crate::kernel!(Backend::detect(), {
        for ((to, low), high) in out.iter_mut().zip(x).zip(&x[1..]) {
            *to = (high << bits | low >> 1 >> (63 - bits)) ^ flip;
        }
    });
}
