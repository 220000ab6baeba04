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
        let mut chain = Chain::new(convolution.primes());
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
                chain = chain.whole_limbs(out, rows);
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

#[derive(Clone, Copy)]
struct Chain {
    p0: i64,
    /// p₀·p₁ as two signed limbs.
    p01: [i64; 2],
    carry: i128,
}

impl Chain {
    fn new(mut primes: impl Iterator<Item = u64>) -> Self {
        let [p0, p1] = [(); 2].map(|()| primes.next().expect("there are two primes") as i64);
        let p01 = i128::from(p0) * i128::from(p1);
        Self { p0, p01: [p01 as i64, ((p01 + (1 << 63)) >> 64) as i64], carry: 0 }
    }

    /// Takes in the coefficient x₀ + p₀·x₁ + p₀p₁·x₂, below 2¹⁴⁹, and gives out `bits` bits, with junk
    /// above them.
    #[inline(always)]
    fn next(&mut self, [x0, x1, x2]: [i64; 3], bits: u32) -> u64 {
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let sum = self.carry + (i128::from(x0) + product(x1, self.p0) + product(x2, self.p01[0]));
        self.carry = (sum >> (bits % 128)) + (product(x2, self.p01[1]) << ((64 - bits) % 64));
        sum as u64
    }

    /// Digits of 64 bits. Out of line, the loop has every register to itself.
    #[inline(never)]
    fn whole_limbs(mut self, out: &mut [u64], [row0, row1, row2]: [&[i64]; 3]) -> Self {
        for (((limb, &x0), &x1), &x2) in out.iter_mut().zip(row0).zip(row1).zip(row2) {
            *limb = self.next([x0, x1, x2], 64);
        }
        self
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
