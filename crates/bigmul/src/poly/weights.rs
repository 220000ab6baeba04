//! The weights of the estimates by which a polynomial product is planned, in cycles.
//!
//! Integer products are estimated by their own planner. Making the result's `BigInt`s costs every
//! algorithm the same, and is left out.

/// Schoolbook: looking at a pair of coefficients of which one may be zero.
pub(super) const VISIT: f64 = 3.0;
/// Schoolbook: a product of two coefficients, besides the work on their limbs.
pub(super) const PAIR: f64 = 30.0;
/// Schoolbook: adding a limb of such a product to its sum.
pub(super) const SUM_LIMB: f64 = 1.0;

/// Kronecker: packing and unpacking, for each coefficient of the result.
pub(super) const SLOT: f64 = 25.0;
/// Kronecker: the same, for each limb of the integer product.
pub(super) const SLOT_LIMB: f64 = 3.0;

/// Multi-prime: setting up one prime.
pub(super) const PRIME: f64 = 400.0;
/// Multi-prime: one word through one layer of one transform.
pub(super) const PRIME_LAYER: f64 = 0.33;
/// Multi-prime: one digit of an operand modulo one prime.
pub(super) const RESIDUE: f64 = 1.2;
/// Multi-prime: Garner's digits and Horner's rule, for each coefficient and pair of primes.
pub(super) const PRIME_PAIR: f64 = 2.2;
/// Multi-prime: how many times slower all that is without vectors.
pub(super) const SCALAR_PRIMES: f64 = 4.5;

/// Fermat: one element through one layer of one transform, besides its limbs.
pub(super) const ELEMENT_LAYER: f64 = 50.0;
/// Fermat: one limb through one layer of one transform.
pub(super) const LIMB_LAYER: f64 = 1.4;

/// Uneven operands: planning and starting the product of two parts.
pub(super) const PARTS: f64 = 2000.0;
/// Uneven operands: copying the parts and adding up their product, for each coefficient of it.
pub(super) const PART_COEFFICIENT: f64 = 80.0;
