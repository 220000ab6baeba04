//! Products modulo 2^(length·bits) + 1 by the complex FFT, on balanced digits of `bits` bits.
//!
//! The error bound is a multiple of the operands' norms. The planner picks the digits for typical
//! operands; the true norms are then checked, and the product is declined if they are too large.

use bytemuck::{cast_slice, cast_slice_mut};
use modring::{Fermat, Scratch};
use ntt::complex::{self, Fft, Length};

use super::fft_carry::carry;
use super::fft_digits::{MOST_BITS, STAGE_PADDING, cut};
use super::{Factor, Machine, Outcome, Spectrum};
use crate::Error;

/// What to assume about the squares of the digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Energy {
    /// Those of random limbs: a third of the most, plus three standard deviations.
    Typical,
    /// The most.
    Worst,
}

impl Energy {
    #[inline]
    pub(super) fn of(self, limbs: usize, bits: u32) -> f64 {
        // One digit more takes the last carry, and one stands for that carry wrapping round.
        let digits = 64.0 * limbs as f64 / f64::from(bits) + 2.0;
        let share = if self == Self::Worst { digits } else { digits / 3.0 + digits.sqrt() };
        share * f64::from_bits(1f64.to_bits() + (u64::from(2 * bits - 2) << 52))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FftShape {
    pub(super) length: Length,
    bits: u32,
}

impl FftShape {
    /// Below this width the NTT always wins, and a segment of the carry would not fill a limb.
    const LEAST_BITS: u32 = 8;
    /// Past this length, digits narrow and memory grows until the NTT wins.
    const MOST_LEN: usize = 7 << 19;

    #[inline]
    fn length(least: usize) -> Option<Length> {
        Length::at_least(least).filter(|_| least <= Self::MOST_LEN)
    }

    /// Whether operands of these many limbs and this energy are within the bound.
    #[inline]
    pub(crate) fn admits(self, (a, b): (usize, usize), energy: Energy) -> bool {
        self.length.is_exact(energy.of(a, self.bits), energy.of(b, self.bits))
    }

    /// The shortest transform of at least `limbs` for these operands, with its widest digits.
    #[inline]
    pub(crate) fn at_least(limbs: usize, operands: (usize, usize), energy: Energy) -> Option<Self> {
        let size_bits = (operands.0.max(1).ilog2() + operands.1.max(1).ilog2()) / 4;
        let widths = (Self::LEAST_BITS..=MOST_BITS.min(24u32.saturating_sub(size_bits))).rev();
        let with_bits = |bits: u32| {
            let length = Self::length(limbs.checked_mul(64)?.div_ceil(bits as usize))?;
            Some(Self { length, bits })
        };
        widths.map_while(with_bits).find(|shape| shape.admits(operands, energy))
    }

    /// The shortest transform modulo 2^(64·`limbs`) + 1 exactly.
    pub(crate) fn for_ring(limbs: usize, energy: Energy) -> Option<Self> {
        let total = limbs.checked_mul(64)?;
        let with_bits = |bits: u32| {
            let length = Self::length(total / bits as usize)?;
            (length.get() * bits as usize == total).then_some(Self { length, bits })
        };
        let mut shapes = (Self::LEAST_BITS..=MOST_BITS).rev().filter_map(with_bits);
        shapes.find(|shape| shape.admits((limbs, limbs), energy))
    }

    /// The same length with the narrowest digits that hold `limbs`, which leaves the most margin.
    #[inline]
    pub(crate) fn narrowed(self, limbs: usize) -> Self {
        Self {
            bits: ((64 * limbs).div_ceil(self.length.get()) as u32).max(Self::LEAST_BITS),
            ..self
        }
    }

    /// The next shorter transform for the same operands.
    #[inline]
    pub(crate) fn shorter(self, operands: (usize, usize), energy: Energy) -> Option<Self> {
        let len = self.length.get();
        let length = Length::at_least(len - (1 << ((len - 1).ilog2() - 2)))
            .filter(|&length| length < self.length)?;
        Some(Self { length, ..self }).filter(|shape| shape.admits(operands, energy))
    }

    /// K, for products modulo 2^(64K) + 1.
    #[inline]
    pub(crate) fn limbs(self) -> usize {
        self.length.get() / 64 * self.bits as usize
    }

    /// Long transforms wait for memory.
    #[inline]
    pub(crate) fn cost(self) -> f64 {
        let cycles = if self.length.get() < 1 << 20 { 0.17 } else { 0.2 };
        cycles * self.length.cost() + 150.0
    }

    pub(super) fn scratch_words(self, two_operands: bool) -> usize {
        (1 + usize::from(two_operands)) * self.length.get() + self.limbs() + STAGE_PADDING
    }

    fn plan(self, machine: Machine) -> (Fft, modring::simd::Token) {
        let plan = Fft::new(self.length, machine.backend).zip(machine.backend.token());
        plan.expect("the planner offers the FFT only with vectors")
    }

    pub(super) fn prepare(self, machine: Machine, operand: &[u64]) -> Result<Spectrum, Error> {
        let mut words = Scratch::new(self.length.get())?;
        let mut stage = Scratch::new(self.limbs() + STAGE_PADDING)?;
        let ((fft, token), points) = (self.plan(machine), cast_slice_mut(&mut words));
        let energy = cut(token, points, operand, self.bits, &mut stage, machine.threads);
        fft.forward(points, machine.threads);
        Ok(Spectrum { words, energy })
    }

    pub(super) fn product(
        self,
        machine: Machine,
        out: &mut [u64],
        a: &[u64],
        b: Factor<'_>,
    ) -> Result<Outcome, Error> {
        let two_operands = matches!(b, Factor::Limbs(_));
        let mut scratch = Scratch::new(self.scratch_words(two_operands))?;
        let (points, rest) = scratch.split_at_mut(self.length.get());
        let (other, stage) = rest.split_at_mut(usize::from(two_operands) * self.length.get());
        let (points, other) = (cast_slice_mut(points), cast_slice_mut(other));
        let ((fft, token), threads) = (self.plan(machine), machine.threads);

        let energy = cut(token, points, a, self.bits, stage, threads);
        let (other_energy, factor) = match b {
            Factor::Same => (energy, complex::Factor::Same),
            Factor::Limbs(b) => (
                cut(token, other, b, self.bits, stage, threads),
                complex::Factor::Coefficients(other),
            ),
            Factor::Spectrum(b) => (b.energy, complex::Factor::Spectrum(cast_slice(&b.words))),
        };
        if !self.length.is_exact(energy, other_energy) {
            return Ok(Outcome::Declined);
        }
        fft.product(points, factor, threads);

        let residue = &mut stage[..=self.limbs()];
        carry(token, residue, points, self.length.scale(), self.bits, threads);
        Fermat::new(self.limbs()).normalise(residue);
        out.copy_from_slice(&residue[..out.len()]);
        Ok(Outcome::Done)
    }
}

#[cfg(test)]
mod tests {
    use modring::{Backend, Threads};

    use super::*;

    /// Past the bound a product is still nearly always right, so only the outcome shows the check.
    #[test]
    fn operands_are_declined_as_soon_as_they_pass_the_bound() {
        let machine = Machine { backend: Backend::detect(), threads: Threads::One };
        if !machine.backend.has_vectors() {
            return;
        }
        let shape = FftShape { length: Length::at_least(4096).unwrap(), bits: 20 };
        let admitted = (1..).take_while(|&len| shape.admits((len, len), Energy::Worst)).count();
        for (len, outcome) in [(admitted, Outcome::Done), (admitted + 3, Outcome::Declined)] {
            let (a, mut out) = (testkit::largest_digits(len, 20), vec![0; 2 * len]);
            let spectrum = shape.prepare(machine, &a).unwrap();
            for factor in [Factor::Same, Factor::Limbs(&a), Factor::Spectrum(&spectrum)] {
                assert_eq!(shape.product(machine, &mut out, &a, factor), Ok(outcome), "{len}");
            }
        }
    }
}
