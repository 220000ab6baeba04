//! From residues modulo several primes to residues modulo the caller's word.
//!
//! A coefficient is Σ xⱼ·Pⱼ, with Garner's digits |xⱼ| < 2⁴⁹ and Pⱼ the product of the earlier primes.

use fearless_simd::prelude::*;
use modring::simd::{F64s, U64s, to_doubles};
use modring::{Backend, FloatModulus, Modulus, Word};
use ntt::convolution::Convolution;

const TILE: usize = 128;

/// `start` and the length of `out` are multiples of 4.
pub(super) fn write<W: Word>(
    backend: Backend,
    modulus: &Modulus<u64>,
    out: &mut [W],
    source: (&Convolution, &[u64]),
    start: usize,
) {
    match source.0.primes().len() {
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
    (convolution, result): (&Convolution, &[u64]),
    start: usize,
) {
    let mut weights = [modulus.reduce(1); K];
    for (j, prime) in (1..K).zip(convolution.primes()) {
        weights[j] = modulus.mul(weights[j - 1], prime);
    }
    let (mut digits, token) =
        ([[0; TILE]; K], backend.token().filter(|_| modulus.get() < FloatModulus::LIMIT));
    for (out, start) in out.chunks_mut(TILE).zip((start..).step_by(TILE)) {
        let digits = &mut digits.as_flattened_mut()[..K * out.len()];
        convolution.digits(result, start, digits);
        let rows: [&[i64]; K] = std::array::from_fn(|j| &digits[j * out.len()..][..out.len()]);
        match token {
            Some(token) => token.vectorize(
                #[inline(always)]
                || {
                    in_doubles(
                        FloatModulus::new(token, modulus.get()),
                        modulus.get(),
                        out,
                        rows,
                        weights,
                    )
                },
            ),
            None => backend.with_wide_products(
                #[inline(always)]
                || in_integers(modulus, out, rows, weights),
            ),
        }
    }
}

/// Each term is within 0.57m, or for the first within 2⁴⁹, so one more reduction finishes.
#[inline(always)]
fn in_doubles<W: Word, const K: usize>(
    m: FloatModulus,
    modulus: u64,
    out: &mut [W],
    rows: [&[i64]; K],
    weights: [u64; K],
) {
    let (token, weights) =
        (m.token(), weights.map(|weight| FloatModulus::balance(weight, modulus)));
    let rows = rows.map(bytemuck::cast_slice::<_, [u64; 4]>);
    for (i, four) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        let mut sum = to_doubles(U64s::load_array_ref(token, &rows[0][i]));
        for j in 1..K {
            sum += m.mul(
                to_doubles(U64s::load_array_ref(token, &rows[j][i])),
                F64s::splat(token, weights[j]),
            );
        }
        four.iter_mut()
            .zip(*m.canonical(m.reduce(sum)))
            .for_each(|(to, residue)| *to = W::truncate(residue));
    }
}

/// The digits are raised by 2⁴⁹ to make them unsigned. The sum is below 2⁵³·m, so its high word is canonical.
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
