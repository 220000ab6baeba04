//! Every function that returns a `Result`, under one address-space limit after another.

use std::hint::black_box;

use bigmul::{BigInt, BigUint, DivisionAlgorithm, Error, Multiplier, PolyAlgorithm};
use testkit::{Random, big};

use crate::process::{alone, confined};

/// Allows `work` more and more room, from none: it must be refused until it gives its usual result.
fn sweep<T: PartialEq, E: std::error::Error>(name: &str, work: impl Fn() -> Result<T, E>) {
    // An abort leaves no other trace of what was running.
    std::io::Write::write_all(&mut std::io::stderr(), format!("{name}\n").as_bytes()).unwrap();
    let (expected, mut room) = (work().unwrap(), 0);
    loop {
        let (_ballast, result) = (ballast(), confined(room, &work));
        match result {
            Ok(result) => return assert!(room > 0 && result == expected, "{name} in {room} bytes"),
            Err(error) => assert!(error.to_string().starts_with("could not allocate"), "{error}"),
        }
        room += (16 << 10) + room / 8;
        assert!(room < 256 << 20, "{name} is never granted");
    }
}

/// Takes up what the heap has free, which no limit reaches, but for gaps that suit only bookkeeping.
fn ballast() -> Vec<Vec<u8>> {
    let mut blocks = Vec::with_capacity(1 << 14);
    let take = || black_box(Vec::with_capacity(4000));
    confined(0, || {
        while blocks.len() < blocks.capacity() {
            let mut block = Vec::new();
            if block.try_reserve_exact(4000).is_err() {
                break;
            }
            blocks.push(block);
        }
    });
    let mut gaps = Vec::from_iter((0..64).map(|_| (take(), take())));
    blocks.extend(gaps.drain(..).map(|(kept, _)| kept));
    blocks
}

fn number(limbs: usize) -> BigUint {
    big(&Random::new(limbs as u64).limbs(limbs))
}

#[test]
fn integers() {
    alone("exhaustion::integers", || {
        let (m, a, b) = (Multiplier::new(), number(24_000), number(11_000));
        let (x, y, signed) = (a.to_u64_digits(), b.to_u64_digits(), -BigInt::from(b.clone()));
        sweep("mul_biguint", || m.mul_biguint(&a, &b));
        sweep("mul_bigint", || m.mul_bigint(&signed, &signed));
        sweep("pow of 2", || m.pow(&2u8.into(), 4_000_000));
        sweep("pow of 6", || m.pow(&6u8.into(), 600_000));
        sweep("pow of a long base", || m.pow(&b, 3));
        sweep("product", || m.product((1..60_000u32).map(BigUint::from)));
        sweep("sqrt", || m.sqrt(&a));
        sweep("pi", || m.pi(100_000, |_| {}));
        sweep("div_rem", || m.div_rem(&a, &b));
        let (c, d) = (number(1500), number(1400) + 1u8);
        sweep("extended_gcd", || m.extended_gcd(&c, &d));
        sweep("pow_mod", || m.pow_mod(&c, &99u8.into(), &d));
        sweep("mul_natural", || m.mul_natural(&x, &y));
        sweep("lcm", || m.lcm(&x[..1500], &y[..1400]));
        sweep("nth_root", || m.nth_root(&a, 3));
        sweep("factorial", || m.factorial(50_000));
        sweep("fibonacci", || m.fibonacci(1_000_000));
        sweep("by one limb", || m.div_rem(&m.mul_biguint(&a, &u64::MAX.into())?, &7u8.into()));
        for &algorithm in &DivisionAlgorithm::ALL[1..] {
            sweep(algorithm.name(), || m.div_rem_by(algorithm, &a, &b));
        }
        sweep("Divisor", || m.divisor(&b)?.div_rem(&a));
        for radix in [10, 16] {
            let text = m.to_radix(&a, radix).unwrap();
            sweep("to_radix", || m.to_radix(&a, radix));
            sweep("from_radix", || m.from_radix(&text, radix));
        }
        let into = |len, work: &dyn Fn(&mut [u64]) -> Result<(), Error>| {
            let mut out = modring::allocation::zeroed(len)?;
            work(&mut out).map(|()| out)
        };
        sweep("prepare", || into(35_000, &|out| m.prepare(&x, y.len())?.try_mul(out, &y)));
        sweep("fermat", || into(8193, &|out| m.mul_mod_fermat(out, &x, &y, 64 << 13)));
        sweep("mersenne", || into(8192, &|out| m.mul_mod_mersenne(out, &x, &y, 64 << 13)));
    });
}

#[cfg(feature = "num-bigint-04")]
#[test]
fn integers_of_num_bigint_04() {
    use bigmul::num_bigint_04 as old;
    alone("exhaustion::integers_of_num_bigint_04", || {
        let [a, b] = [24_000, 11_000].map(|limbs| old::downgrade(&number(limbs)));
        let (decimal, hex) = (old::to_decimal(&b), old::to_radix(&a, 16).unwrap());
        sweep("div_rem", || old::div_rem(&a, &b));
        sweep("pow", || old::pow(&a, 1));
        sweep("to_radix", || old::to_radix(&a, 16));
        sweep("from_radix", || old::from_radix(&hex, 16));
        sweep("from_decimal", || old::from_decimal(&decimal));
    });
}

#[test]
fn integer_polynomials() {
    alone("exhaustion::integer_polynomials", || {
        let (m, mut random) = (Multiplier::new(), Random::new(1));
        let residues = Vec::from_iter((0..3000).map(|_| big(&random.limbs(4))));
        let f = Vec::from_iter(residues.iter().cloned().map(BigInt::from));
        let ours = Vec::from_iter(f.iter().map(bigmul::Integer::from));
        for &algorithm in PolyAlgorithm::ALL {
            let m = m.clone().poly_algorithm(algorithm);
            sweep(algorithm.name(), || m.mul_poly(&f, &f[..8]));
            sweep(algorithm.name(), || m.mul_poly_integer(&ours, &ours[..8]));
        }
        let mut uneven = f.clone();
        uneven[1000] = number(300).into();
        assert!(m.plan_poly(&uneven, &f[..200]).unwrap().products() > 1);
        sweep("uneven", || m.mul_poly(&uneven, &f[..200]));
        for modulus in [number(3), number(5)] {
            sweep("mul_poly_mod", || m.mul_poly_mod(&residues, &residues[..500], &modulus));
        }
    });
}

#[test]
fn word_polynomials() {
    alone("exhaustion::word_polynomials", || {
        let (mut f, g) = (Random::new(1).limbs(20_000), Random::new(2).limbs(9_000));
        f[0] = 1;
        for modulus in [2, 1000, 998_244_353, u64::MAX - 58] {
            let m = polymul::Multiplier::new(modulus).unwrap();
            sweep("mul", || m.mul(&f, &g));
            sweep("prepare", || m.prepare(&f, g.len())?.mul(&g));
            sweep("inverse_series", || m.inverse_series(&f, f.len()));
        }
        let (m, points) = (polymul::Multiplier::new(998_244_353).unwrap(), Vec::from_iter(0..9000));
        sweep("mul_middle", || m.mul_middle(&f, &g));
        sweep("add", || m.add(&f, &g));
        sweep("sub", || m.sub(&f, &g));
        sweep("scale", || m.scale(&f, 3));
        sweep("shift", || m.shift(&f, 3));
        sweep("pow", || m.pow(&g, 3));
        sweep("div_rem", || m.div_rem(&f, &g));
        sweep("evaluate_many", || m.evaluate_many(&g, &points));
        sweep("interpolate", || m.interpolate(&points, &g));
        sweep("taylor_shift", || m.taylor_shift(&f, 3));
        sweep("taylor_shift by halves", || polymul::Multiplier::new(1000)?.taylor_shift(&g, 3));
        let signed = Vec::from_iter(f.iter().map(|&c| c as i64 >> 16));
        sweep("mul_exact", || polymul::mul_exact(&signed, &signed[..9000]));
    });
}

#[test]
fn ring_polynomials() {
    alone("exhaustion::ring_polynomials", || {
        let ring = polymul::Modulus::new(998_244_353u64).unwrap();
        let f = Random::new(1).residues(20_000, ring.get());
        for &algorithm in polymul::ring::Algorithm::ALL {
            let m = polymul::ring::Multiplier::new().algorithm(algorithm);
            sweep(algorithm.name(), || m.mul(&ring, &f, &f[..200]));
        }
    });
}

/// A late refusal would name the one small request that was too many, not the whole need.
#[test]
fn what_cannot_be_held_is_refused_before_the_work() {
    alone("exhaustion::what_cannot_be_held_is_refused_before_the_work", || {
        let (m, factors) = (Multiplier::new(), vec![number(1000); 4000]);
        let refusals = confined(16 << 20, || {
            [
                (m.pow(&3u8.into(), 1_000_000_000), 190_000_000),
                (m.pi(300_000_000, |_| panic!("the work has begun")), 120_000_000),
                (m.product(factors), 32_000_000),
            ]
        });
        for (refusal, result_bytes) in refusals {
            let Err(Error::Ring(modring::Error::OutOfMemory { bytes })) = refusal else {
                panic!("{result_bytes} bytes are not refused");
            };
            assert!(bytes > result_bytes, "{bytes} bytes are refused");
        }
    });
}
