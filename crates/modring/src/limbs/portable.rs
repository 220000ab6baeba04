//! The carry chains in plain Rust: the twins of the assembly kernels.

use super::strips::{Rows, Window};

/// The operands of a carry chain, of which the output may be either.
#[derive(Clone, Copy)]
pub(super) enum Operands<'a> {
    Both(&'a [u64], &'a [u64]),
    OutAnd(&'a [u64]),
    AndOut(&'a [u64]),
}

/// The low and high limbs of a·b + c + d, which cannot overflow.
#[inline(always)]
pub(super) fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let sum = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
    (sum as u64, (sum >> 64) as u64)
}

/// The sum, or the difference, of two operands as long as `out`.
#[cfg(any(test, not(all(target_arch = "x86_64", target_pointer_width = "64"))))]
#[inline]
pub(super) fn chain<const SUBTRACT: bool>(out: &mut [u64], operands: Operands<'_>) -> bool {
    use Operands::{AndOut, Both, OutAnd};
    let (Both(_, other) | OutAnd(other) | AndOut(other)) = operands;
    assert!(other.len() == out.len(), "the operands must have equal lengths");
    let step = if SUBTRACT { u64::overflowing_sub } else { u64::overflowing_add };
    let mut carry = false;
    for (i, limb) in out.iter_mut().enumerate() {
        let (a, b) = match operands {
            Both(a, b) => (a[i], b[i]),
            OutAnd(b) => (*limb, b[i]),
            AndOut(a) => (a[i], *limb),
        };
        let (partial, first) = step(a, b);
        let (total, second) = step(partial, carry.into());
        (*limb, carry) = (total, first | second);
    }
    carry
}

#[cfg(any(test, not(all(target_arch = "x86_64", target_pointer_width = "64"))))]
#[inline(always)]
pub(super) fn add_product([low, middle, high]: [u64; 3], a: u64, b: u64) -> [u64; 3] {
    let (low, carry) = mul_add(a, b, low, 0);
    let (middle, overflow) = middle.overflowing_add(carry);
    [low, middle, high.wrapping_add(overflow.into())]
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Rows for Portable {
    #[inline(always)]
    fn row<const N: usize>(
        self,
        window: &mut Window,
        a: &[u64],
        factor: u64,
        addend: Option<u64>,
    ) -> u64 {
        let (low, mut carry) = mul_add(a[0], factor, window[0], addend.unwrap_or(0));
        for i in 1..N {
            (window[i - 1], carry) = mul_add(a[i], factor, window[i], carry);
        }
        window[N - 1] = carry;
        low
    }

    #[inline(always)]
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        let (mut shifted_out, mut carry) = (0, 0);
        for ([low, high], &limb) in out.as_chunks_mut().0.iter_mut().zip(a) {
            let doubled = [*low << 1 | shifted_out, *high << 1 | *low >> 63];
            shifted_out = *high >> 63;
            let (square_high, overflow);
            (*low, square_high) = mul_add(limb, limb, doubled[0], carry);
            (*high, overflow) = doubled[1].overflowing_add(square_high);
            carry = overflow.into();
        }
    }
}
