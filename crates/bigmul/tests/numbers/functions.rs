//! Powers, roots and divisors, the traits that generic code uses, and whole programs.

use bigmul::{Backend, BigUint, Cutoff, Multiplier, Thresholds};
use num_integer::{Integer as _, Roots};
use num_rational::Ratio;
use num_traits::{
    CheckedAdd, CheckedDiv, CheckedEuclid, CheckedMul, CheckedSub, Euclid, One, Pow, Signed, Zero,
};
use proptest::prelude::*;
use testkit::{Random, big};

use crate::{Ours, integer, natural};

proptest! {
    #![proptest_config(testkit::cases(1500))]

    #[test]
    fn on_naturals(a in natural(), b in natural(), n in 1..9u32) {
        same!(a, b =>
            (a.gcd(b), a.lcm(b), a.gcd_lcm(b), a.is_multiple_of(b), a.is_even(), a.is_zero(), a.is_one()),
            (a.sqrt(), a.cbrt(), Roots::nth_root(a, n), a.pow(n - 1), Pow::pow(a, &BigUint::from(n))),
            (a.checked_add(b), a.checked_sub(b), a.checked_mul(b), a.checked_div(b)),
            (a.checked_div_euclid(b), a.checked_rem_euclid(b)),
        );
        if !b.is_zero() {
            same!(a, b =>
                (a.div_rem(b), a.checked_div_rem_euclid(b), a.div_ceil(b)),
                (a.next_multiple_of(b), a.prev_multiple_of(b), a.modinv(b)),
            );
        }
    }

    #[test]
    fn on_integers(a in integer(), b in integer(), common in natural(), n in 0..5u32) {
        let [c, d] = [&a % 5, &b % 5].map(|it: bigmul::BigInt| it * bigmul::BigInt::from(common.clone()));
        same!(a, b, c, d =>
            (a.gcd(b), a.lcm(b), a.is_multiple_of(b), a.is_odd(), a.is_zero(), a.is_one()),
            (a.extended_gcd(b), c.extended_gcd_lcm(d)),
            (a.cbrt(), a.abs().sqrt(), a.nth_root(2 * n + 1), a.pow(n), Pow::pow(a.clone(), n as u8)),
            (a.abs(), a.abs_sub(b), a.signum(), a.is_positive(), a.is_negative()),
            (a.checked_add(b), a.checked_sub(b), a.checked_mul(b), a.checked_div(b)),
            (a.checked_div_euclid(b), a.checked_rem_euclid(b)),
            Pow::pow(a.signum(), &(BigUint::from(n) + u128::MAX)),
            { let mut x = a.clone(); x.inc(); let above = x.clone(); x.dec(); x.dec(); (above, x) },
        );
        if !b.is_zero() {
            same!(a, b =>
                (a.div_rem(b), a.div_floor(b), a.mod_floor(b), a.div_mod_floor(b), a.div_ceil(b)),
                (a.div_rem_euclid(b), a.next_multiple_of(b), a.prev_multiple_of(b)),
                (a.modinv(b).map(|it| if b.magnitude().is_one() { it % b } else { it }), a.modpow(&n.into(), b)),
            );
        }
    }
}

proptest! {
    #![proptest_config(testkit::cases(400))]

    #[test]
    fn modular_powers_by_each_reduction(
        base in natural(),
        exponent in natural(),
        odd in natural(),
        twos in prop_oneof![2 => Just(0), 2 => 0..700u32, 1 => 700..6000u32],
        base_twos in 0..3u32,
    ) {
        let (base, modulus) = (base << base_twos, (odd | BigUint::ONE) << twos);
        let exponent = exponent % (BigUint::ONE << (20_000 / modulus.bits().max(40)));
        let expected = base.modpow(&exponent, &modulus).ours();
        let [base, exponent, modulus] = [base, exponent, modulus].map(|it| it.ours());
        let montgomery = Thresholds::DEFAULT.with(Cutoff::PowModDivision, usize::MAX);
        let in_digits = montgomery.clone().with(Cutoff::PowModDigits, 0);
        let widest = Multiplier::new().backend(*Backend::with_twins().last().unwrap());
        let undivided = [montgomery, in_digits].map(|thresholds| widest.clone().thresholds(thresholds));
        for multiplier in crate::suite::eager_and_default().into_iter().chain(undivided) {
            prop_assert_eq!(&multiplier.pow_mod_natural(&base, &exponent, &modulus).unwrap(), &expected);
            let divisor = multiplier.divisor_natural(&modulus).unwrap();
            prop_assert_eq!(&divisor.pow_mod_natural(&base, &exponent).unwrap(), &expected);
        }
    }
}

/// num-bigint panics in the first case, and leaves its documented range in the second.
#[test]
fn where_num_bigint_departs_from_its_documentation() {
    use bigmul::{Integer, Natural};
    assert_eq!(Natural::ONE.checked_div_rem_euclid(&Natural::ZERO), None);
    assert_eq!(Integer::ZERO.modinv(&-Integer::ONE), Some(Integer::ZERO));
}

#[test]
fn gcds_with_many_twos_or_close_operands() {
    let mut random = Random::new(3);
    for len in [1, 2, 3, 4, 9, 40, 200] {
        let (a, common) = (big(&random.limbs(len)), big(&random.limbs(len / 2 + 1)));
        for b in [a.clone(), &a + 1u8, &a + (&a >> 70), &a * 3u8 / 2u8, BigUint::ONE, BigUint::ZERO]
        {
            for [i, j] in [[0, 0], [1, 64], [700, 129], [6400, 6400]] {
                let (a, b): (BigUint, BigUint) = ((&a * &common) << i, (&b * &common) << j);
                same!(a, b => a.gcd(b), b.gcd(a));
            }
        }
    }
}

#[test]
fn a_constant_may_be_borrowed_for_ever() {
    same!(=> {
        let naturals: [&'static BigUint; 2] = [&BigUint::ZERO, &BigUint::ONE];
        let integers: [&'static BigInt; 3] = [&BigInt::ZERO, &BigInt::ONE, &BigInt::NEG_ONE];
        (naturals, integers)
    });
}

/// The exponents have runs of zeros and of ones that cross their limbs.
#[test]
fn modular_powers_with_hard_exponents() {
    let mut random = Random::new(4);
    let base = big(&random.limbs(3));
    for modulus in [big(&[u64::MAX]), big(&[1 << 40]), big(&[7, 9]), big(&[0, 0, 6])] {
        let sparse = [63, 64, 65, 128, 129, 200].map(|bits| BigUint::ONE << bits);
        let dense = random.hard_limbs(3).into_iter().map(|limbs| big(&limbs));
        for exponent in sparse.into_iter().chain(dense).flat_map(|it| [&it + 1u8, it]) {
            same!(base, exponent, modulus => base.modpow(exponent, modulus));
        }
    }
}

#[test]
fn fractions_work() {
    same!(=> {
        let term = |k: i32| Ratio::new(BigInt::from(1 - k % 2 * 2), BigInt::from(k));
        let sum: Ratio<BigInt> = (1..300).map(term).sum();
        (sum.to_string(), sum.recip().round(), Pow::pow(&sum, -3), sum < term(2), "-22/14".parse::<Ratio<BigInt>>().ok())
    });
}
