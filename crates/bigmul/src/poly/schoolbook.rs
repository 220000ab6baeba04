//! The schoolbook product, one coefficient of the result at a time.
//!
//! Positive and negative terms are summed apart, so no borrow runs along a large sum. Zeros are
//! skipped and nothing is padded, so the cost follows the true sizes of the coefficients.

use modring::{Scratch, allocation, limbs};
use ntt::Cost;

use super::coefficients::Coefficient;
use super::room::{Room, require_one};
use super::shape::{Extent, Inner, Shape, integer_cost};
use crate::product::Operands;
use crate::product::no_carry;
use crate::{Error, Multiplier};

/// A nonzero coefficient.
#[derive(Clone, Copy)]
struct Term<'a> {
    negative: bool,
    magnitude: &'a [u64],
}

/// Every coefficient as a term, with its limbs copied to `store`.
fn flatten<'a, C: Coefficient>(
    f: &[C],
    mut store: &'a mut [u64],
) -> impl Iterator<Item = Option<Term<'a>>> {
    f.iter().map(move |x| {
        let digits = x.limbs();
        let magnitude = store.split_off_mut(..digits.len()).expect("the store holds every limb");
        magnitude.iter_mut().zip(digits).for_each(|(to, limb)| *to = limb);
        (!magnitude.is_empty()).then_some(Term { negative: x.is_negative(), magnitude })
    })
}

/// The pairs looked at, if the terms of `sparse` are listed and those of `dense` looked up.
fn visits(sparse: Extent, dense: Extent) -> f64 {
    sparse.terms as f64 * dense.len as f64
}

pub(super) fn cost(multiplier: &Multiplier, Shape { a, b, .. }: Shape) -> Option<f64> {
    let mean = |f: Extent| f.limbs.div_ceil(f.terms.max(1));
    let operands = Operands::product(mean(a), mean(b));
    let pair = multiplier.settings.costs()[Cost::Term]
        + multiplier.settings.costs()[Cost::LimbSum] * operands.total() as f64
        + integer_cost(multiplier, operands)?;
    Some(
        multiplier.settings.costs()[Cost::Visit] * visits(a, b).min(visits(b, a))
            + pair * a.terms as f64 * b.terms as f64,
    )
}

pub(super) fn inner(Shape { a, b, .. }: Shape) -> Inner {
    Inner {
        operands: Operands::product(a.width(), b.width()),
        held_words: a.limbs + b.limbs + 4 * (a.len + b.len) + 3 * (a.width() + b.width() + 1),
    }
}

pub(super) fn product<C: Coefficient>(
    multiplier: &Multiplier,
    shape: Shape,
    out: &mut [C],
    a: &[C],
    b: &[C],
) -> Result<(), Error> {
    if visits(shape.b, shape.a) < visits(shape.a, shape.b) {
        return product(multiplier, Shape { a: shape.b, b: shape.a, ..shape }, out, b, a);
    }
    let (multiplier, width) =
        (inner(shape).multiplier(multiplier), shape.a.width() + shape.b.width() + 1);
    let mut scratch = Scratch::new(shape.a.limbs + shape.b.limbs + 3 * width)?;
    let (a_store, rest) = scratch.split_at_mut(shape.a.limbs);
    let (b_store, rest) = rest.split_at_mut(shape.b.limbs);
    let (term, sums) = rest.split_at_mut(width);
    let mut listed = allocation::with_capacity(shape.a.terms)?;
    listed.extend(flatten(a, a_store).enumerate().filter_map(|(i, x)| Some((i, x?))));
    let indexed = allocation::collect(flatten(b, b_store))?;

    sums.fill(0);
    let (mut first, mut known) = (0, None);
    let ample = Room::uniform::<C>(shape.len(), shape.width()).is_ample(1);
    for (degree, coefficient) in out.iter_mut().enumerate() {
        first += usize::from(listed.get(first).is_some_and(|(i, _)| i + b.len() == degree));
        let mut used = 0;
        for (i, x) in listed[first..].iter().take_while(|(i, _)| *i <= degree) {
            let Some(y) = indexed[degree - i] else { continue };
            let term = &mut term[..x.magnitude.len() + y.magnitude.len()];
            multiplier.mul_again(&mut known, term, x.magnitude, y.magnitude)?;
            let sum = &mut sums[usize::from(x.negative != y.negative) * width..][..width];
            no_carry(limbs::add_assign(sum, term));
            used = used.max(term.len() + 1);
        }
        let (plus, minus) = sums.split_at_mut(width);
        let negative = limbs::abs_diff(&mut term[..used], &plus[..used], &minus[..used]);
        if !ample {
            require_one::<C>(limbs::trim(&term[..used]).len())?;
        }
        coefficient.assign(negative, &term[..used])?;
        plus[..used].fill(0);
        minus[..used].fill(0);
    }
    Ok(())
}
