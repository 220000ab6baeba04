//! The schoolbook product in doubles, for any modulus m < 2ᵉ ≤ 2⁵⁰, four vectors at a time.
//!
//! Residues are balanced, so 2ᵗ products sum to less than 2^(2e+t−2). They are added on top of the
//! anchor 1.5·2^(2e+t−1), where every rounding error is a double that a second fused step recovers
//! exactly. Those errors sum to at most 2^(2e+2t−54), so with t ≤ 53 − e nothing is lost, and one
//! reduction serves 2ᵗ products. If the whole sum stays below 2⁵¹, plain fused steps are already exact.

use bytemuck::cast_slice_mut;
use modring::simd::{FloatModulus, TINY_LIMIT, Vectors, balance, prelude::*};
use modring::{
    Backend, Scratch, Word, Words, WordsMut, expect_vectors, kernel, rounding_to_nearest,
};

use super::tiny_schoolbook;
use crate::Error;

const VECTORS: usize = 4;

/// `out` = the coefficients of `long`·`short` from `start` on, all of which exist. A tiny modulus takes
/// narrower lanes.
pub(super) fn mul(
    backend: Backend,
    modulus: u64,
    out: WordsMut<'_>,
    [long, short]: [Words<'_>; 2],
    start: usize,
) -> Result<(), Error> {
    match (out, long, short) {
        (WordsMut::Narrow(out), Words::Narrow(long), Words::Narrow(short)) => {
            mul_words(backend, modulus, out, [long, short], start)
        }
        (WordsMut::Wide(out), Words::Wide(long), Words::Wide(short)) => {
            mul_words(backend, modulus, out, [long, short], start)
        }
        _ => unreachable!("the slices have one width"),
    }
}

#[inline(always)]
fn mul_words<W: Word>(
    backend: Backend,
    modulus: u64,
    out: &mut [W],
    operands: [&[W]; 2],
    start: usize,
) -> Result<(), Error> {
    let tiny = modulus <= TINY_LIMIT;
    // A short product would leave most of a block of wide vectors idle.
    let backend =
        if out.len() <= if tiny { 96 } else { 32 } { backend.narrowed() } else { backend };
    expect_vectors!(backend, v => match tiny {
        true => tiny_schoolbook::mul(v, modulus, out, operands, start)?,
        false => in_doubles(v, modulus, out, operands, start)?,
    });
    Ok(())
}

#[inline(always)]
fn in_doubles<V: Vectors, W: Word>(
    v: V,
    modulus: u64,
    out: &mut [W],
    [long, short]: [&[W]; 2],
    start: usize,
) -> Result<(), Error> {
    let block = VECTORS * V::LANES;
    let len = long.len() + 2 * block + short.len();
    // Outside the kernel, which would return more slowly if it could fail.
    let mut on_heap = if len <= 18 * V::LANES { None } else { Some(Scratch::new(len)?) };
    let on_heap = on_heap.as_deref_mut();
    rounding_to_nearest(
        #[inline(always)]
        move || {
            kernel!(v, {
                let mut on_stack;
                let doubles: &mut [f64] = if let Some(words) = on_heap {
                    words[..block].fill(0);
                    words[block + long.len()..][..block].fill(0);
                    cast_slice_mut(words)
                } else {
                    on_stack = [v.u64s(0).to_array(); 18];
                    &mut cast_slice_mut(&mut on_stack)[..len]
                };
                let (padded, factors) = doubles.split_at_mut(long.len() + 2 * block);
                balance_all(v, modulus, &mut padded[block..], long);
                balance_all(v, modulus, factors, short);
                let (anchor, terms) = anchor_and_terms(modulus);
                let exact = needs_no_anchor(modulus, short.len());
                let summer = Summer { modulus: FloatModulus::new(v, modulus), anchor, terms };
                for (out, k) in out.chunks_mut(block).zip((start..).step_by(block)) {
                    let (first, end) =
                        ((k + 1).saturating_sub(long.len()), short.len().min(k + out.len()));
                    let (factors, others) =
                        (&factors[first..end], &padded[block + k + 1 - end..2 * block + k - first]);
                    let sums = if exact {
                        summer.exact(factors, others)
                    } else {
                        summer.anchored(factors, others)
                    };
                    for (i, sum) in sums.into_iter().enumerate() {
                        let (rest, residues) = (
                            out.get_mut(i * V::LANES..).unwrap_or_default(),
                            summer.modulus.canonical(sum),
                        );
                        match rest.get_mut(..V::LANES) {
                            Some(whole) => v.store_words(residues, whole),
                            None => v.store_words(residues, rest),
                        }
                    }
                }
            })
        },
    );
    Ok(())
}

/// Returns the anchor for a modulus, and how many products may be added on top of it.
#[inline(always)]
pub(super) fn anchor_and_terms(modulus: u64) -> (f64, usize) {
    let bits = modulus.ilog2() + 1;
    let log_terms = (53 - bits).min(20);
    let anchor = f64::from_bits(1.5f64.to_bits() + (u64::from(2 * bits + log_terms - 1) << 52));
    (anchor, 1 << log_terms)
}

/// Whether every sum of this many products of balanced residues stays below 2⁵¹.
#[inline(always)]
pub(super) fn needs_no_anchor(modulus: u64, terms: usize) -> bool {
    let bits = modulus.ilog2() + 1;
    terms as u64 <= 1 << 53u32.saturating_sub(2 * bits) && 2 * bits <= 53
}

/// Canonical residues as doubles of magnitude at most m/2.
#[inline(always)]
fn balance_all<V: Vectors, W: Word>(v: V, modulus: u64, out: &mut [f64], residues: &[W]) {
    let (half, whole) = ((modulus / 2) as i64 as f64, residues.len() / V::LANES * V::LANES);
    for (out, words) in out.chunks_exact_mut(V::LANES).zip(residues.chunks_exact(V::LANES)) {
        let values = v.to_doubles(v.load_words(words));
        v.store(values.simd_gt(half).select(values - modulus as i64 as f64, values), out);
    }
    for (out, residue) in out[whole..].iter_mut().zip(&residues[whole..]) {
        *out = balance(residue.widen(), modulus);
    }
}

#[derive(Clone, Copy)]
struct Summer<V> {
    modulus: FloatModulus<V>,
    anchor: f64,
    terms: usize,
}

impl<V: Vectors> Summer<V> {
    /// Σ `factors[i]` times the i-th window of `others` from its end, reduced, for a sum below 2⁵¹.
    /// Even and odd terms go to sums of their own, which halves the wait for each step.
    #[inline(always)]
    fn exact(self, factors: &[f64], others: &[f64]) -> [V::F64s; VECTORS] {
        let v = self.modulus.vectors();
        let [mut even, mut odd] = [[v.f64s(0.0); VECTORS]; 2];
        let (pairs, last) = factors.as_chunks::<2>();
        for (&[first, second], window) in
            pairs.iter().zip(others.windows(VECTORS * V::LANES + 1).rev().step_by(2))
        {
            for i in 0..VECTORS {
                even[i] =
                    v.load::<V::F64s>(&window[V::LANES * i + 1..]).mul_add_precise(first, even[i]);
                odd[i] = v.load::<V::F64s>(&window[V::LANES * i..]).mul_add_precise(second, odd[i]);
            }
        }
        for i in 0..VECTORS {
            let lowest = v.load::<V::F64s>(&others[V::LANES * i..]);
            even[i] = self
                .modulus
                .reduce(lowest.mul_add_precise(last.first().map_or(0.0, |&x| x), even[i] + odd[i]));
        }
        even
    }

    /// The same for any sum.
    #[inline(always)]
    fn anchored(self, factors: &[f64], mut others: &[f64]) -> [V::F64s; VECTORS] {
        let (m, v) = (self.modulus, self.modulus.vectors());
        let mut tails = [v.f64s(0.0); VECTORS];
        for factors in factors.chunks(self.terms) {
            let mut heads = [v.f64s(self.anchor); VECTORS];
            for (&factor, window) in factors.iter().zip(others.windows(VECTORS * V::LANES).rev()) {
                for i in 0..VECTORS {
                    let other = v.load::<V::F64s>(&window[V::LANES * i..]);
                    let head = other.mul_add_precise(factor, heads[i]);
                    tails[i] += other.mul_add_precise(factor, heads[i] - head);
                    heads[i] = head;
                }
            }
            for i in 0..VECTORS {
                tails[i] = m.reduce(m.reduce(heads[i] - self.anchor) + tails[i]);
            }
            others = &others[..others.len() - factors.len()];
        }
        tails
    }
}
