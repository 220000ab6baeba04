//! From limbs to the FFT's balanced digits.
//!
//! A digit is its b bits read as signed, plus the top bit of the digit below (Booth's recoding). That
//! lies in [−2^(b−1), 2^(b−1)] and needs no carry chain. Eight digits are b whole bytes, so one
//! byte shuffle and one shift for each lane serve every group of eight.

use fearless_simd::prelude::*;
use fearless_simd::u8x16;
use modring::Threads;
use modring::simd::{F64s, I32s, Token, U8s, U32s};
use ntt::complex::Point;

/// A digit, the bit below it and seven bits of misalignment must fit 32 bits.
pub(super) const MOST_BITS: u32 = 24;
/// The staged operand has one zero limb before it, and five after for the last loads.
pub(super) const STAGE_PADDING: usize = 6;

/// Writes the digits of `operand` modulo 2^(64K) + 1, where K is what `points` hold and `stage` has
/// K + [`STAGE_PADDING`] limbs. Returns the sum of their squares, rounded.
pub(super) fn cut(
    token: Token,
    points: &mut [Point],
    operand: &[u64],
    bits: u32,
    stage: &mut [u64],
    threads: Threads,
) -> f64 {
    let (group_bytes, half_groups) = (bits as usize, points.len() / 2);
    let stage = &mut stage[..operand.len() + STAGE_PADDING];
    stage[0] = 0;
    stage[1..=operand.len()].copy_from_slice(operand);
    stage[operand.len() + 1..].fill(0);
    let bytes = &bytemuck::cast_slice(stage)[7..];
    let groups = 8 * operand.len() / group_bytes + 1;

    let cut_from = |points: &mut [Point], first: usize| {
        let from = |first: usize| {
            (bytes.get(first * group_bytes..).unwrap_or(&[]), groups.saturating_sub(first))
        };
        token.vectorize(
            #[inline(always)]
            || {
                let (cutter, pairs) = (Cutter::new(token, bits), points.as_chunks_mut().0);
                cutter.part::<false>(pairs, from(first))
                    + cutter.part::<true>(pairs, from(half_groups + first))
            },
        )
    };
    let energy = if threads == Threads::One {
        cut_from(points, 0)
    } else {
        const JOB: usize = 1 << 10;
        let jobs = points.chunks_mut(2 * JOB).zip((0..).step_by(JOB));
        threads.map(jobs, |(points, first)| cut_from(points, first)).iter().sum()
    };

    // An operand that fills the ring has nowhere to put its last carry but the bottom, as −1.
    let wraps = groups > 2 * half_groups && operand.last().is_some_and(|top| top >> 63 == 1);
    points[0].re[0] -= f64::from(wraps);
    energy + if wraps { f64::from((1 << bits) + 1) } else { 0.0 }
}

#[derive(Clone, Copy)]
struct Cutter {
    bits: u32,
    /// Brings four bytes to each lane, from 16 bytes for each half of a group.
    shuffle: U8s,
    /// Moves the digit's top bit to the lane's.
    raise: U32s,
}

impl Cutter {
    #[inline(always)]
    fn new(token: Token, bits: u32) -> Self {
        let ranks = U32s::load_array(token, [0, 1, 2, 3, 0, 1, 2, 3]);
        let upper_half = U32s::load_array(token, [0, 0, 0, 0, 1, 1, 1, 1]);
        let lowest_bit = ranks * bits + upper_half * (4 * bits % 8) + 7;
        let shuffle = ((lowest_bit >> 3) * 0x0101_0101 + 0x0302_0100).bitcast();
        Self { bits, shuffle, raise: U32s::splat(token, 31 - bits) - (lowest_bit & 7) }
    }

    /// Fills the real parts, and zeroes the imaginary ones; or fills the first imaginary parts.
    #[inline(always)]
    fn part<const IMAGINARY: bool>(
        self,
        pairs: &mut [[Point; 2]],
        (bytes, groups): (&[u8], usize),
    ) -> f64 {
        let (token, stride) = (self.raise.token(), self.bits as usize);
        let (pairs, unused) = pairs.split_at_mut(groups.min(pairs.len()));
        let mut energy = [F64s::splat(token, 0.0); 2];
        for (group, pair) in pairs.iter_mut().enumerate() {
            let window = &bytes[group * stride..][..32];
            let upper = &window[stride / 2 % 16..][..16];
            let window =
                u8x16::from_slice(token, &window[..16]).combine(u8x16::from_slice(token, upper));
            let raised: I32s = (window.swizzle_dyn_within_blocks(self.shuffle).bitcast::<U32s>()
                << self.raise)
                .bitcast();
            let digits = ((raised >> (31 - self.bits)) + 1) >> 1;
            for (half, point) in pair.iter_mut().enumerate() {
                let values = F64s::from_fn(
                    token,
                    #[inline(always)]
                    |lane| digits[4 * half + lane].into(),
                );
                energy[half] = values.mul_add_precise(values, energy[half]);
                if IMAGINARY {
                    values.store_array(&mut point.im);
                } else {
                    values.store_array(&mut point.re);
                    point.im = [0.0; 4];
                }
            }
        }
        if !IMAGINARY {
            unused.fill(Default::default());
        }
        (energy[0] + energy[1]).reduce_sum()
    }
}
