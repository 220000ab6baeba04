//! The schoolbook product in 16-bit lanes, for a modulus m ≤ 2¹⁴, thirty-two coefficients at a time.
//!
//! One instruction multiplies pairs of balanced residues and adds each pair's products in 32 bits. So
//! coefficient k is the sum over j of the pair (aₖ₋₂ⱼ, aₖ₋₂ⱼ₋₁) times the pair (b₂ⱼ, b₂ⱼ₊₁). A sum is
//! reduced before it passes 2³¹ or 2²⁰·m.

use bytemuck::cast_slice_mut;
use fearless_simd::prelude::*;
use modring::simd::{I32s, Token, mul_pairs};
use modring::{Scratch, Word};

use super::tiny_modulus::TinyModulus;
use crate::Error;

const VECTORS: usize = 4;
const BLOCK: usize = 8 * VECTORS;

/// `out` = the coefficients of `long`·`short` from `start` on, all of which exist.
pub(super) fn mul<W: Word>(
    token: Token,
    modulus: u64,
    out: &mut [W],
    [long, short]: [&[W]; 2],
    start: usize,
) -> Result<(), Error> {
    let (pairs_len, factors_len) = (long.len() + 2 * BLOCK, short.len().div_ceil(2));
    let len = pairs_len + factors_len + long.len() / 2 + 2;
    let (mut on_stack, mut on_heap);
    let words: &mut [i32] = if len <= 200 {
        on_stack = [0; 200];
        &mut on_stack
    } else {
        on_heap = Scratch::new(len.div_ceil(2))?;
        on_heap.fill(0);
        cast_slice_mut(&mut on_heap)
    };
    token.vectorize(
        #[inline(always)]
        || {
            let (pairs, rest) = words.split_at_mut(pairs_len);
            let (factors, others) = rest.split_at_mut(factors_len);
            let (m, others) = (modulus as i32, cast_slice_mut(others));
            balance(m, cast_slice_mut(factors), short);
            balance(m, &mut others[1..], long);
            for ((pair, &below), &own) in pairs[BLOCK..].iter_mut().zip(&*others).zip(&others[1..])
            {
                *pair = i32::from(below) << 16 | i32::from(own as u16);
            }

            let summer = Summer::new(token, m);
            for (out, k) in out.chunks_mut(BLOCK).zip((start..).step_by(BLOCK)) {
                let first = (k + 1).saturating_sub(long.len()) / 2;
                let end = short.len().min(k + out.len()).div_ceil(2);
                let residues =
                    summer.sums(&factors[first..end], &pairs[..2 * BLOCK + k - 2 * first]);
                let residues = residues.as_flattened();
                let write = |(to, &residue): (&mut W, &u32)| *to = W::truncate(residue.into());
                match <&mut [W; BLOCK]>::try_from(&mut *out) {
                    Ok(whole) => whole.iter_mut().zip(residues).for_each(write),
                    Err(_) => out.iter_mut().zip(residues).for_each(write),
                }
            }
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

#[derive(Clone, Copy)]
struct Summer {
    token: Token,
    modulus: TinyModulus,
    /// The pairs of products that may be added to a reduced sum.
    pairs: usize,
}

impl Summer {
    #[inline(always)]
    fn new(token: Token, modulus: i32) -> Self {
        let room = modulus.saturating_mul(1 << 20) - modulus;
        let pairs = (room / (2 * (modulus / 2).pow(2)).max(1)) as usize;
        Self { token, modulus: TinyModulus::new(token, modulus as u64), pairs }
    }

    /// Σ `factors[j]` times the window of `pairs` that ends 2j before its end, canonical.
    #[inline(always)]
    fn sums(self, factors: &[i32], mut pairs: &[i32]) -> [[u32; 8]; VECTORS] {
        let (token, mut sums) = (self.token, [I32s::splat(self.token, 0); VECTORS]);
        for factors in factors.chunks(self.pairs) {
            for &factor in factors {
                let window = pairs.last_chunk::<BLOCK>().expect("the pairs are padded");
                for (sum, eight) in sums.iter_mut().zip(window.as_chunks().0) {
                    *sum += mul_pairs(
                        token,
                        I32s::load_array_ref(token, eight),
                        I32s::splat(token, factor),
                    );
                }
                pairs = &pairs[..pairs.len() - 2];
            }
            for sum in &mut sums {
                *sum = self.modulus.reduce(*sum);
            }
        }
        let mut residues = [[0; 8]; VECTORS];
        for (eight, sum) in residues.iter_mut().zip(sums) {
            self.modulus.canonical(sum).store_array(eight);
        }
        residues
    }
}
