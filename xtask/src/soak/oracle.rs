//! Answers that stay quick at any size.
//!
//! Short products are num-bigint's. A long one is bigmul's, accepted only if its residues modulo two
//! primes are right. Everything else is built on that product.

use bigmul::{BigInt, BigUint};
use modring::Word;
use testkit::{big, padded};

/// Neither has a small order of 2, so errors in different limbs do not cancel.
pub const PRIMES: [u64; 2] = [u64::MAX - 58, (1 << 63) - 25];

pub fn product(a: &BigUint, b: &BigUint) -> BigUint {
    if a.bits().min(b.bits()) < 64 * 300 {
        return a * b;
    }
    let product = bigmul::mul_biguint(a, b);
    for p in PRIMES {
        assert!(&product % p == (a % p) * (b % p) % p, "the default product has a wrong residue");
    }
    product
}

/// The value modulo `m` at `x`, of the coefficients from the highest down.
pub fn horner(coefficients: impl Iterator<Item = u64>, x: u64, m: u64) -> u64 {
    let step = |sum: u128, c: u64| (sum * u128::from(x) + u128::from(c)) % u128::from(m);
    coefficients.fold(0, step) as u64
}

/// `f`(`x`) modulo `m`.
pub fn value(f: &[BigInt], x: u64, m: u64) -> BigUint {
    let residue = |c: &BigInt| u64::try_from((c % m + m) % m).expect("a residue is a word");
    horner(f.iter().rev().map(residue), x, m).into()
}

/// The product modulo `m`, by one integer product with three limbs for each coefficient.
pub fn poly_product<W: Word>(a: &[W], b: &[W], m: u64) -> Vec<W> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let spread = |f: &[W]| big(&f.iter().flat_map(|c| [c.widen(), 0, 0]).collect::<Vec<_>>());
    let limbs = padded(&product(&spread(a), &spread(b)), 3 * (a.len() + b.len() - 1));
    let base = ((1u128 << 64) % u128::from(m)) as u64;
    limbs.chunks(3).map(|c| W::truncate(horner(c.iter().rev().copied(), base, m))).collect()
}

/// `x` ± `y` modulo `m`, for reduced words.
pub fn add<W: Word>(x: W, y: W, negated: bool, m: u64) -> W {
    let y = if negated { m - y.widen() } else { y.widen() };
    W::truncate(horner([x.widen(), y].into_iter(), 1, m))
}

/// `x` modulo 2^`bits` + 1, or else modulo 2^`bits` − 1, by halves.
pub fn folded(x: BigUint, bits: u64, fermat: bool) -> BigUint {
    let power = BigUint::ONE << bits;
    let modulus = if fermat { &power + 1u8 } else { &power - 1u8 };
    if bits < 64 * 300 {
        return x % modulus;
    }
    let mut x = BigInt::from(x);
    while x.bits() > bits + 1 {
        let pieces = (x.bits() / bits).div_ceil(2);
        let high = &x >> (pieces * bits);
        x -= &high << (pieces * bits);
        x += if fermat && pieces % 2 == 1 { -high } else { high };
    }
    (x + BigInt::from(&modulus * 4u8)).magnitude() % modulus
}

/// The remainder in GF(2)\[X\] modulo X⁶⁴ + `tail`.
pub fn gf2_remainder(words: &[u64], tail: u64) -> u64 {
    words.iter().rev().fold(0, |rest, word| gf2_product(rest, tail, tail) ^ word)
}

/// The product in GF(2)\[X\] modulo X⁶⁴ + `tail`.
pub fn gf2_product(a: u64, b: u64, tail: u64) -> u64 {
    (0..64).rev().fold(0, |sum, bit| (sum << 1) ^ ((sum >> 63) * tail) ^ ((b >> bit & 1) * a))
}
