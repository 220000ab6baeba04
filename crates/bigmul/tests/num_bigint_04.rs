//! The functions for num-bigint 0.4, against its own arithmetic.

#![cfg(feature = "num-bigint-04")]

use bigmul::num_bigint_04::{self as old, BigInt, BigUint};
use bigmul::{Decimal, Error};
use num_integer::Integer;
use testkit::Random;

#[test]
fn every_function_agrees() {
    let mut random = Random::new(1);
    let mut number =
        |len| BigUint::new(random.limbs(len).iter().map(|&limb| limb as u32).collect());
    for (m, n) in [(0, 1), (1, 1), (5, 2), (1001, 400)] {
        let (a, b) = (number(m), number(n));
        let (plus, minus) = (BigInt::from(a.clone()), -BigInt::from(b.clone()));
        assert_eq!(old::mul_biguint(&a, &b), &a * &b);
        assert_eq!(old::mul_bigint(&plus, &minus), &plus * &minus);
        let poly = [plus.clone(), minus.clone()];
        assert_eq!(
            old::mul_poly(&poly, &poly),
            [&plus * &plus, &plus * &minus * 2, &minus * &minus]
        );
        assert_eq!(old::div_rem(&a, &b), Ok((&a / &b, &a % &b)));
        assert_eq!(old::div_rem(&a, &BigUint::ZERO), Err(Error::DivisionByZero));
        assert_eq!(old::sqrt(&a), a.sqrt());
        assert_eq!(old::sqrt_rem(&a), (a.sqrt(), &a - a.sqrt().pow(2)));
        assert_eq!(old::nth_root(&a, 3), Ok(a.cbrt()));
        let (g, x, y) = old::extended_gcd(&a, &b);
        assert_eq!((&g, x * &plus - y * &minus), (&old::gcd(&a, &b), a.gcd(&b).into()));
        assert_eq!(old::inverse_mod(&a, &b).ok(), a.modinv(&b));
        assert_eq!(old::pow_mod(&a, &5u8.into(), &b), Ok(a.pow(5) % &b));
        assert_eq!(old::crt(&[(a.clone(), b.clone())]), Ok(&a % &b));
        assert_eq!(old::signed::div_rem(&plus, &minus), Ok(plus.div_rem(&minus)));
        assert_eq!(old::signed::div_mod_floor(&plus, &minus), Ok(plus.div_mod_floor(&minus)));
        assert_eq!(old::signed::pow(&minus, 3), Ok(minus.pow(3)));
        assert_eq!(format!("{} {}", Decimal(&a), Decimal(&minus)), format!("{a} {minus}"));
        assert_eq!(old::signed::from_decimal(&old::signed::to_decimal(&minus)), Ok(minus));
        assert_eq!(bigmul::Integer::from(&plus).to_string(), plus.to_string());
        assert_eq!(BigInt::from(-bigmul::Integer::from(plus.clone())), -&plus);
        assert_eq!(old::downgrade(&(old::upgrade(&a) + 1u8)), &a + 1u8);
        assert_eq!(old::pow(&a, 3), Ok(a.pow(3)));
        assert_eq!(old::product([a.clone(), b.clone(), b.clone()]), &a * &b * &b);
        assert_eq!(old::to_decimal(&a), a.to_string());
        assert_eq!(old::to_radix(&a, 7), Ok(a.to_str_radix(7)));
        assert_eq!(old::from_decimal(&a.to_string()), Ok(a));
        assert_eq!(old::from_radix(&b.to_str_radix(36), 36), Ok(b));
    }
}
