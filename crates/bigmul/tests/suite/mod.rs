//! What the integer tests share.

#![allow(dead_code)]

#[path = "../../../polymul/tests/costs/mod.rs"]
mod costs;

use bigmul::{Algorithm, Backend, Cutoff, Multiplier, Thresholds};
pub use costs::any_costs;
use proptest::prelude::*;
use testkit::{JUNK, big, padded};

/// Thresholds under which the classical algorithms recurse as far as they can.
pub fn tiny_thresholds() -> Thresholds {
    let mut thresholds = Thresholds::default();
    thresholds[Cutoff::MulKaratsuba] = 0;
    thresholds[Cutoff::SqrKaratsuba] = 0;
    for toom in [Cutoff::MulToom3, Cutoff::SqrToom3, Cutoff::LopsidedToom] {
        thresholds[toom] = 9;
    }
    thresholds
}

/// The planner's choice and every forced algorithm, on each back end.
pub fn every_multiplier() -> Vec<Multiplier> {
    let mut all = Vec::new();
    for backend in Backend::with_twins() {
        let plain = Multiplier::new().backend(backend);
        all.extend(Algorithm::ALL.iter().map(|&algorithm| plain.clone().algorithm(algorithm)));
        all.extend([plain.clone().thresholds(tiny_thresholds()), plain]);
    }
    all
}

/// Thresholds with every cut-off tiny, middling or huge, in any mixture, and with any costs.
pub fn any_thresholds() -> impl Strategy<Value = Thresholds> {
    let cutoffs = prop::collection::vec(testkit::any_cutoff(), Cutoff::ALL.len());
    (cutoffs, any_costs()).prop_map(|(values, mut thresholds)| {
        Cutoff::ALL.iter().zip(values).for_each(|(&cutoff, value)| thresholds[cutoff] = value);
        thresholds
    })
}

/// Checks `a`·`b` and `b`² against num-bigint.
pub fn check(multipliers: &[Multiplier], a: &[u64], b: &[u64]) {
    let product = padded(&(big(a) * big(b)), a.len() + b.len());
    let square = padded(&(big(b) * big(b)), 2 * b.len());
    for multiplier in multipliers {
        let mut out = vec![JUNK; product.len()];
        multiplier.mul(&mut out, a, b);
        assert!(out == product, "{:?}", multiplier.plan(a.len(), b.len()));
        let mut out = vec![JUNK; square.len()];
        multiplier.sqr(&mut out, b);
        assert!(out == square, "{:?}", multiplier.plan_sqr(b.len()));
    }
}

/// On each back end, the default settings, and ones under which division, conversion and gcd recurse,
/// wrap round and fork as early as they can.
pub fn eager_and_default() -> Vec<Multiplier> {
    let mut eager = Thresholds::default();
    for &cutoff in Cutoff::ALL {
        if ["division.", "radix.", "gcd.", "integer.sum_"]
            .iter()
            .any(|section| cutoff.key().starts_with(section))
        {
            eager[cutoff] = 0;
        }
    }
    let plain = Backend::with_twins().into_iter().map(|backend| Multiplier::new().backend(backend));
    plain.flat_map(|plain| [plain.clone().thresholds(eager.clone()), plain]).collect()
}
