//! GF(2⁶⁴) and its Cantor basis: β₀ = 1 and βᵢ₊₁² + βᵢ₊₁ = βᵢ.

use crate::gf2::kernel::{Kernel, LOW_HIGH, LOW_LOW, mul_words, reduce};

/// x ↦ x² + x, applied 63 times, is the trace. So the basis descends from any element of trace 1,
/// such as x⁶¹.
const BASIS: [u64; 64] = {
    let (mut basis, mut i) = ([1 << 61; 64], 63);
    while i > 0 {
        let [low, high] = mul_words(basis[i], basis[i]);
        basis[i - 1] = reduce(low, high) ^ basis[i];
        i -= 1;
    }
    assert!(basis[0] == 1);
    basis
};

/// The size of a block whose points need one [`point`] and look-ups in [`FIRST_POINTS`].
pub(super) const LEAF: usize = 256;

/// `point(i)` for each i below [`LEAF`].
pub(super) static FIRST_POINTS: [u64; LEAF] = {
    let (mut points, mut i) = ([0; LEAF], 0);
    while i < LEAF {
        points[i] = point(i);
        i += 1;
    }
    points
};

/// The sum of βᵢ over the bits i of `index`.
#[inline]
pub(super) const fn point(mut index: usize) -> u64 {
    let mut sum = 0;
    while index != 0 {
        sum ^= BASIS[index.trailing_zeros() as usize];
        index &= index - 1;
    }
    sum
}

/// Four elements, from the unreduced values of lanes 0 and 2 and of lanes 1 and 3.
#[inline(always)]
pub(super) fn reduce_products<K: Kernel>(k: K, even: K::Vector, odd: K::Vector) -> K::Vector {
    let [low, high] = k.interleave(even, odd);
    k.reduce(low, high)
}

/// Four elements times one, which fills the lanes of `factor`.
#[inline(always)]
pub(super) fn scale<K: Kernel>(k: K, factor: K::Vector, vector: K::Vector) -> K::Vector {
    reduce_products(k, k.mul::<LOW_LOW>(factor, vector), k.mul::<LOW_HIGH>(factor, vector))
}
