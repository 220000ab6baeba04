//! The schoolbook product in 16-bit lanes, for a modulus m ≤ 2¹⁴, four vectors at a time.
//!
//! One instruction multiplies pairs of balanced residues and adds each pair's products in 32 bits. So
//! coefficient k is the sum over j of the pair (aₖ₋₂ⱼ, aₖ₋₂ⱼ₋₁) times the pair (b₂ⱼ, b₂ⱼ₊₁). A sum is
//! reduced before it passes 2³¹ or 2²⁰·m.

use bytemuck::cast_slice_mut;
use modring::simd::{TinyModulus, Vectors, prelude::*};
use modring::{Scratch, Word, kernel, rounding_to_nearest};

use crate::Error;

const VECTORS: usize = 4;

/// `out` = the coefficients of `long`·`short` from `start` on, all of which exist.
#[inline(always)]
pub(super) fn mul<V: Vectors, W: Word>(
    v: V,
    modulus: u64,
    out: &mut [W],
    [long, short]: [&[W]; 2],
    start: usize,
) -> Result<(), Error> {
    let block = VECTORS * V::I32s::LEN;
    let (pairs_len, factors_len) = (long.len() + 2 * block, short.len().div_ceil(2));
    let len = pairs_len + factors_len + long.len() / 2 + 2;
    let mut on_heap =
        if len <= 25 * V::I32s::LEN { None } else { Some(Scratch::new(len.div_ceil(2))?) };
    let on_heap = on_heap.as_deref_mut();
    rounding_to_nearest(
        #[inline(always)]
        move || {
            kernel!(v, {
                let mut on_stack;
                let words: &mut [i32] = if let Some(words) = on_heap {
                    words.fill(0);
                    cast_slice_mut(words)
                } else {
                    on_stack = [v.u64s(0).to_array(); 25];
                    cast_slice_mut(&mut on_stack)
                };
                let (pairs, rest) = words.split_at_mut(pairs_len);
                let (factors, others) = rest.split_at_mut(factors_len);
                let (m, others) = (modulus as i32, cast_slice_mut(others));
                balance(m, cast_slice_mut(factors), short);
                balance(m, &mut others[1..], long);
                for ((pair, &below), &own) in
                    pairs[block..].iter_mut().zip(&*others).zip(&others[1..])
                {
                    *pair = i32::from(below) << 16 | i32::from(own as u16);
                }

                let summer = Summer::new(v, m);
                for (out, k) in out.chunks_mut(block).zip((start..).step_by(block)) {
                    let first = (k + 1).saturating_sub(long.len()) / 2;
                    let end = short.len().min(k + out.len()).div_ceil(2);
                    let residues =
                        summer.sums(&factors[first..end], &pairs[..2 * block + k - 2 * first]);
                    let residues: &[u32] = bytemuck::cast_slice(&residues);
                    let write = |(to, &residue): (&mut W, &u32)| *to = W::truncate(residue.into());
                    match out.get_mut(..block) {
                        Some(whole) => whole.iter_mut().zip(residues).for_each(write),
                        None => out.iter_mut().zip(residues).for_each(write),
                    }
                }
            })
        },
    );
    Ok(())
}

#[inline(always)]
fn balance<W: Word>(modulus: i32, out: &mut [i16], residues: &[W]) {
    for (to, residue) in out.iter_mut().zip(residues) {
        let x = residue.widen() as i32;
        *to = (x - if x > modulus / 2 { modulus } else { 0 }) as i16;
    }
}

/// Returns how many pairs of products may be added to a reduced sum before it is reduced again.
#[inline(always)]
pub(super) fn most_pairs(modulus: i32) -> usize {
    let room = modulus.saturating_mul(1 << 20) - modulus;
    (room / (2 * (modulus / 2).pow(2)).max(1)) as usize
}

#[derive(Clone, Copy)]
struct Summer<V: Vectors> {
    v: V,
    modulus: TinyModulus<V>,
    /// The result of [`most_pairs`].
    pairs: usize,
}

impl<V: Vectors> Summer<V> {
    #[inline(always)]
    fn new(v: V, modulus: i32) -> Self {
        Self { v, modulus: TinyModulus::new(v, modulus as u64), pairs: most_pairs(modulus) }
    }

    /// Σ `factors[j]` times the window of `pairs` that ends 2j before its end, canonical.
    #[inline(always)]
    fn sums(self, factors: &[i32], mut pairs: &[i32]) -> [V::Words; VECTORS] {
        let (v, mut sums) = (self.v, [self.v.i32s(0); VECTORS]);
        for factors in factors.chunks(self.pairs) {
            for &factor in factors {
                let window = &pairs[pairs.len() - VECTORS * V::I32s::LEN..];
                for (sum, pairs) in sums.iter_mut().zip(window.chunks_exact(V::I32s::LEN)) {
                    *sum += v.mul_pairs(v.load(pairs), v.i32s(factor));
                }
                pairs = &pairs[..pairs.len() - 2];
            }
            for sum in &mut sums {
                *sum = self.modulus.reduce(*sum);
            }
        }
        let mut residues = [v.u64s(0).to_array(); VECTORS];
        for (words, sum) in residues.iter_mut().zip(sums) {
            v.write(self.modulus.canonical(sum), words);
        }
        residues
    }
}
