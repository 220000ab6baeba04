//! Into residues modulo the caller's word.
//!
//! From several primes, a coefficient is Σ xⱼ·Pⱼ, with Garner's digits xⱼ and Pⱼ the product of the
//! earlier primes.

use std::marker::PhantomData;

use bytemuck::{cast_slice, cast_slice_mut};
use modring::simd::{FLOAT_LIMIT, FloatModulus, Vectors, balance};
use modring::{Backend, Modulus, Scratch, Word, expect_vectors, kernel, with_vectors};

use super::rounded_residues::{pairs, singles};
use super::wide_residues::WideModulus;
use super::writer::{Carry, Product, Sink};
use crate::primes::Residues;
use crate::source::Encoding;

/// The writers below work in whole groups of this many coefficients.
const GROUP: usize = 16;
const TILE: usize = 128;

/// The sink for an encoding of residues.
pub(crate) struct ModularSink<W>(pub(crate) Encoding, pub(crate) PhantomData<W>);

impl<W: Word> Sink for ModularSink<W> {
    type Item = W;

    /// The ends go through a buffer.
    fn write(&self, out: &mut [W], product: Product<'_>, start: usize, _: usize) -> Carry {
        let (head, rest) = out.split_at_mut(out.len().min(start.wrapping_neg() % GROUP));
        let (body, tail) = rest.split_at_mut(rest.len() / GROUP * GROUP);
        let (body_start, tail_start) = (start + head.len(), start + head.len() + body.len());
        if !body.is_empty() {
            self.write_groups(body, product, body_start);
        }
        for (end, start) in
            [(head, start), (tail, tail_start)].into_iter().filter(|(end, _)| !end.is_empty())
        {
            let mut group = [W::ZERO; GROUP];
            self.write_groups(&mut group, product, start / GROUP * GROUP);
            end.copy_from_slice(&group[start % GROUP..][..end.len()]);
        }
        Ok(0)
    }
}

impl<W: Word> ModularSink<W> {
    fn write_groups(&self, out: &mut [W], product: Product<'_>, start: usize) {
        match (product, self.0) {
            (Product::Rounded(doubles, backend), Encoding::Balanced(modulus)) => {
                expect_vectors!(backend, v => singles(v, out, doubles, start, modulus));
            }
            (Product::Rounded(doubles, backend), Encoding::Pairs { modulus, shift }) => {
                expect_vectors!(backend, v => pairs(v, out, doubles, start, (modulus, shift)));
            }
            (Product::Residues(residues, _), Encoding::Unsigned) => {
                residues.canonical(start, out.into())
            }
            (Product::Residues(residues, backend), Encoding::Balanced(modulus)) => {
                let from_primes = match residues.primes().len() {
                    1 => from_primes::<W, 1>,
                    2 => from_primes::<W, 2>,
                    3 => from_primes::<W, 3>,
                    _ => from_primes::<W, 4>,
                };
                from_primes(
                    backend,
                    &Modulus::new(modulus).expect("it was planned for"),
                    out,
                    residues,
                    start,
                );
            }
            _ => unreachable!("the product's domain is not one of residues"),
        }
    }
}

/// Four primes hold any sum of 2⁶⁴ products of words.
fn from_primes<W: Word, const K: usize>(
    backend: Backend,
    modulus: &Modulus<u64>,
    out: &mut [W],
    product: Residues<'_>,
    start: usize,
) {
    let mut weights = [modulus.reduce(1); K];
    for (j, prime) in (1..K).zip(product.primes()) {
        weights[j] = modulus.mul(weights[j - 1], prime);
    }
    let mut buffer = [[0; TILE + 8]; K];
    let digits = Scratch::align(buffer.as_flattened_mut());
    let wide = (modulus.get() >= FLOAT_LIMIT).then(|| WideModulus::new(modulus, weights));
    for (out, start) in out.chunks_mut(TILE).zip((start..).step_by(TILE)) {
        let digits = &mut digits[..K * out.len()];
        let done = with_vectors!(backend, v => {
            product.digits_in_doubles(v, start, cast_slice_mut(digits));
            match &wide {
                Some(wide) => wide.write(v, out, rows(cast_slice(digits))),
                None => in_doubles(v, modulus.get(), out, rows(cast_slice(digits)), weights),
            }
        });
        if done.is_none() {
            product.digits(start, cast_slice_mut(digits));
            in_integers(modulus, out, rows(cast_slice(digits)), weights);
        }
    }
}

#[inline(always)]
fn rows<T, const K: usize>(digits: &[T]) -> [&[T]; K] {
    std::array::from_fn(|j| &digits[j * (digits.len() / K)..][..digits.len() / K])
}

/// Each term is within 0.57m, or for the first within 2⁴⁹, so one more reduction finishes.
fn in_doubles<V: Vectors, W: Word, const K: usize>(
    v: V,
    modulus: u64,
    out: &mut [W],
    rows: [&[V::Words]; K],
    weights: [u64; K],
) {
    let (m, weights) =
        (FloatModulus::new(v, modulus), weights.map(|weight| balance(weight, modulus)));
    kernel!(v, {
        for (i, out) in out.chunks_exact_mut(V::LANES).enumerate() {
            let mut sum: V::F64s = v.read(&rows[0][i]);
            for j in 1..K {
                sum += m.mul(v.read(&rows[j][i]), v.f64s(weights[j]));
            }
            v.store_words(m.canonical(m.reduce(sum)), out);
        }
    });
}

/// The digits are raised by 2⁴⁹ to make them unsigned. The sum is below 2⁵³·m, so its high word is
/// canonical.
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
