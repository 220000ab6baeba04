//! The forms in which a convolution takes its coefficients.

use modring::{Modulus, Word, Words};

/// Coefficients that are cut from something else as they are needed.
pub trait Digits: Sync {
    /// How many there are.
    fn count(&self) -> usize;
    /// Writes words congruent modulo `prime` to coefficients `start`, `start` + 1, …, and zeros for
    /// those past the end.
    fn fill(&self, prime: &Modulus<u64>, start: usize, out: &mut [i64]);
}

/// A polynomial over the integers.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// Unsigned coefficients.
    Words(Words<'a>),
    /// A number, in balanced digits of base 2⁶⁴: a limb with its top bit set lends 1 to the next.
    /// The last digit lies in [0, 2⁶⁴] and the others in [−2⁶³, 2⁶³].
    Limbs(&'a [u64]),
    /// Signed coefficients.
    Digits(&'a dyn Digits),
}

impl<'a, W: Word> From<&'a [W]> for Input<'a> {
    #[inline]
    fn from(words: &'a [W]) -> Self {
        Self::Words(words.into())
    }
}

impl std::fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Input({} coefficients)", self.len())
    }
}

impl Input<'_> {
    #[inline]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Words(Words::Narrow(words)) => words.len(),
            Self::Words(Words::Wide(words)) | Self::Limbs(words) => words.len(),
            Self::Digits(digits) => digits.count(),
        }
    }

    /// One coefficient, canonical.
    #[inline]
    pub(crate) fn residue(self, at: usize, modulus: &Modulus<u64>) -> u64 {
        match self {
            Self::Words(Words::Narrow(words)) => {
                modulus.reduce(words.get(at).map_or(0, |&x| x.into()))
            }
            Self::Words(Words::Wide(words)) => modulus.reduce(words.get(at).map_or(0, |&x| x)),
            Self::Limbs(limbs) => {
                let Some(&limb) = limbs.get(at) else { return 0 };
                let last = at + 1 == limbs.len();
                let own =
                    if last { modulus.reduce(limb) } else { modulus.reduce_signed(limb as i64) };
                modulus.add(own, at.checked_sub(1).map_or(0, |below| limbs[below] >> 63))
            }
            Self::Digits(digits) => {
                let mut digit = [0];
                digits.fill(modulus, at, &mut digit);
                modulus.reduce_signed(digit[0])
            }
        }
    }
}
