//! The product modulo k primes of 48 or 50 bits, enough for their product to pin down each coefficient.
//!
//! A coefficient costs k·log n in the transforms, and k² to reduce and to rebuild.

use ntt::Cost;
use ntt::convolution::{BigCoefficients, Convolution, Domain, Goal, Plan, Request, Source};

use super::coefficients::{Coefficient, TILE};
use super::room::Room;
use super::shape::{Extent, Shape};
use crate::{Error, Multiplier};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct MultiPrime(Plan);

impl MultiPrime {
    /// `None` if there are too few primes, or they lack the roots.
    pub(super) fn new(multiplier: &Multiplier, shape: Shape) -> Option<Self> {
        let (long, short) = (shape.a.len.max(shape.b.len), shape.a.len.min(shape.b.len));
        let (domain, factor) =
            (Domain::Integers { bits: shape.bits() }, (!shape.square).then_some(short));
        let context = multiplier.settings.context(shape.threads(multiplier));
        Plan::choose(&Request::new(domain, Goal::Whole, long, factor.into()), &context).map(Self)
    }

    fn digit_words(shape: Shape) -> usize {
        let words = |f: Extent| BigCoefficients::words(f.len, f.bits);
        words(shape.a).saturating_add(if shape.square { 0 } else { words(shape.b) })
    }

    /// About k.
    fn primes(shape: Shape) -> usize {
        shape.bits() as usize / 50 + 2
    }

    pub(super) fn cost(self, multiplier: &Multiplier, shape: Shape) -> f64 {
        let residues = Self::primes(shape) as f64 * Self::digit_words(shape) as f64;
        self.0.nanoseconds() + multiplier.settings.costs()[Cost::BigResidue] * residues
    }

    pub(super) fn words(self, multiplier: &Multiplier, shape: Shape) -> usize {
        let threads = shape.threads(multiplier).expected_count();
        Self::digit_words(shape)
            .saturating_add(self.0.memory(threads) + threads * Self::primes(shape) * TILE)
    }

    pub(super) fn product<C: Coefficient>(
        self,
        multiplier: &Multiplier,
        shape: Shape,
        out: &mut [C],
        a: &[C],
        b: &[C],
    ) -> Result<(), Error> {
        let cut = |(f, extent): (&[C], Extent)| {
            BigCoefficients::new(extent.bits, f.iter().map(|x| (x.is_negative(), x.limbs())))
        };
        let (long, short) = if a.len() < b.len() {
            ((b, shape.b), (a, shape.a))
        } else {
            ((a, shape.a), (b, shape.b))
        };
        let (long, short) = (cut(long)?, (!shape.square).then(|| cut(short)).transpose()?);

        let room = Room::uniform::<C>(shape.len(), shape.width());
        let (factor, threads) =
            (short.as_ref().map(Source::Big), room.threads(shape.threads(multiplier)));
        // Blocks take working memory between any two coefficients.
        let ample = room.is_ample(1);
        Convolution::new(self.0)?.mul_integers(
            out,
            Source::Big(&long),
            factor.into(),
            threads,
            #[inline(always)]
            |x, index, limbs| {
                if !ample || index % TILE == 0 {
                    Room::uniform::<C>(TILE.min(shape.len()), shape.width()).require()?;
                }
                // Signs are as good as random, so the negation does not branch.
                let negative = limbs[limbs.len() - 1] >> 63 == 1;
                let (flip, mut carry) = (u64::from(negative).wrapping_neg(), negative);
                for limb in limbs.iter_mut() {
                    (*limb, carry) = (*limb ^ flip).overflowing_add(carry.into());
                }
                x.assign(negative, limbs)
            },
        )?;
        Ok(())
    }
}
