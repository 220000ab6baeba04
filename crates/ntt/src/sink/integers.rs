//! Into integers of any size: Horner's rule turns Garner's digits into limbs in two's complement.

use std::marker::PhantomData;

use modring::{Error, Scratch};

use super::writer::{Carry, Product, Sink};
use crate::primes::MOST_PRIMES;

const TILE: usize = 128;

/// The sink that hands a function each item, with its index and its limbs.
pub(crate) struct Integers<T, F>(pub(crate) F, pub(crate) PhantomData<fn(T)>);

impl<T: Send, F: Fn(&mut T, usize, &mut [u64]) -> Result<(), Error> + Sync> Sink
    for Integers<T, F>
{
    type Item = T;

    fn write(&self, out: &mut [T], product: Product<'_>, start: usize, first: usize) -> Carry {
        let Product::Residues(product, _) = product else {
            unreachable!("integers are planned without the FFT")
        };
        let (mut primes, count) = ([0; MOST_PRIMES], product.primes().len());
        primes.iter_mut().zip(product.primes()).for_each(|(to, prime)| *to = prime);
        // The compiler unrolls Horner's rule for few primes.
        let rebuild = match count {
            1 => Self::rebuild::<1>,
            2 => Self::rebuild::<2>,
            3 => Self::rebuild::<3>,
            4 => Self::rebuild::<4>,
            5 => Self::rebuild::<5>,
            6 => Self::rebuild::<6>,
            _ => Self::rebuild::<MOST_PRIMES>,
        };
        let mut digits = Scratch::new(count * TILE)?;
        for (out, start) in out.chunks_mut(TILE).zip((start..).step_by(TILE)) {
            let digits =
                bytemuck::cast_slice_mut(&mut digits[..count * out.len().next_multiple_of(8)]);
            product.digits(start, digits);
            rebuild(self, out, first + start, digits, &primes[..count])?;
        }
        Ok(0)
    }
}

/// The limbs in two's complement of a number with this many balanced digits.
const fn width(digits: usize) -> usize {
    (50 * digits).div_ceil(64)
}

impl<T, F: Fn(&mut T, usize, &mut [u64]) -> Result<(), Error>> Integers<T, F> {
    /// Each of `out` = x₀ + p₀·(x₁ + p₁·(x₂ + …)), for a column x of `digits` and at most `K` primes.
    fn rebuild<const K: usize>(
        &self,
        out: &mut [T],
        first: usize,
        digits: &[i64],
        primes: &[u64],
    ) -> Result<(), Error> {
        let primes = if K == MOST_PRIMES { primes } else { &primes[..K] };
        let (k, stride, mut value) = (primes.len(), digits.len() / primes.len(), [0; K]);
        let value = &mut value[..width(k)];
        for (column, item) in out.iter_mut().enumerate() {
            value[0] = digits[(k - 1) * stride + column] as u64;
            for taken in 1..k {
                let (row, top) = (k - 1 - taken, width(taken) - 1);
                let (prime, mut carry) = (primes[row], digits[row * stride + column]);
                for limb in &mut value[..top] {
                    let sum = (u128::from(*limb) * u128::from(prime)) as i128 + i128::from(carry);
                    (*limb, carry) = (sum as u64, (sum >> 64) as i64);
                }
                let sum =
                    i128::from(value[top] as i64) * i128::from(prime as i64) + i128::from(carry);
                value[top] = sum as u64;
                if width(taken + 1) > width(taken) {
                    value[top + 1] = (sum >> 64) as u64;
                }
            }
            self.0(item, first + column, value)?;
        }
        Ok(())
    }
}
