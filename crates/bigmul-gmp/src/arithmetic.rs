//! What is built on products, on GMP's terms. `None` leaves a call to GMP.
//!
//! Nothing is written until all the results are there. So they may lie anywhere, even on the operands,
//! and a call that is left to GMP is as it came.

use std::ffi::c_int;

use bigmul::{Multiplier, Sign};

use crate::span::Span;

/// The quotient and the remainder, each with zeros above it.
pub fn divide(multiplier: &Multiplier, [q, r]: [Span; 2], a: Span, b: Span) -> Option<()> {
    let (quotient, remainder) = multiplier.div_rem_natural(a.limbs(), b.trimmed()?).ok()?;
    q.fill(&quotient);
    r.fill(&remainder);
    Some(())
}

/// The square root and its remainder. Returns the limbs of the remainder.
pub fn root(multiplier: &Multiplier, [s, r]: [Span; 2], a: Span) -> Option<usize> {
    let (root, remainder) = multiplier.sqrt_rem_natural(a.trimmed()?).ok()?;
    s.fill(&root);
    Some(r.write(&remainder))
}

/// The greatest common divisor. Returns its limbs.
pub fn gcd(multiplier: &Multiplier, g: Span, a: Span, b: Span) -> Option<usize> {
    Some(g.write(&multiplier.gcd_natural(a.limbs(), b.trimmed()?).ok()?))
}

/// The gcd, and the cofactor of `a`: 0 if `b` divides `a`, and otherwise 1 or less than `b`/2g in size.
/// Returns the limbs of each, the second with its sign.
pub fn extended_gcd(
    multiplier: &Multiplier,
    [g, s]: [Span; 2],
    a: Span,
    b: Span,
) -> Option<(usize, isize)> {
    let (gcd, cofactor, _) = multiplier.extended_gcd_natural(a.limbs(), b.trimmed()?).ok()?;
    let len = s.write(cofactor.magnitude()).cast_signed();
    Some((g.write(&gcd), if cofactor.sign() == Sign::Minus { -len } else { len }))
}

/// The least residue of a power, with zeros above it.
pub fn power(multiplier: &Multiplier, r: Span, [base, exponent, modulus]: [Span; 3]) -> Option<()> {
    r.fill(&multiplier.pow_mod_natural(base.limbs(), exponent.limbs(), modulus.limbs()).ok()?);
    Some(())
}

/// The values of the digits of `a`, the most significant first, in a base that needs products.
pub fn digits(multiplier: &Multiplier, a: Span, base: c_int) -> Option<Vec<u8>> {
    let radix =
        u32::try_from(base).ok().filter(|radix| *radix <= 36 && !radix.is_power_of_two())?;
    let mut text = multiplier.to_radix_natural(a.trimmed()?, radix).ok()?.into_bytes();
    text.iter_mut().for_each(|byte| *byte -= if *byte < b'a' { b'0' } else { b'a' - 10 });
    Some(text)
}
