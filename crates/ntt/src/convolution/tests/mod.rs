//! Tests of the engine that look inside its plans.

mod bounds;
mod changes;
mod forced;

use modring::Backend;

use super::plan::{Fit, Transform};
use super::{Context, Factor, Plan, Request};
use crate::costs::{Costs, Tier};
use crate::primes::Primes;
use crate::source::Encoding;

/// Returns the plan that the built-in costs choose.
fn choose(request: &Request, backend: Backend) -> Option<Plan> {
    Plan::choose(request, &Context::new(backend, &Costs::fitted(Tier::of(backend))))
}

/// Returns a plan for a whole product of naturals, with a transform and digits of the test's choice.
fn forced(transform: Transform, bits: u32, lens: [usize; 2], backend: Backend) -> Plan {
    Plan {
        transform,
        encoding: Encoding::Digits(bits),
        fit: Fit::Whole,
        lens,
        room: 0,
        factor: Factor::Fresh(()),
        summands: None,
        backend,
        nanoseconds: 0.0,
    }
}

/// The decisions of a plan, without its lengths and its modulus.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Decisions {
    /// The library's primes, unless the plan takes the FFT or the modulus's own prime.
    primes: Option<Primes>,
    estimated: bool,
    /// The width of a digit, or the shift of a pair.
    bits: Option<u32>,
    fit: Fit,
}

impl Decisions {
    fn of(plan: Plan) -> Self {
        let ntt = if let Transform::Ntt(ntt) = plan.transform { Some(ntt) } else { None };
        Self {
            primes: ntt.map(|ntt| ntt.primes).filter(|primes| !matches!(primes, Primes::Own(_))),
            estimated: ntt.is_some_and(|ntt| ntt.estimated),
            bits: match plan.encoding {
                Encoding::Digits(bits) | Encoding::Pairs { shift: bits, .. } => Some(bits),
                _ => None,
            },
            fit: plan.fit,
        }
    }
}
