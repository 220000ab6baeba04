//! Slow and plain answers.

use num_bigint::BigUint;

/// The number with these limbs.
pub fn big(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

/// Exactly `len` limbs of a number that fits them.
pub fn padded(number: &BigUint, len: usize) -> Vec<u64> {
    let mut limbs = number.to_u64_digits();
    assert!(limbs.len() <= len);
    limbs.resize(len, 0);
    limbs
}

/// Whether `product` is `a`·`b` modulo two primes of 64 bits that no transform uses. It takes linear
/// time, for operands that are too long for num-bigint. A wrong product passes with a chance of 2⁻¹²⁸.
pub fn is_product(product: &[u64], a: &[u64], b: &[u64]) -> bool {
    [u64::MAX - 94, u64::MAX - 178].map(u128::from).into_iter().all(|prime| {
        let residue = |limbs: &[u64]| {
            limbs.iter().rfold(0, |higher, &limb| (higher << 64 | u128::from(limb)) % prime)
        };
        residue(product) == residue(a) * residue(b) % prime
    })
}

/// The product of two polynomials modulo a word: schoolbook in `u128` if it is short, and otherwise
/// num-bigint's product with three limbs for each coefficient.
pub fn poly_product(a: &[u64], b: &[u64], modulus: u64) -> Vec<u64> {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    let m = u128::from(modulus);
    if a.len().min(b.len()) > 64 {
        let spread = |p: &[u64]| big(&p.iter().flat_map(|&c| [c, 0, 0]).collect::<Vec<_>>());
        let horner = |r: u64, &limb: &u64| ((u128::from(r) << 64 | u128::from(limb)) % m) as u64;
        let product = padded(&(spread(a) * spread(b)), 3 * len);
        return product.chunks(3).map(|limbs| limbs.iter().rev().fold(0, horner)).collect();
    }
    let mut product = vec![0; len];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            product[i + j] =
                ((u128::from(x) * u128::from(y) + u128::from(product[i + j])) % m) as u64;
        }
    }
    product
}
