//! A prepared operand whose products may wrap round, modulo Bᴷ + 1 with B = 2⁶⁴.
//!
//! Division and printing need only the middle of a product, or know its top already. A transform as
//! long as the part that they need then does for the whole.

use modring::allocation::copied;
use modring::{Fermat, Scratch, limbs};
use polymul::Cutoff;

use crate::planner::{Planner, RingMethod};
use crate::transform::{Factor, Outcome, Spectrum, Transform};
use crate::{Error, Multiplier, Prepared};

/// An operand for products that are right modulo Bᴷ + 1, for some K of at least a given size.
#[derive(Clone, Debug)]
pub(crate) struct Wrapping {
    /// The limbs of a product.
    width: usize,
    method: Method,
}

#[derive(Clone, Debug)]
enum Method {
    /// K is beyond the product's end.
    Whole(Prepared),
    /// K is the width less one.
    Ring { settings: Multiplier, operand: Vec<u64>, transform: Transform, spectrum: Spectrum },
}

impl Wrapping {
    /// Prepares `operand` for others of at most `other` limbs, with K ≥ `least`.
    pub(crate) fn new(
        settings: &Multiplier,
        operand: &[u64],
        other: usize,
        least: usize,
    ) -> Result<Self, Error> {
        let least = least.max(operand.len());
        let Some((transform, ring)) = Self::ring(settings, operand.len(), other, least) else {
            let method = Method::Whole(settings.prepare(operand, other)?);
            return Ok(Self { width: least.max(operand.len() + other), method });
        };
        let spectrum = transform.prepare(Planner::new(settings).machine(ring), operand)?;
        let (settings, operand) = (settings.clone(), copied(operand)?);
        Ok(Self {
            width: ring + 1,
            method: Method::Ring { settings, operand, transform, spectrum },
        })
    }

    /// The wrapping transform and its K, if the settings allow it and it beats the whole product.
    fn ring(
        settings: &Multiplier,
        own: usize,
        other: usize,
        least: usize,
    ) -> Option<(Transform, usize)> {
        let short = own.min(other) < settings.thresholds[Cutoff::WrapAround];
        if short || settings.algorithm.is_some() || least > Multiplier::MOST_LIMBS / 2 {
            return None;
        }
        let planner = Planner::new(settings);
        let ring = planner.ring_at_least(least, 1, false);
        let RingMethod::Transform(transform) = ring.method else { return None };
        let cheaper = planner.prepared(own, other).is_none_or(|whole| {
            let blocks = other.div_ceil(whole.block) as f64;
            transform.cost(planner.backend) < blocks * whole.transform.cost(planner.backend)
        });
        let fits = settings.memory_limit == usize::MAX
            || ring.scratch_words(planner) + transform.spectrum_words()
                <= settings.memory_limit / 8;
        (cheaper && fits).then_some((transform, ring.limbs))
    }

    /// The limbs that [`Wrapping::mul`] writes: at least the `least` that was asked for.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// `out` = the operand times `other`, modulo Bᴷ + 1.
    ///
    /// If the product is below B^(K+i), then what wraps round is below Bⁱ. So limbs i to K − 1 of
    /// `out` are the product's, or one less as a number modulo B^(K−i).
    pub(crate) fn mul(&self, out: &mut [u64], other: &[u64]) -> Result<(), Error> {
        debug_assert_eq!(out.len(), self.width);
        match &self.method {
            Method::Whole(prepared) => {
                let (product, rest) = out.split_at_mut(prepared.limbs().len() + other.len());
                rest.fill(0);
                prepared.try_mul(product, other)
            }
            Method::Ring { settings, operand, transform, spectrum } => {
                let (planner, limbs) = (Planner::new(settings), self.width - 1);
                let (ring, mut folded, mut residue) = (Fermat::new(limbs), None, other);
                if other.len() > limbs {
                    let folded = folded.insert(Scratch::new(self.width)?);
                    ring.reduce(folded, other);
                    residue = limbs::trim(folded);
                }
                let (machine, factor) = (planner.machine(limbs), Factor::Spectrum(spectrum));
                // The residue −1 is one limb too long for the transform.
                if residue.len() > limbs
                    || transform.product(machine, out, residue, factor)? == Outcome::Declined
                {
                    let mut whole = Scratch::new(operand.len() + other.len())?;
                    planner.cautious().run(&mut whole, operand, Some(other))?;
                    ring.reduce(out, &whole);
                }
                Ok(())
            }
        }
    }

    /// The low `len` limbs of `x` become `x` − the operand times `other`, in two's complement. That
    /// difference must fit them, and `len` is at most the `least` that was asked for.
    pub(crate) fn sub_product(
        &self,
        x: &mut [u64],
        other: &[u64],
        len: usize,
    ) -> Result<(), Error> {
        let mut product = Scratch::new(self.width)?;
        self.mul(&mut product, other)?;
        if let Method::Whole(_) = self.method {
            let _ = limbs::sub_assign(&mut x[..len], &product[..len]);
            return Ok(());
        }
        let (ring, mut difference) = (Fermat::new(self.width - 1), Scratch::new(self.width)?);
        ring.reduce(&mut difference, x);
        ring.sub_assign(&mut difference, &product);
        let negative = difference[self.width - 1] | difference[self.width - 2] >> 63;
        x[..len].copy_from_slice(&difference[..len]);
        let _ = limbs::sub_limb(&mut x[..len], negative);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use testkit::{JUNK, Random, big};

    use super::*;

    #[test]
    fn long_operands_and_minus_one_are_folded() {
        let mut settings = Multiplier::new();
        settings.thresholds[Cutoff::ScalarNtt] = 0;
        let mut random = Random::new(1);
        let operand = random.limbs(500);
        let wrapping = Wrapping::new(&settings, &operand, 1000, 500).unwrap();
        assert!(matches!(wrapping.method, Method::Ring { .. }));
        let minus_one = BigUint::from(1u8) << (64 * (wrapping.width() - 1));
        for other in random.hard_limbs(1000).into_iter().chain([minus_one.to_u64_digits()]) {
            let mut out = vec![JUNK; wrapping.width()];
            wrapping.mul(&mut out, &other).unwrap();
            assert!(big(&out) == big(&operand) * big(&other) % (&minus_one + 1u8));
        }
    }
}
