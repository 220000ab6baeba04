//! Every form of every operator.

use std::hash::{BuildHasher, RandomState};

use bigmul::{BigInt, BigUint, Integer, Natural};
use num_traits::Zero;
use proptest::prelude::*;

use crate::{Ours, integer, natural};

/// Checks the six forms of an operator on two numbers, and that its result is in the one normal form.
macro_rules! all_forms {
    ($a:ident $op:tt $b:ident, $assign:tt) => {{
        let (expected, a, b) = ((&$a $op &$b).ours(), $a.ours(), $b.ours());
        let [mut by_reference, mut by_value] = [a.clone(), a.clone()];
        by_reference $assign &b;
        by_value $assign b.clone();
        let forms = [&a $op &b, a.clone() $op &b, &a $op b.clone(), a $op b, by_reference, by_value];
        for (index, result) in forms.iter().enumerate() {
            assert_eq!(*result, expected, "form {index} of {} {} {}", $a, stringify!($op), $b);
        }
    }};
}

/// Checks the forms of an operator that have the number on the left of a primitive.
macro_rules! on_the_left {
    ($a:ident $op:tt $p:ident, $assign:tt) => {{
        let (expected, a) = ((&$a $op $p).ours(), $a.ours());
        let mut assigned = a.clone();
        assigned $assign $p;
        for result in [&a $op $p, &a $op &$p, a.clone() $op &$p, a $op $p, assigned] {
            assert_eq!(result, expected, "{} {} {}", $a, stringify!($op), $p);
        }
    }};
}

/// Checks the forms of an operator that have the number on the right of a primitive.
macro_rules! on_the_right {
    ($p:ident $op:tt $a:ident) => {{
        let (expected, a) = (($p $op &$a).ours(), $a.ours());
        for result in [$p $op &a, &$p $op &a, &$p $op a.clone(), $p $op a] {
            assert_eq!(result, expected, "{} {} {}", $p, stringify!($op), $a);
        }
    }};
}

/// Checks the five arithmetic operators between a number and a word, cut to each primitive type.
macro_rules! with_primitives {
    ($a:ident, $word:ident, $is_signed:literal: $($primitive:ident)*) => {$({
        let p = $word as $primitive;
        let order = BigInt::from($a.clone()).cmp(&p.into());
        on_the_left!($a + p, +=);
        on_the_right!(p + $a);
        on_the_left!($a * p, *=);
        on_the_right!(p * $a);
        if $is_signed || order.is_ge() {
            on_the_left!($a - p, -=);
        }
        if $is_signed || order.is_le() {
            on_the_right!(p - $a);
        }
        if p != 0 {
            on_the_left!($a / p, /=);
            on_the_left!($a % p, %=);
        }
        if !$a.is_zero() {
            on_the_right!(p / $a);
            on_the_right!(p % $a);
        }
    })*};
}

fn word() -> impl Strategy<Value = u128> {
    let edges =
        (0..128u32, -1..=1i128).prop_map(|(bits, off)| (1u128 << bits).wrapping_add_signed(off));
    prop_oneof![any::<u128>(), edges.clone(), edges.prop_map(u128::wrapping_neg)]
}

proptest! {
    #![proptest_config(testkit::cases(3000))]

    #[test]
    fn on_naturals(a in natural(), b in natural(), is_close: bool) {
        let b = if is_close { &a ^ (b % 300u32) } else { b };
        all_forms!(a + b, +=);
        all_forms!(a * b, *=);
        all_forms!(a & b, &=);
        all_forms!(a | b, |=);
        all_forms!(a ^ b, ^=);
        if a >= b {
            all_forms!(a - b, -=);
        }
        if !b.is_zero() {
            let nearly_exact = &a * &b + &b - 1u8;
            for a in [&a * &b, nearly_exact, a.clone()] {
                all_forms!(a / b, /=);
                all_forms!(a % b, %=);
            }
        }
        same!(a, b => a.cmp(b), a == b);
    }

    #[test]
    fn on_integers(a in integer(), b in integer(), is_close: bool) {
        let b = if is_close { b % 3 - &a } else { b };
        all_forms!(a + b, +=);
        all_forms!(a - b, -=);
        all_forms!(a * b, *=);
        all_forms!(a & b, &=);
        all_forms!(a | b, |=);
        all_forms!(a ^ b, ^=);
        if !b.is_zero() {
            all_forms!(a / b, /=);
            all_forms!(a % b, %=);
        }
        same!(a, b => a.cmp(b), a == b, -a, -a.clone(), !a, !a.clone());
        let (hasher, mut copy) = (RandomState::new(), b.ours());
        copy.clone_from(&a.ours());
        prop_assert_eq!(hasher.hash_one(&copy), hasher.hash_one(a.ours() + b.ours() - b.ours()));
        prop_assert_eq!(copy, a.ours());
    }

    #[test]
    fn with_a_primitive(n in natural(), z in integer(), word in word()) {
        with_primitives!(n, word, false: u8 u64 u128);
        with_primitives!(z, word, true: u32 u128 i8 i64 i128);
        if !n.is_zero() {
            let [mut unsigned, mut signed] = [(word, 0), (0, word as i128)];
            unsigned.0 %= n.ours();
            signed.1 %= &n.ours();
            prop_assert_eq!(BigUint::from(unsigned.0), word % &n);
            prop_assert_eq!(BigInt::from(signed.1), word as i128 % BigInt::from(n));
        }
    }

    #[test]
    fn shifts_and_bits(n in natural(), z in integer(), bits in prop_oneof![0..200u64, 0..9000u64], value: bool) {
        let signed = bits as i32;
        on_the_left!(n << bits, <<=);
        on_the_left!(n >> bits, >>=);
        on_the_left!(z << signed, <<=);
        on_the_left!(z >> signed, >>=);
        same!(n, z =>
            n >> u128::MAX, z >> u128::MAX, BigInt::ZERO << u128::MAX,
            (n.bits(), n.trailing_zeros(), n.trailing_ones(), n.count_ones(), n.bit(bits)),
            (z.bits(), z.trailing_zeros(), z.bit(bits), z.bit(u64::MAX)),
            { let mut n = n.clone(); n.set_bit(bits, value); n },
            { let mut z = z.clone(); z.set_bit(bits, value); z },
        );
    }
}

#[test]
fn a_limb_divides_numbers_of_every_length() {
    let mut random = testkit::Random::new(1);
    for len in 0..140 {
        for limbs in random.hard_limbs(len) {
            let (a, any) = (testkit::big(&limbs), random.limbs(1)[0] >> random.below(64) | 1);
            for divisor in [1, 3, 1 << 20, 1 << 63, 10u64.pow(19), u64::MAX, any] {
                on_the_left!(a / divisor, /=);
                on_the_left!(a % divisor, %=);
            }
        }
    }
}

#[test]
fn sums_and_products_take_values_references_and_primitives() {
    let factors = Vec::from_iter((1..700u32).map(|k| BigInt::from(-3).pow(k % 97 * (k % 5))));
    let ours = Vec::from_iter(factors.iter().map(Ours::ours));
    assert_eq!(ours.iter().product::<Integer>(), factors.iter().product::<BigInt>().ours());
    assert_eq!(ours.into_iter().sum::<Integer>(), factors.into_iter().sum::<BigInt>().ours());
    for end in [0, 1, 30, 5000u32] {
        same!(=> (1..=end).product::<BigUint>(), (0..end).rev().product::<BigInt>(), (1..end).sum::<BigUint>());
    }
}

#[test]
fn an_owned_operand_lends_its_buffer() {
    let start = || Natural::from_limbs([vec![7; 20], vec![0; 4]].concat());
    let other = Natural::from_limbs(vec![5; 3]);
    let operations: [&dyn Fn(Natural) -> Natural; _] = [
        &|a| a + &other,
        &|a| &other + a,
        &|a| other.clone() + a,
        &|a| a - &other,
        &|a| &(start() * 2u8) - a,
        &|a| a * u64::MAX,
        &|a| a * &other,
        &|a| a / 10u8,
        &|a| a / &other,
        &|a| a % Natural::from_limbs(vec![5; 15]),
        &|a| a << 70,
        &|a| a >> 70,
        &|a| a ^ &other,
    ];
    for (index, operation) in operations.iter().enumerate() {
        let a = start();
        let buffer = a.limbs().as_ptr();
        assert_eq!(operation(a).limbs().as_ptr(), buffer, "operation {index}");
    }
}

#[test]
#[cfg(panic = "unwind")]
fn an_assignment_that_panics_leaves_its_number() {
    let long = || Natural::ONE << 200u8;
    let assignments: [&dyn Fn(&mut Natural); _] =
        [&|a| *a /= 0u8, &|a| *a %= 0u8, &|a| *a -= long() + 1u8, &|a| *a <<= u64::MAX];
    for assignment in assignments {
        let mut a = long();
        assert!(
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| assignment(&mut a))).is_err()
        );
        assert_eq!(a, long());
    }
}

#[test]
#[cfg(panic = "unwind")]
fn a_panic_names_its_cause() {
    let (long, zero) = (|| Natural::ONE << 200u8, || Natural::ZERO);
    let cases: [(&dyn Fn() -> Natural, &str); _] = [
        (&|| Natural::ONE / zero(), "division by zero"),
        (&|| &long() / 0u8, "division by zero"),
        (&|| long() % 0u8, "division by zero"),
        (&|| &zero() % &zero(), "division by zero"),
        (&|| Natural::ONE - 2u8, "negative"),
        (&|| 1u8 - long(), "negative"),
        (&|| &long() - &(long() + 1u8), "negative"),
        (&|| long() << -1, "negative number of bits"),
        (&|| long() << u64::MAX, "limbs"),
        (&|| long().pow(u32::MAX), "limbs"),
        (&|| long().modpow(&long(), &zero()), "modulus"),
        (&|| long().nth_root(0), "degree 0"),
        (&|| Integer::NEG_ONE.sqrt().into_parts().1, "negative number has no root"),
        (&|| long().jacobi(&long()).unsigned_abs().into(), "odd denominator"),
    ];
    for (operation, cause) in cases {
        let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(operation)).unwrap_err();
        let message =
            panic.downcast_ref::<String>().map(|it| &**it).or(panic.downcast_ref().copied());
        assert!(message.unwrap().contains(cause), "{message:?} does not say: {cause}");
    }
}
