//! The Fermat-ring transform against evaluation in num-bigint.

use modring::{Fermat, Threads};
use ntt::{Error, FermatPlan};
use num_bigint::BigUint;
use proptest::prelude::*;
use testkit::{JUNK, Random, big};

proptest! {
    #![proptest_config(testkit::cases(60))]

    #[test]
    fn values_parts_and_truncations(seed: u64, limbs in 1..4usize, log in 0..8u32, negacyclic: bool) {
        let (mut random, ring) = (Random::new(seed), Fermat::new(limbs));
        let (log, bits, width) = (log + u32::from(!negacyclic), ring.bits(), ring.width());
        let (len, one) = (1usize << log, BigUint::from(1u8));
        let plan = if negacyclic { FermatPlan::negacyclic(ring, len) } else { FermatPlan::cyclic(ring, len) }.unwrap();
        let (modulus, sqrt2) = ((&one << bits) + 1u8, (&one << (3 * bits / 4)) - (&one << (bits / 4)));
        let count = 1 + random.below(len as u64) as usize;
        let number = random.edgy_limbs(count * limbs);

        let mut elements = vec![JUNK; plan.words()];
        plan.load(&mut elements, &number, limbs, Threads::One);
        plan.forward(&mut elements, count, Threads::Pool);
        for (j, value) in elements.chunks(width).take(count).enumerate() {
            let reversed = (j as u64).reverse_bits().checked_shr(64 - log).unwrap_or(0);
            let exponent = (2 * reversed + u64::from(negacyclic)) * 2 * bits / len as u64;
            let point = sqrt2.modpow(&exponent.into(), &modulus);
            let horner = |sum, piece| (sum * &point + big(piece)) % &modulus;
            prop_assert_eq!(big(value), number.chunks(limbs).rev().fold(BigUint::ZERO, horner));
        }

        let parts = len.min(4);
        for (index, expected) in elements[..count * width].chunks_exact(plan.words() / parts).enumerate() {
            let (part, mut values) = (plan.part(index, parts), vec![JUNK; expected.len()]);
            part.load(&mut values, &number, limbs, Threads::One);
            part.forward(&mut values, len / parts, Threads::One);
            prop_assert_eq!(values, expected);
        }

        plan.inverse(&mut elements, count, Threads::Pool);
        for (scaled, piece) in elements.chunks(width).zip(number.chunks(limbs)) {
            prop_assert_eq!(big(scaled), (big(piece) << log) % &modulus);
        }
    }
}

#[test]
fn a_length_without_a_root_is_refused() {
    let refusal = Err(Error::FermatLength { len: 256, bits: 64 });
    assert_eq!(FermatPlan::negacyclic(Fermat::new(1), 256), refusal);
}
