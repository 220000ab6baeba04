//! Random tables of costs. The tests of `bigmul` include this file too.

use polymul::{Cost, Costs, Thresholds, Tier};
use proptest::prelude::*;

/// The default cut-offs, with every cost far from its fitted value.
pub fn any_costs() -> impl Strategy<Value = Thresholds> {
    testkit::any_cost_factors(Cost::ALL.len()).prop_map(|factors| {
        let mut thresholds = Thresholds::default();
        for &tier in Tier::ALL {
            let scaled = Cost::ALL
                .iter()
                .zip(&factors)
                .fold(Costs::fitted(tier), |costs, (&cost, factor)| {
                    costs.with(cost, costs[cost] * factor).unwrap()
                });
            thresholds.set_costs(tier, scaled);
        }
        thresholds
    })
}
