//! The choice among the classical algorithms, which is made again at each level of their recursion.

use polymul::{Cutoff, Thresholds};

use super::Operands;
use crate::Algorithm;
use crate::classical::Step;

/// The cut-offs for products or for squares.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rungs {
    karatsuba: usize,
    pub(crate) toom3: usize,
    pub(crate) lopsided: usize,
}

impl Rungs {
    #[inline]
    pub(super) fn new(thresholds: &Thresholds, square: bool) -> Self {
        let [karatsuba, toom3] = if square {
            [Cutoff::SqrKaratsuba, Cutoff::SqrToom3]
        } else {
            [Cutoff::MulKaratsuba, Cutoff::MulToom3]
        };
        Self {
            karatsuba: thresholds[karatsuba],
            toom3: thresholds[toom3],
            lopsided: thresholds[Cutoff::LopsidedToom],
        }
    }

    #[inline(always)]
    pub(crate) fn step(self, Operands { long, short, .. }: Operands) -> Step {
        let wish = if short < self.karatsuba {
            return Step::Schoolbook;
        } else if short >= self.lopsided && 4 * long >= 5 * short {
            Algorithm::LopsidedToom
        } else if short >= self.toom3 {
            Algorithm::Toom3
        } else {
            Algorithm::Karatsuba
        };
        Step::nearest(wish, long, short)
    }
}
