//! The choice among the classical algorithms, which is made again at each level of their recursion.

use polymul::{Cutoff, Settings};

use super::toom::Split;
use crate::product::algorithm::Algorithm;
use crate::product::operands::Operands;

/// One level of the recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Schoolbook,
    Karatsuba,
    Toom(Split),
    /// The long operand in blocks of this many limbs.
    Blocks(usize),
}

impl Step {
    /// The step of an algorithm, or the nearest one that can split these operands.
    #[inline]
    pub(super) fn nearest(algorithm: Algorithm, Operands { long, short, .. }: Operands) -> Self {
        let lopsided = algorithm == Algorithm::LopsidedToom;
        let split = match algorithm {
            Algorithm::Toom3 => Split::new(3, 3, long, short),
            Algorithm::LopsidedToom if 4 * long < 7 * short => Split::new(3, 2, long, short),
            Algorithm::LopsidedToom if 2 * long <= 5 * short => Split::new(4, 2, long, short),
            _ => None,
        };
        match split {
            _ if algorithm == Algorithm::Schoolbook || short < 2 => Self::Schoolbook,
            Some(split) => Self::Toom(split),
            None if short > long.div_ceil(2) => Self::Karatsuba,
            None => Self::Blocks(if lopsided && 2 * long > 5 * short { 2 * short } else { short }),
        }
    }
}

/// Those for products, or those for squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cutoffs {
    karatsuba: usize,
    pub(super) toom3: usize,
    pub(super) lopsided: usize,
}

impl Cutoffs {
    #[inline]
    pub(super) fn new(settings: &Settings, square: bool) -> Self {
        let [karatsuba, toom3] = if square {
            [Cutoff::SqrKaratsuba, Cutoff::SqrToom3]
        } else {
            [Cutoff::MulKaratsuba, Cutoff::MulToom3]
        };
        let [karatsuba, toom3, lopsided] =
            [karatsuba, toom3, Cutoff::LopsidedToom].map(|cutoff| settings.cutoff(cutoff));
        Self { karatsuba, toom3, lopsided }
    }

    #[inline(always)]
    pub(super) fn step(self, operands @ Operands { long, short, .. }: Operands) -> Step {
        let algorithm = if short < self.karatsuba {
            return Step::Schoolbook;
        } else if short >= self.lopsided && 4 * long >= 5 * short {
            Algorithm::LopsidedToom
        } else if short >= self.toom3 {
            Algorithm::Toom3
        } else {
            Algorithm::Karatsuba
        };
        Step::nearest(algorithm, operands)
    }
}
