//! The product modulo k primes of 48 or 50 bits, enough for their product to pin down each coefficient.
//!
//! A coefficient costs k·log n in the transforms, and k² to reduce and to rebuild: Garner's balanced
//! digits come in vectors, and Horner's rule turns them into limbs in two's complement.

use modring::{Backend, Scratch};
use ntt::convolution::{self, Convolution, Factor, Input, Primes, Sizes};
use num_bigint::BigInt;

use super::coefficients::{TILE, assign, share, zeros};
use super::residues::Residues;
use super::room::Room;
use super::shape::Shape;
use super::weights::{PRIME, PRIME_LAYER, PRIME_PAIR, RESIDUE, SCALAR_PRIMES};
use crate::{Error, Multiplier};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct MultiPrime {
    /// k.
    primes: usize,
}

impl MultiPrime {
    /// `None` if there are too few primes, or they lack the roots.
    pub(super) fn new(shape: Shape) -> Option<Self> {
        let method = Self { primes: Primes::for_bits(shape.bits())? };
        method.sizes(shape).and(Some(method))
    }

    /// Among a few primes, some may be the faster and slightly smaller ones.
    fn primes(self, shape: Shape) -> Primes {
        match self.primes {
            ..=8 => Primes::fastest(self.primes, 2f64.powi(shape.bits() as i32)),
            _ => Primes::Standard(self.primes),
        }
    }

    /// These primes take the same room on every back end.
    fn sizes(self, shape: Shape) -> Option<Sizes> {
        let linear = convolution::Shape::Linear(shape.len());
        Sizes::new(self.primes(shape), linear, Backend::PORTABLE)
    }

    fn digit_words(shape: Shape) -> usize {
        let second = if shape.square { 0 } else { Residues::words(shape.b) };
        Residues::words(shape.a).saturating_add(second)
    }

    pub(super) fn cost(self, settings: &Multiplier, shape: Shape) -> Option<f64> {
        let k = self.primes as f64;
        let cycles = PRIME_LAYER * shape.transforms() * self.sizes(shape)?.cost()
            + RESIDUE * k * Self::digit_words(shape) as f64
            + PRIME_PAIR * k * (k + 1.0) / 2.0 * shape.len() as f64;
        let slowness = if settings.chosen_backend().has_vectors() { 1.0 } else { SCALAR_PRIMES };
        Some(PRIME * k + slowness * cycles)
    }

    pub(super) fn words(self, settings: &Multiplier, shape: Shape) -> usize {
        let transforms = self.sizes(shape).map_or(0, |sizes| sizes.words() + sizes.scratch_words());
        let tiles = shape.machine(settings).threads.expected_count() * self.primes * TILE;
        Self::digit_words(shape).saturating_add(transforms + tiles)
    }

    pub(super) fn product(
        self,
        settings: &Multiplier,
        shape: Shape,
        a: &[BigInt],
        b: &[BigInt],
    ) -> Result<Vec<BigInt>, Error> {
        let (machine, linear) = (shape.machine(settings), convolution::Shape::Linear(shape.len()));
        let convolution = Convolution::new(self.primes(shape), linear, machine.backend)
            .expect("the sizes were checked");
        let mut result = Scratch::new(convolution.sizes().words())?;
        let product = {
            let a = Residues::new(a, shape.a, machine.backend)?;
            let b = (!shape.square).then(|| Residues::new(b, shape.b, machine.backend));
            let b = b.transpose()?;
            let b = b.as_ref().map_or(Factor::Same, |b| Factor::Input(Input::Digits(b)));
            let mut scratch = Scratch::new(convolution.sizes().scratch_words())?;
            convolution.product(&mut result, Input::Digits(&a), b, &mut scratch, machine.threads)
        };

        let (primes, mut out) = (convolution.primes().collect::<Vec<_>>(), zeros(shape.len())?);
        let room = |count| Room::uniform(count, shape.width());
        share(&mut out, TILE, room(shape.len()).threads(machine.threads), |first, out| {
            let mut digits = Scratch::new(self.primes * TILE)?;
            room(out.len()).require()?;
            for (out, start) in out.chunks_mut(TILE).zip((first..).step_by(TILE)) {
                let digits = &mut digits[..self.primes * out.len().next_multiple_of(4)];
                let digits = bytemuck::cast_slice_mut(digits);
                product.digits(start, digits);
                rebuild(out, digits, &primes);
            }
            Ok(())
        })?;
        Ok(out)
    }
}

/// The limbs in two's complement of a number with this many balanced digits.
const fn width(digits: usize) -> usize {
    (50 * digits).div_ceil(64)
}

/// Lets the compiler unroll Horner's rule for few primes.
fn rebuild(out: &mut [BigInt], digits: &[i64], primes: &[u64]) {
    #[inline(never)]
    fn unrolled<const K: usize>(out: &mut [BigInt], digits: &[i64], primes: &[u64]) {
        horner(out, digits, &primes[..K], &mut [0; K]);
    }
    match primes.len() {
        1 => unrolled::<1>(out, digits, primes),
        2 => unrolled::<2>(out, digits, primes),
        3 => unrolled::<3>(out, digits, primes),
        4 => unrolled::<4>(out, digits, primes),
        5 => unrolled::<5>(out, digits, primes),
        6 => unrolled::<6>(out, digits, primes),
        _ => horner(out, digits, primes, &mut [0; width(Primes::MOST)]),
    }
}

/// Each of `out` = x₀ + p₀·(x₁ + p₁·(x₂ + …)), for a column x of `digits`.
#[inline(always)]
fn horner(out: &mut [BigInt], digits: &[i64], primes: &[u64], value: &mut [u64]) {
    let (k, stride) = (primes.len(), digits.len() / primes.len());
    let value = &mut value[..width(k)];
    for (column, x) in out.iter_mut().enumerate() {
        value[0] = digits[(k - 1) * stride + column] as u64;
        for taken in 1..k {
            let (row, top) = (k - 1 - taken, width(taken) - 1);
            let (prime, mut carry) = (primes[row], digits[row * stride + column]);
            for limb in &mut value[..top] {
                let sum = (u128::from(*limb) * u128::from(prime)) as i128 + i128::from(carry);
                (*limb, carry) = (sum as u64, (sum >> 64) as i64);
            }
            let sum = i128::from(value[top] as i64) * i128::from(prime as i64) + i128::from(carry);
            value[top] = sum as u64;
            if width(taken + 1) > width(taken) {
                value[top + 1] = (sum >> 64) as u64;
            }
        }
        // Signs are as good as random, so the negation does not branch.
        let negative = value[width(k) - 1] >> 63 == 1;
        let (flip, mut carry) = (u64::from(negative).wrapping_neg(), negative);
        for limb in value.iter_mut() {
            (*limb, carry) = (*limb ^ flip).overflowing_add(carry.into());
        }
        assign(x, negative, value);
    }
}
