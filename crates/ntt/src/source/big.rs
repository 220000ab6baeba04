//! Big coefficients in a form that is quick to reduce modulo many primes.

use modring::{Error, Modulus, Scratch};

const FIRST_BITS: u32 = 62;
const BITS: u32 = 50;

/// Integers of any size, each cut once into digits that carry its sign: one of 62 bits, then some of
/// 50. A residue is the first digit plus each other times its weight modulo the prime.
#[derive(Debug)]
pub struct BigCoefficients {
    /// Row j holds digit j of every coefficient, and zeros up to a multiple of 8.
    digits: Scratch,
    len: usize,
}

impl BigCoefficients {
    /// The words that `len` coefficients of at most this many bits take.
    pub fn words(len: usize, bits: u64) -> usize {
        Self::row_count(bits).saturating_mul(len.next_multiple_of(8))
    }

    /// Cuts up coefficients of at most this many bits, each given as whether it is negative, and its
    /// magnitude's limbs.
    pub fn new(
        bits: u64,
        coefficients: impl ExactSizeIterator<Item = (bool, impl Iterator<Item = u64>)>,
    ) -> Result<Self, Error> {
        let len = coefficients.len();
        let mut digits = Scratch::new(Self::words(len, bits))?;
        match Self::row_count(bits) {
            1 => cut(&mut digits, coefficients, 1),
            2 => cut(&mut digits, coefficients, 2),
            3 => cut(&mut digits, coefficients, 3),
            4 => cut(&mut digits, coefficients, 4),
            rows => cut(&mut digits, coefficients, rows),
        }
        Ok(Self { digits, len })
    }

    fn row_count(bits: u64) -> usize {
        1 + bits.saturating_sub(FIRST_BITS.into()).div_ceil(BITS.into()) as usize
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Each row from coefficient `start` on, in two's complement, with its weight.
    pub(crate) fn rows(
        &self,
        prime: &Modulus<u64>,
        start: usize,
    ) -> impl Iterator<Item = (&[u64], u64)> {
        let rows = self.digits.chunks(self.len.next_multiple_of(8).max(1));
        let later = std::iter::successors(Some(prime.reduce(1 << FIRST_BITS)), |&weight| {
            Some(prime.mul(weight, 1 << BITS))
        });
        rows.map(move |row| row.get(start..).unwrap_or(&[])).zip(std::iter::once(1).chain(later))
    }
}

#[inline(always)]
fn cut(
    digits: &mut [u64],
    coefficients: impl ExactSizeIterator<Item = (bool, impl Iterator<Item = u64>)>,
    rows: usize,
) {
    let (len, stride) = (coefficients.len(), digits.len() / rows);
    (0..rows).for_each(|row| digits[row * stride..][len..stride].fill(0));
    for (i, (negative, mut limbs)) in coefficients.enumerate() {
        // The bits of the last limb that are not yet in a digit, and their number.
        let (sign, mut pending, mut held) = (-i64::from(negative), 0, 0);
        for row in 0..rows {
            let (bits, mut digit) = (if row == 0 { FIRST_BITS } else { BITS }, pending);
            if held < bits {
                let limb = limbs.next().unwrap_or(0);
                digit |= limb << held;
                (pending, held) = (limb >> (bits - held), held + 64 - bits);
            } else {
                (pending, held) = (pending >> bits, held - bits);
            }
            digits[row * stride + i] = (((digit & ((1 << bits) - 1)) as i64 ^ sign) - sign) as u64;
        }
    }
}
