//! Limb slices and Fermat rings against num-bigint.

use modring::internal::append;
use modring::{Backend, Fermat, Modulus, limbs};
use num_bigint::BigUint;
use proptest::prelude::*;
use testkit::{JUNK, Random, big, padded};

fn power_of_two(bits: u64) -> BigUint {
    BigUint::from(1u8) << bits
}

fn check_schoolbook(m: usize, n: usize, random: &mut Random) {
    for (a, b) in random.hard_limbs(m).iter().zip(&random.hard_limbs(n)) {
        for backend in Backend::with_twins() {
            let mut out = vec![JUNK; m + n];
            limbs::mul(backend, &mut out, a, b);
            assert_eq!(big(&out), big(a) * big(b), "{m} × {n} on {backend}");
            let mut out = vec![JUNK; 2 * n];
            limbs::sqr(backend, &mut out, b);
            assert_eq!(big(&out), big(b) * big(b), "{n} squared on {backend}");
        }
    }
}

#[test]
fn schoolbook_at_every_small_shape() {
    let mut random = Random::new(3);
    for (m, n) in (0..36).flat_map(|m| (0..36).map(move |n| (m, n))) {
        check_schoolbook(m, n, &mut random);
    }
}

/// Digits of 52 bits wait in buffers for 52 or 416 limbs, through which a long operand passes.
#[test]
fn schoolbook_around_the_sizes_of_its_buffers() {
    let mut random = Random::new(4);
    for short in [3, 7, 46, 52, 53, 410, 416, 417] {
        for long in [short, short + 7, 2 * short + 500] {
            check_schoolbook(long, short, &mut random);
        }
    }
}

/// A product just above or below a power of two has a run of zeros or of ones for a carry to cross.
#[test]
fn schoolbook_carries_through_full_digits() {
    for (len, backend) in
        (9..60).flat_map(|len| Backend::with_twins().into_iter().map(move |it| (len, it)))
    {
        let divisor = big(&Random::new(len as u64).limbs(len)) | power_of_two(64 * len as u64 - 1);
        let quotient = power_of_two(128 * len as u64 - 2) / &divisor;
        for a in [&quotient + 1u8, quotient] {
            let mut out = vec![JUNK; 2 * len];
            limbs::mul(backend, &mut out, &padded(&a, len), &padded(&divisor, len));
            assert_eq!(big(&out), a * &divisor, "{len} on {backend}");
        }
    }
}

proptest! {
    #![proptest_config(testkit::cases(500))]

    #[test]
    fn linear_operations(seed: u64, short in prop_oneof![0..20usize, 20..90usize], excess in 0..4usize, bits in 0..64u32) {
        let (mut random, len) = (Random::new(seed), short + excess);
        let (a, b, c) = (random.edgy_limbs(len), random.edgy_limbs(short), random.edgy_limbs(len));
        let (factor, top) = (random.edgy_limbs(1)[0], power_of_two(64 * len as u64));
        let mut x = vec![JUNK; len];

        let carry = u64::from(limbs::add(&mut x, &a, &b));
        prop_assert_eq!(big(&x) + &top * carry, big(&a) + big(&b));
        let borrow = u64::from(limbs::sub(&mut x, &a, &b));
        prop_assert_eq!(big(&x) + big(&b), big(&a) + &top * borrow);
        prop_assert_eq!(limbs::abs_diff(&mut x, &a, &b), big(&a) < big(&b));
        prop_assert_eq!(big(&x), big(&a).max(big(&b)) - big(&a).min(big(&b)));
        prop_assert_eq!(limbs::cmp(&a, &b), big(&a).cmp(&big(&b)));
        let carry = limbs::shl(&mut x, &a, bits);
        prop_assert_eq!(big(&x) + &top * carry, big(&a) << bits);

        x.copy_from_slice(&a);
        limbs::shr(&mut x, bits);
        prop_assert_eq!(big(&x), big(&a) >> bits);
        x.copy_from_slice(&a);
        let carry = limbs::add_mul_limb(&mut x, &c, factor);
        prop_assert_eq!(big(&x) + &top * carry, big(&a) + big(&c) * factor);
        x.copy_from_slice(&a);
        let borrow = limbs::sub_mul_limb(&mut x, &c, factor);
        prop_assert_eq!(big(&x) + big(&c) * factor, big(&a) + &top * borrow);
        x.copy_from_slice(&a);
        let divisor = (factor >> (bits % 2 * bits)).max(1);
        let modulus = Modulus::new(divisor).unwrap();
        let remainder = limbs::div_limb(&mut x, &modulus);
        prop_assert_eq!((big(&x), big(&[remainder])), (big(&a) / divisor, big(&a) % divisor));
        prop_assert_eq!(limbs::rem(&a, &modulus), remainder);
        x.copy_from_slice(&a);
        let carry = limbs::mul_limb(&mut x, factor, !divisor);
        prop_assert_eq!(big(&x) + &top * carry, big(&a) * factor + !divisor);

        let appended = |append: &dyn Fn(&mut Vec<u64>) -> u64| {
            let mut out = Vec::with_capacity(len + 1);
            out.push(JUNK);
            let above = append(&mut out);
            assert_eq!(out[0], JUNK);
            (big(&out[1..]), (big(&[above]) << (64 * (out.len() - 1))))
        };
        let (low, carry) = appended(&|out| append::sum::<false>(out, &a, &b).into());
        prop_assert_eq!(low + carry, big(&a) + big(&b));
        let (low, borrow) = appended(&|out| append::sum::<true>(out, &a, &b).into());
        prop_assert_eq!(low + big(&b), big(&a) + borrow);
        let (low, carry) = appended(&|out| append::multiple(out, &a, factor));
        prop_assert_eq!(low + carry, big(&a) * factor);
        if let (Some(last), 1..) = (a.last(), bits) {
            let (low, high) = appended(&|out| {
                append::shifted(out, &a, bits);
                last >> bits
            });
            prop_assert_eq!(low + high, big(&a) >> bits);
        }
    }
}

#[test]
fn fermat_rings_including_minus_one() {
    let mut random = Random::new(4);
    for n in [1, 2, 3, 9] {
        let ring = Fermat::new(n);
        let modulus = power_of_two(ring.bits()) + 1u8;
        let normal = |value: BigUint| padded(&(value % &modulus), n + 1);
        let mut values: Vec<_> = random.hard_limbs(n).iter().map(|limbs| big(limbs)).collect();
        values.extend([BigUint::from(1u8), &modulus - 1u8]);
        let root = power_of_two(3 * ring.bits() / 4) - power_of_two(ring.bits() / 4);
        let (mut out, mut spare) = (vec![JUNK; n + 1], vec![JUNK; n + 1]);
        for a in &values {
            let (x, mut expected) = (normal(a.clone()), a.clone());
            for exponent in 0..=4 * ring.bits() {
                ring.mul_pow_sqrt2(&mut out, &x, exponent, &mut spare);
                assert_eq!(big(&out), expected, "{a} · √2^{exponent}");
                expected = expected * &root % &modulus;
            }
            ring.div_pow2(&mut out, &x, 5);
            assert_eq!(normal(big(&out) << 5), x);
            for b in &values {
                let y = normal(b.clone());
                ring.mul(&mut out, &x, &y);
                assert_eq!(out, normal(a * b));
                ring.sub(&mut out, &x, &y);
                assert_eq!(out, normal(a + &modulus - b));
                ring.negate(&mut out);
                assert_eq!(out, normal(b + &modulus - a));
                ring.add_assign(&mut out, &y);
                assert_eq!(out, normal(b + b + &modulus - a));
            }
        }
        for number in random.hard_limbs(5 * n + 1) {
            ring.reduce(&mut out, &number);
            assert_eq!(out, normal(big(&number)));
        }
    }
}

#[test]
#[cfg(all(debug_assertions, panic = "unwind"))]
fn debug_builds_catch_fermat_operands_that_are_not_normal() {
    let (ring, one) = (Fermat::new(1), [1, 0]);
    let calls: [&dyn Fn([u64; 2]); 12] = [
        &|mut x| ring.add_assign(&mut x, &one),
        &|x| ring.add_assign(&mut [1, 0], &x),
        &|mut x| ring.sub_assign(&mut x, &one),
        &|x| ring.sub_assign(&mut [1, 0], &x),
        &|x| ring.sub(&mut [JUNK; 2], &x, &one),
        &|x| ring.sub(&mut [JUNK; 2], &one, &x),
        &|mut x| ring.negate(&mut x),
        &|x| ring.mul_pow2(&mut [JUNK; 2], &x, 3),
        &|x| ring.div_pow2(&mut [JUNK; 2], &x, 3),
        &|x| ring.mul_pow_sqrt2(&mut [JUNK; 2], &x, 3, &mut [JUNK; 2]),
        &|x| ring.mul(&mut [JUNK; 2], &x, &one),
        &|x| ring.mul(&mut [JUNK; 2], &one, &x),
    ];
    for (i, call) in calls.into_iter().enumerate() {
        call([0, 1]);
        for beyond in [[1, 1], [0, 2], [0, u64::MAX]] {
            let message = testkit::panic_message(|| call(beyond));
            assert!(message.contains("must be normal"), "call {i}: {message}");
        }
    }
}
