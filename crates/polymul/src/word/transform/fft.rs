//! Residues into and out of the complex FFT: one balanced coefficient to a double, or two.
//!
//! A *pair* is a₂ᵢ + 2ˢ·a₂ᵢ₊₁. A product of pairs is Lᵢ + 2ˢ·Mᵢ + 2²ˢ·Hᵢ, and if each of the three is
//! below 2ˢ⁻¹ in magnitude, rounding tells them apart. Then c₂ᵢ = Lᵢ + Hᵢ₋₁ and c₂ᵢ₊₁ = Mᵢ.

use fearless_simd::prelude::*;
use modring::simd::{F64s, I32s, ROUNDER, Token, U32s, U64s};
use modring::{Word, Words};
use ntt::complex::Point;

use crate::word::tiny_modulus::TinyModulus;
use crate::word::vector_schoolbook::balance_four;

/// How residues lie in doubles.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    pub(super) token: Token,
    pub(super) modulus: u64,
    /// s, for pairs.
    pub(super) pair: Option<u32>,
}

impl Packing {
    /// `words`, filled with the operand.
    pub(super) fn points<'a>(self, words: &'a mut [u64], operand: Words<'_>) -> &'a mut [Point] {
        let points = bytemuck::cast_slice_mut(words);
        match operand {
            Words::Narrow(operand) => self.load(points, operand),
            Words::Wide(operand) => self.load(points, operand),
        }
        points
    }

    fn load<W: Word>(self, points: &mut [Point], operand: &[W]) {
        let Self { token, modulus, pair } = self;
        token.vectorize(
            #[inline(always)]
            move || match pair {
                None => fill(
                    points,
                    operand,
                    #[inline(always)]
                    |four| balance_four(token, modulus, four),
                ),
                Some(shift) => fill(
                    points,
                    operand,
                    #[inline(always)]
                    |eight: &[W; 8]| {
                        let fours = eight.as_chunks().0;
                        let (even, odd) = balance_four(token, modulus, &fours[0])
                            .deinterleave(balance_four(token, modulus, &fours[1]));
                        odd.mul_add_precise(f64::from(1u32 << shift), even)
                    },
                ),
            },
        );
    }

    /// `out` = the coefficients from `start` on. That and the length of `out` are multiples of 8.
    pub(super) fn write<W: Word>(
        self,
        out: &mut [W],
        (points, scale): (&[Point], f64),
        start: usize,
    ) {
        let Self { token, modulus, pair } = self;
        token.vectorize(
            #[inline(always)]
            move || {
                let Some(shift) = pair else {
                    let m = modulus as f64;
                    return drain(
                        out,
                        points,
                        start,
                        #[inline(always)]
                        |four, values| {
                            store(four, &residues(F64s::load_array_ref(token, values), scale, m));
                        },
                    );
                };
                let (m, slots) = (TinyModulus::new(token, modulus), Slots::new(shift, scale));
                // What lies before the first coefficient has wrapped round, with a change of sign.
                let (before, sign) =
                    (start / 8).checked_sub(1).map_or((2 * points.len() - 1, -1.0), |at| (at, 1.0));
                let before = points
                    .get(before)
                    .map_or_else(|| &points[before - points.len()].im, |point| &point.re);
                let mut highs = slots.split(F64s::load_array_ref(token, before) * sign)[1];
                drain(
                    out,
                    points,
                    start,
                    #[inline(always)]
                    |eight: &mut [W; 8], values| {
                        let [lower, high] = slots.split(F64s::load_array_ref(token, values));
                        let raised = lower + highs.slide::<3>(high);
                        let sums = raised.bitcast::<I32s>()
                            - U64s::splat(token, slots.bias).bitcast::<I32s>();
                        store(eight, &m.canonical(m.reduce(sums)));
                        highs = high;
                    },
                );
            },
        );
    }
}

/// Fills the real parts and then the imaginary ones, each from `N` coefficients.
#[inline(always)]
fn fill<const N: usize, W: Word>(
    points: &mut [Point],
    operand: &[W],
    convert: impl Fn(&[W; N]) -> F64s,
) {
    let (groups, rest) = operand.as_chunks::<N>();
    let (low, high) = groups.split_at(groups.len().min(points.len()));
    for (point, group) in points.iter_mut().zip(low) {
        *point = Point { re: *convert(group), im: [0.0; 4] };
    }
    points[low.len()..].fill(Point::default());
    for (point, group) in points.iter_mut().zip(high) {
        convert(group).store_array(&mut point.im);
    }
    if !rest.is_empty() {
        let last =
            convert(&std::array::from_fn(|i| rest.get(i).map_or(W::ZERO, |&residue| residue)));
        match points.get_mut(low.len()) {
            Some(point) => last.store_array(&mut point.re),
            None => last.store_array(&mut points[high.len()].im),
        }
    }
}

/// The way back, from coefficient `start` on.
#[inline(always)]
fn drain<const N: usize, W: Word>(
    out: &mut [W],
    points: &[Point],
    start: usize,
    mut convert: impl FnMut(&mut [W; N], &[f64; 4]),
) {
    let (first, groups) = (start / N, out.as_chunks_mut::<N>().0);
    let (low, high) = groups.split_at_mut(points.len().saturating_sub(first).min(groups.len()));
    for (group, point) in low.iter_mut().zip(points.iter().skip(first)) {
        convert(group, &point.re);
    }
    for (group, point) in high.iter_mut().zip(&points[first.saturating_sub(points.len())..]) {
        convert(group, &point.im);
    }
}

/// The canonical residues modulo m < 2²⁴ of the rounded values. The quotient is taken before that
/// rounding, which leaves a remainder below m in magnitude, in the low bits of the rounder.
#[inline(always)]
fn residues(values: F64s, scale: f64, m: f64) -> U64s {
    let quotient = values.mul_add_precise(scale / m, ROUNDER) - ROUNDER;
    let raised = quotient.mul_add_precise(-m, values.mul_add_precise(scale, ROUNDER));
    let remainder = raised.bitcast::<U32s>();
    remainder.min(remainder + m as u32).bitcast::<U64s>() & 0xffff_ffff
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
    fn split(self, values: F64s) -> [U64s; 2] {
        let (bits, mask) =
            (values.mul_add_precise(self.scale, self.rounder).to_bits(), (1 << self.shift) - 1);
        [bits & mask | bits << (32 - self.shift) & mask << 32, bits >> (2 * self.shift) & mask]
    }
}

#[inline(always)]
fn store<const N: usize, W: Word>(out: &mut [W; N], residues: &[impl Copy + Into<u64>; N]) {
    out.iter_mut().zip(residues).for_each(|(to, &residue)| *to = W::truncate(residue.into()));
}
