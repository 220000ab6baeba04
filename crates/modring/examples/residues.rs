//! Finds three primes that suit a transform of 2²⁰ points, and rebuilds a product from its residues.

use modring::{crt, transform_primes};

fn main() -> Result<(), modring::Error> {
    let (a, b) = (123_456_789, 987_654_321);
    let mut congruences = Vec::new();
    for prime in transform_primes(20, 1u32 << 30).take(3) {
        let (root, residue) = (prime.root_of_unity(1 << 20)?, prime.modulus().mul(a, b));
        println!("modulo {}: {root} has order 2^20, and the product is {residue}", prime.get());
        congruences.push((residue, prime.get()));
    }
    println!("{a} * {b} has the limbs {:?}", crt(&congruences)?);
    Ok(())
}
