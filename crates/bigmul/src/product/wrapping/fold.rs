//! Reduction modulo 2ᴺ ± 1 for any N: the pieces of N bits are summed, with alternating signs for +1.

use std::borrow::Cow;

use modring::allocation::zeroed;
use modring::{Scratch, limbs};

use crate::Error;

/// A modulus, by its N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wrap {
    Fermat(u64),
    Mersenne(u64),
}

impl Wrap {
    pub(super) fn bits(self) -> u64 {
        let (Self::Fermat(bits) | Self::Mersenne(bits)) = self;
        bits
    }

    /// The limbs of a residue.
    pub(super) fn limbs(self) -> u64 {
        match self {
            Self::Fermat(bits) => bits / 64 + 1,
            Self::Mersenne(bits) => bits.div_ceil(64),
        }
    }

    /// `number` as a residue of the right length; 2ᴺ − 1 may stand for 0.
    pub(super) fn residue(self, number: &[u64]) -> Result<Cow<'_, [u64]>, Error> {
        let (whole, spare) = ((self.bits() / 64) as usize, self.bits() % 64);
        if number.len() as u64 == self.limbs()
            && number.get(whole).is_none_or(|top| top >> spare == 0)
        {
            return Ok(Cow::Borrowed(number));
        }
        let mut residue = zeroed(self.limbs() as usize)?;
        self.fold(&mut residue, number)?;
        Ok(Cow::Owned(residue))
    }

    /// `out` = the canonical residue of `number`.
    pub(super) fn fold(self, out: &mut [u64], number: &[u64]) -> Result<(), Error> {
        let (bits, number) = (self.bits(), limbs::trim(number));
        if bits == 0 {
            out[0] = number.first().map_or(0, |low| low & 1);
            return Ok(());
        }
        // One bit of room for a sum of two, and a limb for a piece that is not yet shifted down.
        let (whole, spare) = ((bits / 64) as usize, bits % 64);
        let mut scratch = Scratch::new(3 * (whole + 2))?;
        scratch.fill(0);
        let (sum, rest) = scratch.split_at_mut(whole + 2);
        let (piece, modulus) = rest.split_at_mut(whole + 2);
        modulus[whole] = 1 << spare;
        let fermat = self == Self::Fermat(bits);
        let _ = if fermat { limbs::add_limb(modulus, 1) } else { limbs::sub_limb(modulus, 1) };

        for index in 0..(64 * number.len() as u64).div_ceil(bits) {
            let source = &number[(index * bits / 64) as usize..];
            let (copied, zeros) = piece.split_at_mut(source.len().min(whole + 2));
            copied.copy_from_slice(&source[..copied.len()]);
            zeros.fill(0);
            limbs::shr(piece, (index * bits % 64) as u32);
            (piece[whole], piece[whole + 1]) = (piece[whole] & ((1 << spare) - 1), 0);
            if fermat && index % 2 == 1 {
                let _ = limbs::sub_assign(sum, piece) && limbs::add_assign(sum, modulus);
            } else {
                let _ = limbs::add_assign(sum, piece);
                let _ = limbs::cmp(sum, modulus).is_ge() && limbs::sub_assign(sum, modulus);
            }
        }
        out.copy_from_slice(&sum[..out.len()]);
        Ok(())
    }
}
