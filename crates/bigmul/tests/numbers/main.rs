//! `Natural` and `Integer` against num-bigint: one expression runs on both, and must give the same.

/// Evaluates an expression with our types and with num-bigint's, under the names `BigUint` and `BigInt`,
/// and compares what `{:?}` shows. The named variables hold num-bigint's values, and are converted.
macro_rules! same {
    ($($name:ident),* => $($expression:expr),+ $(,)?) => {{
        let theirs = {
            #[allow(unused_imports)]
            use num_bigint::{BigInt, BigUint, ToBigInt, ToBigUint};
            $(let $name = &$name;)*
            [$(format!("{:?}", $expression)),+]
        };
        let ours = {
            #[allow(unused_imports)]
            use bigmul::{Integer as BigInt, Natural as BigUint, ToBigInt, ToBigUint};
            $(let $name = &crate::Ours::ours(&$name);)*
            [$(format!("{:?}", $expression)),+]
        };
        for ((ours, theirs), text) in ours.iter().zip(&theirs).zip([$(stringify!($expression)),+]) {
            assert_eq!(ours, theirs, "{text}");
        }
    }};
}

mod conversions;
mod functions;
mod operators;
#[cfg(any(feature = "rand", feature = "serde"))]
mod optional;
mod primes;
#[path = "../suite/mod.rs"]
mod suite;

use bigmul::{BigInt, BigUint, Integer, Natural};
use proptest::prelude::*;
use testkit::{Random, big};

/// One of num-bigint's values, which has a twin in our types.
trait Ours {
    type Twin;
    fn ours(&self) -> Self::Twin;
}

impl Ours for BigUint {
    type Twin = Natural;
    fn ours(&self) -> Natural {
        Natural::from_limbs(self.to_u64_digits())
    }
}

impl Ours for BigInt {
    type Twin = Integer;
    fn ours(&self) -> Integer {
        Integer::from_biguint(self.sign(), self.magnitude().ours())
    }
}

/// Numbers that are mostly around the inline limit of two limbs, and whose carries travel far.
fn natural() -> impl Strategy<Value = BigUint> {
    let len = prop_oneof![6 => 0..5usize, 2 => 5..36usize, 1 => 36..130usize];
    (len, any::<u64>(), 0..3, prop_oneof![Just(0), 0..64u32]).prop_map(|(len, seed, kind, cut)| {
        let mut random = Random::new(seed);
        big(&if kind == 0 { random.limbs(len) } else { random.edgy_limbs(len) }) >> cut
    })
}

fn integer() -> impl Strategy<Value = BigInt> {
    (natural(), any::<bool>())
        .prop_map(|(n, is_minus)| BigInt::from(n) * if is_minus { -1 } else { 1 })
}
