//! The front doors for num-bigint 0.4, against its own arithmetic.

#![cfg(feature = "num-bigint-04")]

use bigmul::Error;
use bigmul::num_bigint_04::{self as doors, BigInt, BigUint};
use testkit::Random;

#[test]
fn every_door_agrees() {
    let mut random = Random::new(1);
    let mut number =
        |len| BigUint::new(random.limbs(len).iter().map(|&limb| limb as u32).collect());
    for (m, n) in [(0, 1), (1, 1), (5, 2), (1001, 400)] {
        let (a, b) = (number(m), number(n));
        let (plus, minus) = (BigInt::from(a.clone()), -BigInt::from(b.clone()));
        assert_eq!(doors::mul_biguint(&a, &b), &a * &b);
        assert_eq!(doors::mul_bigint(&plus, &minus), &plus * &minus);
        let poly = [plus.clone(), minus.clone()];
        assert_eq!(
            doors::mul_poly(&poly, &poly),
            [&plus * &plus, &plus * &minus * 2, &minus * &minus]
        );
        assert_eq!(doors::div_rem(&a, &b), Ok((&a / &b, &a % &b)));
        assert_eq!(doors::div_rem(&a, &BigUint::ZERO), Err(Error::DivisionByZero));
        assert_eq!(doors::sqrt(&a), a.sqrt());
        assert_eq!(doors::pow(&a, 3), Ok(a.pow(3)));
        assert_eq!(doors::product([a.clone(), b.clone(), b.clone()]), &a * &b * &b);
        assert_eq!(doors::to_decimal(&a), a.to_string());
        assert_eq!(doors::to_radix(&a, 7), Ok(a.to_str_radix(7)));
        assert_eq!(doors::from_decimal(&a.to_string()), Ok(a));
        assert_eq!(doors::from_radix(&b.to_str_radix(36), 36), Ok(b));
    }
}
