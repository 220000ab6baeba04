//! From the complex FFT's coefficients to limbs.
//!
//! A carry chain is serial, so eight run side by side, one for each eighth of the coefficients; a
//! transpose gives each its lane. What each chain has left at its end is added to the start of the
//! next afterwards.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};
use modring::kernel;
use modring::simd::{ROUNDER, Vectors, prelude::*};

use super::writer::add_signed;
use crate::complex::Doubles;

const CHAINS: usize = 8;
/// The limbs of the buffer for an output that does not end with a run of 64 digits.
const STAGE: usize = 192;

/// `out` = Σ cᵢ·2^(i·`bits`), over the coefficients from `start` on that it takes, all of which exist.
/// If it ends with a run of 64 of them, the signed carry out of it is returned.
pub(super) fn write<V: Vectors>(
    v: V,
    out: &mut [u64],
    doubles: Doubles<'_>,
    start: usize,
    bits: u32,
) -> i128 {
    let (run, runs) = (bits as usize, out.len() / bits as usize);
    if out.len() == runs * run {
        return carry(v, out, doubles, start, bits);
    }
    // A short output is done in one go.
    let runs = if out.len() + run <= STAGE { 0 } else { runs };
    let ((body, end), mut stage) = (out.split_at_mut(runs * run), [0; STAGE]);
    let stage = &mut stage[..end.len().next_multiple_of(run)];
    carry(v, stage, doubles, start + 64 * runs, bits);
    end.copy_from_slice(&stage[..end.len()]);
    add_signed(end, carry(v, body, doubles, start, bits))
}

fn carry<V: Vectors>(v: V, out: &mut [u64], doubles: Doubles<'_>, start: usize, bits: u32) -> i128 {
    if out.is_empty() {
        return 0;
    }
    // A chain writes as many bytes as there are limbs.
    let (bytes, segments) = (out.len(), cast_slice_mut(out));
    let carries = kernel!(v, run_chains(v, segments, doubles, start, bits));
    let add = |(carry, end): (i64, usize)| {
        add_signed(&mut out[end / 8..], i128::from(carry) << (end % 8 * 8))
    };
    carries.into_iter().zip((bytes..).step_by(bytes)).map(add).sum()
}

/// A vector of carry chains.
#[derive(Clone, Copy)]
struct Chains<V: Vectors> {
    /// The carry plus a bias, which keeps it positive under a logical shift.
    carry: V::U64s,
    /// The latest 64 bits of output, the newest at the top.
    recent: V::U64s,
}

impl<V: Vectors> Chains<V> {
    /// The last 64 bits once `count` low bits of `sum` have come in.
    #[inline(always)]
    fn shifted_in(self, sum: V::U64s, count: u32) -> V::U64s {
        self.recent >> count | sum << (64 - count)
    }
}

/// The output of all chains. Words are gathered until each chain has a quad of them to write.
struct Output<'o, V: Vectors> {
    v: V,
    segments: [&'o mut [u8]; CHAINS],
    gathered: &'o mut [[[u64; CHAINS]; 4]; 2],
    words: usize,
    quads: usize,
}

impl<V: Vectors> Output<'_, V> {
    #[inline(always)]
    fn push(&mut self, words: [V::U64s; 2]) {
        for (to, words) in
            self.gathered.as_flattened_mut()[self.words % 8].chunks_exact_mut(V::LANES).zip(words)
        {
            self.v.store(words, to);
        }
        self.words += 1;
    }

    /// Writes a quad if there is one. No more than four words may come between two calls.
    #[inline(always)]
    fn flush(&mut self) {
        if self.words / 4 == self.quads {
            return;
        }
        let (v, quad, [a, b, c, d]) = (self.v, self.quads, &self.gathered[self.quads % 2]);
        self.quads += 1;
        for (segments, at) in self.segments.chunks_exact_mut(V::LANES).zip([0, 4]) {
            let rows = v.transpose([
                v.load(&a[at..]),
                v.load(&b[at..]),
                v.load(&c[at..]),
                v.load(&d[at..]),
            ]);
            for (chain, segment) in segments.iter_mut().enumerate() {
                let words: [u64; 4] = v.quad_bits(rows[chain % 4], chain / 4);
                segment.as_chunks_mut().0[quad] = bytemuck::cast::<_, [u8; 32]>(words);
            }
        }
    }

    /// Writes the words that are left, and then the `last` 64 bits, which may overlap them.
    #[inline(always)]
    fn finish(mut self, last: [V::U64s; 2]) {
        let (first, count) = (self.words / 4 * 4, self.words % 4);
        self.push(last);
        for (chain, segment) in self.segments.into_iter().enumerate() {
            for (to, words) in segment[8 * first..]
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(&self.gathered[self.quads % 2][..count])
            {
                *to = words[chain].to_le_bytes();
            }
            *segment.last_chunk_mut().expect("a chain has a word") =
                self.gathered[self.quads % 2][count][chain].to_le_bytes();
        }
    }
}

#[inline(always)]
fn run_chains<V: Vectors>(
    v: V,
    out: &mut [u8],
    doubles: Doubles<'_>,
    start: usize,
    bits: u32,
) -> [i64; CHAINS] {
    // Adding `rounder` rounds a coefficient c and leaves the bit pattern c + bias·(2^bits − 1). With
    // the biased carry that makes c + carry + bias·2^bits, so the shift restores the bias for free.
    let bias = ROUNDER.to_bits() / ((1 << bits) - 1);
    let rounder = f64::from_bits(bias * ((1 << bits) - 1));
    let (bytes, vectors) = (out.len() / CHAINS, CHAINS / V::LANES);
    let len = 8 * bytes / bits as usize;
    let gathered = &mut Zeroable::zeroed();
    let mut output = Output { v, segments: crate::tree::rows(out), gathered, words: 0, quads: 0 };
    let mut chains = [Chains::<V> { carry: v.u64s(bias), recent: v.u64s(0) }; 2];
    let (mut done, mut room) = (0, 64);
    while done < len {
        // As far as no chain passes from the real parts to the imaginary ones.
        let (mut rows, mut count) = ([&[][..]; CHAINS], (len - done) / V::LANES);
        for (chain, row) in rows.iter_mut().enumerate() {
            *row = cast_slice::<_, [u64; 4]>(doubles.run::<V>(start + chain * len + done));
            count = count.min(row.len().div_ceil(2 * V::QUADS));
        }
        rows.iter_mut().for_each(
            #[inline(always)]
            |row| *row = &row[..(2 * count - 1) * V::QUADS],
        );
        for step in 0..count * V::QUADS {
            let mut columns = [[v.f64s(0.0); 4]; 2];
            for (vector, columns) in columns[..vectors].iter_mut().enumerate() {
                for (row, column) in columns.iter_mut().enumerate() {
                    let values: V::F64s = v.load_quads(
                        #[inline(always)]
                        |quad| {
                            rows[vector * V::LANES + 4 * quad + row]
                                [step / V::QUADS * V::QUADS + step]
                        },
                    );
                    *column = values.mul_add_precise(doubles.scale, rounder);
                }
                *columns = v.transpose(*columns);
            }
            macro_rules! digits {
                ($($column:literal)*) => {$(
                    let [first, second] = chains;
                    let sums = [
                        columns[0][$column].bitcast::<V::U64s>() + first.carry,
                        columns[1][$column].bitcast::<V::U64s>() + second.carry,
                    ];
                    if room <= bits {
                        output.push([first.shifted_in(sums[0], room), second.shifted_in(sums[1], room)]);
                        room += 64;
                    }
                    room -= bits;
                    chains = [
                        Chains { carry: sums[0] >> bits, recent: first.shifted_in(sums[0], bits) },
                        Chains { carry: sums[1] >> bits, recent: second.shifted_in(sums[1], bits) },
                    ];
                )*};
            }
            digits!(0 1 2 3);
            output.flush();
        }
        done += count * V::LANES;
    }
    output.finish([chains[0].recent, chains[1].recent]);
    let mut carries = [0; CHAINS];
    for (to, chains) in carries.chunks_exact_mut(V::LANES).zip(chains) {
        v.store(chains.carry - bias, to);
    }
    carries
}
