//! Residues into and out of the complex FFT, one balanced coefficient to a double.

use fearless_simd::prelude::*;
use modring::simd::{F64s, ROUNDER, Token};
use modring::{FloatModulus, Word};
use ntt::complex::Point;

use crate::word::vector_schoolbook::balance_four;

pub(super) fn load<W: Word>(token: Token, modulus: u64, points: &mut [Point], operand: &[W]) {
    token.vectorize(
        #[inline(always)]
        move || {
            let (fours, rest) = operand.as_chunks::<4>();
            let (low, high) = fours.split_at(fours.len().min(points.len()));
            for (point, four) in points.iter_mut().zip(low) {
                *point = Point { re: *balance_four(token, modulus, four), im: [0.0; 4] };
            }
            points[low.len()..].fill(Point::default());
            for (point, four) in points.iter_mut().zip(high) {
                balance_four(token, modulus, four).store_array(&mut point.im);
            }
            for (lane, residue) in rest.iter().enumerate() {
                let part = if low.len() < points.len() {
                    &mut points[low.len()].re
                } else {
                    &mut points[high.len()].im
                };
                part[lane] = FloatModulus::balance(residue.widen(), modulus);
            }
        },
    );
}

/// `start` and the length of `out` are multiples of 4.
pub(super) fn write<W: Word>(
    token: Token,
    modulus: u64,
    out: &mut [W],
    (points, scale): (&[Point], f64),
    start: usize,
) {
    token.vectorize(
        #[inline(always)]
        move || {
            let (m, first, fours) =
                (FloatModulus::new(token, modulus), start / 4, out.as_chunks_mut::<4>().0);
            let (low, high) =
                fours.split_at_mut(points.len().saturating_sub(first).min(fours.len()));
            for (four, point) in low.iter_mut().zip(points.iter().skip(first)) {
                round(m, four, &point.re, scale);
            }
            for (four, point) in high.iter_mut().zip(&points[first.saturating_sub(points.len())..])
            {
                round(m, four, &point.im, scale);
            }
        },
    );
}

#[inline(always)]
fn round<W: Word>(m: FloatModulus, out: &mut [W; 4], values: &[f64; 4], scale: f64) {
    let integers =
        F64s::load_array_ref(m.token(), values).mul_add_precise(scale, ROUNDER) - ROUNDER;
    let residues = m.canonical(m.reduce(integers));
    out.iter_mut().zip(*residues).for_each(|(to, residue)| *to = W::truncate(residue));
}
