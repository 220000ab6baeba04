//! Schoolbook division, k·n limb products.
//!
//! The window's top three limbs over the divisor's top two give the next limb of the quotient, or
//! rarely one more, and the top two limbs of what is left. Those stay in registers. The rest of the window is
//! held complemented, which turns each subtraction of a multiple into an addition, the faster kernel.

use std::hint::{cold_path, select_unpredictable};

use modring::{Modulus, limbs};

/// The divisor's top two limbs, with ⌊(B³ − 1) / them⌋ − B.
struct Leading {
    limbs: u128,
    reciprocal: u64,
}

pub(super) fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

impl Leading {
    #[inline]
    fn new(high: u64, low: u64) -> Self {
        let mut reciprocal = (join(!high, !low) / u128::from(high)) as u64;
        let mut rest = u128::from((!low).wrapping_sub(reciprocal.wrapping_mul(high)));
        while rest >> 64 == 0
            && u128::from(reciprocal) * u128::from(low) > join(rest as u64, u64::MAX)
        {
            (reciprocal, rest) = (reciprocal - 1, rest + u128::from(high));
        }
        Self { limbs: join(high, low), reciprocal }
    }

    /// The quotient and remainder of three limbs whose `top` two are less than these, by Möller and
    /// Granlund's method.
    #[inline(always)]
    fn divide(&self, top: u128, low: u64) -> (u64, u128) {
        let estimate = u128::from(self.reciprocal) * (top >> 64) + top;
        let (quotient, fraction) = ((estimate >> 64) as u64, estimate as u64);
        // The first difference does not wait for the quotient.
        let less = join(top as u64, low).wrapping_sub(self.limbs);
        let less = less.wrapping_sub(self.limbs.wrapping_mul(quotient.into()));
        let rest = less.wrapping_add(self.limbs);
        let overshot = (less >> 64) as u64 >= fraction;
        let (quotient, rest) =
            (quotient + u64::from(!overshot), select_unpredictable(overshot, rest, less));
        if rest >= self.limbs {
            cold_path();
            return (quotient + 1, rest - self.limbs);
        }
        (quotient, rest)
    }
}

#[inline(always)]
fn complement(number: &mut [u64]) {
    number.iter_mut().for_each(|limb| *limb = !*limb);
}

pub(super) fn divide(mut quotient: &mut [u64], window: &mut [u64], divisor: &[u64]) {
    let &[ref others @ .., low, high] = divisor else {
        return by_limb(quotient, window, divisor[0]);
    };
    // Windows are made with a limb to spare, and so the first limb of the quotient is often 0.
    if let [.., next, 0] = *window
        && next < high
        && let Some(first) = quotient.split_off_last_mut()
    {
        *first = 0;
    }
    let leading = Leading::new(high, low);
    match others.len() {
        0 => by_rows(quotient, window, leading, &[], add_short_multiple),
        1 => by_rows(quotient, window, leading, &others[..1], add_short_multiple),
        2 => by_rows(quotient, window, leading, &others[..2], add_short_multiple),
        _ => by_rows(quotient, window, leading, others, limbs::add_mul_limb),
    }
}

/// Does what [`limbs::add_mul_limb`] does, in code that the compiler unrolls for a constant length.
#[inline(always)]
fn add_short_multiple(x: &mut [u64], y: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (limb, other) in x.iter_mut().zip(y) {
        (*limb, carry) = other.carrying_mul_add(factor, *limb, carry);
    }
    carry
}

/// Divides by the number that has these `leading` limbs above the `others`.
#[inline(always)]
fn by_rows(
    quotient: &mut [u64],
    window: &mut [u64],
    leading: Leading,
    others: &[u64],
    add_multiple: impl Fn(&mut [u64], &[u64], u64) -> u64,
) {
    let n = others.len();
    let (rest, ends) = window.split_at_mut(n + quotient.len());
    let mut top = join(ends[1], ends[0]);
    complement(rest);
    for (at, limb) in quotient.iter_mut().enumerate().rev() {
        let (&mut next, part) = rest[at..=at + n].split_last_mut().expect("there is a next limb");
        if top == leading.limbs {
            cold_path();
            // The estimate would not fit, and B − 1 is right.
            let borrow = add_multiple(part, others, u64::MAX);
            (*limb, top) = (u64::MAX, top.wrapping_add((!next).into()).wrapping_sub(borrow.into()));
            continue;
        }
        (*limb, top) = leading.divide(top, !next);
        let negative;
        (top, negative) = top.overflowing_sub(add_multiple(part, others, *limb).into());
        if negative {
            cold_path();
            let carry = limbs::sub_assign(part, others);
            (*limb, top) = (*limb - 1, top.wrapping_add(leading.limbs).wrapping_add(carry.into()));
        }
    }
    complement(&mut window[..n]);
    (window[n], window[n + 1]) = (top as u64, (top >> 64) as u64);
}

/// Returns the remainder of a `number` of two limbs or more by a `divisor` of exactly two. Each limb of the
/// quotient goes to `keep`, with its index. The number is shifted as it is read, and so needs no window.
#[inline(always)]
pub(super) fn by_two_limbs(
    number: &[u64],
    divisor: u128,
    mut keep: impl FnMut(usize, u64),
) -> u128 {
    let shift = divisor.leading_zeros() % 64;
    let leading = Leading::new((divisor << shift >> 64) as u64, (divisor << shift) as u64);
    let shifted = |high: u64, low: u64| (join(high, low) << shift >> 64) as u64;
    let [.., next, last] = *number else { unreachable!("the number has two limbs") };
    let mut top = join(shifted(0, last), shifted(last, next));
    let mut step = |at: usize, limb: u64| {
        let quotient;
        (quotient, top) = leading.divide(top, limb);
        keep(at, quotient);
    };
    for (at, &[low, high]) in number[..number.len() - 1].array_windows().enumerate().rev() {
        step(at + 1, shifted(high, low));
    }
    step(0, number[0] << shift);
    top >> shift
}

fn by_limb(quotient: &mut [u64], window: &mut [u64], divisor: u64) {
    let (modulus, mut rest) =
        (Modulus::new(divisor).expect("its top bit is set"), window[quotient.len()]);
    for (limb, &next) in quotient.iter_mut().zip(&*window).rev() {
        (*limb, rest) = modulus.div_rem_raised(rest, next);
    }
    window[0] = rest;
}
