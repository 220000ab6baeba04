//! Division by one limb d.
//!
//! Each step of a long division waits for the remainder of the step before it. A remainder alone can be
//! had far sooner, by summing the limbs times the powers of B = 2⁶⁴ modulo d. The remainders of the
//! leading quarters then let four parts of a quotient proceed side by side.

use modring::{Modulus, limbs};

/// The limbs that one sum takes in.
const RUN: usize = 8;
/// From this many limbs on, the sums repay the ten products that find the powers.
const LEAST_SUMMED: usize = 24;
/// From this many limbs on, a quotient is found in four parts.
const LEAST_SPLIT: usize = 64;

/// A long division in progress.
#[derive(Clone, Copy)]
struct Chain {
    /// The leading zeros of d.
    shift: u32,
    /// The remainder so far, times 2^`shift`.
    raised: u64,
}

impl Chain {
    #[inline(always)]
    fn new(divisor: &Modulus<u64>, remainder: u64) -> Self {
        let shift = divisor.get().leading_zeros();
        Self { shift, raised: remainder << shift }
    }

    /// Takes the next limb of the dividend, and returns that of the quotient.
    #[inline(always)]
    fn step(&mut self, divisor: &Modulus<u64>, limb: u64) -> u64 {
        let high = self.raised | limb >> 1 >> (63 - self.shift);
        let (quotient, raised) = divisor.div_rem_raised(high, limb << self.shift);
        self.raised = raised;
        quotient
    }

    /// Takes these limbs from the last to the first, and returns the remainder.
    #[inline(always)]
    fn finish(mut self, divisor: &Modulus<u64>, limbs: &[u64]) -> u64 {
        limbs.iter().rev().for_each(|&limb| _ = self.step(divisor, limb));
        self.raised >> self.shift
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
            terms.fold([run[0], 0, 0], |sum, (&limb, &power)| limbs::add_product(sum, limb, power))
        });
        let high = Chain::new(divisor, 0).finish(divisor, &sum);
        Chain::new(divisor, high).finish(divisor, lowest)
    }
}

/// Returns `number` modulo `divisor`.
pub(crate) fn remainder(number: &[u64], divisor: &Modulus<u64>) -> u64 {
    match divisor.get() {
        d if d.is_power_of_two() => number.first().map_or(0, |low| low & (d - 1)),
        _ if number.len() < LEAST_SUMMED => Chain::new(divisor, 0).finish(divisor, number),
        _ => Powers::new(divisor).remainder(divisor, 0, number),
    }
}

/// Replaces `number` by its quotient, and returns the remainder.
pub(crate) fn divide(number: &mut [u64], divisor: &Modulus<u64>) -> u64 {
    if divisor.get().is_power_of_two() {
        let remainder = remainder(number, divisor);
        limbs::shr(number, divisor.get().ilog2());
        return remainder;
    }
    let quarter = if number.len() < LEAST_SPLIT { 0 } else { number.len() / 4 };
    let (parts, top) = number.split_at_mut(4 * quarter);
    let mut chain = Chain::new(divisor, 0);
    top.iter_mut().rev().for_each(|limb| *limb = chain.step(divisor, *limb));
    if quarter > 0 {
        let (powers, mut chains) = (Powers::new(divisor), [chain; 4]);
        for part in (0..3).rev() {
            let (high, above) = (chains[part + 1].finish(divisor, &[]), (part + 1) * quarter);
            let remainder = powers.remainder(divisor, high, &parts[above..above + quarter]);
            chains[part] = Chain::new(divisor, remainder);
        }
        for at in (0..quarter).rev() {
            for (part, chain) in chains.iter_mut().enumerate() {
                let limb = &mut parts[part * quarter + at];
                *limb = chain.step(divisor, *limb);
            }
        }
        chain = chains[0];
    }
    chain.finish(divisor, &[])
}
