//! The features `serde` and `rand`.

use proptest::prelude::*;

use crate::{integer, natural};

proptest! {
    #![proptest_config(testkit::cases(200))]

    #[test]
    #[cfg(feature = "serde")]
    fn what_num_bigint_stored_opens(n in natural(), z in integer()) {
        let stored = serde_json::to_string(&(&n, &z)).unwrap();
        same!(n, z => serde_json::to_string(&(n, z)), serde_json::from_str::<(BigUint, BigInt)>(&stored));
    }

    #[test]
    #[cfg(feature = "rand")]
    fn a_seed_gives_the_numbers_that_it_gave_with_num_bigint(seed: u64, n in natural(), z in integer()) {
        use rand::{RngExt, SeedableRng, distr::Uniform};
        let (rng, above) = (|| rand_xorshift::XorShiftRng::seed_from_u64(seed), &z + 1000);
        same!(n, z, above =>
            rng().sample::<BigInt, _>(bigmul::RandomBits::new(200)),
            rng().sample(Uniform::new(z, above).unwrap()),
            rng().random_range(BigUint::ZERO..=n.clone()),
        );
        let theirs = num_bigint::BigRng010::random_bigint_range(&mut rng(), &z, &above);
        let ours = bigmul::BigRng010::random_bigint_range(&mut rng(), &z.into(), &above.into());
        prop_assert_eq!(ours, theirs.into());
    }
}

/// These texts are the format, and must never change.
#[test]
#[cfg(feature = "serde")]
fn the_stored_form_is_a_sign_and_digits_of_32_bits() {
    let read = |text| serde_json::from_str::<bigmul::Integer>(text).ok();
    assert_eq!(read("[-1,[5,0,1]]"), Some((-(1i128 << 64) - 5).into()));
    assert_eq!(read("[1,[7,0]]"), Some(7.into()));
    assert_eq!(read("[0,[]]"), Some(0.into()));
    assert_eq!([read("[2,[1]]"), read("[1,[4294967296]]")], [None, None]);
}
