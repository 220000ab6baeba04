//! The half-gcd, in O(M(n)·log n).
//!
//! Write B = 2⁶⁴. Each of Euclid's steps takes a multiple of one number from the other, so after any run
//! of them (a, b)ᵀ = M·(α, β)ᵀ, for a matrix M with the determinant 1 and no negative entry.
//!
//! The half-gcd of n limbs takes steps for as long as α and β stay at or above a *floor* Bˢ, with
//! s = ⌊n/2⌋ + 1. M's entries are then below Bⁿ⁻ˢ ≤ Bˢ⁻¹. Now let a and b be the top limbs of longer
//! numbers, above p others. Those add less than Bᵖ⁺ˢ⁻¹ to the results or take it away, so the same steps
//! serve the longer numbers, and leave them above Bᵖ⁺ˢ⁻¹. Thus half of a pair's limbs decide how to take off
//! a quarter, and doing that twice is the recursion (Schönhage; in this form, Möller).

use modring::allocation::{copied, with_capacity};
use modring::limbs;
use polymul::Cutoff;

use super::lehmer::WordMatrix;
use super::pair::{Pair, Row, row};
use crate::product::{Sign, Sums, no_carry};
use crate::{Error, Multiplier};

/// Two rows.
pub(super) struct Matrix(pub(super) [Row; 2]);

/// A run of Euclid's steps.
pub(super) enum Steps {
    Short(WordMatrix),
    Long(Matrix),
}

impl Matrix {
    /// The identity, whose entries have room for this many limbs.
    fn identity(room: usize) -> Result<Self, Error> {
        let entry = |value| {
            let mut entry = with_capacity(room + 1)?;
            entry.push(value);
            Ok::<_, Error>(entry)
        };
        Ok(Self([[entry(1)?, entry(0)?], [entry(0)?, entry(1)?]]))
    }

    /// Multiplies the `rows` by the matrix. With it there may be a pair whose limbs from some place on
    /// have taken its steps; then the lower ones take them too.
    fn apply(
        &self,
        multiplier: &Multiplier,
        pair: Option<(&mut Pair<'_>, usize)>,
        rows: &mut [Row],
    ) -> Result<(), Error> {
        let [[p, q], [r, s]] = &self.0;
        let longest = rows.iter().map(|row| row[0].len()).chain(pair.as_ref().map(|it| it.1)).max();
        let sums = Sums::new(multiplier, [longest.unwrap_or(0), p.len().max(r.len())])?;
        let [p, q, r, s] =
            &[sums.operand(p)?, sums.operand(q)?, sums.operand(r)?, sums.operand(s)?];
        if let Some((pair, low)) = pair {
            let [a, b] = pair.limbs();
            let changes = {
                let (a, b) = (&sums.operand(&a[..low])?, &sums.operand(&b[..low])?);
                [sums.sum([a, s], Sign::Minus, [b, q])?, sums.sum([b, p], Sign::Minus, [a, r])?]
            };
            for (number, change) in [a, b].into_iter().zip(changes) {
                number[..low].copy_from_slice(&change[..low]);
                add_signed(&mut number[low..], &change[low..]);
            }
            pair.trim();
        }
        for old in rows {
            let new = {
                let (x, y) = (&sums.operand(&old[0])?, &sums.operand(&old[1])?);
                [sums.sum([x, p], Sign::Plus, [y, r])?, sums.sum([x, q], Sign::Plus, [y, s])?]
            };
            *old = row(new)?;
        }
        Ok(())
    }
}

/// Adds a `term` in two's complement, of any length, where the sum fits.
fn add_signed(number: &mut [u64], term: &[u64]) {
    let (len, negative) = (term.len().min(number.len()), term[term.len() - 1] >> 63);
    let _ = limbs::add_assign(number, &term[..len]);
    let _ = limbs::sub_limb(&mut number[len..], negative);
}

impl Steps {
    pub(super) fn transposed(self) -> Result<Self, Error> {
        Ok(match self {
            Self::Short(matrix) => Self::Short(matrix.transposed()),
            Self::Long(Matrix([[p, q], [r, s]])) => {
                Self::Long(Matrix([row([p, r])?, row([q, s])?]))
            }
        })
    }

    /// Multiplies the `rows` by their matrix.
    pub(super) fn multiply(&self, multiplier: &Multiplier, rows: &mut [Row]) -> Result<(), Error> {
        match self {
            Self::Short(matrix) => rows.iter_mut().try_for_each(|row| matrix.multiply(row)),
            Self::Long(_) if rows.is_empty() => Ok(()),
            Self::Long(matrix) => matrix.apply(multiplier, None, rows),
        }
    }
}

impl Multiplier {
    /// Takes steps, and multiplies the `rows` by their matrix. They come from the half-gcd of the `top`
    /// limbs if that gets anywhere, or else from Lehmer's method, or else from a division.
    ///
    /// Both numbers are left with more than `floor` limbs, if there is one. It is then at most
    /// n − max(2, ⌈`top`/2⌉) for a pair of n limbs, and `None` comes back if no step is possible.
    pub(super) fn reduce(
        &self,
        pair: &mut Pair<'_>,
        top: Option<usize>,
        floor: Option<usize>,
        rows: &mut [Row],
    ) -> Result<Option<Steps>, Error> {
        if let Some(low) = top.map(|top| pair.len() - top)
            && let Some(matrix) = self.half_gcd(&mut pair.top(low))?
        {
            matrix.apply(self, Some((pair, low)), rows)?;
            return Ok(Some(Steps::Long(matrix)));
        }
        let steps = match WordMatrix::of(pair) {
            Some(matrix) => {
                matrix.reduce(pair);
                Some(Steps::Short(matrix))
            }
            None => self.division_step(pair, floor)?.map(Steps::Long),
        };
        steps.iter().try_for_each(|steps| steps.multiply(self, rows))?;
        Ok(steps)
    }

    /// Takes the smaller number from the larger, as often as the `floor` allows.
    fn division_step(
        &self,
        pair: &mut Pair<'_>,
        floor: Option<usize>,
    ) -> Result<Option<Matrix>, Error> {
        let [a, b] = pair.limbs();
        let swapped = limbs::cmp(a, b).is_lt();
        let (larger, smaller) = if swapped { (b, a) } else { (a, b) };
        let (mut quotient, remainder) = self.div_rem_natural(&*larger, &*smaller)?;
        larger.fill(0);
        larger[..remainder.len()].copy_from_slice(remainder.limbs());
        if floor.is_some_and(|floor| remainder.len() <= floor) {
            no_carry(limbs::add_assign(larger, smaller));
            quotient = quotient.minus([1]);
        }
        pair.trim();
        if quotient.is_empty() {
            return Ok(None);
        }
        let (one, quotient) = (|| copied(&[1]), quotient.into_limbs()?);
        let (above, below) = if swapped { (Vec::new(), quotient) } else { (quotient, Vec::new()) };
        Ok(Some(Matrix([row([one()?, above])?, row([below, one()?])?])))
    }

    /// Reduces a pair nearly to its floor. `None` if it took no step.
    fn half_gcd(&self, pair: &mut Pair<'_>) -> Result<Option<Matrix>, Error> {
        let (n, floor) = (pair.len(), pair.len() / 2 + 1);
        let recursive = n >= self.cutoff(Cutoff::HalfGcd);
        // The last few limbs are not worth a pass over all: the caller takes them with its next half.
        let end = floor + if recursive { (n / 16).max(1) } else { 1 };
        let mut total: Option<Matrix> = None;
        while pair.len() > end && pair.shorter() > floor {
            let enough = 2 * (pair.len() - floor);
            let top =
                recursive.then_some(if enough > n / 8 * 5 { enough.min(n / 2) } else { enough });
            let rows = total.as_mut().map_or(&mut [][..], |total| &mut total.0);
            match self.reduce(pair, top, Some(floor), rows)? {
                None => break,
                Some(_) if total.is_some() => {}
                Some(Steps::Long(first)) => total = Some(first),
                Some(first) => {
                    first.multiply(self, &mut total.insert(Matrix::identity(floor)?).0)?
                }
            }
        }
        Ok(total)
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use testkit::padded;

    use super::*;

    /// After a long first quotient, half the limbs would be more than is left to take off.
    #[test]
    fn a_pair_stays_above_its_floor() {
        let power = |limbs: u32| BigUint::from(1u8) << (64 * limbs);
        let a = power(10) + power(8);
        let b = power(3) * &a + power(10) + power(4) - 1u8;
        let mut numbers = [a, b].map(|number| padded(&number, 14));
        let mut pair = Pair::new(numbers.each_mut().map(|number| &mut number[..]));
        let eager =
            Multiplier::new().thresholds(crate::Thresholds::DEFAULT.with(Cutoff::HalfGcd, 0));
        assert!(eager.half_gcd(&mut pair).unwrap().is_some());
        assert!(pair.shorter() > 8);
    }
}
