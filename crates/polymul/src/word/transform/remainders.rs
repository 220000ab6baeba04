//! From residues modulo several primes to residues modulo the caller's word.
//!
//! A coefficient is Σ xⱼ·Pⱼ, with Garner's digits xⱼ and Pⱼ the product of the earlier primes.

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use modring::simd::F64s;
use modring::{Backend, FloatModulus, Modulus, Word};
use ntt::convolution::Product;

use super::wide_remainders::Wide;

const TILE: usize = 128;

/// `start` and the length of `out` are multiples of 4.
pub(super) fn write<W: Word>(
    backend: Backend,
    modulus: &Modulus<u64>,
    out: &mut [W],
    source: Product<'_>,
    start: usize,
) {
    match source.primes().len() {
        1 => write_with::<W, 1>(backend, modulus, out, source, start),
        2 => write_with::<W, 2>(backend, modulus, out, source, start),
        3 => write_with::<W, 3>(backend, modulus, out, source, start),
        4 => write_with::<W, 4>(backend, modulus, out, source, start),
        _ => unreachable!("four primes hold any sum of 2^64 products of words"),
    }
}

fn write_with<W: Word, const K: usize>(
    backend: Backend,
    modulus: &Modulus<u64>,
    out: &mut [W],
    source: Product<'_>,
    start: usize,
) {
    let mut weights = [modulus.reduce(1); K];
    for (j, prime) in (1..K).zip(source.primes()) {
        weights[j] = modulus.mul(weights[j - 1], prime);
    }
    let mut digits = [[0; TILE]; K];
    let tiles = out.chunks_mut(TILE).zip((start..).step_by(TILE));
    let Some(token) = backend.token() else {
        return tiles.for_each(|(out, start)| {
            let digits = &mut digits.as_flattened_mut()[..K * out.len()];
            source.digits(start, digits);
            in_integers(modulus, out, rows(digits), weights);
        });
    };
    let wide = (modulus.get() >= FloatModulus::LIMIT).then(|| Wide::new(modulus, weights));
    let weights = weights.map(|weight| FloatModulus::balance(weight, modulus.get()));
    for (out, start) in tiles {
        let digits = cast_slice_mut(&mut digits.as_flattened_mut()[..K * out.len()]);
        source.digits_in_doubles(start, digits);
        let rows = rows(cast_slice(digits));
        token.vectorize(
            #[inline(always)]
            || match &wide {
                Some(wide) => wide.write(token, out, rows),
                None => in_doubles(FloatModulus::new(token, modulus.get()), out, rows, weights),
            },
        );
    }
}

#[inline(always)]
fn rows<T, const K: usize>(digits: &[T]) -> [&[T]; K] {
    std::array::from_fn(|j| &digits[j * (digits.len() / K)..][..digits.len() / K])
}

/// Each term is within 0.57m, or for the first within 2⁵⁰, so one more reduction finishes.
#[inline(always)]
fn in_doubles<W: Word, const K: usize>(
    m: FloatModulus,
    out: &mut [W],
    rows: [&[[f64; 4]]; K],
    weights: [f64; K],
) {
    let token = m.token();
    for (i, four) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let mut sum = F64s::load_array_ref(token, &rows[0][i]);
        for j in 1..K {
            sum += m.mul(F64s::load_array_ref(token, &rows[j][i]), F64s::splat(token, weights[j]));
        }
        four.iter_mut()
            .zip(*m.canonical(m.reduce(sum)))
            .for_each(|(to, residue)| *to = W::truncate(residue));
    }
}

/// The digits are balanced here, and raised by 2⁴⁹ to make them unsigned. The sum is below 2⁵³·m, so its high word is canonical.
#[inline(always)]
fn in_integers<W: Word, const K: usize>(
    modulus: &Modulus<u64>,
    out: &mut [W],
    rows: [&[i64]; K],
    weights: [u64; K],
) {
    const BIAS: i64 = 1 << 49;
    let total_weight = weights.iter().fold(0, |sum, &weight| modulus.add(sum, weight));
    let (modulus, correction) = (*modulus, modulus.neg(modulus.mul(total_weight, BIAS as u64)));
    let (rows, shift) = (rows.map(|row| &row[..out.len()]), modulus.get().leading_zeros());
    let (weights, correction) = (weights.map(|weight| weight << shift), correction << shift);
    for (i, coefficient) in out.iter_mut().enumerate() {
        let term = |j: usize| u128::from((rows[j][i] + BIAS) as u64) * u128::from(weights[j]);
        let sum = (0..K).map(term).sum::<u128>() + u128::from(correction);
        *coefficient =
            W::truncate(modulus.div_rem_raised((sum >> 64) as u64, sum as u64).1 >> shift);
    }
}
