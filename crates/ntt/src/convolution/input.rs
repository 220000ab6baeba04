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
    /// Canonical residues modulo a word, each standing for its representative of least magnitude.
    Residues(Words<'a>, u64),
    /// A number, in balanced digits of b bits, b even and from 8 to 64: a digit with its top bit set lends 1 to the
    /// next. The last digit lies in [0, 2ᵇ] and the others in [−2ᵇ⁻¹, 2ᵇ⁻¹].
    Limbs(&'a [u64], u32),
    /// Signed coefficients of any size.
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
            Self::Words(words) | Self::Residues(words, _) => match words {
                Words::Narrow(words) => words.len(),
                Words::Wide(words) => words.len(),
            },
            Self::Limbs(limbs, bits) => (64 * limbs.len() as u64).div_ceil(bits.into()) as usize,
            Self::Digits(digits) => digits.count(),
        }
    }

    /// One coefficient, unless they are [`Input::Digits`].
    #[inline(always)]
    pub(super) fn integer(self, at: usize) -> i128 {
        let word = |words| match words {
            Words::Narrow(words) => words.get(at).map_or(0, |&x| x.into()),
            Words::Wide(words) => words.get(at).map_or(0, |&x| x),
        };
        match self {
            Self::Words(words) => word(words).into(),
            Self::Residues(words, m) => {
                let x = word(words);
                (x.wrapping_sub(if x > m / 2 { m } else { 0 }) as i64).into()
            }
            Self::Limbs(limbs, bits) => digit(limbs, bits, at),
            Self::Digits(_) => unreachable!("these are known only modulo a prime"),
        }
    }

    /// One coefficient, canonical.
    #[inline(always)]
    pub(crate) fn residue(self, at: usize, modulus: &Modulus<u64>) -> u64 {
        if let Self::Digits(digits) = self {
            let mut digit = [0];
            digits.fill(modulus, at, &mut digit);
            return modulus.reduce_signed(digit[0]);
        }
        match (self, self.integer(at)) {
            (Self::Words(_), x) => modulus.reduce(x as u64),
            (_, x) if x < 1 << 63 => modulus.reduce_signed(x as i64),
            (_, x) => modulus.add(modulus.reduce((x - 1) as u64), 1),
        }
    }
}

#[inline(always)]
fn digit(limbs: &[u64], bits: u32, at: usize) -> i128 {
    let (position, end) = (at as u64 * u64::from(bits), 64 * limbs.len() as u64);
    if position >= end {
        return 0;
    }
    let lent =
        position.checked_sub(1).map_or(0, |bit| limbs[(bit / 64) as usize] >> (bit % 64) & 1);
    let (index, shift) = ((position / 64) as usize, position % 64);
    let next = limbs.get(index + 1).map_or(0, |&limb| limb);
    let raised = (limbs[index] >> shift | next << 1 << (63 - shift)) << (64 - bits);
    let last = position + u64::from(bits) >= end;
    let own: i128 =
        if last { (raised >> (64 - bits)).into() } else { (raised as i64 >> (64 - bits)).into() };
    own + i128::from(lent)
}
