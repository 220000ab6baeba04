//! Division by one limb d.
//!
//! Each step of a long division waits for the remainder of the step before it. A remainder alone can be
//! had far sooner, by summing the limbs times the powers of B = 2⁶⁴ modulo d. Once the remainder is taken
//! off, the division is exact, and for an odd d each limb of the quotient is a product with 1/d modulo B,
//! from the lowest up. A quarter of the number can be divided once the remainder of that quarter and all
//! above it is known, so four such divisions proceed side by side.

use super::{add_product, shr};
use crate::Modulus;
use crate::modular::inverse_of_odd;

/// The limbs that one sum takes in.
const RUN: usize = 8;
/// From this many limbs on, the sums repay the ten products that find the powers.
const LEAST_SUMMED: usize = 40;
/// From this many limbs on, a quotient is found in four parts.
const LEAST_SPLIT: usize = 64;

/// A long division in progress, as its remainder so far times 2ˢ, where d has s leading zeros.
#[derive(Clone, Copy)]
struct Chain(u64);

impl Chain {
    #[inline(always)]
    fn new(divisor: &Modulus<u64>, remainder: u64) -> Self {
        Self(remainder << divisor.shift())
    }

    /// Takes the next limb of the dividend, and returns that of the quotient.
    #[inline(always)]
    fn step(&mut self, divisor: &Modulus<u64>, limb: u64) -> u64 {
        let high = self.0 | limb >> 1 >> (63 - divisor.shift());
        let (quotient, raised) = divisor.div_rem_raised(high, limb << divisor.shift());
        self.0 = raised;
        quotient
    }

    /// Takes these limbs from the last to the first, and replaces them by those of the quotient.
    #[inline(always)]
    fn divide(mut self, divisor: &Modulus<u64>, limbs: &mut [u64]) -> Self {
        limbs.iter_mut().rev().for_each(|limb| *limb = self.step(divisor, *limb));
        self
    }

    #[inline(always)]
    fn remainder(self, divisor: &Modulus<u64>) -> u64 {
        self.0 >> divisor.shift()
    }
}

/// The powers of B modulo d, up to those that the three limbs of a sum need.
struct Powers([u64; RUN + 3]);

impl Powers {
    fn new(divisor: &Modulus<u64>) -> Self {
        let mut powers = [divisor.reduce(1); RUN + 3];
        powers[1] = divisor.div_rem(powers[0], 0).1;
        for i in 2..powers.len() {
            powers[i] = divisor.mul(powers[i / 2], powers[i - i / 2]);
        }
        Self(powers)
    }

    /// Returns the remainder of the number that has `high` as one more limb above `number`.
    fn remainder(&self, divisor: &Modulus<u64>, high: u64, number: &[u64]) -> u64 {
        let (lowest, runs) = number.as_rchunks::<RUN>();
        let sum = runs.iter().rfold([high, 0, 0], |above, run| {
            let terms = run[1..].iter().chain(&above).zip(&self.0[1..]);
            terms.fold([run[0], 0, 0], |sum, (&limb, &power)| add_product(sum, limb, power))
        });
        by_folds(divisor, divisor.fold(sum), lowest)
    }
}

/// Returns the remainder of the number that has the two limbs of `top` above `rest`. A step waits for
/// one product, where one of a long division waits for two.
#[inline(always)]
fn by_folds(divisor: &Modulus<u64>, top: [u64; 2], rest: &[u64]) -> u64 {
    let [low, high] = rest.iter().rfold(top, |[low, high], &limb| divisor.fold([limb, low, high]));
    divisor.div_rem(divisor.reduce(high), low).1
}

/// Returns `x` modulo `modulus`.
#[inline]
pub fn rem(x: &[u64], modulus: &Modulus<u64>) -> u64 {
    #[inline(never)]
    fn by_sums(x: &[u64], modulus: &Modulus<u64>) -> u64 {
        Powers::new(modulus).remainder(modulus, 0, x)
    }
    match (modulus.get(), x.split_last_chunk()) {
        (d, _) if d.is_power_of_two() => x.first().map_or(0, |low| low & (d - 1)),
        (_, None) => x.first().map_or(0, |&only| modulus.reduce(only)),
        (_, Some((rest, &top))) if x.len() < LEAST_SUMMED => by_folds(modulus, top, rest),
        _ => by_sums(x, modulus),
    }
}

/// Replaces `x` by ⌊`x`/`divisor`⌋, and returns the remainder.
#[inline]
#[must_use]
pub fn div_limb(x: &mut [u64], divisor: &Modulus<u64>) -> u64 {
    if x.len() < LEAST_SPLIT && !divisor.get().is_power_of_two() {
        return Chain::new(divisor, 0).divide(divisor, x).remainder(divisor);
    }
    let twos = divisor.get().trailing_zeros();
    let dropped = x.first().map_or(0, |low| low & ((1 << twos) - 1));
    shr(x, twos);
    match divisor.get() >> twos {
        1 => dropped,
        odd => in_four_parts(x, odd) << twos | dropped,
    }
}

/// Replaces `number` by its quotient by an `odd` limb, and returns the remainder.
#[inline(never)]
fn in_four_parts(number: &mut [u64], odd: u64) -> u64 {
    let (divisor, quarter) = (&Modulus::new(odd).expect("it is odd"), number.len() / 4);
    let (parts, top) = number.split_at_mut(4 * quarter);
    let (powers, inverse) = (Powers::new(divisor), inverse_of_odd(odd));
    let mut remainder = Chain::new(divisor, 0).divide(divisor, top).remainder(divisor);
    let mut owed = [0; 4];
    for (owed, part) in owed.iter_mut().zip(parts.chunks(quarter)).rev() {
        remainder = powers.remainder(divisor, remainder, part);
        *owed = remainder;
    }
    let (low, high) = parts.split_at_mut(2 * quarter);
    let ((first, second), (third, fourth)) =
        (low.split_at_mut(quarter), high.split_at_mut(quarter));
    for ((a, b), (c, d)) in first.iter_mut().zip(second).zip(third.iter_mut().zip(fourth)) {
        for (limb, owed) in [a, b, c, d].into_iter().zip(&mut owed) {
            let (rest, borrow) = limb.overflowing_sub(*owed);
            *limb = rest.wrapping_mul(inverse);
            *owed = limb.carrying_mul(odd, 0).1 + u64::from(borrow);
        }
    }
    remainder
}
