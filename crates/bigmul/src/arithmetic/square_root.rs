//! The square root by Zimmermann's recursion, in place.
//!
//! Write B = 2⁶⁴, and let a = a₂·B²ᵏ + a₁·Bᵏ + a₀, where a₂ ≥ B²ᵏ/4 has the root s and the remainder r.
//! If r·Bᵏ + a₁ = 2s·q + u, then the root of a is s·Bᵏ + q or one less, as the sign of the remainder
//! u·Bᵏ + a₀ − q² tells. Each step is one division and one square of half the root's size.
//!
//! If only the root is wanted, the last step takes a k that leaves s with at least k + 2 limbs. A u that reaches
//! into its top limb then exceeds q, and settles the sign with no square and less of a division.

use modring::limbs;

use super::division::Rest;
use crate::number::{Natural, bits, write_shifted};
use crate::product::{no_carry, with_limbs};
use crate::{Error, Multiplier};

/// A double gives the root to within 1, however it is rounded.
#[inline]
fn word_root(word: u64) -> u64 {
    let near = u64::from((word as f64).sqrt() as u32);
    let below = near - u64::from(near * near > word);
    below + u64::from(word - below * below > 2 * below)
}

/// Returns the root of a number of 127 or 128 bits.
#[inline]
fn root_of_two_limbs(square: u128) -> u64 {
    // This is Zimmermann's step on half limbs, with its dividend and its divisor halved to fit a word.
    let (high, low) = ((square >> 64) as u64, square as u64);
    let s = word_root(high);
    let q = ((high - s * s) << 31 | low >> 33) / s;
    let near = s << 32 | q.min(u32::MAX.into());
    near - u64::from(u128::from(near) * u128::from(near) > square)
}

impl Multiplier {
    /// Returns ⌊√`a`⌋.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn sqrt_natural(&self, a: impl AsRef<[u64]>) -> Result<Natural, Error> {
        let a = limbs::trim(a.as_ref());
        self.root(a.iter().copied(), bits(a), Natural::copied)
    }

    /// Returns s = ⌊√`a`⌋, and `a` − s².
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn sqrt_rem_natural(&self, a: impl AsRef<[u64]>) -> Result<(Natural, Natural), Error> {
        let a = limbs::trim(a.as_ref());
        self.root_and_remainder(a.iter().copied(), bits(a), Natural::copied)
    }

    /// Returns what `make` makes of the root of `a`, which has this many `bits` and no leading zero limb.
    #[inline]
    pub(crate) fn root<T>(
        &self,
        mut a: impl ExactSizeIterator<Item = u64>,
        bits: u64,
        make: impl Fn(&[u64]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if bits <= 64 {
            return make(&[word_root(a.next().unwrap_or(0))]);
        }
        self.scaled_root(a, bits, false, |root, _, shift| {
            limbs::shr(root, shift);
            make(root)
        })
    }

    /// Does what [`Self::root`] does, for the root and its remainder.
    pub(crate) fn root_and_remainder<T>(
        &self,
        mut a: impl ExactSizeIterator<Item = u64>,
        bits: u64,
        make: impl Fn(&[u64]) -> Result<T, Error>,
    ) -> Result<(T, T), Error> {
        if bits <= 64 {
            let word = a.next().unwrap_or(0);
            return Ok((make(&[word_root(word)])?, make(&[word - word_root(word).pow(2)])?));
        }
        self.scaled_root(a, bits, true, |root, remainder, shift| {
            // Dropping the bits t from a root S adds 2tS − t² to its remainder, and t² is shifted out.
            let (low, top) = remainder.split_at_mut(root.len());
            top[0] += limbs::add_mul_limb(low, root, 2 * (root[0] & ((1 << shift) - 1)));
            limbs::shr(root, shift);
            (0..2).for_each(|_| limbs::shr(remainder, shift));
            Ok((make(root)?, make(remainder)?))
        })
    }

    /// Hands `finish` the root and the remainder of `a`·4ᵗ, and t < 64. The remainder is junk
    /// unless `needs_remainder`.
    fn scaled_root<R>(
        &self,
        a: impl ExactSizeIterator<Item = u64>,
        bits: u64,
        needs_remainder: bool,
        finish: impl FnOnce(&mut [u64], &mut [u64], u32) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let n = a.len().div_ceil(2);
        let shift = (128 * n as u64 - bits) as u32 / 2;
        with_limbs(4 * n, |buffer| {
            let (square, rest) = buffer.split_at_mut(2 * n);
            let (root, scratch) = rest.split_at_mut(n);
            square[0] = 0;
            write_shifted(&mut square[shift as usize / 32..], a, 2 * shift % 64);
            self.root_in_place(root, square, scratch, needs_remainder)?;
            finish(root, &mut square[..=n], shift)
        })
    }

    /// For `a` of 2n limbs, the last at least B/4. If it `needs_remainder`, that is left in the low
    /// n + 1 limbs of `a`.
    fn root_in_place(
        &self,
        root: &mut [u64],
        a: &mut [u64],
        scratch: &mut [u64],
        needs_remainder: bool,
    ) -> Result<(), Error> {
        let (n, is_lazy) = (root.len(), !needs_remainder && root.len() >= 4);
        let k = n / 2 - usize::from(is_lazy);
        if n == 1 {
            let square = u128::from(a[1]) << 64 | u128::from(a[0]);
            let whole = u128::from(root_of_two_limbs(square));
            let remainder = square - whole * whole;
            (root[0], a[0], a[1]) = (whole as u64, remainder as u64, (remainder >> 64) as u64);
            return Ok(());
        }
        let (q, s) = root.split_at_mut(k);
        self.root_in_place(s, &mut a[2 * k..], scratch, true)?;

        // The quotient by s is twice q. If q would be Bᵏ, it is one too large.
        let twice = &mut scratch[..=k];
        let window = &mut a[k..=n + k];
        let rest = match is_lazy {
            true => self.divide_lazily(twice, window, s)?,
            false => self.divide_window(twice, window, s).map(|()| Rest::Known)?,
        };
        a[n] = 0;
        let mut excess = twice[0] & 1;
        limbs::shr(twice, 1);
        q.copy_from_slice(&twice[..k]);
        if twice[k] != 0 {
            q.fill(u64::MAX);
            excess += 2;
        }
        if rest == Rest::Large {
            return Ok(());
        }
        let remainder = &mut a[..=n];
        (0..excess).for_each(|_| no_carry(limbs::add_assign(&mut remainder[k..], s)));

        self.try_sqr(&mut scratch[..2 * k], q)?;
        if limbs::sub_assign(remainder, &scratch[..2 * k]) {
            let _ = limbs::add_assign(remainder, root);
            no_carry(limbs::sub_limb(root, 1));
            let _ = limbs::add_assign(remainder, root);
        }
        Ok(())
    }
}
