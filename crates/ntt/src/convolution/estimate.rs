//! The complex FFT in place of the last prime, at half its cost.
//!
//! The other primes give a coefficient modulo their product P. Any estimate that is off by less than
//! P/2 tells which multiple of P is missing, and that is Garner's last digit. The FFT of the same
//! coefficients, rounded to doubles, is such an estimate if the operands' norms are small enough.
//! `docs/exactness.md` has the proof.
//!
//! A product that is a little too long for one length wraps round it. A short product of the operands'
//! first coefficients then tells the two ends apart.

use std::sync::{Mutex, PoisonError};

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use modring::simd::{F64s, Token};
use modring::{Backend, Threads};

use super::{Halves, Input, Shape};
use crate::complex::{Fft, Length, Point};
use crate::tree::{Block, Other};

/// The FFTs of an estimate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lengths {
    main: Length,
    /// That of the short product, which is twice the overhang or more.
    low: Option<Length>,
}

impl Lengths {
    /// The work of starting a short product, as [`Length::cost`] counts.
    const START: f64 = 4000.0;

    /// `None` if no FFT holds the shape: they wrap round with a change of sign.
    pub(super) fn new(shape: Shape) -> Option<Self> {
        let whole = Self { main: Length::at_least(shape.len())?, low: None };
        match shape {
            Shape::Cyclic(_) => None,
            Shape::Negacyclic(len) => Some(whole).filter(|_| whole.main.get() == len),
            Shape::Linear(len) => {
                let main = Length::at_least(len - len / 16)?;
                let low =
                    len.checked_sub(main.get() + 1).and_then(|last| Length::at_least(2 * last + 2));
                Some(
                    Some(Self { main, low })
                        .filter(|wrapped| wrapped.cost() < whole.cost())
                        .unwrap_or(whole),
                )
            }
        }
    }

    pub(super) fn cost(self) -> f64 {
        self.main.cost() + self.low.map_or(0.0, |low| low.cost() + Self::START)
    }

    /// The words of the result.
    pub(super) fn words(self) -> usize {
        self.main.get() + self.low.map_or(0, Length::get)
    }

    /// The words of the second operand, and the most coefficients of either.
    pub(super) fn operand_words(self) -> usize {
        self.main.get()
    }

    /// What to expect of the error, for operands of like lengths with these sums of squares.
    pub(super) fn likely_error(self, energies: [f64; 2]) -> f64 {
        error(self.main, energies) * self.words() as f64 / self.main.get() as f64
    }

    /// The coefficients from `start` on, a multiple of 4, that [`Estimator::product`] left in `words`.
    pub(super) fn read(self, words: &[u64], start: usize) -> Estimate<'_> {
        let (main, low) = cast_slice(&words[..self.words()]).split_at(self.main.points());
        let mut skipped = start / 4;
        let runs = [main, main, low].map(|run| {
            let (passed, rest) = run.split_at(skipped.min(run.len()));
            skipped -= passed.len();
            rest
        });
        Estimate { runs, scale: self.main.scale() }
    }
}

/// Coefficients as the FFT estimates them.
#[derive(Clone, Copy)]
pub(super) struct Estimate<'a> {
    /// Real parts, imaginary parts, and the overhang's real parts.
    runs: [&'a [Point]; 3],
    /// The power of two by which they must still be multiplied.
    pub(super) scale: f64,
}

impl Estimate<'_> {
    /// Coefficients 4i to 4i + 3.
    #[inline(always)]
    pub(super) fn four(&self, i: usize) -> &[f64; 4] {
        let [re, im, overhang] = self.runs;
        match i.checked_sub(re.len()) {
            None => &re[i].re,
            Some(i) if i < im.len() => &im[i].im,
            Some(i) => &overhang[i - im.len()].re,
        }
    }
}

/// [`Lengths`] with their tables.
#[derive(Clone)]
pub(super) struct Estimator {
    main: Fft,
    low: Option<Fft>,
}

impl Estimator {
    /// `None` without vectors.
    pub(super) fn new(lengths: Lengths, backend: Backend) -> Option<Self> {
        let plan = |length| Fft::new(length, backend);
        Some(Self { main: plan(lengths.main)?, low: lengths.low.and_then(plan) })
    }

    /// Whether it can take this operand.
    pub(super) fn takes(&self, input: Input<'_>) -> bool {
        !matches!(input, Input::Digits(_)) && input.len() <= self.main.length().get()
    }

    /// `result` = an estimate of `a`·`b`, or of `a`² without `b`. Returns the most by which it is off.
    pub(super) fn product(
        &self,
        result: &mut [u64],
        (a, b): (Input<'_>, Option<Input<'_>>),
        scratch: &mut [u64],
        threads: Threads,
    ) -> f64 {
        let (main, rest) = result.split_at_mut(self.main.length().get());
        let error = multiply(&self.main, main, (a, b), 2, scratch, threads);
        let Some(fft) = &self.low else { return error };
        let low = &mut rest[..fft.length().get()];
        let low_error = multiply(fft, low, (a, b), 1, scratch, threads);
        let ratio = fft.length().scale() / self.main.length().scale();
        for (main, low) in
            cast_slice_mut::<_, Point>(main).iter_mut().zip(cast_slice_mut::<_, Point>(low))
        {
            for (wrapped, first) in main.re.iter_mut().zip(&mut low.re) {
                (*wrapped, *first) = (*first * ratio, *first * ratio - *wrapped);
            }
        }
        error + low_error
    }
}

/// The most by which a product is off, for operands with these sums of squares. Besides the FFT's own
/// roundings there are two in the operands, and at most five on the way to the digit.
fn error(length: Length, [a, b]: [f64; 2]) -> f64 {
    (length.error_bound() + 8.0 * f64::EPSILON / 2.0) * (a * b).sqrt()
}

/// `result` = the product of as many coefficients of each operand as fill one or both `halves` of it.
/// Returns its [`error`].
fn multiply(
    fft: &Fft,
    result: &mut [u64],
    (a, b): (Input<'_>, Option<Input<'_>>),
    halves: usize,
    scratch: &mut [u64],
    threads: Threads,
) -> f64 {
    let (len, energies) = (result.len(), [Mutex::new(0.0), Mutex::new(0.0)]);
    let energy = |operand: usize| energies[operand].lock().unwrap_or_else(PoisonError::into_inner);
    let filler = |operand: usize, input| {
        move |offset: usize, words: &mut [u64]| {
            let starts = [offset / 2, (offset + len) / 2];
            let sum = load(fft.token(), input, &starts[..halves], cast_slice_mut(words));
            *energy(operand) += sum;
        }
    };
    let (fill_a, fill_b) = (filler(0, a), b.map(|b| filler(1, b)));
    let other = match &fill_b {
        Some(fill) => Other::Block(Block { words: &mut scratch[..len], fill: Some(fill) }),
        None => Other::Same,
    };
    fft.multiply(Block { words: result, fill: Some(&fill_a) }, other, threads);
    error(fft.length(), [0, usize::from(b.is_some())].map(|operand| *energy(operand)))
}

/// Fills the real parts with the coefficients from the first start on, and the imaginary parts with
/// those from the second, if there is one. Returns the sum of their squares.
fn load(token: Token, input: Input<'_>, starts: &[usize], points: &mut [Point]) -> f64 {
    token.vectorize(
        #[inline(always)]
        || {
            let mut energy = F64s::splat(token, 0.0);
            for (imaginary, &start) in [false, true].into_iter().zip(starts) {
                let zeros = input.halves(
                    token,
                    start,
                    points,
                    #[inline(always)]
                    |point, Halves { high, low }| {
                        let value = if let Some(high) = high { high + low } else { low };
                        energy += value * value;
                        point.im = [0.0; 4];
                        value.store_array(if imaginary { &mut point.im } else { &mut point.re });
                    },
                );
                if !imaginary {
                    zeros.fill(Point::default());
                }
            }
            energy.reduce_sum()
        },
    )
}
