//! From the NTT's residues to limbs: Garner's digits in vectors, then one carry chain for each job.

use modring::Threads;
use ntt::convolution::Convolution;

use super::add_signed;

/// The coefficients handled at once. They fill 4·bits whole limbs.
const TILE: usize = 256;

/// `out` = Σ cᵢ·2^(i·`bits`) over the `len` coefficients of `result`. If they fill `out` exactly, the
/// signed carry out of it is returned.
pub(super) fn carry(
    convolution: &Convolution,
    result: &[u64],
    len: usize,
    bits: u32,
    out: &mut [u64],
    threads: Threads,
) -> i128 {
    let tile_limbs = TILE / 64 * bits as usize;
    let tiles = out.len().div_ceil(tile_limbs).div_ceil(4 * threads.count()).max(1);
    let jobs = out.chunks_mut(tiles * tile_limbs).zip((0..).step_by(tiles * TILE));
    let carries = threads.map(jobs, |(out, first)| {
        let mut primes = convolution.primes().map(|prime| prime as i64);
        let mut chain = Chain {
            radices: [(); 2].map(|()| primes.next().expect("there are two primes")),
            carry: 0,
        };
        // With two primes the last row stays zero.
        let mut digits = [0; 3 * TILE];
        for (out, start) in out.chunks_mut(tile_limbs).zip((first..).step_by(TILE)) {
            let count = len.next_multiple_of(4).saturating_sub(start).min(TILE);
            if count < TILE {
                digits.fill(0);
            }
            if count > 0 {
                convolution.digits(
                    result,
                    start,
                    &mut digits[..convolution.primes().len() * count],
                );
            }
            let rows = [0, 1, 2].map(|row| &digits[row * count..][..count]);
            let columns =
                rows[0].iter().zip(rows[1]).zip(rows[2]).map(|((&x0, &x1), &x2)| [x0, x1, x2]);
            if bits == 64 && count >= out.len() {
                out.iter_mut()
                    .zip(columns)
                    .for_each(|(limb, column)| *limb = chain.next(column, 64));
            } else {
                chain.pack(out, columns.chain(std::iter::repeat([0; 3])), bits);
            }
        }
        chain.carry
    });
    let Some((&last, inner)) = carries.split_last() else { return 0 };
    // The carries between jobs can run off the top, and then belong to the last one.
    let (low, top) = out.split_at_mut(inner.len() * tiles * tile_limbs);
    let mut passed = 0;
    for (next, &carry) in low.chunks_mut(tiles * tile_limbs).skip(1).chain([top]).zip(inner) {
        passed = add_signed(next, carry + passed);
    }
    last + passed
}

struct Chain {
    radices: [i64; 2],
    carry: i128,
}

impl Chain {
    /// Takes in the coefficient x₀ + p₀·(x₁ + p₁·x₂), below 2¹⁴⁹, and gives out `bits` bits, with junk above them.
    #[inline(always)]
    fn next(&mut self, [x0, x1, x2]: [i64; 3], bits: u32) -> u64 {
        let [p0, p1] = self.radices;
        let upper = i128::from(x2) * i128::from(p1) + i128::from(x1);
        let low = (u128::from(upper as u64) * u128::from(p0 as u64)) as i128 + i128::from(x0);
        let high = i128::from((upper >> 64) as i64) * i128::from(p0);
        let sum = self.carry + low;
        self.carry = (sum >> (bits % 128)) + (high << ((64 - bits) % 64));
        sum as u64
    }

    #[inline(always)]
    fn pack(&mut self, out: &mut [u64], columns: impl Iterator<Item = [i64; 3]>, bits: u32) {
        let (mut at, mut pending, mut filled) = (0, 0, 0);
        for column in columns {
            let digit = self.next(column, bits) & u64::MAX >> (64 - bits);
            pending |= digit << filled;
            if filled + bits >= 64 {
                out[at] = pending;
                (at, pending) = (at + 1, digit >> 1 >> (63 - filled));
                if at == out.len() {
                    return;
                }
            }
            filled = (filled + bits) % 64;
        }
    }
}
