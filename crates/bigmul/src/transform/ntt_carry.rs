//! From the NTT's residues to limbs: Garner's digits in vectors, then one carry chain for each job.

use ntt::convolution::Product;

use super::ntt_split::Splitter;
use super::{Machine, add_signed};

/// The coefficients handled at once. They fill 4·bits whole limbs.
pub(super) const TILE: usize = 256;

/// `out` = Σ cᵢ·2^(i·`bits`) over the `len` coefficients of `product`. If they fill `out` exactly, the
/// signed carry out of it is returned.
pub(super) fn carry(
    product: Product<'_>,
    len: usize,
    bits: u32,
    out: &mut [u64],
    Machine { backend, threads }: Machine,
) -> i128 {
    let tile_limbs = TILE / 64 * bits as usize;
    let tiles = out.len().div_ceil(tile_limbs).div_ceil(4 * threads.count()).max(1);
    let jobs = out.chunks_mut(tiles * tile_limbs).zip((0..).step_by(tiles * TILE));
    let carries = threads.map(jobs, |(out, first)| {
        let mut chain = Chain::new(product.primes());
        let mut splitter = Splitter::new(backend, chain.primes, bits);
        // With two primes the last row stays zero.
        let mut digits = [0; 3 * TILE];
        for (out, start) in out.chunks_mut(tile_limbs).zip((first..).step_by(TILE)) {
            let count = len.next_multiple_of(4).saturating_sub(start).min(TILE);
            if count < TILE {
                digits.fill(0);
            }
            let rows = &mut digits[..product.primes().len() * count];
            if let Some(splitter) =
                splitter.as_mut().filter(|_| count == TILE && out.len() == tile_limbs)
            {
                product.digits_in_doubles(start, bytemuck::cast_slice_mut(rows));
                chain.carry = splitter.tile(out, bytemuck::cast_ref(&digits), chain.carry);
                continue;
            }
            if count > 0 {
                product.digits(start, rows);
            }
            let columns = (0..count).map(|i| [0, 1, 2].map(|row| digits[row * count + i]));
            chain.pack(out, columns.chain(std::iter::repeat([0; 3])), bits);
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

/// The carry chain in integers.
struct Chain {
    primes: [u64; 2],
    /// p₀·p₁ as two signed limbs.
    p01: [i64; 2],
    carry: i128,
}

impl Chain {
    fn new(mut primes: impl Iterator<Item = u64>) -> Self {
        let primes = [(); 2].map(|()| primes.next().expect("there are two primes"));
        let p01 = i128::from(primes[0]) * i128::from(primes[1]);
        Self { primes, p01: [p01 as i64, ((p01 + (1 << 63)) >> 64) as i64], carry: 0 }
    }

    /// Takes in the coefficient x₀ + p₀·x₁ + p₀p₁·x₂, below 2¹⁴⁹, and gives out `bits` bits.
    #[inline(always)]
    fn next(&mut self, [x0, x1, x2]: [i64; 3], bits: u32) -> u64 {
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let low = i128::from(x0) + product(x1, self.primes[0] as i64) + product(x2, self.p01[0]);
        let sum = self.carry + low;
        self.carry = (sum >> (bits % 128)) + (product(x2, self.p01[1]) << ((64 - bits) % 64));
        sum as u64 & u64::MAX >> (64 - bits)
    }

    #[inline(always)]
    fn pack(&mut self, out: &mut [u64], columns: impl Iterator<Item = [i64; 3]>, bits: u32) {
        let (mut at, mut pending, mut filled) = (0, 0, 0);
        for column in columns {
            let digit = self.next(column, bits);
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

#[cfg(test)]
mod tests {
    use modring::Backend;
    use ntt::convolution::{Convolution, Primes, Shape};

    use super::*;

    /// The largest digits come only from operands of billions of limbs.
    #[test]
    fn vectors_agree_with_integers_on_the_largest_coefficients() {
        let mut random = testkit::Random::new(6);
        for (bits, sparse) in
            (Splitter::LEAST_BITS..=64).step_by(2).flat_map(|bits| [(bits, 0), (bits, 3)])
        {
            let convolution = Convolution::new(
                Primes::Mixed { count: 3, sparse },
                Shape::Linear(1),
                Backend::PORTABLE,
            )
            .unwrap();
            let mut chain = Chain::new(convolution.primes());
            let Some(mut splitter) = Splitter::new(Backend::detect(), chain.primes, bits) else {
                return assert!(!Backend::detect().has_vectors());
            };
            let mut most: Vec<f64> = convolution.primes().map(|prime| (prime / 2) as f64).collect();
            if bits % 4 == 0 {
                // As an estimate leaves them.
                (most[0], most[2]) = (2.0 * most[0], (most[2] / 2.0).floor());
            }
            most[2] = most[2].min((4f64.powi(bits as i32 + 15) / (4.0 * most[0] * most[1])).ceil());
            for negatives in [0, 4, 2, 0, 1] {
                let rows = [0, 1, 2].map(|row| {
                    [(); TILE]
                        .map(|()| if random.below(4) < negatives { -most[row] } else { most[row] })
                });
                let mut outs = [(); 2].map(|()| vec![0; TILE / 64 * bits as usize]);
                let carry = splitter.tile(&mut outs[0], &rows, chain.carry);
                chain.pack(
                    &mut outs[1],
                    (0..TILE).map(|i| [0, 1, 2].map(|row| rows[row][i] as i64)),
                    bits,
                );
                assert!(outs[0] == outs[1] && carry == chain.carry, "{bits} bits");
            }
        }
    }
}
