//! From Garner's digits to limbs in vectors, for digits of b = 2h ≥ 40 bits.
//!
//! Each prime is pⱼ = kⱼ·2ʰ + 1, so the coefficient x₀ + p₀·(x₁ + p₁·x₂) is s + m·2ʰ + w·2²ʰ with
//!
//! - s = x₀ + x₁ + x₂, below 2⁵¹;
//! - m = k₀·(x₁ + x₂) + k₁·x₂, below 2¹⁰¹⁻ʰ;
//! - w = k₀k₁·x₂, about the coefficient over 2²ʰ, so below 2¹⁵⁰⁻²ʰ and, with at most 2³³ terms,
//!   below 2²ʰ⁺³¹ + 2¹⁰⁰⁻²ʰ.
//!
//! Fused steps on top of an anchor split m and w exactly into a multiple of 2ʰ⁺¹⁶ and the rest. That
//! leaves one word for each half of a digit, below 2⁶¹ in magnitude, and a short carry between them.

use bytemuck::cast_slice_mut;
use modring::simd::{ROUNDER, Vectors, prelude::*};
use modring::{kernel, limbs};

/// The coefficients handled at once. They fill 4·b whole limbs.
pub(super) const TILE: usize = 256;
/// The narrowest digits.
pub(super) const LEAST_BITS: u32 = 40;
/// The bits by which the splits lie above h.
const RAISE: u32 = 16;

/// The working memory of the carry.
#[repr(C, align(64))]
pub(super) struct VectorCarry {
    /// The words for the lower and the upper half of each digit, from its own coefficient.
    own: [[u64; TILE]; 2],
    /// Each digit's b bits.
    digits: [u64; TILE],
    /// What each digit carries into the next.
    carries: [u64; TILE + 8],
    /// The words for each half from the coefficient before.
    inherited: [[u64; TILE + 8]; 2],
    /// h.
    half: u32,
    /// k₀ and k₁.
    factors: [f64; 2],
}

impl VectorCarry {
    pub(super) fn new(primes: [u64; 2], bits: u32) -> Self {
        Self {
            own: [[0; TILE]; 2],
            digits: [0; TILE],
            carries: [0; TILE + 8],
            inherited: [[0; TILE + 8]; 2],
            half: bits / 2,
            factors: primes.map(|prime| (prime >> (bits / 2)) as f64),
        }
    }

    /// Writes a tile's limbs, given the carry into it, and returns the carry out.
    pub(super) fn tile<V: Vectors>(
        &mut self,
        v: V,
        out: &mut [u64],
        rows: &[[f64; TILE]; 3],
        carry: i128,
    ) -> i128 {
        // Words are raised by bias·(2ʰ − 1) to make them positive, so each carry is too large by bias.
        let bias = 1 << (62 - self.half);
        self.carries[0] = bias;
        self.inherited[0][0] = carry as u64 & ((1 << self.half) - 1);
        self.inherited[1][0] = (carry >> self.half) as u64;
        let this = &mut *self;
        let last = kernel!(v, {
            this.split(v, rows);
            this.gather(v, bias);
            match this.half {
                32 => limbs::add(out, &this.digits, &this.carries[..TILE]).into(),
                _ => this.join_bytes(out),
            }
        });
        let [lower, upper] = self.inherited.each_ref().map(|words| i128::from(words[TILE] as i64));
        lower + (upper << self.half) + i128::from(last + self.carries[TILE]) - i128::from(bias)
    }

    /// Fills the words; those of a digit's own are raised by the bits of the rounder.
    #[inline(always)]
    fn split<V: Vectors>(&mut self, v: V, rows: &[[f64; TILE]; 3]) {
        let ([k0, k1], anchor) =
            (self.factors, v.f64s(ROUNDER * (1u64 << (self.half + RAISE)) as f64));
        for at in (0..TILE).step_by(V::LANES) {
            let (x0, x2): (V::F64s, V::F64s) = (v.load(&rows[0][at..]), v.load(&rows[2][at..]));
            let x12 = v.load::<V::F64s>(&rows[1][at..]) + x2;

            let first = x12.mul_add_precise(k0, anchor);
            let m_high = x2.mul_add_precise(k1, first);
            let m_low =
                x12.mul_add_precise(k0, anchor - first) + x2.mul_add_precise(k1, first - m_high);
            let w_high = x2.mul_add_precise(k0 * k1, anchor);
            let w_low = x2.mul_add_precise(k0 * k1, anchor - w_high);

            v.store(x0 + x12 + ROUNDER, &mut self.own[0][at..]);
            v.store(m_low + ROUNDER, &mut self.own[1][at..]);
            // The anchor's bits leave with the shift.
            v.store(
                (m_high.bitcast::<V::U64s>() << RAISE) + v.to_integers(w_low),
                &mut self.inherited[0][at + 1..],
            );
            v.store(w_high.bitcast::<V::U64s>() << RAISE, &mut self.inherited[1][at + 1..]);
        }
    }

    /// Fills the digits and the carries.
    #[inline(always)]
    fn gather<V: Vectors>(&mut self, v: V, bias: u64) {
        let (half, mask) = (self.half % 64, (1 << self.half) - 1);
        let offset = (bias * mask).wrapping_sub(ROUNDER.to_bits());
        for at in (0..TILE).step_by(V::LANES) {
            let lower = v.load::<V::U64s>(&self.own[0][at..])
                + v.load::<V::U64s>(&self.inherited[0][at..])
                + offset;
            let upper = v.load::<V::U64s>(&self.own[1][at..])
                + v.load::<V::U64s>(&self.inherited[1][at..])
                + offset
                + (lower >> half);
            v.store(lower & mask | (upper & mask) << half, &mut self.digits[at..]);
            v.store(upper >> half, &mut self.carries[at + 1..]);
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
