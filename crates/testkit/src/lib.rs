//! Seeded operands and independent oracles. Nothing here uses the crates under test.

pub mod bounds;
pub mod ens;
mod operands;
mod oracle;
pub mod vectors;

use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use operands::{JUNK, Random, boundary_moduli, largest_digits};
pub use oracle::{big, is_product, padded, poly_product};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// A seeded proptest configuration with this many cases, unless `PROPTEST_CASES` or
/// `PROPTEST_RNG_SEED` say otherwise.
pub fn cases(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(2014);
    }
    config
}

/// A value for a cut-off: tiny, middling or huge.
pub fn any_cutoff() -> impl Strategy<Value = usize> {
    prop_oneof![0..4usize, 0..300usize, Just(usize::MAX), any::<usize>()]
}

/// Factors for a table of `count` costs, from 1/256 to 256, so that plans win which otherwise never do.
pub fn any_cost_factors(count: usize) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec((-8.0..8f64).prop_map(f64::exp2), count)
}

/// Returns the numbers on both sides of each change of `key` in a range, in order.
///
/// It looks at numbers that grow by a quarter, and bisects between any two whose keys differ. So it
/// misses only a key that comes and goes again between two numbers that it looks at.
pub fn around_changes<K: PartialEq>(
    range: RangeInclusive<u64>,
    mut key: impl FnMut(u64) -> K,
) -> Vec<u64> {
    let (mut low, end) = range.into_inner();
    let (mut low_key, mut ahead, mut found) = (key(low), Vec::new(), Vec::new());
    while low < end {
        let (high, high_key) = ahead.pop().unwrap_or_else(|| {
            let next = low.saturating_add(low / 4 + 1).min(end);
            (next, key(next))
        });
        if high_key != low_key && high - low > 1 {
            let middle = low.midpoint(high);
            ahead.extend([(high, high_key), (middle, key(middle))]);
            continue;
        }
        if high_key != low_key {
            found.extend([low, high]);
        }
        (low, low_key) = (high, high_key);
    }
    found.dedup();
    found
}

/// Runs `work` in a pool of this many threads; or on the calling thread, where there are no others.
pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    if cfg!(target_family = "wasm") {
        return work();
    }
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// The message with which `work` panics. Panics if it returns.
#[track_caller]
pub fn panic_message<R>(work: impl FnOnce() -> R) -> String {
    let Err(payload) = catch_unwind(AssertUnwindSafe(work)) else { panic!("no panic came") };
    let literal = payload.downcast_ref::<&str>().map(|&text| text.to_owned());
    literal.or_else(|| payload.downcast_ref().cloned()).expect("a panic carries text")
}
