//! From the complex FFT's coefficients to residues: one to a double, or two.
//!
//! A *pair* is a₂ᵢ + 2ˢ·a₂ᵢ₊₁. A product of pairs is Lᵢ + 2ˢ·Mᵢ + 2²ˢ·Hᵢ, and if each of the three is
//! below 2ˢ⁻¹ in magnitude, rounding tells them apart. Then c₂ᵢ = Lᵢ + Hᵢ₋₁ and c₂ᵢ₊₁ = Mᵢ.

use modring::simd::{ROUNDER, TinyModulus, Vectors, prelude::*};
use modring::{Word, kernel};

use crate::complex::Doubles;

/// The canonical residues modulo m < 2²⁴. The quotient is taken before the rounding, which leaves a
/// remainder below m in magnitude, in the low bits of the rounder.
pub(super) fn singles<V: Vectors, W: Word>(
    v: V,
    out: &mut [W],
    doubles: Doubles<'_>,
    start: usize,
    modulus: u64,
) {
    let (m, scale) = (modulus as i64 as f64, doubles.scale);
    kernel!(
        v,
        doubles.each(
            v,
            start,
            out,
            V::LANES,
            #[inline(always)]
            |out, values| {
                let quotient = values.mul_add_precise(scale / m, ROUNDER) - ROUNDER;
                let raised = quotient.mul_add_precise(-m, values.mul_add_precise(scale, ROUNDER));
                let remainder = raised.bitcast::<V::U32s>();
                v.store_words(
                    remainder.min(remainder + modulus as u32).bitcast::<V::U64s>() & 0xffff_ffff,
                    out,
                );
            }
        )
    );
}

/// The same for pairs, with s = `shift`.
pub(super) fn pairs<V: Vectors, W: Word>(
    v: V,
    out: &mut [W],
    doubles: Doubles<'_>,
    start: usize,
    (modulus, shift): (u64, u32),
) {
    // What lies before the first coefficient has wrapped round, with a change of sign.
    let (before, sign) = (start / 2)
        .checked_sub(V::LANES)
        .map_or((doubles.main.len() - V::LANES, -1.0), |at| (at, 1.0));
    kernel!(v, {
        let (m, slots) = (TinyModulus::new(v, modulus), Slots::new(shift, doubles.scale));
        let mut highs = slots.split::<V>(v.read::<V::F64s>(&doubles.run::<V>(before)[0]) * sign)[1];
        doubles.each(
            v,
            start / 2,
            out,
            2 * V::LANES,
            #[inline(always)]
            |out, values| {
                let [lower, high] = slots.split::<V>(values);
                let earlier =
                    if V::LANES == 4 { highs.slide::<3>(high) } else { highs.slide::<7>(high) };
                let sums = (lower + earlier).bitcast::<V::I32s>()
                    - v.u64s(slots.bias).bitcast::<V::I32s>();
                for (to, &residue) in out.iter_mut().zip(m.canonical(m.reduce(sums)).as_slice()) {
                    *to = W::truncate(residue.into());
                }
                highs = high;
            },
        );
    });
}

/// Tells L, M and H apart, each raised by 2ˢ⁻¹. Within the FFT's bound, 3s < 51.
#[derive(Clone, Copy)]
struct Slots {
    /// s.
    shift: u32,
    scale: f64,
    rounder: f64,
    /// By how much L + H and M are then too large, in the halves of a word.
    bias: u64,
}

impl Slots {
    #[inline(always)]
    fn new(shift: u32, scale: f64) -> Self {
        let half: u64 = 1 << (shift - 1);
        let rounder = ROUNDER + (half + (half << shift) + (half << (2 * shift))) as f64;
        Self { shift, scale, rounder, bias: 2 * half + (half << 32) }
    }

    /// L and M in the halves of a word; and H.
    #[inline(always)]
    fn split<V: Vectors>(self, values: V::F64s) -> [V::U64s; 2] {
        let (bits, mask) = (
            values.mul_add_precise(self.scale, self.rounder).bitcast::<V::U64s>(),
            (1u64 << self.shift) - 1,
        );
        [bits & mask | bits << (32 - self.shift) & mask << 32, bits >> (2 * self.shift) & mask]
    }
}
