//! The complex FFT in place of the last prime, at half its cost.
//!
//! The other primes give a coefficient modulo their product P. Any estimate that is off by less than
//! P/2 tells which multiple of P is missing, and that is Garner's last digit. The FFT of the same
//! coefficients, rounded to doubles, is such an estimate if the operands' norms are small enough.
//! `docs/exactness.md` has the proof.
//!
//! A product that is a little too long for one length wraps round it. A short product of the operands'
//! first coefficients then tells the two ends apart.

use bytemuck::cast_slice_mut;
use modring::simd::Vectors;
use modring::{Backend, Error, Threads, expect_vectors, kernel};

use super::layout::Shape;
use crate::complex::{Doubles, Length, Transform};
use crate::costs::Costs;
use crate::factor::Factor;
use crate::source::{Input, Source};

/// The FFTs of an estimate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lengths {
    pub(super) main: Length,
    /// That of the short product, which is twice the overhang or more.
    low: Option<Length>,
}

impl Lengths {
    /// A shorter product is not worth two FFTs.
    const LEAST_WRAPPED: usize = 1 << 12;

    /// `None` if no FFT holds the shape: they wrap round with a change of sign.
    pub(crate) fn new(shape: Shape) -> Option<Self> {
        let whole = Self { main: Length::at_least(shape.len())?, low: None };
        match shape {
            Shape::Negacyclic(len) => Some(whole).filter(|_| whole.main.get() == len),
            Shape::Linear(len @ Self::LEAST_WRAPPED..) => {
                let main = Length::at_least(len - len / 16)?;
                let low =
                    len.checked_sub(main.get() + 1).and_then(|last| Length::at_least(2 * last + 2));
                let cheaper = low.is_some_and(|low| main.cost() + low.cost() < whole.main.cost());
                Some(if cheaper { Self { main, low } } else { whole })
            }
            Shape::Linear(_) => Some(whole),
            Shape::Cyclic(_) => None,
        }
    }

    pub(super) fn cost(self, costs: &Costs) -> f64 {
        costs.fft(self.main) + self.low.map_or(0.0, |low| costs.fft(low))
    }

    /// The words of the result.
    pub(super) fn words(self) -> usize {
        self.main.get() + self.low.map_or(0, Length::get)
    }

    /// What to expect of the error, for operands of like lengths with these squared norms.
    pub(crate) fn likely_error(self, norms: [f64; 2]) -> f64 {
        error(self.main, norms) * self.words() as f64 / self.main.get() as f64
    }

    /// What [`Estimator::product`] left in `words`.
    pub(super) fn read(self, words: &[u64]) -> Doubles<'_> {
        let (main, overhang) = words[..self.words()].split_at(self.main.get());
        Doubles { main, overhang, scale: self.main.scale() }
    }
}

/// [`Lengths`] with their tables.
#[derive(Clone)]
pub(super) struct Estimator {
    main: Transform,
    low: Option<Transform>,
}

impl Estimator {
    pub(super) fn new(lengths: Lengths, backend: Backend) -> Result<Self, Error> {
        let plan = |length| Transform::new(length, backend);
        Ok(Self { main: plan(lengths.main)?, low: lengths.low.map(plan).transpose()? })
    }

    /// `result` = an estimate of `a`·`b`. Returns the most by which it is off, if it can take the operands.
    pub(super) fn product(
        &self,
        result: &mut [u64],
        a: Input<'_>,
        b: Factor<Input<'_>, &[u64]>,
        scratch: &mut [u64],
        threads: Threads,
    ) -> Option<f64> {
        let takes = |input: Input<'_>| {
            !matches!(input.source, Source::Big(_)) && input.len <= self.main.length.get()
        };
        let b = match b {
            Factor::Same if takes(a) => None,
            Factor::Fresh(b) if takes(a) && takes(b) => Some(b),
            _ => return None,
        };
        let (main, low) = result.split_at_mut(self.main.length.get());
        let main_error =
            error(self.main.length, self.main.multiply(main, a, b.into(), scratch, threads));
        let Some(fft) = &self.low else { return Some(main_error) };

        let first = |input| Input::first_terms(input, fft.length.get() / 2);
        let norms = fft.multiply(low, first(a), b.map(first).into(), scratch, threads);
        let (low, ratio) =
            (&mut low[..fft.length.get()], fft.length.scale() / self.main.length.scale());
        expect_vectors!(fft.backend, v => separate(v, main, low, ratio));
        Some(main_error + error(fft.length, norms))
    }
}

/// Puts the first coefficients in their places, and what had wrapped round onto them in theirs.
fn separate<V: Vectors>(v: V, main: &mut [u64], low: &mut [u64], ratio: f64) {
    kernel!(v, {
        for ([wrapped, _], [first, _]) in cast_slice_mut::<_, [V::Words; 2]>(main)
            .iter_mut()
            .zip(cast_slice_mut::<_, [V::Words; 2]>(low))
        {
            let scaled = v.read::<V::F64s>(first) * ratio;
            v.write(scaled - v.read::<V::F64s>(wrapped), first);
            v.write(scaled, wrapped);
        }
    });
}

/// The most by which a product is off, for operands with these squared norms. Besides the FFT's own
/// roundings there are two in the operands, and at most five on the way to the digit.
fn error(length: Length, [a, b]: [f64; 2]) -> f64 {
    (length.error_bound() + 8.0 * f64::EPSILON / 2.0) * (a * b).sqrt()
}
