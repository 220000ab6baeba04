//! Operands whose coefficients differ widely in size.
//!
//! Every algorithm but the schoolbook pads all coefficients to the largest. So an uneven operand is
//! written as a sum of classes, in each of which the nonzero coefficients are within a factor of four
//! in limbs, and the classes are multiplied in pairs. The longer of a pair is cut wherever it has a gap
//! as long as the shorter, since the product has a gap there too.

use std::ops::Range;

use modring::allocation::{collect, push};
use num_bigint::Sign;

use super::coefficients::{Coefficient, zeros};
use super::room::Room;
use super::shape::Extent;
use crate::{Error, Integer};

/// The ratio of the sizes within a class.
const SPREAD: usize = 4;
/// An operand is uneven if padding would make it more than this many times larger.
const MOST_PADDING: usize = 3;

pub(super) fn is_uneven(extent: Extent) -> bool {
    extent.len.saturating_mul(extent.width()) / MOST_PADDING > extent.limbs
}

fn limbs<C: Coefficient>(x: &C) -> usize {
    x.limbs().len()
}

/// The coefficients of an operand that have certain sizes, from a degree on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Part {
    pub(super) start: usize,
    pub(super) extent: Extent,
    /// In limbs.
    sizes: Range<usize>,
}

impl Part {
    /// The part as a polynomial, divided by X^`start`.
    pub(super) fn copy<C: Coefficient>(&self, f: &[C]) -> Result<Vec<C>, Error> {
        let (f, mut copy) = (&f[self.start..][..self.extent.len], zeros(self.extent.len)?);
        let kept = |x: &C| self.sizes.contains(&limbs(x));
        Room::of::<C>(f.iter().filter(|x| kept(x)).map(limbs)).require()?;
        for (to, x) in copy.iter_mut().zip(f).filter(|(_, x)| kept(x)) {
            *to = x.copied()?;
        }
        Ok(copy)
    }

    /// The words of such a copy.
    pub(super) fn words(&self) -> usize {
        self.extent.len * size_of::<Integer>().div_ceil(8) + self.extent.limbs
    }
}

fn span(degrees: &[usize]) -> usize {
    degrees[degrees.len() - 1] - degrees[0] + 1
}

struct Class<'f, C> {
    f: &'f [C],
    sizes: Range<usize>,
    degrees: Vec<usize>,
}

impl<'f, C: Coefficient> Class<'f, C> {
    /// The classes of an operand, the largest coefficients first. An even operand is one class.
    fn all(f: &'f [C]) -> Result<Vec<Self>, Error> {
        let (mut classes, mut below) = (Vec::new(), usize::MAX);
        let uneven = is_uneven(Extent::of(f));
        while let Some(top) = f.iter().map(limbs).filter(|size| (1..below).contains(size)).max() {
            below = if uneven { top / SPREAD + 1 } else { 1 };
            let sizes = below..top + 1;
            let degrees = collect((0..f.len()).filter(|&i| sizes.contains(&limbs(&f[i]))))?;
            classes.push(Self { f, sizes, degrees });
        }
        Ok(classes)
    }

    /// The class, cut where it has `gap` zeros in a row.
    fn parts(&self, gap: usize) -> Result<Vec<Part>, Error> {
        let part = |degrees: &[usize]| {
            let empty = Extent { len: span(degrees), ..Extent::default() };
            let extent = degrees.iter().map(|&i| self.f[i].bits()).fold(empty, Extent::with);
            Part { start: degrees[0], extent, sizes: self.sizes.clone() }
        };
        Ok(collect(self.degrees.chunk_by(|low, high| high - low <= gap).map(part))?)
    }
}

/// Pairs of parts whose products sum to `a`·`b`.
pub(super) fn pairs<C: Coefficient>(a: &[C], b: &[C]) -> Result<Vec<[Part; 2]>, Error> {
    let (mut pairs, b_classes) = (Vec::new(), Class::all(b)?);
    for a in Class::all(a)? {
        for b in &b_classes {
            // The shorter has no gap this long, so it stays whole.
            let gap = span(&a.degrees).min(span(&b.degrees));
            let b_parts = b.parts(gap)?;
            for a in a.parts(gap)? {
                b_parts.iter().try_for_each(|b| push(&mut pairs, [a.clone(), b.clone()]))?;
            }
        }
    }
    Ok(pairs)
}

/// Adds `terms` to the first coefficients of `sum`.
pub(super) fn accumulate<C: Coefficient>(sum: &mut [C], terms: Vec<C>) -> Result<(), Error> {
    // A sum that outgrows its allocation doubles it.
    let sizes = sum.iter().zip(&terms).map(|(sum, term)| (limbs(sum), limbs(term)));
    Room::of::<C>(sizes.filter(|&(a, b)| a.min(b) > 0).map(|(a, b)| 2 * a.max(b))).require()?;
    for (sum, mut term) in sum.iter_mut().zip(terms) {
        // The larger keeps its allocation, so a small term costs little.
        if limbs(&term) > limbs(sum) {
            std::mem::swap(sum, &mut term);
        }
        if term.sign() != Sign::NoSign {
            sum.add(&term)?;
        }
    }
    Ok(())
}
