//! An operand in a form that is quick to reduce modulo many primes.
//!
//! Each coefficient is cut once into digits that carry its sign: one of 62 bits, then some of 50. Row j
//! holds digit j of every coefficient. A residue is the first digit plus each other times its weight
//! modulo p, a term below p < 2⁵⁰; there are at most 64 of them, so the sum fits an `i64`.

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use modring::simd::{F64s, Token, U64s, to_doubles, to_integers};
use modring::{Backend, FloatModulus, Modulus, Scratch, Shoup};
use ntt::convolution::Digits;
use num_bigint::BigInt;

use super::coefficients::is_negative;
use super::shape::Extent;
use crate::Error;

const FIRST_BITS: u32 = 62;
const BITS: u32 = 50;

pub(super) struct Residues {
    digits: Scratch,
    len: usize,
    token: Option<Token>,
}

impl Residues {
    pub(super) fn rows(extent: Extent) -> usize {
        1 + extent.bits.saturating_sub(FIRST_BITS.into()).div_ceil(BITS.into()) as usize
    }

    pub(super) fn words(extent: Extent) -> usize {
        Self::rows(extent).saturating_mul(extent.len)
    }

    pub(super) fn new(f: &[BigInt], extent: Extent, backend: Backend) -> Result<Self, Error> {
        let mut digits = Scratch::new(Self::words(extent))?;
        let words = cast_slice_mut(&mut digits);
        match Self::rows(extent) {
            1 => cut(words, f, 1),
            2 => cut(words, f, 2),
            3 => cut(words, f, 3),
            4 => cut(words, f, 4),
            rows => cut(words, f, rows),
        }
        Ok(Self { digits, len: f.len(), token: backend.token() })
    }
}

#[inline(always)]
fn cut(digits: &mut [i64], f: &[BigInt], rows: usize) {
    for (i, x) in f.iter().enumerate() {
        let (mut limbs, sign) = (x.iter_u64_digits(), -i64::from(is_negative(x)));
        // The bits of the last limb that are not yet in a digit, and their number.
        let (mut pending, mut held) = (0, 0);
        for row in 0..rows {
            let (bits, mut digit) = (if row == 0 { FIRST_BITS } else { BITS }, pending);
            if held < bits {
                let limb = limbs.next().unwrap_or(0);
                digit |= limb << held;
                (pending, held) = (limb >> (bits - held), held + 64 - bits);
            } else {
                (pending, held) = (pending >> bits, held - bits);
            }
            digits[row * f.len() + i] = ((digit & ((1 << bits) - 1)) as i64 ^ sign) - sign;
        }
    }
}

impl Digits for Residues {
    fn count(&self) -> usize {
        self.len
    }

    fn fill(&self, prime: &Modulus<u64>, start: usize, out: &mut [i64]) {
        let start = start.min(self.len);
        let (sums, zeros) = out.split_at_mut(out.len().min(self.len - start));
        zeros.fill(0);
        let len = sums.len();
        if len == 0 {
            return;
        }
        let digits: &[i64] = cast_slice(&self.digits);
        sums.copy_from_slice(&digits[start..][..len]);
        let (mut weight, radix) = (prime.reduce(1 << FIRST_BITS), prime.reduce(1 << BITS));
        for row in digits.chunks(self.len).skip(1) {
            let row = &row[start..][..len];
            let done = self.token.map_or(0, |token| {
                token.vectorize(
                    #[inline(always)]
                    || add_vectors(token, sums, row, weight, prime.get()),
                )
            });
            if done < len {
                // The primes exceed 2⁴⁷, so adding eight of them makes a digit positive.
                let (weight, lift) = (Shoup::new(weight, prime), 8 * prime.get() as i64);
                for (sum, digit) in sums[done..].iter_mut().zip(&row[done..]) {
                    *sum += weight.mul((digit + lift) as u64) as i64;
                }
            }
            weight = prime.mul(weight, radix);
        }
    }
}

/// `sums` += `row`·`weight` modulo `prime`, in whole vectors. Returns how many words that covers.
#[inline(always)]
fn add_vectors(token: Token, sums: &mut [i64], row: &[i64], weight: u64, prime: u64) -> usize {
    let modulus = FloatModulus::new(token, prime);
    let weight = F64s::splat(token, FloatModulus::balance(weight, prime));
    let (sums, _) = cast_slice_mut::<_, u64>(sums).as_chunks_mut::<4>();
    for (sum, digits) in sums.iter_mut().zip(cast_slice::<_, u64>(row).as_chunks::<4>().0) {
        let term = modulus.mul(to_doubles(U64s::load_array_ref(token, digits)), weight);
        (U64s::load_array_ref(token, sum) + to_integers(term)).store_array(sum);
    }
    4 * sums.len()
}
