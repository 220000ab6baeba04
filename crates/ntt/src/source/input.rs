//! An operand, and the coefficients that it stands for.

use std::fmt;
use std::ops::Range;

use modring::{Modulus, Word, Words};

use super::big::BigCoefficients;

/// A natural number whose limbs are not in a slice. They are fetched a few at a time.
pub trait ReadLimbs: Sync {
    /// How many limbs there are.
    fn count(&self) -> usize;
    /// Writes the limbs from `start` on, all of which exist.
    fn read(&self, start: usize, out: &mut [u64]);
}

/// An operand. Its form must suit the product's [`Domain`](crate::convolution::Domain).
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Source<'a> {
    /// The limbs of a natural number, residues, or integers in two's complement.
    Words(Words<'a>),
    /// A natural number.
    Limbs(&'a dyn ReadLimbs),
    /// Integers of any size.
    Big(&'a BigCoefficients),
}

impl<'a, W: Word> From<&'a [W]> for Source<'a> {
    #[inline]
    fn from(words: &'a [W]) -> Self {
        Self::Words(words.into())
    }
}

impl fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Source({})", self.len())
    }
}

impl Source<'_> {
    /// Its limbs or coefficients.
    #[inline]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Words(Words::Narrow(words)) => words.len(),
            Self::Words(Words::Wide(words)) => words.len(),
            Self::Limbs(limbs) => limbs.count(),
            Self::Big(big) => big.len(),
        }
    }

    /// One word or limb, or 0 past the end.
    #[inline(always)]
    pub(super) fn word(self, at: usize) -> u64 {
        let mut limb = [0];
        match self {
            _ if at >= self.len() => {}
            Self::Words(Words::Narrow(words)) => return words[at].into(),
            Self::Words(Words::Wide(words)) => return words[at],
            Self::Limbs(limbs) => limbs.read(at, &mut limb),
            Self::Big(_) => unreachable!("these are known only modulo a prime"),
        }
        limb[0]
    }
}

/// How an operand becomes coefficients, and how those of the product are read back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// A number, in balanced digits of b bits: a digit with its top bit set lends 1 to the next
    /// (Booth's recoding), which needs no carry chain. The last digit lies in [0, 2ᵇ] and the others
    /// in [−2ᵇ⁻¹, 2ᵇ⁻¹]. b is from 8 to 24, or even and at most 64.
    Digits(u32),
    /// Any words, for a product modulo the transform's own prime.
    Unsigned,
    /// Canonical residues modulo a word, each standing for its representative of least magnitude.
    Balanced(u64),
    /// The same, two to a coefficient: a₂ᵢ + 2ˢ·a₂ᵢ₊₁, for s = `shift`.
    Pairs { modulus: u64, shift: u32 },
    /// Integers with a sign.
    Signed,
}

impl Encoding {
    /// The digits of this many limbs; for the others, the number itself.
    #[inline]
    pub(crate) fn terms(self, len: usize) -> usize {
        match self {
            Self::Digits(bits) => (64 * len as u64).div_ceil(bits.into()) as usize,
            _ => len,
        }
    }

    /// The terms in one coefficient of the transform.
    #[inline]
    pub(crate) fn density(self) -> usize {
        if let Self::Pairs { .. } = self { 2 } else { 1 }
    }
}

/// A stretch of an operand, as a polynomial over the integers.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) encoding: Encoding,
    /// The source's digit or big coefficient that is coefficient 0.
    pub(crate) first: usize,
    /// How many coefficients there are.
    pub(crate) len: usize,
}

impl<'a> Input<'a> {
    #[inline]
    pub(crate) fn whole(source: Source<'a>, encoding: Encoding) -> Self {
        let len = encoding.terms(source.len()).div_ceil(encoding.density());
        Self { source, encoding, first: 0, len }
    }

    /// Those of the `terms` that exist. Unless the source is plain words, both ends are multiples of 16.
    pub(crate) fn stretch(source: Source<'a>, encoding: Encoding, terms: Range<usize>) -> Self {
        let end = terms.end.min(encoding.terms(source.len()));
        let first = terms.start.min(end);
        match (source, encoding) {
            (Source::Limbs(_) | Source::Big(_), _) | (_, Encoding::Digits(_)) => {
                Self { source, encoding, first, len: end - first }
            }
            (Source::Words(Words::Narrow(words)), _) => {
                Self::whole(words[first..end].into(), encoding)
            }
            (Source::Words(Words::Wide(words)), _) => {
                Self::whole(words[first..end].into(), encoding)
            }
        }
    }

    /// No more than its first `len` coefficients, a multiple of 16.
    pub(crate) fn first_terms(self, len: usize) -> Self {
        Self { len: self.len.min(len), ..self }
    }

    /// Words above the first of these stand for themselves less the second, modulo 2⁶⁴.
    #[inline(always)]
    pub(super) fn sign_rule(self) -> (u64, u64) {
        match (self.encoding, self.source) {
            (Encoding::Balanced(modulus) | Encoding::Pairs { modulus, .. }, _) => {
                (modulus / 2, modulus)
            }
            (Encoding::Signed, Source::Words(Words::Narrow(_))) => (i32::MAX as u64, 1 << 32),
            _ => (i64::MAX as u64, 0),
        }
    }

    /// One coefficient, canonical; not for pairs or big coefficients.
    #[inline(always)]
    pub(crate) fn residue(self, at: usize, modulus: &Modulus<u64>) -> u64 {
        match self.encoding {
            _ if at >= self.len => 0,
            Encoding::Unsigned => modulus.reduce(self.source.word(at)),
            Encoding::Digits(bits) => match digit(self.source, bits, self.first + at) {
                digit if digit < 1 << 63 => modulus.reduce_signed(digit as i64),
                digit => modulus.add(modulus.reduce((digit - 1) as u64), 1),
            },
            _ => {
                let (word, (half, offset)) = (self.source.word(at), self.sign_rule());
                modulus
                    .reduce_signed(word.wrapping_sub(if word > half { offset } else { 0 }) as i64)
            }
        }
    }
}

#[inline(always)]
fn digit(number: Source<'_>, bits: u32, at: usize) -> i128 {
    let position = at as u64 * u64::from(bits);
    let lent =
        position.checked_sub(1).map_or(0, |bit| number.word((bit / 64) as usize) >> (bit % 64) & 1);
    let (index, shift) = ((position / 64) as usize, position % 64);
    let raised =
        (number.word(index) >> shift | number.word(index + 1) << 1 << (63 - shift)) << (64 - bits);
    let last = position + u64::from(bits) >= 64 * number.len() as u64;
    let own: i128 =
        if last { (raised >> (64 - bits)).into() } else { (raised as i64 >> (64 - bits)).into() };
    own + i128::from(lent)
}
