//! The transforms that can multiply polynomials.

use std::cell::Cell;

use modring::simd::FLOAT_LIMIT;

use super::plan::{Fit, Transform};
use super::request::{Family, Goal};
use super::search::{Need, Search, typical_squares};
use crate::complex::Length;
use crate::primes::{Lengths, Ntt, Primes, Shape};
use crate::source::Encoding;

impl Search<'_> {
    /// A family is left out where it cannot beat one before it.
    pub(super) fn residues(&mut self, need: Need, modulus: u64) {
        let by_fft = self.tries(Family::Fft)
            && self
                .residues_by_fft(need, modulus, 1)
                .or(self.residues_by_fft(need, modulus, 2))
                .is_some();
        let by_own = self.tries(Family::OwnPrime)
            && modulus % 16 == 1
            && is_prime(modulus)
            && self.by_primes(need, Primes::Own(modulus), Encoding::Unsigned).is_some();
        if self.tries(Family::Primes) && !by_fft && !(by_own && modulus < FLOAT_LIMIT) {
            self.residues_by_primes(need, modulus);
        }
    }

    pub(super) fn integers(&mut self, need: Need, bits: u64) {
        if let Some(primes) = Primes::for_bits(bits).filter(|_| self.tries(Family::Primes)) {
            self.by_primes(need, primes, Encoding::Signed);
        }
    }

    /// The FFT with `density` residues to a double, if the largest operands are within its bound.
    fn residues_by_fft(&mut self, need: Need, modulus: u64, density: usize) -> Option<()> {
        let length = match need {
            _ if modulus >= if density == 1 { 1 << 24 } else { 1 << 6 } => None,
            _ if matches!(self.request.goal, Goal::Sum(..)) => None,
            Need::Whole { least_wrap: len, .. } | Need::AtLeast(len) => {
                Length::at_least(len.div_ceil(density))
            }
            Need::Exactly(Shape::Negacyclic(len)) => {
                Length::at_least(len / density).filter(|length| density * length.get() == len)
            }
            Need::Exactly(_) => None,
        }?;
        let [a, b] = self.lens_within(density * length.get()).map(|len| len.div_ceil(density));
        let (mut most, mut encoding) = ((modulus / 2).pow(2) as f64, Encoding::Balanced(modulus));
        if density == 2 {
            let shift = (2 * a.min(b) as u64 * (modulus / 2).pow(2)).max(1).ilog2() + 2;
            (most, encoding) =
                (most * (((1u64 << shift) + 1) as f64).powi(2), Encoding::Pairs { modulus, shift });
        }
        length
            .is_exact(a as f64 * most, b as f64 * most)
            .then(|| self.offer(Transform::Fft(length), encoding))?
    }

    /// The library's primes, with or without an estimate for the last. Balanced residues quarter the
    /// bound that they must reach.
    fn residues_by_primes(&mut self, need: Need, modulus: u64) -> Option<()> {
        let (most, encoding) = (((modulus / 2) as f64).powi(2), Encoding::Balanced(modulus));
        let lens = self.lens_within(match need {
            Need::Whole { total: len, .. } => len,
            Need::Exactly(shape) => shape.len(),
            Need::AtLeast(len) => len.max(Shape::LEAST_WRAP).checked_next_power_of_two()?,
        });
        let terms = match self.request.goal {
            // Both operands of a sum are prepared as second ones.
            Goal::Sum(_, products) => products as f64 * lens[1] as f64,
            _ => lens[0].min(lens[1]) as f64,
        };
        let bound = terms * most;
        self.by_primes(need, Primes::for_bound(bound)?, encoding);
        let shape = match need {
            _ if !self.may_estimate() || matches!(self.request.goal, Goal::Sum(..)) => return None,
            Need::Whole { total, .. } => Shape::Linear(total),
            Need::Exactly(shape) => shape,
            Need::AtLeast(_) => return None,
        };
        let error =
            Lengths::new(shape)?.likely_error(lens.map(|len| typical_squares(len as f64) * most));
        let primes = Primes::estimated(bound, error, modulus <= 1 << 30)?;
        self.offer(Transform::Ntt(Ntt { primes, shape, estimated: true }), encoding)
    }

    /// Each shape in which these primes can meet the need.
    fn by_primes(&mut self, need: Need, primes: Primes, encoding: Encoding) -> Option<()> {
        let wrapped =
            |len: usize| len.max(Shape::LEAST_WRAP).checked_next_power_of_two().map(Shape::Cyclic);
        let shapes = match need {
            Need::Whole { total, least_wrap } => {
                [Some(Shape::Linear(total)), wrapped(least_wrap).filter(|_| least_wrap < total)]
            }
            Need::AtLeast(len) => [wrapped(len), None],
            Need::Exactly(shape) => [Some(shape).filter(|_| self.fit == Fit::Wrapped), None],
        };
        let offer =
            |shape| self.offer(Transform::Ntt(Ntt { primes, shape, estimated: false }), encoding);
        shapes.into_iter().flatten().filter_map(offer).last()
    }
}

/// The test takes as long as a short product, so a thread remembers some verdicts.
fn is_prime(modulus: u64) -> bool {
    thread_local! {
        static KNOWN: [Cell<(u64, bool)>; 61] = const { [const { Cell::new((0, false)) }; 61] };
    }
    KNOWN.with(|known| {
        let slot = &known[(modulus % 61) as usize];
        if slot.get().0 != modulus {
            slot.set((modulus, modring::is_prime(modulus)));
        }
        slot.get().1
    })
}
