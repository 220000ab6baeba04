//! Products by number-theoretic transforms modulo two or three primes of 48 or 50 bits.
//!
//! Digits are balanced, so a coefficient of t terms is at most (t + 6)·2^(2·bits − 2); the 6 allows for
//! each operand's last digit, which is unsigned. Three primes thus take whole limbs as digits up to
//! 8 million limbs. A fourth would save under 3% of the points and cost more than that to undo.

use modring::{Backend, Fermat, Modulus, Scratch};
use ntt::convolution::{self, Convolution, Digits, Input, Primes, Shape, Sizes};

use super::ntt_carry::carry;
use super::{Factor, Machine, Spectrum};
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NttShape {
    shape: Shape,
    primes: Primes,
    bits: u32,
}

impl NttShape {
    const PRIME_COUNTS: [usize; 2] = [2, 3];
    /// Narrower digits would overflow the carry's 128 bits.
    const LEAST_BITS: u32 = 24;

    fn digits(limbs: usize, bits: u32) -> usize {
        (64 * limbs as u64).div_ceil(bits.into()) as usize
    }

    /// The fewest primes for digits of this width, if the shorter operand has this many limbs.
    fn primes_for(short: usize, bits: u32) -> Option<Primes> {
        let bound = (Self::digits(short, bits) + 6) as f64 * 4f64.powi(bits as i32 - 1);
        Primes::for_bound(bound).map(|primes| Primes::fastest(primes.count().max(2), bound))
    }

    /// The cheapest shape for the whole product.
    pub(crate) fn linear(long: usize, short: usize, backend: Backend) -> Option<Self> {
        let widest = |count: usize| {
            let fitting = |bits| {
                Some((
                    bits,
                    Self::primes_for(short, bits).filter(|primes| primes.count() <= count)?,
                ))
            };
            let (bits, primes) =
                (Self::LEAST_BITS..=(25 * count as u32).min(64)).rev().find_map(fitting)?;
            let len = (Self::digits(long, bits) + Self::digits(short, bits)).saturating_sub(1);
            Self { shape: Shape::Linear(len), primes, bits }.checked()
        };
        let shapes = Self::PRIME_COUNTS.into_iter().filter_map(widest);
        shapes.min_by(|a, b| a.cost(backend).total_cmp(&b.cost(backend)))
    }

    /// The cheapest shape modulo 2^(64K) + 1, for K = `limbs` or, if `or_more`, any K from there up.
    pub(crate) fn for_ring(limbs: usize, or_more: bool, backend: Backend) -> Option<Self> {
        let shortest = limbs.max(Shape::LEAST_WRAP).checked_next_power_of_two()?;
        let with_len = |len: usize| {
            let bits = (limbs.div_ceil(len / 64) as u32).max(Self::LEAST_BITS);
            let ring = len / 64 * bits as usize;
            let primes = Self::primes_for(ring, bits)
                .filter(|primes| primes.count() <= 3 && (or_more || ring == limbs))?;
            Self { shape: Shape::Negacyclic(len), primes, bits }.checked()
        };
        let shapes = [shortest, shortest.checked_mul(2)?].into_iter().filter_map(with_len);
        shapes.min_by(|a, b| a.cost(backend).total_cmp(&b.cost(backend)))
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

    /// Digits that are not whole limbs take longer to cut and to join.
    pub(crate) fn cost(self, backend: Backend) -> f64 {
        let cycles = if backend.has_vectors() { 0.33 } else { 1.8 };
        cycles * self.sizes().cost() * if self.bits == 64 { 1.0 } else { 1.15 } + 400.0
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
        let digits = Balanced { backend: machine.backend, limbs: operand, bits: self.bits };
        self.convolution(machine).forward(&mut words, digits.input(), machine.threads);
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
        let (convolution, b_digits) = (
            self.convolution(machine),
            &mut Balanced { backend: machine.backend, limbs: &[], bits: self.bits },
        );
        let factor = match b {
            Factor::Same => convolution::Factor::Same,
            Factor::Spectrum(b) => convolution::Factor::Spectrum(&b.words),
            Factor::Limbs(b) => {
                b_digits.limbs = b;
                convolution::Factor::Input(b_digits.input())
            }
        };
        let lent = if own.is_empty() { Scratch::align(out) } else { own };
        convolution.product(
            result,
            Balanced { backend: machine.backend, limbs: a, bits: self.bits }.input(),
            factor,
            lent,
            machine.threads,
        );

        let join = |out: &mut [u64]| {
            carry(&convolution, result, self.shape.len(), self.bits, out, machine.threads)
        };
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

/// A number in balanced digits, as [`Input::Limbs`] describes them for 64 bits.
struct Balanced<'a> {
    backend: Backend,
    limbs: &'a [u64],
    bits: u32,
}

impl Balanced<'_> {
    fn input(&self) -> Input<'_> {
        if self.bits == 64 { Input::Limbs(self.limbs) } else { Input::Digits(self) }
    }

    /// Writes the first of the digits from `position` on, and returns how many; the ends of the
    /// number are left out. Digits of nearly 64 bits start in consecutive limbs for runs of
    /// 64/(64 − bits), in which the compiler vectorises the shifts.
    #[inline(always)]
    fn fill_runs(&self, mut position: u64, digits: &mut [i64]) -> usize {
        let (bits, step, mut done) = (u64::from(self.bits), u64::from(64 - self.bits), 0);
        while position > 0 && done < digits.len() {
            // Each window starts at the bit that the digit below lends.
            let (at, shift) = (((position - 1) / 64) as usize, (position - 1) % 64);
            let len = ((shift / step) as usize + 1).min(digits.len() - done);
            let Some(limbs) = self.limbs.get(at..at + len + 1) else { break };
            for (i, ((digit, low), high)) in
                (0..).zip(digits[done..].iter_mut().zip(limbs).zip(&limbs[1..]))
            {
                let shift = shift - i * step;
                let window = low >> (shift % 64) | high << 1 << ((63 - shift) % 64);
                let (unsigned, sign) = (window >> 1 & (u64::MAX >> step), 1 << (bits - 1));
                *digit = (unsigned ^ sign).wrapping_sub(sign) as i64 + (window & 1) as i64;
            }
            (position, done) = (position + len as u64 * bits, done + len);
        }
        done
    }

    /// The 64 bits from `position` on.
    #[inline(always)]
    fn window(&self, position: u64) -> u64 {
        let (at, limb) =
            ((position / 64) as usize, |at: usize| self.limbs.get(at).map_or(0, |&limb| limb));
        let pair = match self.limbs.get(at..at + 2) {
            Some(pair) => u128::from(pair[1]) << 64 | u128::from(pair[0]),
            None => limb(at).into(),
        };
        (pair >> (position % 64)) as u64
    }
}

impl Digits for Balanced<'_> {
    fn count(&self) -> usize {
        NttShape::digits(self.limbs.len(), self.bits)
    }

    fn fill(&self, prime: &Modulus<u64>, start: usize, out: &mut [i64]) {
        let (bits, left) = (u64::from(self.bits), self.count().saturating_sub(start));
        let (digits, zeros) = out.split_at_mut(left.min(out.len()));
        zeros.fill(0);
        let mut position = start as u64 * bits;
        let inner = digits.len().saturating_sub(1);
        let done = match bits {
            56.. => self.backend.vectorize(
                #[inline(always)]
                || self.fill_runs(position, &mut digits[..inner]),
            ),
            _ => 0,
        };
        position += done as u64 * bits;
        let mut lent = position.checked_sub(1).map_or(0, |below| self.window(below) as i64 & 1);
        for digit in &mut digits[done..] {
            let raised = (self.window(position) << (64 - bits)) as i64;
            (*digit, lent) = ((raised >> (64 - bits)) + lent, i64::from(raised < 0));
            position += bits;
        }
        if digits.len() == left
            && let Some(last) = digits.last_mut()
        {
            // It can reach 2⁶³, which is past an `i64`.
            *last = prime.reduce(last.wrapping_add(lent << bits) as u64) as i64;
        }
    }
}
