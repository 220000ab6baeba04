//! Products by number-theoretic transforms modulo two or three primes of 48 or 50 bits.
//!
//! Digits are balanced, so a coefficient of t terms is at most (t + 6)·2^(2·bits − 2); the 6 allows for
//! each operand's last digit, which is unsigned. The primes always reach that bound; for typical
//! operands, a cheaper estimate stands in for the last of them.

use modring::{Backend, Fermat, Scratch};
use ntt::convolution::{self, Convolution, Input, Primes, Shape, Sizes};

use super::ntt_carry::carry;
use super::ntt_split::Splitter;
use super::{Energy, Factor, Machine, Spectrum};
use crate::Error;
use crate::planner::cheapest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NttShape {
    shape: Shape,
    primes: Primes,
    bits: u32,
}

impl NttShape {
    /// Widths are even. Narrower digits would overflow the carry's 128 bits.
    const LEAST_BITS: u32 = 24;

    fn digits(limbs: usize, bits: u32) -> usize {
        (64 * limbs as u64).div_ceil(bits.into()) as usize
    }

    fn bound(short: usize, bits: u32) -> f64 {
        (Self::digits(short, bits) + 6) as f64 * 4f64.powi(bits as i32 - 1)
    }

    /// The fastest two or three primes for these digits, and for operands of these many limbs.
    fn with(
        shape: Shape,
        bits: u32,
        (long, short): (usize, usize),
        estimate: bool,
    ) -> Option<Self> {
        let bound = Self::bound(short, bits);
        let primes = if estimate {
            let energies = [long, short].map(|limbs| Energy::Typical.of(limbs, bits));
            Primes::estimated(bound, shape, energies, false)?
        } else {
            Primes::fastest(Primes::for_bound(bound)?.count().max(2), bound)
        };
        Self { shape, primes, bits }.checked().filter(|_| (2..=3).contains(&primes.count()))
    }

    /// The cheapest shape for the whole product. With `estimate`, the complex FFT may stand in for a prime.
    pub(crate) fn linear(
        long: usize,
        short: usize,
        backend: Backend,
        estimate: bool,
    ) -> Option<Self> {
        let with = |bits: u32, estimate: bool| {
            let len = (Self::digits(long, bits) + Self::digits(short, bits)).saturating_sub(1);
            Self::with(Shape::Linear(len), bits, (long, short), estimate)
        };
        let from = |most: u32| (Self::LEAST_BITS..=most).rev().step_by(2);
        let widest = |count: u32| {
            let mut shapes = from((25 * count).min(64)).filter_map(|bits| with(bits, false));
            shapes.find(|shape| shape.primes.count() <= count as usize)
        };
        // Slightly narrower digits leave room for the faster primes.
        let estimated = from(64).filter(|_| estimate).filter_map(|bits| with(bits, true)).take(3);
        let shapes = [3, 2].into_iter().filter_map(widest).chain(estimated);
        cheapest(shapes, |shape| shape.cost(backend))
    }

    /// The cheapest shape modulo 2^(64K) + 1, for K = `limbs` or, if `or_more`, any K from there up.
    pub(crate) fn for_ring(limbs: usize, or_more: bool, backend: Backend) -> Option<Self> {
        let shortest = limbs.max(Shape::LEAST_WRAP).checked_next_power_of_two()?;
        let with = |(len, estimate): (usize, bool)| {
            let bits = (limbs.div_ceil(len / 64) as u32).max(Self::LEAST_BITS).next_multiple_of(2);
            let ring = len / 64 * bits as usize;
            Self::with(Shape::Negacyclic(len), bits, (ring, ring), estimate)
                .filter(|_| or_more || ring == limbs)
        };
        let lens = [shortest, shortest.checked_mul(2)?].into_iter();
        let choices = lens.flat_map(|len| [(len, false), (len, backend.has_vectors())]);
        cheapest(choices.filter_map(with), |shape| shape.cost(backend))
    }

    fn checked(self) -> Option<Self> {
        Sizes::new(self.primes, self.shape, Backend::PORTABLE).and(Some(self))
    }

    /// These primes take the same room on every back end.
    pub(super) fn sizes(self) -> Sizes {
        Sizes::new(self.primes, self.shape, Backend::PORTABLE).expect("the shape was checked")
    }

    pub(super) fn ring_limbs(self) -> Option<usize> {
        if let Shape::Negacyclic(len) = self.shape {
            Some(len / 64 * self.bits as usize)
        } else {
            None
        }
    }

    /// Cutting and carrying take longer for digits that are not whole limbs.
    pub(crate) fn cost(self, backend: Backend) -> f64 {
        let cycles = if backend.has_vectors() { 0.33 } else { 1.8 };
        let packing = match self.bits {
            64 => 3.5,
            56.. => 4.1,
            Splitter::LEAST_BITS.. => 4.5,
            _ => 5.0,
        };
        cycles * self.sizes().cost() + packing * self.shape.len() as f64 + 400.0
    }

    /// The second operand is transformed in the output, if that has room for it on a cache line.
    fn borrowed_words(self, two_operands: bool, out_limbs: usize) -> usize {
        let words = self.sizes().scratch_words();
        if two_operands && words + 7 > out_limbs { words } else { 0 }
    }

    pub(super) fn scratch_words(self, two_operands: bool, out_limbs: usize) -> usize {
        self.sizes().words() + self.borrowed_words(two_operands, out_limbs)
    }

    fn convolution(self, machine: Machine) -> Convolution {
        Convolution::new(self.primes, self.shape, machine.backend).expect("the shape was checked")
    }

    pub(super) fn prepare(self, machine: Machine, operand: &[u64]) -> Result<Spectrum, Error> {
        let mut words = Scratch::new(self.sizes().words())?;
        let digits = Input::Limbs(operand, self.bits);
        self.convolution(machine).forward(&mut words, digits, machine.threads);
        Ok(Spectrum { words, energy: 0.0 })
    }

    pub(super) fn product(
        self,
        machine: Machine,
        out: &mut [u64],
        a: &[u64],
        b: Factor<'_>,
    ) -> Result<(), Error> {
        let mut scratch =
            Scratch::new(self.scratch_words(matches!(b, Factor::Limbs(_)), out.len()))?;
        let (result, own) = scratch.split_at_mut(self.sizes().words());
        let (convolution, digits) = (self.convolution(machine), |x| Input::Limbs(x, self.bits));
        let factor = match b {
            Factor::Same => convolution::Factor::Same,
            Factor::Spectrum(b) => convolution::Factor::Spectrum(&b.words),
            Factor::Limbs(b) => convolution::Factor::Input(digits(b)),
        };
        let lent = if own.is_empty() { Scratch::align(out) } else { own };
        let product = convolution.product(result, digits(a), factor, lent, machine.threads);

        let join = |out: &mut [u64]| carry(product, self.shape.len(), self.bits, out, machine);
        match self.ring_limbs() {
            Some(limbs) if out.len() > limbs => {
                let excess = join(&mut out[..limbs]);
                out[limbs] = 0;
                super::add_signed(out, -excess);
                Fermat::new(limbs).normalise(out);
            }
            _ => drop(join(out)),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use modring::Threads;
    use testkit::{JUNK, Random, big, largest_digits, padded};

    use super::*;

    /// The planner takes narrow digits only for operands that are too long for a test.
    #[test]
    fn every_width_of_digit() {
        let (mut random, (m, n)) = (Random::new(5), (700, 431));
        for (bits, estimate) in
            (NttShape::LEAST_BITS..=64).step_by(2).flat_map(|bits| [(bits, false), (bits, true)])
        {
            let len = NttShape::digits(m, bits) + NttShape::digits(n, bits) - 1;
            let Some(shape) = NttShape::with(Shape::Linear(len), bits, (m, n), estimate) else {
                assert!(estimate, "{bits} bits");
                continue;
            };
            for a in random.hard_limbs(m).into_iter().chain([largest_digits(m, bits as usize)]) {
                let expected = padded(&(big(&a) * big(&a[..n])), m + n);
                for backend in Backend::available() {
                    let (machine, mut out) =
                        (Machine { backend, threads: Threads::Pool }, vec![JUNK; m + n]);
                    shape.product(machine, &mut out, &a, Factor::Limbs(&a[..n])).unwrap();
                    assert!(out == expected, "{shape:?}, {backend}");
                }
            }
        }
    }
}
