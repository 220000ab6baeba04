//! From the FFT's coefficients to limbs.
//!
//! A carry chain is serial, so eight run side by side, one for each quarter of the real and of the
//! imaginary parts; a transpose gives each its lane. What each chain has left at its end is added to
//! the start of the next afterwards.

use fearless_simd::prelude::*;
use modring::Threads;
use modring::simd::{F64s, ROUNDER, Token, U64s, transpose};
use ntt::complex::Point;

use super::add_signed;

const CHAINS: usize = 8;

/// `out` = Σ round(`scale`·cᵢ)·2^(i·`bits`), in two's complement. `out` has one limb more than the digits fill.
pub(super) fn carry(
    token: Token,
    out: &mut [u64],
    points: &[Point],
    scale: f64,
    bits: u32,
    threads: Threads,
) {
    let (top, digits) = out.split_last_mut().expect("there is a top limb");
    *top = 0;
    let (quarter, bytes_of) = (points.len() / 4, |points: usize| points / 2 * bits as usize);
    let span = if threads == Threads::One { quarter } else { quarter.min(1 << 9) };
    let mut segments = bytemuck::cast_slice_mut::<_, u8>(digits).chunks_mut(bytes_of(quarter));
    let mut segments = [(); CHAINS].map(|()| {
        segments.next().expect("the digits fill eight segments").chunks_mut(bytes_of(span))
    });
    let jobs = (0..quarter)
        .step_by(span)
        .map(|at| (at, segments.each_mut().map(|spans| spans.next().expect("segments are equal"))));
    let run = |(at, spans): (usize, [&mut [u8]; CHAINS])| {
        let end = quarter.min(at + span);
        let rows = [0, 1, 2, 3].map(|row| &points[row * quarter..][at..end]);
        (
            end,
            token.vectorize(
                #[inline(always)]
                || run_chains(token, spans, rows, scale, bits),
            ),
        )
    };
    let add_carries = |out: &mut [u64], (end, carries): (usize, [i64; CHAINS])| {
        for (chain, carry) in carries.into_iter().enumerate() {
            let byte = bytes_of(chain * quarter + end);
            add_signed(&mut out[byte / 8..], i128::from(carry) << (byte % 8 * 8));
        }
    };
    if span == quarter {
        let carries = jobs.map(run).next().expect("there is one job");
        add_carries(out, carries);
    } else {
        threads.map(jobs, run).into_iter().for_each(|carries| add_carries(out, carries));
    }
}

/// Four carry chains.
#[derive(Clone, Copy)]
struct Chains {
    /// The carry plus a bias, which keeps it positive under a logical shift.
    carry: U64s,
    /// The latest 64 bits of output, the newest at the top.
    recent: U64s,
}

impl Chains {
    /// The last 64 bits once `count` low bits of `sum` have come in.
    #[inline(always)]
    fn shifted_in(self, sum: U64s, count: u32) -> U64s {
        self.recent >> count | sum << (64 - count)
    }
}

#[inline(always)]
fn run_chains(
    token: Token,
    spans: [&mut [u8]; CHAINS],
    rows: [&[Point]; 4],
    scale: f64,
    bits: u32,
) -> [i64; CHAINS] {
    // Adding `rounder` rounds a coefficient c and leaves the bit pattern c + bias·(2^bits − 1). With
    // the biased carry that makes c + carry + bias·2^bits, so the shift restores the bias for free.
    let bias = ROUNDER.to_bits() / ((1 << bits) - 1);
    let rounder = f64::from_bits(bias * ((1 << bits) - 1));
    let (len, bytes) = (rows[0].len(), spans[0].len());
    let [r0, r1, r2, r3] = rows.map(|row| &row[..len]);
    let mut spans = spans.map(|span| &mut span[..bytes]);
    let mut emit = |at: usize, [re, im]: [U64s; 2]| {
        for (chain, span) in spans.iter_mut().enumerate() {
            let word = if chain < 4 { re[chain] } else { im[chain - 4] };
            span[at..at + 8].copy_from_slice(&word.to_le_bytes());
        }
    };

    let [mut re, mut im] =
        [Chains { carry: U64s::splat(token, bias), recent: U64s::splat(token, 0) }; 2];
    let (mut at, mut room) = (0, 64);
    for i in 0..len {
        let re_columns =
            columns(token, [&r0[i].re, &r1[i].re, &r2[i].re, &r3[i].re], scale, rounder);
        let im_columns =
            columns(token, [&r0[i].im, &r1[i].im, &r2[i].im, &r3[i].im], scale, rounder);
        macro_rules! digits {
            ($($column:literal)*) => {$(
                let re_sum = re_columns[$column].to_bits() + re.carry;
                let im_sum = im_columns[$column].to_bits() + im.carry;
                if room <= bits {
                    emit(at, [re.shifted_in(re_sum, room), im.shifted_in(im_sum, room)]);
                    (at, room) = (at + 8, room + 64);
                }
                room -= bits;
                re = Chains { carry: re_sum >> bits, recent: re.shifted_in(re_sum, bits) };
                im = Chains { carry: im_sum >> bits, recent: im.shifted_in(im_sum, bits) };
            )*};
        }
        digits!(0 1 2 3);
    }
    emit(bytes - 8, [re.recent, im.recent]);
    bytemuck::cast([*(re.carry - bias), *(im.carry - bias)])
}

#[inline(always)]
fn columns(token: Token, rows: [&[f64; 4]; 4], scale: f64, rounder: f64) -> [F64s; 4] {
    let mut rounded = [F64s::splat(token, rounder); 4];
    for (rounded, row) in rounded.iter_mut().zip(rows) {
        *rounded = F64s::load_array_ref(token, row).mul_add_precise(scale, *rounded);
    }
    transpose(token, rounded)
}
