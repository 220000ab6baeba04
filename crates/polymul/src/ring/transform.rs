//! The transform product, for rings with 1/2 and a principal root of unity.
//!
//! Evaluate both operands at the powers of the root, multiply the values, and interpolate: n·log n
//! operations. The shorter operand is transformed once, and the longer one block by block, so the
//! root's order need only be half as much again as the shorter length.

use std::iter;

use modring::Ring;
use modring::allocation::filled;
use ntt::{Order, RingPlan};

use super::blocks::{self, lengths};
use super::sums::pad;
use crate::Error;

/// The cheapest transform length for which the ring has a root.
pub(super) fn choose_len<R: Ring>(ring: &R, short: usize, long: usize) -> Option<usize> {
    let whole = (short + long - 1).next_power_of_two();
    let least = (short + short / 2).next_power_of_two();
    let cost = |len: usize| {
        let transforms = 1 + 2 * long.div_ceil(len + 1 - short) as u128;
        transforms * len as u128 * u128::from(len.ilog2() + 2)
    };
    let doublings = iter::successors(Some(least), |&len| (len < whole).then(|| 2 * len));
    let mut lens: Vec<usize> = doublings.collect();
    lens.sort_by_key(|&len| cost(len));
    lens.into_iter().find(|&len| len == 1 || ring.principal_root(len as u64).is_some())
}

/// Writes `a · b`. Neither operand is empty, and the shorter one fits the plan.
pub(super) fn mul<R: Ring>(
    ring: &R,
    plan: &RingPlan<R>,
    out: &mut [R::Element],
    [a, b]: [&[R::Element]; 2],
) -> Result<(), Error> {
    let (len, short, cut_a) = (plan.len(), lengths(a, b).0, a.len() >= b.len());
    let evaluate = |values: &mut [R::Element], operand: &[R::Element]| {
        pad(ring, values, operand);
        plan.forward(values, Order::Scrambled);
    };
    let mut scratch = filled(ring.zero(), 2 * len + short - 1)?;
    let (kept, scratch) = scratch.split_at_mut(len);
    evaluate(kept, if cut_a { b } else { a });
    blocks::mul(ring, out, [a, b], len + 1 - short, scratch, |out, a, b, values| {
        evaluate(values, if cut_a { a } else { b });
        for (value, kept) in values.iter_mut().zip(&*kept) {
            *value = if cut_a { ring.mul(value, kept) } else { ring.mul(kept, value) };
        }
        plan.inverse(values, Order::Scrambled);
        out.swap_with_slice(&mut values[..out.len()]);
    });
    Ok(())
}
