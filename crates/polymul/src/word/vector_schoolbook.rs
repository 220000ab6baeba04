//! The schoolbook product in doubles, for any modulus m < 2ᵉ ≤ 2⁵⁰, sixteen coefficients at a time.
//!
//! Residues are balanced, so 2ᵗ products sum to less than 2^(2e+t−2). They are added on top of the
//! anchor 1.5·2^(2e+t−1), where every rounding error is a double that a second fused step recovers
//! exactly. Those errors sum to at most 2^(2e+2t−54), so with t ≤ 53 − e nothing is lost, and one
//! reduction serves 2ᵗ products. If the whole sum stays below 2⁵¹, plain fused steps are already exact.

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
    let doubles: &mut [f64] = if len <= 72 {
        on_stack = [0.0; 72];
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
            let exact = short.len() as u64 <= 1 << 53u32.saturating_sub(2 * bits) && 2 * bits <= 53;
            let summer = Summer {
                modulus: FloatModulus::new(token, modulus),
                anchor,
                terms: 1 << log_terms,
            };
            for (out, k) in out.chunks_mut(BLOCK).zip((start..).step_by(BLOCK)) {
                let (first, end) =
                    ((k + 1).saturating_sub(long.len()), short.len().min(k + out.len()));
                let (factors, others) =
                    (&factors[first..end], &padded[BLOCK + k + 1 - end..2 * BLOCK + k - first]);
                let sums = if exact {
                    summer.exact(factors, others)
                } else {
                    summer.anchored(factors, others)
                };
                let mut residues = [[0; 4]; VECTORS];
                for (four, sum) in residues.iter_mut().zip(sums) {
                    summer.modulus.canonical(sum).store_array(four);
                }
                let residues: [u64; BLOCK] = bytemuck::cast(residues);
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
    /// Σ `factors[i]` times the i-th window of `others` from its end, reduced, for a sum below 2⁵¹.
    /// Even and odd terms go to sums of their own, which halves the wait for each step.
    #[inline(always)]
    fn exact(self, factors: &[f64], others: &[f64]) -> [F64s; VECTORS] {
        let token = self.modulus.token();
        let [mut even, mut odd] = [[F64s::splat(token, 0.0); VECTORS]; 2];
        let (pairs, last) = factors.as_chunks::<2>();
        for (&[first, second], window) in
            pairs.iter().zip(others.windows(BLOCK + 1).rev().step_by(2))
        {
            for v in 0..VECTORS {
                even[v] = F64s::from_slice(token, &window[4 * v + 1..][..4])
                    .mul_add_precise(first, even[v]);
                odd[v] =
                    F64s::from_slice(token, &window[4 * v..][..4]).mul_add_precise(second, odd[v]);
            }
        }
        for v in 0..VECTORS {
            let lowest = F64s::from_slice(token, &others[4 * v..][..4]);
            even[v] = self
                .modulus
                .reduce(lowest.mul_add_precise(last.first().map_or(0.0, |&x| x), even[v] + odd[v]));
        }
        even
    }

    /// The same for any sum.
    #[inline(always)]
    fn anchored(self, factors: &[f64], mut others: &[f64]) -> [F64s; VECTORS] {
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
        tails
    }
}
