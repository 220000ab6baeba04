//! Σ xⱼ·wⱼ modulo a word m ≥ 2⁵⁰ in vectors, for up to four digits below 2⁴⁹, and weights with
//! w₀ = 1.
//!
//! With balanced weights, doubles give t = Σ xⱼ·wⱼ/m within 0.21: each of the three larger ratios is
//! within 2⁻⁵⁵ + 2⁻⁶⁴, and their sums are below 2⁴⁹, 2⁵⁰ and 2⁵⁰. For the nearest integer q,
//! r = Σ xⱼ·wⱼ − q·m is within 0.71m, and words give it modulo 2⁶⁴. Its sign is that of t − q if that
//! is beyond 1/4; if not, |r| < 2⁶³.

use modring::simd::{ROUNDER, Vectors, prelude::*};
use modring::{Modulus, Word, kernel};

pub(super) struct WideModulus<const K: usize> {
    modulus: u64,
    /// wⱼ modulo 2⁶⁴; but w₀ = 1 needs no product, so −m takes its place.
    factors: [u64; K],
    ratios: [f64; K],
}

impl<const K: usize> WideModulus<K> {
    pub(super) fn new(modulus: &Modulus<u64>, weights: [u64; K]) -> Self {
        let (m, shift) = (modulus.get(), modulus.get().leading_zeros());
        // As a signed fraction, ⌊w·2⁶⁴/m⌋ is the ratio of the balanced weight.
        let fractions = weights.map(|weight| modulus.div_rem_raised(weight << shift, 0).0 as i64);
        let mut factors =
            std::array::from_fn(|j| weights[j].wrapping_sub(if fractions[j] < 0 { m } else { 0 }));
        factors[0] = m.wrapping_neg();
        Self { modulus: m, factors, ratios: fractions.map(|x| x as f64 / (1u128 << 64) as f64) }
    }

    pub(super) fn write<V: Vectors, W: Word>(&self, v: V, out: &mut [W], rows: [&[V::Words]; K]) {
        // Each integer enters as the bits of its sum with the rounder.
        let Self { modulus, factors, ratios } = *self;
        let excess = factors.into_iter().fold(1, u64::wrapping_add).wrapping_mul(ROUNDER.to_bits());
        kernel!(v, {
            let [mut words, mut multiples] = [[v.u64s(0); K]; 2];
            (0..K).for_each(
                #[inline(always)]
                |j| multiples[j] = v.u64s(factors[j]),
            );
            for (i, out) in out.chunks_exact_mut(V::LANES).enumerate() {
                let mut t = v.f64s(0.0);
                for j in 0..K {
                    let digit: V::F64s = v.read(&rows[j][i]);
                    (t, words[j]) =
                        (digit.mul_add_precise(ratios[j], t), (digit + ROUNDER).bitcast());
                }
                let first = std::mem::replace(&mut words[0], (t + ROUNDER).bitcast());
                let r = first - excess + v.dot_low(words, multiples);
                let fraction = t - (t + ROUNDER - ROUNDER);
                let sign =
                    fraction.abs().simd_gt(0.25).select(fraction, r.bitcast()).bitcast::<V::U64s>();
                v.store_words(sign.simd_gt(u64::MAX / 2).select(r + modulus, r), out);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Four digits come only from products of millions of coefficients.
    #[test]
    fn four_large_digits() {
        let mut random = testkit::Random::new(8);
        for m in testkit::boundary_moduli().into_iter().filter(|&m| m >= 1 << 50) {
            for _ in 0..200 {
                let mut weight = || {
                    [m / 2, m / 2 + 1, m / 2 - random.below(m / 16), random.below(m)]
                        [random.below(4) as usize]
                };
                let weights = [1, weight(), weight(), weight()];
                let mut digit = || {
                    ((1 << 49) - 1 - random.below(1000) as i64) * (1 - 2 * random.below(2) as i64)
                };
                let digits = [(); 4].map(|()| [(); 8].map(|()| digit() as f64));
                let term = |j: usize, lane: usize| digits[j][lane] as i128 * i128::from(weights[j]);
                let sum =
                    |lane| (0..4).map(|j| term(j, lane)).sum::<i128>().rem_euclid(m.into()) as u64;
                let wide = WideModulus::new(&Modulus::new(m).unwrap(), weights);
                for backend in modring::Backend::with_twins() {
                    modring::with_vectors!(backend, v => {
                        let mut out = [0u64; 8];
                        wide.write(v, &mut out, digits.each_ref().map(|row| bytemuck::cast_slice(row)));
                        assert_eq!(out, std::array::from_fn(sum), "{m}, {backend}");
                    });
                }
            }
        }
    }
}
