//! Products by one convolution of digits: the complex FFT and the NTT, behind one interface.

mod blocks;
mod fft;
mod fft_carry;
mod fft_digits;
mod ntt;
mod ntt_carry;
mod ntt_split;

pub(crate) use blocks::Blocks;
pub(crate) use fft::{Energy, FftShape};
use modring::{Backend, Scratch, Threads};

pub(crate) use self::ntt::NttShape;
use crate::{Algorithm, Error};

/// The parameters of one convolution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transform {
    Fft(FftShape),
    Ntt(NttShape),
}

/// The second operand of a product.
#[derive(Clone, Copy)]
pub(crate) enum Factor<'a> {
    Same,
    Limbs(&'a [u64]),
    Spectrum(&'a Spectrum),
}

impl<'a> From<Option<&'a [u64]>> for Factor<'a> {
    fn from(limbs: Option<&'a [u64]>) -> Self {
        limbs.map_or(Self::Same, Self::Limbs)
    }
}

/// A transformed operand.
#[derive(Clone, Debug)]
pub(crate) struct Spectrum {
    words: Scratch,
    /// For the FFT, the sum of the squares of its digits.
    energy: f64,
}

/// Whether a transform gave the product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(crate) enum Outcome {
    Done,
    /// The digits are too large for the FFT's bound, and nothing was written.
    Declined,
}

/// Where a transform runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Machine {
    pub(crate) backend: Backend,
    pub(crate) threads: Threads,
}

impl Transform {
    pub(crate) fn algorithm(self) -> Algorithm {
        match self {
            Self::Fft(_) => Algorithm::Fft,
            Self::Ntt(_) => Algorithm::Ntt,
        }
    }

    /// The estimated cycles of one of a product's three transforms, with its share of the rest.
    pub(crate) fn cost(self, backend: Backend) -> f64 {
        match self {
            Self::Fft(shape) => shape.cost(),
            Self::Ntt(shape) => shape.cost(backend),
        }
    }

    /// The K for which it multiplies modulo 2^(64K) + 1, if it wraps round.
    pub(crate) fn ring_limbs(self) -> Option<usize> {
        match self {
            Self::Fft(shape) => Some(shape.limbs()),
            Self::Ntt(shape) => shape.ring_limbs(),
        }
    }

    /// The words that [`Transform::product`] allocates, with or without a [`Factor::Limbs`].
    pub(crate) fn scratch_words(self, two_operands: bool, out_limbs: usize) -> usize {
        match self {
            Self::Fft(shape) => shape.scratch_words(two_operands),
            Self::Ntt(shape) => shape.scratch_words(two_operands, out_limbs),
        }
    }

    pub(crate) fn spectrum_words(self) -> usize {
        match self {
            Self::Fft(shape) => shape.length.get(),
            Self::Ntt(shape) => shape.sizes().words(),
        }
    }

    pub(crate) fn prepare(self, machine: Machine, operand: &[u64]) -> Result<Spectrum, Error> {
        match self {
            Self::Fft(shape) => shape.prepare(machine, operand),
            Self::Ntt(shape) => shape.prepare(machine, operand),
        }
    }

    /// `out` = `a`·`b`, for operands no longer than the shape was made for. With [`Self::ring_limbs`]
    /// K, `out` is either a normal residue of K + 1 limbs, or shorter and known to hold the product.
    pub(crate) fn product(
        self,
        machine: Machine,
        out: &mut [u64],
        a: &[u64],
        b: Factor<'_>,
    ) -> Result<Outcome, Error> {
        match self {
            Self::Fft(shape) => shape.product(machine, out, a, b),
            Self::Ntt(shape) => shape.product(machine, out, a, b).map(|()| Outcome::Done),
        }
    }
}

/// Adds a signed carry to a number, and returns what leaves the top.
#[inline]
fn add_signed(limbs: &mut [u64], mut carry: i128) -> i128 {
    for limb in limbs {
        if carry == 0 {
            break;
        }
        let sum = i128::from(*limb) + carry;
        (*limb, carry) = (sum as u64, sum >> 64);
    }
    carry
}
