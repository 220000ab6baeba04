//! A plan: a plain value, from which time and memory follow.

use std::num::NonZeroUsize;

use modring::Backend;

use super::request::Family;
use crate::complex::Length;
use crate::factor::Factor;
use crate::primes::{Ntt, Primes, Shape};
use crate::source::Encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Transform {
    Fft(Length),
    Ntt(Ntt),
}

/// How the product lies in the transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fit {
    /// What is wanted of it is there as it is.
    Whole,
    /// The caller wants it wrapped round.
    Wrapped,
    /// The second operand is transformed once. Each block of the product comes from the stretch of the
    /// first operand that reaches it, and what wraps round lands before the block.
    Blocks,
}

/// How a product by transform is done. `Debug` shows every parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    pub(super) transform: Transform,
    pub(super) encoding: Encoding,
    pub(super) fit: Fit,
    /// The most limbs or coefficients of each operand.
    pub(super) lens: [usize; 2],
    /// The limbs of the output, in which a second operand may be transformed.
    pub(super) room: usize,
    pub(super) factor: Factor<(), ()>,
    /// The most products in a sum, or `None` if the plan is not for sums.
    pub(super) summands: Option<NonZeroUsize>,
    pub(super) backend: Backend,
    pub(super) nanoseconds: f64,
}

/// A time is never NaN.
impl Eq for Plan {}

impl Plan {
    /// With this many blocks for each thread, the threads take whole blocks.
    const BLOCKS_A_THREAD: usize = 2;

    /// The kind of transform.
    #[inline]
    pub fn family(&self) -> Family {
        match self.transform {
            Transform::Fft(_) => Family::Fft,
            Transform::Ntt(Ntt { primes: Primes::Own(_), .. }) => Family::OwnPrime,
            Transform::Ntt(_) => Family::Primes,
        }
    }

    /// The estimated time on one thread, without that of preparing a prepared operand.
    #[inline]
    pub fn nanoseconds(&self) -> f64 {
        self.nanoseconds
    }

    /// Whether residues may come unreduced: a transform modulo the modulus reduces as it reads.
    #[inline]
    pub fn reduces(&self) -> bool {
        self.encoding == Encoding::Unsigned
    }

    /// The shape of the result, if it is wrapped round.
    #[inline]
    pub fn wrap(&self) -> Option<Shape> {
        let cyclic = matches!(self.transform, Transform::Ntt(Ntt { shape: Shape::Cyclic(_), .. }));
        (self.fit == Fit::Wrapped)
            .then(|| if cyclic { Shape::Cyclic } else { Shape::Negacyclic }(self.capacity()))
    }

    /// Whether it can give `len` limbs or coefficients from `start` on, for a first operand of length `a`.
    pub fn serves(&self, a: usize, start: usize, len: usize) -> bool {
        let (total, end) = (self.product_len([a, self.lens[1]]), start.saturating_add(len));
        match (self.fit, self.encoding) {
            (Fit::Blocks, _) => end <= total,
            _ if a > self.lens[0] => false,
            (Fit::Wrapped, _) => end <= self.capacity(),
            (Fit::Whole, Encoding::Digits(_)) => end <= total,
            (Fit::Whole, _) => end.max(total.saturating_sub(start)) <= self.capacity(),
        }
    }

    /// The words of a [`Spectrum`](super::Spectrum).
    pub fn spectrum_words(&self) -> usize {
        self.words()[0]
    }

    /// The most words of working memory that any operands take on this many threads, a prepared
    /// operand's spectrum included.
    pub fn memory(&self, threads: usize) -> usize {
        let ([result, second], fresh) = (self.words(), self.factor == Factor::Fresh(()));
        // A second operand is transformed in an output of limbs, if that has room for it on a cache line.
        let lent = matches!(self.encoding, Encoding::Digits(_)) && second + 7 <= self.room;
        let own = result + if fresh && !lent && self.fit != Fit::Blocks { second } else { 0 };
        let retry = self.fallback().and_then(|ntt| ntt.sizes(self.backend)).map_or(0, |sizes| {
            sizes.words() + if self.factor == Factor::Same { 0 } else { sizes.scratch_words() }
        });
        let lanes = if self.spreads(self.product_len(self.lens), threads) { threads } else { 1 };
        let spectrum = self.fit == Fit::Blocks || self.factor == Factor::Prepared(());
        own.max(retry).saturating_mul(lanes).saturating_add(if spectrum { result } else { 0 })
    }

    /// The words of a result, and those for a fresh second operand.
    fn words(&self) -> [usize; 2] {
        match self.transform {
            Transform::Fft(length) => [length.get(); 2],
            Transform::Ntt(ntt) => {
                let sizes = ntt.sizes(self.backend).expect("the planner checked the sizes");
                [sizes.words(), sizes.scratch_words()]
            }
        }
    }

    /// The digits or coefficients that the transform holds.
    #[inline]
    pub(super) fn terms(&self) -> usize {
        match self.transform {
            Transform::Fft(length) => length.get() * self.encoding.density(),
            Transform::Ntt(ntt) => ntt.shape.len(),
        }
    }

    /// The same in limbs, for digits.
    #[inline]
    pub(super) fn capacity(&self) -> usize {
        if let Encoding::Digits(bits) = self.encoding {
            self.terms() / 64 * bits as usize
        } else {
            self.terms()
        }
    }

    #[inline]
    pub(super) fn product_len(&self, [a, b]: [usize; 2]) -> usize {
        a.saturating_add(b)
            .saturating_sub(usize::from(!matches!(self.encoding, Encoding::Digits(_))))
    }

    /// The terms that a block's stretch starts before it, and those of a block, which may be none.
    #[inline]
    pub(super) fn overlap_and_step(&self) -> (usize, usize) {
        let overlap = self.encoding.terms(self.lens[1]).saturating_sub(1).next_multiple_of(16);
        let unit = if let Encoding::Digits(_) = self.encoding { 64 } else { 16 };
        (overlap, self.terms().saturating_sub(overlap) / unit * unit)
    }

    /// Whether threads take whole blocks of an output of this length, and do not share each transform.
    pub(super) fn spreads(&self, len: usize, threads: usize) -> bool {
        self.fit == Fit::Blocks
            && self.encoding.terms(len) / self.overlap_and_step().1
                >= Self::BLOCKS_A_THREAD * threads
    }

    /// The FFT's digits are planned for typical naturals. For those whose norms then turn out to be
    /// past its bound, this gives the same coefficients modulo primes.
    pub(super) fn fallback(&self) -> Option<Ntt> {
        let (Transform::Fft(length), Encoding::Digits(bits)) = (self.transform, self.encoding)
        else {
            return None;
        };
        let [a, b] =
            self.lens.map(|len| self.encoding.terms(len.min(self.capacity())).min(length.get()));
        let a = if self.fit == Fit::Blocks { length.get() } else { a };
        let primes = Primes::for_bound(digit_bound(a.min(b), bits))?;
        Some(Ntt { primes, shape: Shape::Linear(a + b), estimated: false })
    }
}

/// The most that a sum of this many products of balanced digits reaches. The 6 allows for each
/// operand's last digit, which is unsigned.
#[inline]
pub(super) fn digit_bound(terms: usize, bits: u32) -> f64 {
    (terms + 6) as f64 * largest_square(bits)
}

/// That of a balanced digit.
#[inline]
pub(super) fn largest_square(bits: u32) -> f64 {
    f64::from_bits(1f64.to_bits() + (u64::from(2 * bits - 2) << 52))
}
