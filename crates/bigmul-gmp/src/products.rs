//! The products, on GMP's terms. `None` leaves a call to GMP, with its operands untouched.

use modring::internal::host::touch_pages;
use modring::{Scratch, limbs};

use crate::settings::Settings;
use crate::span::Span;

/// `out` = `a`·`b`. Returns its top limb.
pub fn whole(settings: &Settings, mut out: Span, a: Span, b: Span) -> Option<u64> {
    let out = out.apart_from([a, b])?;
    multiply(settings, out, a, b)?;
    out.last().copied()
}

/// `out` = `a`·`b` modulo Bⁿ − 1, where B = 2⁶⁴. Neither operand has more than n limbs, and `out` has
/// n, or those of the whole product if they are fewer.
///
/// Zero has two forms: 0 if an operand is 0, and otherwise Bⁿ − 1. Adding the top of the whole product
/// to its bottom gives just those. At the lengths that GMP picks for its own transform, it is also
/// faster than [`bigmul::Multiplier::mul_mod_mersenne`].
pub fn wrapped(settings: &Settings, mut out: Span, a: Span, b: Span) -> Option<()> {
    let out = out.apart_from([a, b])?;
    let mut product = Scratch::new(a.limbs().len() + b.limbs().len()).ok()?;
    multiply(settings, &mut product, a, b)?;
    let (bottom, top) = product.split_at(out.len());
    out.copy_from_slice(bottom);
    let carry = limbs::add_assign(out, top);
    let carry = limbs::add_limb(out, carry.into());
    debug_assert!(!carry, "a sum of two is below 2Bⁿ − 1");
    Some(())
}

fn multiply(settings: &Settings, out: &mut [u64], a: Span, b: Span) -> Option<()> {
    // Only a product lets the workers at the host's memory. The other functions work on copies.
    if settings.shares(out.len()) {
        touch_pages([a.limbs(), b.limbs()], out);
    }
    let multiplier = &settings.multiplier;
    match a == b {
        true => multiplier.try_sqr(out, a.limbs()).ok(),
        false => multiplier.try_mul(out, a.limbs(), b.limbs()).ok(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use testkit::{JUNK, big};

    use super::*;

    fn span(limbs: &mut [u64]) -> Span {
        // SAFETY: each test keeps its buffers alive, and leaves them alone during a call.
        unsafe { Span::new(limbs.as_mut_ptr(), limbs.len()) }
    }

    fn operand() -> impl Strategy<Value = Vec<u64>> {
        vec(prop_oneof![Just(0), Just(1), Just(u64::MAX), any::<u64>()], 1..4)
    }

    proptest! {
        #![proptest_config(testkit::cases(2000))]

        #[test]
        fn only_a_zero_product_wraps_to_0(mut a in operand(), mut b in operand(), extra in 0..3usize) {
            let n = a.len().max(b.len()) + extra;
            let mut out = vec![JUNK; n.min(a.len() + b.len())];
            wrapped(&Settings::default(), span(&mut out), span(&mut a), span(&mut b)).unwrap();
            let (product, modulus) = (big(&a) * big(&b), big(&vec![u64::MAX; n]));
            let expected = if product.bits() == 0 { product } else { (product - 1u8) % modulus + 1u8 };
            prop_assert_eq!(big(&out), expected);
        }
    }

    #[test]
    fn a_result_on_top_of_an_operand_is_left_to_gmp() {
        let mut limbs = [3, 5, 7];
        let start = limbs.as_mut_ptr();
        // SAFETY: both lie in `limbs`.
        let (out, a) = unsafe { (Span::new(start, 2), |at| Span::new(start.add(at), 1)) };
        assert_eq!(whole(&Settings::default(), out, a(1), a(2)), None);
        assert_eq!(out.limbs(), [3, 5]);
        assert_eq!(whole(&Settings::default(), out, a(2), a(2)), Some(0));
        assert_eq!(limbs, [49, 0, 7]);
    }
}
