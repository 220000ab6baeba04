//! The peak memory of each kind of work, in bytes, where the library has no plan that states it.
//!
//! Each is fitted to measured peaks on one thread, with idle buffers freed. Its shape is a multiple
//! of the size, and parts that grow faster but soon stop: tables, huge pages and the FFT.

use bytesize::MB;
use polymul::Algorithm;

use super::Shape;

/// `steady` bytes for each byte of a number of `bits` bits, and `early` more up to `most`.
fn fitted(bits: u64, steady: u64, early: u64, most: u64) -> u64 {
    let bytes = bits.div_ceil(8);
    bytes.saturating_mul(steady).saturating_add(bytes.saturating_mul(early).min(most))
}

/// From digits, which are not counted, to a number.
pub fn parsing(bits: u64, radix: u32) -> u64 {
    if radix == 10 {
        fitted(bits, 13, 32, 12 * MB) + fitted(bits, 0, 9, 22 * MB)
    } else {
        fitted(bits, 2, 0, 0)
    }
}

/// A number, and all the way to its digits.
pub fn printing(bits: u64, radix: u32) -> u64 {
    if radix == 10 {
        fitted(bits, 15, 24, 30 * MB) + fitted(bits, 0, 5, 26 * MB)
    } else {
        fitted(bits, 4, 0, 0)
    }
}

/// A number beside its digits, in decimal or a larger radix.
pub fn printed(bits: u64) -> u64 {
    bits / 7 * 3
}

/// Two factors with this many bits together, and their product.
pub fn around_product(bits: u64) -> u64 {
    fitted(bits, 2, 0, 0)
}

/// Two terms of the Lucas–Lehmer test, a whole square, and the weights of a transform that wraps.
pub fn around_squares(bits: u64) -> u64 {
    fitted(bits, 4, 24, 16 * MB)
}

/// With the operands and the results.
pub fn dividing(dividend_bits: u64, divisor_bits: u64) -> u64 {
    if divisor_bits > dividend_bits {
        return fitted(dividend_bits + divisor_bits, 3, 0, 0);
    }
    fitted(dividend_bits, 5, 0, 0) + fitted(dividend_bits.min(2 * divisor_bits), 11, 24, 20 * MB)
}

/// A product or a power of this many bits, with the last factors.
pub fn multiplying(bits: u64) -> u64 {
    fitted(bits, 10, 24, 20 * MB)
}

/// A binomial coefficient that comes from a product of this many bits.
pub fn binomial(bits: u64) -> u64 {
    dividing(bits, bits / 2)
}

/// Any root of a number of this many bits.
pub fn root(bits: u64) -> u64 {
    dividing(bits, bits / 2)
}

/// A first division, and then the half-gcd with its matrices.
pub fn gcd(a_bits: u64, b_bits: u64) -> u64 {
    let (long, short) = (a_bits.max(b_bits), a_bits.min(b_bits));
    dividing(long, short) + fitted(short, 20, 8, 24 * MB)
}

/// A table of odd powers, and a square that is reduced.
pub fn modular_power(exponent_bits: u64, modulus_bits: u64) -> u64 {
    fitted(modulus_bits, 12, exponent_bits / 8, 34 * MB) + dividing(2 * modulus_bits, modulus_bits)
}

/// A test of a number of this many bits, beside the primes with which a search sieves.
pub fn primes(bits: u64) -> u64 {
    modular_power(0, bits) + gcd(bits, 64) + (bits.saturating_mul(bits) / 4).min(20 * MB)
}

/// The series and the printing, for a result of this many bits.
pub fn pi(bits: u64) -> u64 {
    let early = fitted(bits, 0, 80, 9 * MB) + fitted(bits, 0, 4, 40 * MB);
    // The steady part is 11.5 bytes for each byte of the result.
    fitted(bits, 11, 16, 14 * MB).saturating_add(bits / 16 + early)
}

/// A vector of big integers with `bits` bits in all. Each beyond two limbs has a block on the heap,
/// which may have a quarter to spare.
pub fn coefficients(terms: u64, bits: u64, widest: u64) -> u64 {
    let heap = if widest > 128 { bits / 8 + bits / 32 + 32 * terms.min(bits / 128) } else { 0 };
    terms * size_of::<bigmul::Integer>() as u64 + heap
}

/// The decimal text of coefficients, with their signs and spaces.
pub fn line(terms: u64, bits: u64) -> u64 {
    bits / 1000 * 302 + 3 * terms + 302
}

/// A product modulo a word of this many bits, with its operands and its result.
pub fn word_product(a: &Shape, b: &Shape, modulus_bits: u64, algorithm: Algorithm) -> u64 {
    let (terms, short) = (a.product_terms(b), a.terms().min(b.terms()));
    // A prime of a transform carries 49 bits, and a lopsided product goes block by block.
    let words = match algorithm {
        Algorithm::Ntt => modulus_bits.div_ceil(32),
        _ => (2 * modulus_bits + 24).div_ceil(49) + 1,
    };
    // A narrow modulus has the operands and the result once more, in half words.
    let copies = if modulus_bits <= 32 { 8 * terms } else { 0 };
    16 * terms + fitted(64 * terms.min(16 * short), words, 6, 12 * MB).max(copies)
}

/// What the threads add to recursive work that takes `alone` on one, by running products at once
/// and by keeping buffers idle.
pub fn of_threads(alone: u64, threads: usize) -> u64 {
    alone / 5 + alone.min(48 * MB * threads as u64)
}

/// What tables and whole huge pages add to the `working` memory of a plan.
pub fn beyond_plan(working: u64) -> u64 {
    working.min(8 * MB) + working / 32
}
