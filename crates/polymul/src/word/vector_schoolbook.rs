//! The schoolbook product in doubles, for any modulus m < 2ᵉ ≤ 2⁵⁰, sixteen coefficients at a time.
//!
//! Residues are balanced, so 2ᵗ products sum to less than 2^(2e+t−2). They are added on top of the
//! anchor 1.5·2^(2e+t−1), where every rounding error is a double that a second fused step recovers
//! exactly. Those errors sum to at most 2^(2e+2t−54), so with t ≤ 53 − e nothing is lost, and one
//! reduction serves 2ᵗ products.

use bytemuck::cast_slice_mut;
use fearless_simd::prelude::*;
use modring::simd::{F64s, Token, U64s, to_doubles};
use modring::{FloatModulus, Scratch, Word, Words, WordsMut};

use crate::Error;

const VECTORS: usize = 4;
const BLOCK: usize = 4 * VECTORS;

/// `out` = the coefficients of `long`·`short` from `start` on, all of which exist.
pub(super) fn mul(
    token: Token,
    modulus: u64,
    out: WordsMut<'_>,
    [long, short]: [Words<'_>; 2],
    start: usize,
) -> Result<(), Error> {
    match (out, long, short) {
        (WordsMut::Narrow(out), Words::Narrow(long), Words::Narrow(short)) => {
            mul_words(token, modulus, out, long, short, start)
        }
        (WordsMut::Wide(out), Words::Wide(long), Words::Wide(short)) => {
            mul_words(token, modulus, out, long, short, start)
        }
        _ => unreachable!("the slices have one width"),
    }
}

fn mul_words<W: Word>(
    token: Token,
    modulus: u64,
    out: &mut [W],
    long: &[W],
    short: &[W],
    start: usize,
) -> Result<(), Error> {
    let len = long.len() + 2 * BLOCK + short.len();
    let (mut on_stack, mut on_heap);
    let doubles: &mut [f64] = if len <= 128 {
        on_stack = [0.0; 128];
        &mut on_stack[..len]
    } else {
        on_heap = Scratch::new(len)?;
        on_heap[..BLOCK].fill(0);
        on_heap[BLOCK + long.len()..][..BLOCK].fill(0);
        cast_slice_mut(&mut on_heap)
    };
    token.vectorize(
        #[inline(always)]
        || {
            let (padded, factors) = doubles.split_at_mut(long.len() + 2 * BLOCK);
            balance(token, modulus, &mut padded[BLOCK..], long);
            balance(token, modulus, factors, short);
            let bits = modulus.ilog2() + 1;
            let log_terms = (53 - bits).min(20);
            let anchor =
                f64::from_bits(1.5f64.to_bits() + (u64::from(2 * bits + log_terms - 1) << 52));
            let summer = Summer {
                modulus: FloatModulus::new(token, modulus),
                anchor,
                terms: 1 << log_terms,
            };
            for (out, k) in out.chunks_mut(BLOCK).zip((start..).step_by(BLOCK)) {
                let (first, end) =
                    ((k + 1).saturating_sub(long.len()), short.len().min(k + out.len()));
                let residues = summer.block(
                    &factors[first..end],
                    &padded[BLOCK + k + 1 - end..2 * BLOCK + k - first],
                );
                match <&mut [W; BLOCK]>::try_from(&mut *out) {
                    Ok(whole) => whole
                        .iter_mut()
                        .zip(residues)
                        .for_each(|(to, residue)| *to = W::truncate(residue)),
                    Err(_) => out
                        .iter_mut()
                        .zip(residues)
                        .for_each(|(to, residue)| *to = W::truncate(residue)),
                }
            }
        },
    );
    Ok(())
}

/// Canonical residues as doubles of magnitude at most m/2.
#[inline(always)]
pub(super) fn balance<W: Word>(token: Token, modulus: u64, out: &mut [f64], residues: &[W]) {
    let (fours, rest) = residues.as_chunks::<4>();
    for (out, four) in out.as_chunks_mut::<4>().0.iter_mut().zip(fours) {
        balance_four(token, modulus, four).store_array(out);
    }
    for (out, residue) in out[4 * fours.len()..].iter_mut().zip(rest) {
        *out = FloatModulus::balance(residue.widen(), modulus);
    }
}

#[inline(always)]
pub(super) fn balance_four<W: Word>(token: Token, modulus: u64, four: &[W; 4]) -> F64s {
    let values = to_doubles(U64s::from_fn(
        token,
        #[inline(always)]
        |lane| four[lane].widen(),
    ));
    values.simd_gt((modulus / 2) as i64 as f64).select(values - modulus as i64 as f64, values)
}

#[derive(Clone, Copy)]
struct Summer {
    modulus: FloatModulus,
    anchor: f64,
    terms: usize,
}

impl Summer {
    /// Σ `factors[i]` times the i-th window of `others` from its end, canonical.
    #[inline(always)]
    fn block(self, factors: &[f64], mut others: &[f64]) -> [u64; BLOCK] {
        let (m, token) = (self.modulus, self.modulus.token());
        let mut tails = [F64s::splat(token, 0.0); VECTORS];
        for factors in factors.chunks(self.terms) {
            let mut heads = [F64s::splat(token, self.anchor); VECTORS];
            for (&factor, window) in factors.iter().zip(others.windows(BLOCK).rev()) {
                for v in 0..VECTORS {
                    let other = F64s::from_slice(token, &window[4 * v..][..4]);
                    let head = other.mul_add_precise(factor, heads[v]);
                    tails[v] += other.mul_add_precise(factor, heads[v] - head);
                    heads[v] = head;
                }
            }
            for v in 0..VECTORS {
                tails[v] = m.reduce(m.reduce(heads[v] - self.anchor) + tails[v]);
            }
            others = &others[..others.len() - factors.len()];
        }
        let mut residues = [[0; 4]; VECTORS];
        for v in 0..VECTORS {
            m.canonical(tails[v]).store_array(&mut residues[v]);
        }
        bytemuck::cast(residues)
    }
}
