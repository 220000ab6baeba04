//! The choice of a transform: every candidate that can do the product is weighed by its cost.

use std::cell::RefCell;

use modring::Backend;

use super::plan::{Fit, Plan};
use super::request::{Context, Domain, Family, Goal, Request};
use super::search::{Need, Search};
use crate::costs::Costs;
use crate::factor::Factor;
use crate::primes::Shape;

/// The lengths of a block to try, in second operands.
const BLOCK_RATIOS: [usize; 9] = [5, 1, 2, 3, 4, 7, 9, 12, 15];
/// Below this length, trying more than the first three costs more than it can save.
const WORTH_A_SEARCH: usize = 1 << 11;
/// No transform holds more, and no arithmetic on lengths overflows up to here.
const MOST_LEN: usize = usize::MAX >> 6;

impl Plan {
    /// The cheapest plan, or `None` if the product or the sum is empty or no transform holds it. It
    /// builds no table and starts no thread.
    pub fn choose(request: &Request, context: &Context<'_>) -> Option<Self> {
        // Weighing takes a tenth of a short product's time, so a thread remembers its last verdict.
        type Question = (Request, Backend, [usize; 2]);
        thread_local! {
            static LAST: RefCell<Option<(Question, Costs, Plan)>> = const { RefCell::new(None) };
        }
        let question = (*request, context.backend, [context.most_words, context.threads]);
        LAST.with_borrow_mut(|last| match last {
            Some((asked, costs, plan)) if *asked == question && costs == context.costs => {
                Some(*plan)
            }
            _ => {
                let preferred =
                    request.preferred.and_then(|family| cheapest(request, context, Some(family)));
                let plan = preferred.or_else(|| match request.preferred {
                    Some(Family::OwnPrime | Family::Primes) => {
                        cheapest(request, context, Some(Family::Primes))
                    }
                    _ => cheapest(request, context, None),
                })?;
                *last = Some((question, *context.costs, plan));
                Some(plan)
            }
        })
    }
}

fn cheapest(request: &Request, context: &Context<'_>, only: Option<Family>) -> Option<Plan> {
    let [a, b] = request.lens();
    let total = a
        .min(b)
        .checked_sub(1)
        .map(|_| a.saturating_add(b) - usize::from(request.domain != Domain::Naturals))?;
    let (need, wanted) = match request.goal {
        Goal::Whole | Goal::NearlyWhole => (Need::Whole { total, least_wrap: total }, total),
        Goal::Window { start, len } => {
            let least_wrap = start.checked_add(len)?.max(total.checked_sub(start)?).max(a).max(b);
            (Need::Whole { total, least_wrap }, len)
        }
        Goal::Sum(_, 0) | Goal::SumAtLeast { products: 0, .. } => return None,
        Goal::Wrapped(Shape::Linear(_)) | Goal::Sum(Shape::Linear(_), _) => return None,
        Goal::Wrapped(shape) | Goal::Sum(shape, _) => (Need::Exactly(shape), shape.len()),
        Goal::SumAtLeast { .. } if request.domain != Domain::Naturals => return None,
        Goal::WrappedAtLeast(len) | Goal::SumAtLeast { len, .. } => (Need::AtLeast(len), len),
    };
    let fit = if let Need::Whole { .. } = need { Fit::Whole } else { Fit::Wrapped };
    if if fit == Fit::Whole { total } else { wanted } > MOST_LEN
        || request.domain == Domain::Residues(0)
    {
        return None;
    }
    let mut search = Search { request, context, only, fit, wanted, best: None };
    search.candidates(need);

    if fit == Fit::Whole && request.b != Factor::Same && a >= 2 * b {
        search.fit = Fit::Blocks;
        // One block is a whole product, unless the window leaves most of the long operand out.
        let mut tried = 0;
        for ratio in &BLOCK_RATIOS[..if a < WORTH_A_SEARCH { 3 } else { BLOCK_RATIOS.len() }] {
            // Blocks are of equal length, but for their rounding.
            let count = wanted.div_ceil(ratio * b);
            if (count > 1 || wanted + b < a) && count != std::mem::replace(&mut tried, count) {
                search.candidates(Need::AtLeast(wanted.div_ceil(count.max(1)) + b + 24));
            }
        }
    }
    search.best.map(|(_, plan)| plan)
}

impl Search<'_> {
    fn candidates(&mut self, need: Need) {
        match self.request.domain {
            Domain::Naturals => self.naturals(need),
            Domain::Residues(modulus) => self.residues(need, modulus),
            Domain::Integers { bits } => self.integers(need, bits),
        }
    }
}
