//! Kronecker substitution: one integer product, of the values at 2ˢ.
//!
//! The slot s is one bit wider than any coefficient of the product. Then the terms below a slot sum to
//! less than half its unit, so the bit just under the slot says whether they borrowed from it, and each
//! coefficient is read on its own: the slot in two's complement, plus that bit.

use modring::{Scratch, kernel, limbs};
use ntt::Cost;
use num_bigint::Sign;

use super::coefficients::{Coefficient, TILE, share};
use super::room::Room;
use super::shape::{Extent, Inner, Shape, integer_cost};
use crate::product::Operands;
use crate::product::no_carry;
use crate::{Error, Multiplier};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kronecker {
    /// s, in bits.
    pub(super) slot: u64,
    /// The limbs of the two values.
    pub(super) limbs: [usize; 2],
}

impl Kronecker {
    /// Limbs past the end of a number, so that the loops need no special last step.
    const SLACK: usize = 3;

    /// `None` if the integers would be too large.
    pub(super) fn new(shape: Shape) -> Option<Self> {
        let slot = shape.bits() + 1;
        let limbs = |f: Extent| {
            let bits = slot.checked_mul(f.len as u64 - 1)?.checked_add(f.bits)?;
            usize::try_from(bits.div_ceil(64)).ok().filter(|&n| n <= Multiplier::MOST_LIMBS)
        };
        Some(Self { slot, limbs: [limbs(shape.a)?, limbs(shape.b)?] })
    }

    pub(super) fn inner(self, shape: Shape) -> Inner {
        let [a, b] = self.limbs;
        let operands = Operands { square: shape.square, ..Operands::product(a, b) };
        let values = if shape.square { a } else { a + b };
        Inner { operands, held_words: values + a + b + 2 * Self::SLACK }
    }

    pub(super) fn cost(self, multiplier: &Multiplier, shape: Shape) -> Option<f64> {
        let operands = self.inner(shape).operands;
        let packing = multiplier.settings.costs()[Cost::Slot] * shape.len() as f64
            + 3.0 * multiplier.settings.costs()[Cost::LimbSum] * operands.total() as f64;
        Some(packing + integer_cost(multiplier, operands)?)
    }

    pub(super) fn product<C: Coefficient>(
        self,
        multiplier: &Multiplier,
        shape: Shape,
        out: &mut [C],
        a: &[C],
        b: &[C],
    ) -> Result<(), Error> {
        let (inner, [a_limbs, b_limbs]) = (self.inner(shape), self.limbs);
        let (integers, total) = (inner.multiplier(multiplier), a_limbs + b_limbs);
        let mut scratch = Scratch::new(inner.held_words)?;
        let (product, values) = scratch.split_at_mut(total + Self::SLACK);

        let mut negated = self.pack(&mut values[..a_limbs + Self::SLACK], product, a);
        if shape.square {
            negated = false;
            integers.try_sqr(&mut product[..total], &values[..a_limbs])?;
        } else {
            let (a_value, b_value) = values.split_at_mut(a_limbs);
            negated ^= self.pack(b_value, product, b);
            integers.try_mul(&mut product[..total], a_value, &b_value[..b_limbs])?;
        }
        product[total..].fill(0);
        let product = &*product;

        let backend = multiplier.settings.chosen_backend();
        let room = |count| Room::uniform::<C>(count, shape.width());
        share(out, TILE, room(shape.len()).threads(shape.threads(multiplier)), |first, out| {
            let mut magnitude = Scratch::new(self.slot.div_ceil(64) as usize)?;
            let magnitude = &mut magnitude[..];
            room(out.len()).require()?;
            kernel!(
                backend,
                match magnitude.len() {
                    1 => self.unpack(out, first, product, negated, &mut [0; 1]),
                    2 => self.unpack(out, first, product, negated, &mut [0; 2]),
                    3 => self.unpack(out, first, product, negated, &mut [0; 3]),
                    _ => self.unpack(out, first, product, negated, magnitude),
                }
            )
        })?;
        Ok(())
    }

    /// `value` = |`f`(2ˢ)|: the terms with the leading sign, less the others, which are gathered in
    /// `spare`. Returns whether `f`(2ˢ) is negative.
    fn pack<C: Coefficient>(self, value: &mut [u64], spare: &mut [u64], f: &[C]) -> bool {
        let negative = f.iter().rfind(|x| x.sign() != Sign::NoSign).is_some_and(C::is_negative);
        let spare = &mut spare[..value.len()];
        value.fill(0);
        spare.fill(0);
        let sums = [&mut *value, &mut *spare];
        for (x, index) in f.iter().zip(0..) {
            let (position, digits) = (index * self.slot, x.limbs());
            let sum =
                &mut sums[usize::from(x.is_negative() != negative)][(position / 64) as usize..];
            let (shift, len, mut pending) = (position % 64, digits.len(), sum[0]);
            for (to, limb) in sum.iter_mut().zip(digits) {
                (*to, pending) = (limb << shift | pending, limb >> 1 >> (63 - shift));
            }
            sum[len] = pending;
        }
        no_carry(limbs::sub_assign(value, spare));
        negative
    }

    /// The coefficients from `first` on. `magnitude` has the limbs of a slot.
    #[inline(always)]
    fn unpack<C: Coefficient>(
        self,
        out: &mut [C],
        first: usize,
        product: &[u64],
        negated: bool,
        magnitude: &mut [u64],
    ) -> Result<(), Error> {
        let bit_under = |position: u64| {
            position.checked_sub(1).map_or(0, |bit| product[(bit / 64) as usize] >> (bit % 64) & 1)
        };
        let (width, mut position) = (magnitude.len(), first as u64 * self.slot);
        let (top_mask, mut borrow) =
            (u64::MAX >> (self.slot.wrapping_neg() % 64), bit_under(position));
        for x in out {
            let (window, shift) = (&product[(position / 64) as usize..][..=width], position % 64);
            position += self.slot;
            let sign = bit_under(position);
            for ((to, low), high) in magnitude.iter_mut().zip(window).zip(&window[1..]) {
                *to = (low >> shift | high << 1 << (63 - shift)) ^ sign.wrapping_neg();
            }
            magnitude[width - 1] &= top_mask;
            // For a negative slot t, −(t + borrow) is its complement plus 1 − borrow.
            no_carry(limbs::add_limb(magnitude, sign ^ borrow));
            x.assign((sign == 1) != negated, magnitude)?;
            borrow = sign;
        }
        Ok(())
    }
}
