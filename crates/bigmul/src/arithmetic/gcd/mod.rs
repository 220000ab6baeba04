//! The greatest common divisor, with its cofactors.
//!
//! Euclid's algorithm runs in batches of steps: by [`half`] on long numbers, and by [`lehmer`] on short
//! ones. For the cofactors the batches' matrices are kept, and multiplied from the last to the first. That
//! way each meets numbers of about its own length.

mod binary;
mod half;
mod jacobi;
mod lehmer;
mod pair;

use std::cmp::Ordering;

use half::Steps;
use modring::allocation::{copied, push};
use modring::limbs;
use num_bigint::Sign;
use pair::{Pair, row};
use polymul::Cutoff;

use crate::number::{Integer, Natural, as_u128, trailing_zeros};
use crate::product::with_limbs;
use crate::{Error, Multiplier};

/// x·a − y·b is the gcd of a and b, or its `negative`. x·gcd ≤ b and y·gcd ≤ a, unless a or b is 0.
struct Bezout {
    gcd: Natural,
    x: Natural,
    y: Natural,
    negative: bool,
}

/// Returns the number of limbs up to the highest in which two numbers of one length differ.
fn differing_limbs(a: &[u64], b: &[u64]) -> usize {
    // Equal numbers are common, and `memcmp` finds them out far sooner than the loop would.
    if a[0] == b[0] && a == b {
        return 0;
    }
    a.iter().zip(b).rposition(|(a, b)| a != b).map_or(0, |top| top + 1)
}

impl Multiplier {
    /// Takes Euclid's steps until the pair has at most `len` limbs or one number is 0, and hands them to `record`.
    fn euclid(
        &self,
        pair: &mut Pair<'_>,
        len: usize,
        mut record: impl FnMut(Steps) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let least_for_half = self.cutoff(Cutoff::GcdRecursive);
        while pair.len() > len && pair.shorter() > 0 {
            let top = (pair.len() >= least_for_half).then_some(pair.len() / 3);
            record(
                self.reduce(pair, top, None, &mut [])?.expect("without a floor there is a step"),
            )?;
        }
        Ok(())
    }

    fn bezout(&self, a: &[u64], b: &[u64]) -> Result<Bezout, Error> {
        let (mut numbers, mut batches) = (row([copied(a)?, copied(b)?])?, Vec::new());
        let mut pair = Pair::new(numbers.each_mut().map(|number| &mut number[..]));
        self.euclid(&mut pair, 1, |steps| Ok(push(&mut batches, steps)?))?;
        let (gcd, [y, x], negative) = match pair.limbs() {
            [&mut [a], &mut [b]] => {
                let (gcd, cofactors, negative) = lehmer::finish(a, b);
                (Natural::small(gcd.into()), cofactors, negative)
            }
            [a, b] if limbs::trim(b).is_empty() => {
                (Natural::copied(a)?, [0, u64::from(!a.is_empty())], false)
            }
            [_, b] => (Natural::copied(b)?, [1, 0], true),
        };
        drop(numbers);
        let mut rows = [row([copied(&[y])?, copied(&[x])?])?];
        for steps in batches.into_iter().rev() {
            steps.transposed()?.multiply(self, &mut rows)?;
        }
        let [[y, x]] = rows.map(|row| row.map(Natural::from_limbs));
        Ok(Bezout { gcd, x, y, negative })
    }

    /// Returns g = gcd(`a`, `modulus`), and some u ≤ `modulus` with u·`a` ≡ g. The modulus is not 0, and
    /// neither operand has a leading zero.
    pub(crate) fn gcd_and_inverse(
        &self,
        a: &[u64],
        modulus: &[u64],
    ) -> Result<(Natural, Natural), Error> {
        let Bezout { gcd, x, negative, .. } =
            self.bezout(self.remainder(a, modulus)?.limbs(), modulus)?;
        let wraps = negative && !x.is_empty();
        Ok((gcd, if wraps { Natural::copied(modulus)?.minus(&x) } else { x }))
    }

    /// Returns the greatest common divisor of `a` and `b`; that of 0 and 0 is 0.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    #[inline]
    pub fn gcd_natural(
        &self,
        a: impl AsRef<[u64]>,
        b: impl AsRef<[u64]>,
    ) -> Result<Natural, Error> {
        let (a, b) = (limbs::trim(a.as_ref()), limbs::trim(b.as_ref()));
        if let (Some(a), Some(b)) = (as_u128(a), as_u128(b)) {
            return Ok(Natural::small(binary::gcd(a, b)));
        }
        if a.len() < b.len() { self.long_gcd(b, a) } else { self.long_gcd(a, b) }
    }

    /// Returns the gcd of `a` and of a `b` that is no longer.
    ///
    /// The factors of 2 are counted, and then dropped from every remainder. The first few steps are plain
    /// divisions, which end the work at once if the operands are close, or far apart in length.
    fn long_gcd(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        const MOST_DIVISIONS: usize = 4;
        let (Some(a_twos), Some(b_twos)) = (trailing_zeros(a), trailing_zeros(b)) else {
            return Natural::copied(a);
        };
        if a.len() == b.len() && a.last() == b.last() {
            // Their difference is shorter, and the top limbs that they share need not be subtracted.
            let len = differing_limbs(a, b);
            let (x, y) = (&a[..len], &b[..len]);
            return match x.last().cmp(&y.last()) {
                Ordering::Equal => Natural::copied(a),
                Ordering::Less => self.gcd_natural(a, Natural::difference_of(y, x)?),
                Ordering::Greater => self.gcd_natural(a, Natural::difference_of(x, y)?),
            };
        } else if a.len() == b.len() && a_twos.max(b_twos) < 64 {
            // None of the short cuts would gain a limb.
            return self.gcd_by_batches(a, b);
        }
        let mut larger = Natural::field(b, b_twos..u64::MAX)?;
        let mut smaller = self.remainder(&a[(a_twos / 64) as usize..], larger.limbs())?;
        let mut divisions = 1;
        let mut odd = loop {
            if let (Some(a), Some(b)) = (larger.as_small(), smaller.as_small()) {
                break Natural::small(binary::gcd(a, b));
            }
            let Some(twos) = smaller.trailing_zeros() else { break larger };
            smaller.shift_down(twos);
            if larger.len() == smaller.len() || divisions >= MOST_DIVISIONS {
                break self.gcd_by_batches(larger.limbs(), smaller.limbs())?;
            }
            self.rem_assign(&mut larger, smaller.limbs())?;
            (larger, smaller, divisions) = (smaller, larger, divisions + 1);
        };
        odd.shift_up(a_twos.min(b_twos)).map(|()| odd)
    }

    /// Returns the gcd of `a` and of a `b` that is no longer.
    fn gcd_by_batches(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        with_limbs(2 * a.len(), |buffer| {
            let (x, y) = buffer.split_at_mut(a.len());
            x.copy_from_slice(a);
            y[..b.len()].copy_from_slice(b);
            y[b.len()..].fill(0);
            let mut pair = Pair::new([x, y]);
            self.euclid(&mut pair, 2, |_| Ok(()))?;
            let [a, b] = pair.limbs();
            match as_u128(a).zip(as_u128(b)) {
                Some((a, b)) => Ok(Natural::small(binary::gcd(a, b))),
                None => Natural::copied(if limbs::trim(b).is_empty() { a } else { b }),
            }
        })
    }

    /// Returns the least common multiple of `a` and `b`, which is 0 if either is.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn lcm(&self, a: impl AsRef<[u64]>, b: impl AsRef<[u64]>) -> Result<Natural, Error> {
        let (a, b) = (limbs::trim(a.as_ref()), limbs::trim(b.as_ref()));
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.is_empty() {
            return Ok(Natural::ZERO);
        }
        self.mul_natural(long, self.quotient(short, self.gcd_natural(a, b)?.limbs())?)
    }

    /// Returns g = gcd(`a`, `b`), and the least |x| and |y| for which `a`·x + `b`·y = g. If `a` = `b`, x is 0.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn extended_gcd_natural(
        &self,
        a: impl AsRef<[u64]>,
        b: impl AsRef<[u64]>,
    ) -> Result<(Natural, Integer, Integer), Error> {
        let (a, b) = (limbs::trim(a.as_ref()), limbs::trim(b.as_ref()));
        let Bezout { gcd, mut x, mut y, mut negative } = self.bezout(a, b)?;
        if !b.is_empty() {
            // The next solution lies b/g away, on the other side of 0.
            let other = self.quotient(b, gcd.limbs())?.minus(&x);
            if other < x || other == x && negative {
                (x, y, negative) = (other, self.quotient(a, gcd.limbs())?.minus(&y), !negative);
            }
        }
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        Ok((gcd, Integer::from_biguint(sign, x), Integer::from_biguint(-sign, y)))
    }

    /// Returns the x below `modulus` for which `a`·x ≡ 1. Modulo 1 it is 0.
    ///
    /// # Errors
    /// [`Error::NotInvertible`]; [`Error::Ring`] if the modulus is 0; or those of [`Multiplier::try_mul`].
    pub fn inverse_mod_natural(
        &self,
        a: impl AsRef<[u64]>,
        modulus: impl AsRef<[u64]>,
    ) -> Result<Natural, Error> {
        let (a, modulus) = (limbs::trim(a.as_ref()), limbs::trim(modulus.as_ref()));
        if modulus.is_empty() {
            return Err(modring::Error::ZeroModulus.into());
        }
        let (gcd, inverse) = self.gcd_and_inverse(a, modulus)?;
        if gcd == Natural::ONE { Ok(inverse) } else { Err(Error::NotInvertible) }
    }
}
