//! The schoolbook products reduce their sums before those can overflow or lose a bit.

use modring::Backend;

use super::tiny_schoolbook::most_pairs;
use super::vector_schoolbook::{anchor_and_terms, needs_no_anchor};
use super::{Algorithm, Multiplier};

/// Returns the largest product of two balanced residues.
fn largest_product(modulus: u64) -> u128 {
    u128::from(modulus / 2).pow(2)
}

/// Returns the least and the greatest modulus of each width that a double holds.
fn moduli_for_doubles() -> impl Iterator<Item = u64> {
    (1..=50).flat_map(|bits| [1 << (bits - 1), (1 << bits) - 1])
}

#[test]
fn sums_in_32_bit_lanes_are_reduced_in_time() {
    for modulus in 1..=1 << 14 {
        let pairs = most_pairs(modulus as i32) as u128;
        // A reduced sum is below the modulus.
        let worst = u128::from(modulus) + 2 * pairs * largest_product(modulus);
        assert!(pairs > 0 && worst < 1 << 31 && worst <= u128::from(modulus) << 20, "{modulus}");
    }
}

#[test]
fn sums_without_an_anchor_stay_below_2_to_the_51() {
    for modulus in moduli_for_doubles() {
        for terms in (0..usize::BITS).flat_map(|log| [1 << log, usize::MAX >> log]) {
            let fits = largest_product(modulus).saturating_mul(terms as u128) < 1 << 51;
            assert!(fits || !needs_no_anchor(modulus, terms), "{terms} terms modulo {modulus}");
        }
    }
    assert!(needs_no_anchor((1 << 20) - 1, 1 << 13));
}

#[test]
fn sums_on_an_anchor_keep_its_exponent_and_lose_nothing() {
    for modulus in moduli_for_doubles() {
        let (anchor, terms) = anchor_and_terms(modulus);
        let (anchor, worst) = (anchor as u128, terms as u128 * largest_product(modulus));
        let exponent = anchor.ilog2();
        assert!(anchor == 3 << (exponent - 1) && worst < 1 << (exponent - 1), "{modulus}");
        // Each step is off by at most half a unit in the last place, and a second double sums that.
        let errors = (terms as u128) << exponent >> 53;
        assert!(terms > 0 && errors + 2 * u128::from(modulus) <= 1 << 53, "{modulus}");
        assert!(worst < u128::from(modulus) << 51, "the sum is too large to reduce: {modulus}");
    }
}

/// Multiplies two operands of `terms` coefficients that are all `value`, by the schoolbook method.
fn check_square(modulus: u64, value: u64, terms: usize, backend: Backend) {
    let multiplier = Multiplier::new(modulus).unwrap().algorithm(Algorithm::Schoolbook);
    let (operand, m) = (vec![value; terms], u128::from(modulus));
    let sums = (1..2 * terms).map(|k| k.min(2 * terms - k) as u128);
    let expected = sums.map(|count| (u128::from(value).pow(2) % m * count % m) as u64);
    let product = multiplier.backend(backend).mul(&operand, &operand).unwrap();
    assert!(product.into_iter().eq(expected), "{terms} terms modulo {modulus} on {backend}");
}

#[test]
fn sums_in_integers_get_enough_words() {
    for terms in [1, 2, 3, 8, 9, 40] {
        // Up to these residues, a sum fits one word, and its high word is below the modulus.
        let limits = [(u64::MAX / terms).isqrt(), u64::MAX / terms];
        for most in limits.into_iter().flat_map(|most| [most - 1, most, most.saturating_add(1)]) {
            let modulus = most.saturating_add(1);
            check_square(modulus, modulus - 1, terms as usize, Backend::PORTABLE);
        }
    }
}

#[test]
fn each_modulus_gets_lanes_that_hold_it() {
    for backend in Backend::with_twins() {
        for bits in [14, 15, 16, 23, 24, 26, 27, 48, 50, 51, 53] {
            for modulus in [(1 << bits) - 1, 1 << bits, (1 << bits) + 1] {
                check_square(modulus, modulus / 2, 70, backend);
            }
        }
    }
}
