//! Integer products by transforms modulo as few 50-bit primes as the operands need.
//!
//! Words are read as signed. No coefficient of a·b exceeds Σ|aᵢ|·max|bⱼ|, nor the same with a and b
//! exchanged. A much longer operand goes in overlapping blocks, against one transform of the shorter.

use modring::{Modulus, Scratch, Threads, Word};
use ntt::convolution::{self, Convolution, Digits, Factor, Input, Primes, Shape};

use super::Multiplier;
use crate::{Cutoff, Error};

/// The coefficients that are recovered together; blocks start at multiples of it.
const TILE: usize = 64;
/// The coefficients that one thread recovers at a time.
const JOB: usize = 1 << 14;
/// Four primes hold any sum of 2⁶⁴ products of words.
const MOST_PRIMES: usize = 4;
/// A block's transform is at least this many times as long as the short operand.
const BLOCK_RATIO: usize = 6;

/// Words in two's complement.
struct Signed<'a, W>(&'a [W]);

fn signed<W: Word>(word: W) -> i64 {
    ((word.widen() << (64 - W::BITS)) as i64) >> (64 - W::BITS)
}

impl<W: Word> Digits for Signed<'_, W> {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn fill(&self, _: &Modulus<u64>, start: usize, out: &mut [i64]) {
        let words = self.0.get(start..).unwrap_or_default();
        let (digits, zeros) = out.split_at_mut(words.len().min(out.len()));
        digits.iter_mut().zip(words).for_each(|(to, &word)| *to = signed(word));
        zeros.fill(0);
    }
}

/// The sum and the greatest of the magnitudes.
fn norms<W: Word>(poly: &[W]) -> (f64, f64) {
    let magnitudes = poly.iter().map(|&word| signed(word).unsigned_abs());
    let (sum, most) = magnitudes.fold((0, 0), |(sum, most), x| (sum + u128::from(x), x.max(most)));
    (sum as f64, most as f64)
}

/// The integer x₀ + p₀·(x₁ + p₁·(x₂ + …)), with |xⱼ| < pⱼ/2.
#[derive(Clone, Copy)]
pub(super) struct MixedRadix<'a> {
    digits: &'a [i64],
    primes: &'a [i64],
}

impl MixedRadix<'_> {
    #[inline(always)]
    fn horner<T: Default>(self, step: impl Fn(T, i64, i64) -> T) -> T {
        let places = self.primes.iter().zip(self.digits).rev();
        places.fold(T::default(), |sum, (&prime, &digit)| step(sum, prime, digit))
    }

    /// The integer modulo 2⁶⁴.
    #[inline(always)]
    pub(super) fn low_word(self) -> u64 {
        self.horner(|sum: i64, prime, digit| sum.wrapping_mul(prime).wrapping_add(digit)) as u64
    }

    /// The integer, if it fits. Wrapping moves it by a multiple of 2¹²⁸, which an estimate in doubles
    /// cannot miss: balanced digits cancel at most half of a sum, so its relative error is below 2⁻⁴⁸.
    #[inline(always)]
    pub(super) fn exact(self) -> Option<i128> {
        let wrapped = self.horner(|sum: i128, prime, digit| {
            sum.wrapping_mul(prime.into()).wrapping_add(digit.into())
        });
        let estimate = self.horner(|sum: f64, prime, digit| sum * prime as f64 + digit as f64);
        let moved = estimate - (wrapped >> 64) as i64 as f64 * (1u128 << 64) as f64;
        (self.digits.len() <= 2 || moved.abs() < (1u128 << 127) as f64).then_some(wrapped)
    }
}

impl Multiplier {
    /// `out` = `long`·`short`, neither empty, through `convert`, which refuses what does not fit.
    pub(super) fn by_transform<W: Word, T: Send>(
        &self,
        out: &mut [T],
        long: &[W],
        short: &[W],
        convert: impl Fn(MixedRadix<'_>) -> Option<T> + Sync,
    ) -> Result<(), Error> {
        let ((long_sum, long_most), (short_sum, short_most)) = (norms(long), norms(short));
        let primes = Primes::for_bound((long_sum * short_most).min(short_sum * long_most));
        let overlap = short.len().next_multiple_of(TILE);
        let block_wrap =
            overlap.checked_mul(BLOCK_RATIO).and_then(usize::checked_next_power_of_two);
        let block_wrap = block_wrap.filter(|&len| len < long.len() / 2);
        let shape = block_wrap.map_or(Shape::Linear(out.len()), Shape::Cyclic);
        let convolution = primes
            .and_then(|primes| Convolution::new(primes, shape, self.backend))
            .ok_or(Error::TooLong(out.len()))?;
        let (sizes, backend) = (*convolution.sizes(), self.backend);
        let _span = (out.len() >= JOB).then(|| {
            tracing::debug_span!("mul_integers", long = long.len(), short = short.len(), %backend, ?sizes).entered()
        });
        let threads = self.threads.only_if(out.len() >= self.thresholds[Cutoff::PolyThreads]);
        let product = Product { convolution, convert };
        let factor = Input::Digits(&Signed(short));

        let Some(wrap) = block_wrap else {
            let factor =
                if std::ptr::eq(long, short) { Factor::Same } else { Factor::Input(factor) };
            return product.window(out, (long, 0), factor, 0, threads);
        };
        let mut spectrum = Scratch::new(sizes.words())?;
        product.convolution.forward(&mut spectrum, factor, threads);
        let blocks = out.chunks_mut(wrap - overlap).zip((0usize..).step_by(wrap - overlap));
        let results = threads.map(blocks, |(out, start)| {
            let first = start.saturating_sub(overlap);
            let stretch = &long[first..long.len().min(start + out.len())];
            product.window(out, (stretch, first), Factor::Spectrum(&spectrum), start, Threads::One)
        });
        results.into_iter().collect()
    }
}

struct Product<F> {
    convolution: Convolution,
    convert: F,
}

impl<T: Send, F: Fn(MixedRadix<'_>) -> Option<T> + Sync> Product<F> {
    /// `out` = the coefficients from `start` on of X^`first`·`stretch`·`factor`.
    fn window<W: Word>(
        &self,
        out: &mut [T],
        (stretch, first): (&[W], usize),
        factor: Factor<'_>,
        start: usize,
        threads: Threads,
    ) -> Result<(), Error> {
        let sizes = self.convolution.sizes();
        let mut scratch = Scratch::new(sizes.words() + sizes.scratch_words())?;
        let (result, scratch) = scratch.split_at_mut(sizes.words());
        let product = self.convolution.product(
            result,
            Input::Digits(&Signed(stretch)),
            factor,
            scratch,
            threads,
        );
        let recover = match self.convolution.primes().len() {
            1 => Self::recover::<1>,
            2 => Self::recover::<2>,
            3 => Self::recover::<3>,
            _ => Self::recover::<MOST_PRIMES>,
        };
        let jobs = out.chunks_mut(JOB).zip((start - first..).step_by(JOB));
        let misfits = threads.map(jobs, |(out, at)| recover(self, out, product, at).err());
        misfits
            .into_iter()
            .flatten()
            .next()
            .map_or(Ok(()), |at| Err(Error::Overflow { index: first + at }))
    }

    /// `out` = the coefficients of `product` from `start` on; else the place of the first misfit.
    fn recover<const K: usize>(
        &self,
        out: &mut [T],
        product: convolution::Product<'_>,
        start: usize,
    ) -> Result<(), usize> {
        let (mut primes, mut rows) = ([0; K], [[0; TILE]; K]);
        primes.iter_mut().zip(self.convolution.primes()).for_each(|(to, prime)| *to = prime as i64);
        for (out, start) in out.chunks_mut(TILE).zip((start..).step_by(TILE)) {
            let row_len = out.len().next_multiple_of(4);
            let rows = &mut rows.as_flattened_mut()[..K * row_len];
            product.digits(start, rows);
            for (i, to) in out.iter_mut().enumerate() {
                let digits: [i64; K] = std::array::from_fn(|j| rows[j * row_len + i]);
                *to = (self.convert)(MixedRadix { digits: &digits, primes: &primes })
                    .ok_or(start + i)?;
            }
        }
        Ok(())
    }
}
