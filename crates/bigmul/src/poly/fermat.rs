//! The product over Z/(2ᴺ+1), for N wide enough to hold a coefficient and its sign.
//!
//! Twiddles are shifts, so the only products are the pointwise ones, one for each coefficient of the
//! result. The ring has roots only up to order 4N, so this suits short polynomials with wide coefficients.

use modring::{Fermat, Scratch, Threads};
use ntt::Cost;
use ntt::FermatPlan;

use super::coefficients::{Coefficient, share, write_magnitude};
use super::room::Room;
use super::shape::Shape;
use crate::product::FermatProduct;
use crate::{Error, Multiplier};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct FermatTransform {
    pub(super) len: usize,
    pub(super) pointwise: FermatProduct,
}

impl FermatTransform {
    /// `None` if the elements together would be too large.
    pub(super) fn new(multiplier: &Multiplier, shape: Shape) -> Option<Self> {
        let len = shape.len().next_power_of_two();
        let limbs = len.checked_mul(shape.width().max(len / 256))?;
        let planner =
            (limbs <= Multiplier::MOST_LIMBS / 2).then(|| multiplier.planner().for_values())?;
        Some(Self { len, pointwise: planner.fermat_at_least(shape.width(), len, shape.square)? })
    }

    fn ring(&self) -> Fermat {
        Fermat::new(self.pointwise.limbs)
    }

    pub(super) fn cost(&self, multiplier: &Multiplier, shape: Shape) -> f64 {
        let layers = shape.transforms() * f64::from(self.len.ilog2() + 3);
        let butterflies = layers
            * (multiplier.settings.costs()[Cost::FermatElement]
                + multiplier.settings.costs()[Cost::FermatLimb] * self.ring().width() as f64);
        shape.len() as f64 * (butterflies + self.pointwise.nanoseconds(multiplier.settings.costs()))
    }

    pub(super) fn words(&self, multiplier: &Multiplier, shape: Shape) -> usize {
        let (width, operands) = (self.ring().width(), if shape.square { 1 } else { 2 });
        let each_thread = 2 * width + self.pointwise.words(1);
        operands * self.len * width + shape.threads(multiplier).expected_count() * each_thread
    }

    pub(super) fn product<C: Coefficient>(
        &self,
        multiplier: &Multiplier,
        shape: Shape,
        out: &mut [C],
        a: &[C],
        b: &[C],
    ) -> Result<(), Error> {
        let (ring, width, count) = (self.ring(), self.ring().width(), shape.len());
        let threads = shape.threads(multiplier);
        let plan = FermatPlan::cyclic(ring, self.len).expect("the ring was chosen for its root");
        let transform = |f: &[C]| {
            let mut elements = Scratch::new(plan.words())?;
            for (element, x) in elements.chunks_mut(width).zip(f) {
                write_magnitude(element, x);
                if x.is_negative() {
                    ring.negate(element);
                }
            }
            elements[f.len() * width..].fill(0);
            plan.forward(&mut elements, count, threads);
            Ok::<_, Error>(elements)
        };

        let mut values = transform(a)?;
        let others = (!shape.square).then(|| transform(b)).transpose()?;
        share(&mut values[..count * width], width, threads, |first, values| {
            let mut copy = Scratch::new(width)?;
            for (value, at) in values.chunks_mut(width).zip((first..).step_by(width)) {
                copy.copy_from_slice(value);
                let other = others.as_ref().map(|others| &others[at..][..width]);
                self.pointwise.run(value, &copy, other, Threads::One)?;
            }
            Ok(())
        })?;
        drop(others);
        plan.inverse(&mut values, count, threads);

        let room = |count| Room::uniform::<C>(count, shape.width());
        share(out, 1, room(count).threads(threads), |first, out| {
            let mut value = Scratch::new(width)?;
            room(out.len()).require()?;
            for (x, element) in out.iter_mut().zip(values[first * width..].chunks(width)) {
                ring.div_pow2(&mut value, element, self.len.ilog2().into());
                // The upper half of the ring stands for negative numbers.
                let negative = value[width - 1] == 1 || value[width - 2] >> 63 == 1;
                if negative {
                    ring.negate(&mut value);
                }
                x.assign(negative, &value)?;
            }
            Ok(())
        })?;
        Ok(())
    }
}
