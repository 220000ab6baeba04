//! The product with which the README opens: two numbers of 100 million digits.

// WebAssembly has no threads or vectors here, and would take minutes.
#![cfg(not(target_family = "wasm"))]

use testkit::{JUNK, Random, is_product};

const BITS: usize = 332_192_810;

#[test]
fn the_product_of_the_readme_has_the_right_value() {
    let (mut random, len) = (Random::new(100), BITS.div_ceil(64));
    let [a, b] = [(); 2].map(|()| {
        let mut limbs = random.limbs(len);
        limbs[len - 1] = (limbs[len - 1] | 1 << 63) >> (64 * len - BITS);
        limbs
    });
    let mut product = vec![JUNK; 2 * len];
    bigmul::mul(&mut product, &a, &b);
    assert!(is_product(&product, &a, &b));
    product[len] ^= 1;
    assert!(!is_product(&product, &a, &b), "the check must notice one wrong bit");
}
