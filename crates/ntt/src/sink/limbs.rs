//! Into the limbs of a natural number, Σ cᵢ·2^(i·b), by carries.

use bytemuck::{cast_ref, cast_slice_mut};
use modring::{Backend, Scratch, expect_vectors};

use super::long_digits::{LEAST_BITS, TILE, VectorCarry};
use super::short_digits;
use super::writer::{Carry, Product, Sink, add_signed};
use crate::primes::Residues;

/// The sink for digits of b bits.
pub(crate) struct Limbs(pub(crate) u32);

impl Sink for Limbs {
    type Item = u64;

    fn write(&self, out: &mut [u64], product: Product<'_>, start: usize, _: usize) -> Carry {
        Ok(match product {
            Product::Rounded(doubles, backend) => {
                expect_vectors!(backend, v => short_digits::write(v, out, doubles, start, self.0))
            }
            Product::Residues(residues, backend) => write(backend, out, residues, start, self.0),
        })
    }

    fn items(&self, terms: usize) -> usize {
        terms / 64 * self.0 as usize
    }

    fn carry(&self, out: &mut [u64], carry: i128) -> i128 {
        add_signed(out, carry)
    }

    fn lend(out: &mut [u64]) -> &mut [u64] {
        Scratch::align(out)
    }
}

/// From up to three primes. If `out` ends with a run of 64 digits, the carry out of it is returned.
fn write(
    backend: Backend,
    out: &mut [u64],
    product: Residues<'_>,
    start: usize,
    bits: u32,
) -> i128 {
    let (tile_limbs, mut chain) = (TILE / 64 * bits as usize, Chain::new(product.primes()));
    let mut vectors =
        (backend.has_vectors() && bits >= LEAST_BITS).then(|| VectorCarry::new(chain.primes, bits));
    // With fewer primes the last rows stay zero.
    let mut buffer = [0; 3 * TILE + 7];
    let digits: &mut [i64; 3 * TILE] =
        cast_slice_mut(Scratch::align(&mut buffer)).first_chunk_mut().expect("it has room");
    for (out, start) in out.chunks_mut(tile_limbs).zip((start..).step_by(TILE)) {
        let wanted = (64 * out.len()).div_ceil(bits as usize);
        let count = product.len.saturating_sub(start).min(wanted).next_multiple_of(8);
        if count < TILE {
            digits.fill(0);
        }
        let rows = product.primes().len() * count;
        if let Some(vectors) = vectors.as_mut().filter(|_| count == TILE && out.len() == tile_limbs)
        {
            expect_vectors!(backend, v => {
                product.digits_in_doubles(v, start, cast_slice_mut(&mut digits[..rows]));
                chain.carry = vectors.tile(v, out, cast_ref(digits), chain.carry);
            });
            continue;
        }
        if count > 0 {
            product.digits(start, &mut digits[..rows]);
        }
        let columns = (0..count).map(|i| [0, 1, 2].map(|row| digits[row * count + i]));
        chain.pack(out, columns.chain(std::iter::repeat([0; 3])), bits);
    }
    chain.carry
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
        let primes = [(); 2].map(|()| primes.next().unwrap_or(0));
        let p01 = i128::from(primes[0]) * i128::from(primes[1]);
        Self { primes, p01: [p01 as i64, ((p01 + (1 << 63)) >> 64) as i64], carry: 0 }
    }

    /// Takes in the coefficient x₀ + p₀·x₁ + p₀p₁·x₂, below 2¹⁴⁹, and gives out `bits` bits. With three
    /// primes, digits narrower than 24 bits would overflow the carry.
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
    use super::*;

    /// The largest digits come only from operands of billions of limbs.
    #[test]
    fn vectors_agree_with_integers_on_the_largest_coefficients() {
        let mut random = testkit::Random::new(6);
        let standard = modring::transform_primes(32, 1u64 << 50).map(|prime| prime.get());
        let sets =
            [standard.take(3).collect(), vec![(39 << 42) + 1, (29 << 43) + 1, (15 << 44) + 1]];
        for (bits, primes) in
            (LEAST_BITS..=64).step_by(2).flat_map(|bits| sets.each_ref().map(|set| (bits, set)))
        {
            let mut chain = Chain::new(primes.iter().copied());
            let mut most: Vec<f64> = primes.iter().map(|prime| (prime / 2) as f64).collect();
            most[2] = most[2].min((4f64.powi(bits as i32 + 15) / (4.0 * most[0] * most[1])).ceil());
            for negatives in [0, 4, 2, 0, 1] {
                let rows = [0, 1, 2].map(|row| {
                    [(); TILE]
                        .map(|()| if random.below(4) < negatives { -most[row] } else { most[row] })
                });
                let (before, mut expected) = (chain.carry, vec![0; TILE / 64 * bits as usize]);
                let columns = (0..TILE).map(|i| [0, 1, 2].map(|row| rows[row][i] as i64));
                chain.pack(&mut expected, columns, bits);
                for backend in
                    Backend::with_twins().into_iter().filter(|backend| backend.has_vectors())
                {
                    let (mut vectors, mut out) =
                        (VectorCarry::new(chain.primes, bits), vec![0; expected.len()]);
                    let carry =
                        expect_vectors!(backend, v => vectors.tile(v, &mut out, &rows, before));
                    assert!(out == expected && carry == chain.carry, "{bits} bits, {backend}");
                }
            }
        }
    }
}
