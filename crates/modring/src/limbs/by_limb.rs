//! Products with a single limb.

use super::portable::mul_add;

/// `x` = `x` · `factor` + `addend`. Returns the limb that leaves the top.
#[inline]
#[must_use]
pub fn mul_limb(x: &mut [u64], factor: u64, addend: u64) -> u64 {
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    if x.len() >= 4
        && let Some(adx) = super::x86_64::Adx::new(crate::Backend::detect())
    {
        return adx.mul_limb_in_place(x, factor, addend);
    }
    let mut carry = addend;
    for limb in x {
        (*limb, carry) = mul_add(*limb, factor, 0, carry);
    }
    carry
}

/// `x` += `y` · `factor`, for equal lengths. Returns the limb that leaves the top.
#[inline]
#[must_use]
pub fn add_mul_limb(x: &mut [u64], y: &[u64], factor: u64) -> u64 {
    assert!(x.len() == y.len(), "the operands must have equal lengths");
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    if let Some(adx) = super::x86_64::Adx::new(crate::Backend::detect()) {
        return adx.add_mul_limb(x, y, factor);
    }
    let mut carry = 0;
    for (limb, &other) in x.iter_mut().zip(y) {
        (*limb, carry) = mul_add(other, factor, *limb, carry);
    }
    carry
}

/// `x` −= `y` · `factor`, for equal lengths. Returns the limb that is borrowed at the top.
#[inline]
#[must_use]
pub fn sub_mul_limb(x: &mut [u64], y: &[u64], factor: u64) -> u64 {
    assert!(x.len() == y.len(), "the operands must have equal lengths");
    // x − t is the complement of (the complement of x) + t.
    let mut borrow = 0;
    for (limb, &other) in x.iter_mut().zip(y) {
        let low;
        (low, borrow) = mul_add(other, factor, !*limb, borrow);
        *limb = !low;
    }
    borrow
}

/// `sum` + `a`·`b` in three limbs, which wrap round.
#[inline(always)]
#[must_use]
pub fn add_product(sum: [u64; 3], a: u64, b: u64) -> [u64; 3] {
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    return super::x86_64::add_product(sum, a, b);
    #[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
    super::portable::add_product(sum, a, b)
}

/// Σ aᵢ·bₙ₋₁₋ᵢ in three limbs, for equal lengths n: one coefficient of a convolution.
#[inline(always)]
pub fn dot_reversed(a: &[u64], b: &[u64]) -> [u64; 3] {
    assert!(a.len() == b.len(), "the operands must have equal lengths");
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    return super::x86_64::dot_reversed(a, b);
    #[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
    a.iter().zip(b.iter().rev()).fold([0; 3], |sum, (&x, &y)| add_product(sum, x, y))
}
