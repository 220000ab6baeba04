//! The NTT's carry in vectors, for digits of b = 2h ≥ 40 bits.
//!
//! Each prime is pⱼ = kⱼ·2ʰ + 1, so the coefficient x₀ + p₀·(x₁ + p₁·x₂) is s + m·2ʰ + w·2²ʰ with
//!
//! - s = x₀ + x₁ + x₂, below 2⁵¹, since x₀ passes 2⁴⁹ only where an estimate keeps x₂ below 2⁴⁸;
//! - m = k₀·(x₁ + x₂) + k₁·x₂, below 2¹⁰¹⁻ʰ;
//! - w = k₀k₁·x₂, about the coefficient over 2²ʰ, so below 2¹⁵⁰⁻²ʰ and, with at most 2³³ terms,
//!   below 2²ʰ⁺³¹ + 2¹⁰⁰⁻²ʰ.
//!
//! Fused steps on top of an anchor split m and w exactly into a multiple of 2ʰ⁺¹⁶ and the rest. That
//! leaves one word for each half of a digit, below 2⁶¹ in magnitude, and a short carry between them.

use bytemuck::cast_slice_mut;
use fearless_simd::prelude::*;
use modring::simd::{F64s, ROUNDER, Token, to_integers};
use modring::{Backend, limbs};

use super::ntt_carry::TILE;

/// The bits by which the splits lie above h.
const RAISE: u32 = 16;

pub(super) struct Splitter {
    token: Token,
    /// h.
    half: u32,
    /// k₀ and k₁.
    factors: [f64; 2],
    /// The words for the lower and the upper half of each digit, from its own coefficient.
    own: [[u64; TILE]; 2],
    /// The same from the coefficient before.
    inherited: [[u64; TILE + 1]; 2],
    /// Each digit's b bits, and what it carries into the next.
    digits: [u64; TILE],
    carries: [u64; TILE + 1],
}

impl Splitter {
    pub(super) const LEAST_BITS: u32 = 40;

    pub(super) fn new(backend: Backend, primes: [u64; 2], bits: u32) -> Option<Self> {
        let (token, half) = (backend.token().filter(|_| bits >= Self::LEAST_BITS)?, bits / 2);
        let factors = primes.map(|prime| (prime >> half) as f64);
        Some(Self {
            token,
            half,
            factors,
            own: [[0; TILE]; 2],
            inherited: [[0; TILE + 1]; 2],
            digits: [0; TILE],
            carries: [0; TILE + 1],
        })
    }

    /// Writes a tile's limbs, given the carry into it, and returns the carry out.
    pub(super) fn tile(&mut self, out: &mut [u64], rows: &[[f64; TILE]; 3], carry: i128) -> i128 {
        // Words are raised by bias·(2ʰ − 1) to make them positive, so each carry is too large by bias.
        let bias = 1 << (62 - self.half);
        self.carries[0] = bias;
        self.inherited[0][0] = carry as u64 & ((1 << self.half) - 1);
        self.inherited[1][0] = (carry >> self.half) as u64;
        let last = self.token.vectorize(
            #[inline(always)]
            || {
                self.split(rows);
                self.gather(bias);
                match self.half {
                    32 => limbs::add(out, &self.digits, &self.carries[..TILE]).into(),
                    _ => self.join_bytes(out),
                }
            },
        );
        let [lower, upper] = self.inherited.each_ref().map(|words| i128::from(words[TILE] as i64));
        lower + (upper << self.half) + i128::from(last + self.carries[TILE]) - i128::from(bias)
    }

    /// Fills the words; those of a digit's own are raised by the bits of the rounder.
    #[inline(always)]
    fn split(&mut self, rows: &[[f64; TILE]; 3]) {
        let (token, [k0, k1]) = (self.token, self.factors);
        let anchor = F64s::splat(token, ROUNDER * (1u64 << (self.half + RAISE)) as f64);
        for at in (0..TILE).step_by(4) {
            let x0 = F64s::from_slice(token, &rows[0][at..at + 4]);
            let x2 = F64s::from_slice(token, &rows[2][at..at + 4]);
            let x12 = F64s::from_slice(token, &rows[1][at..at + 4]) + x2;

            let first = x12.mul_add_precise(k0, anchor);
            let m_high = x2.mul_add_precise(k1, first);
            let m_low =
                x12.mul_add_precise(k0, anchor - first) + x2.mul_add_precise(k1, first - m_high);
            let w_high = x2.mul_add_precise(k0 * k1, anchor);
            let w_low = x2.mul_add_precise(k0 * k1, anchor - w_high);

            (x0 + x12 + ROUNDER).to_bits().store_slice(&mut self.own[0][at..at + 4]);
            (m_low + ROUNDER).to_bits().store_slice(&mut self.own[1][at..at + 4]);
            // The anchor's bits leave with the shift.
            ((m_high.to_bits() << RAISE) + to_integers(w_low))
                .store_slice(&mut self.inherited[0][at + 1..at + 5]);
            (w_high.to_bits() << RAISE).store_slice(&mut self.inherited[1][at + 1..at + 5]);
        }
    }

    /// Fills the digits and the carries.
    #[inline(always)]
    fn gather(&mut self, bias: u64) {
        let (half, mask) = (self.half % 64, (1 << self.half) - 1);
        let offset = (bias * mask).wrapping_sub(ROUNDER.to_bits());
        for i in 0..TILE {
            let word = |which: usize| {
                self.own[which][i].wrapping_add(self.inherited[which][i]).wrapping_add(offset)
            };
            let (lower, upper) = (word(0), word(1) + (word(0) >> half));
            (self.digits[i], self.carries[i + 1]) =
                (lower & mask | (upper & mask) << half, upper >> half);
        }
    }

    /// Four digits are whole bytes. Each store starts with the last bits of the digit before.
    #[inline(always)]
    fn join_bytes(&self, out: &mut [u64]) -> u64 {
        let (bits, stride) = (2 * self.half, (self.half as usize).min(32));
        let (positions, mut carry) = ([0, 1, 2, 3].map(|lane| lane * bits), 0);
        let mut write = |window: &mut [u8], four: usize| {
            let (digits, carries) = (&self.digits[4 * four..][..4], &self.carries[4 * four..][..4]);
            let mut before = 0;
            for lane in 0..4 {
                let sum = digits[lane] + carries[lane] + carry;
                let (digit, shift) = (sum & ((1 << bits) - 1), positions[lane] % 8);
                let word = digit << shift | before >> (bits - shift);
                let at = (positions[lane] as usize / 8).min(24);
                window[at..at + 8].copy_from_slice(&word.to_le_bytes());
                (before, carry) = (digit, sum >> bits);
            }
        };
        // The last window would run over the end.
        let (mut bytes, mut last) = (cast_slice_mut::<_, u8>(out), [0; 32]);
        for four in 0..TILE / 4 {
            let inner = four + 1 < TILE / 4;
            write(if inner { &mut bytes[..32] } else { &mut last }, four);
            bytes = &mut bytes[if inner { stride } else { 0 }..];
        }
        bytes.copy_from_slice(&last[..stride]);
        carry
    }
}
