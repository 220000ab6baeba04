//! The rungs below the transforms. They call each other through [`Classical::mul`], and share one
//! scratch buffer, which is on the stack for small products.

mod karatsuba;
mod toom;

use modring::{Backend, Scratch, limbs};
use toom::Split;

use crate::planner::{Operands, Rungs};
use crate::{Algorithm, Error};

/// Where no second operand is given, the first is squared.
#[derive(Clone, Copy)]
pub(crate) struct Classical {
    pub(crate) backend: Backend,
    pub(crate) rungs: Rungs,
}

/// One level of the recursion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Schoolbook,
    Karatsuba,
    Toom(Split),
    /// The long operand in blocks of this many limbs.
    Blocks(usize),
}

impl Step {
    /// The step for a wish, or the nearest one that can split these operands.
    #[inline]
    pub(crate) fn nearest(wish: Algorithm, long: usize, short: usize) -> Self {
        let lopsided = wish == Algorithm::LopsidedToom;
        let split = match wish {
            Algorithm::Toom3 => Split::new(3, 3, long, short),
            Algorithm::LopsidedToom if 4 * long < 7 * short => Split::new(3, 2, long, short),
            Algorithm::LopsidedToom if 2 * long <= 5 * short => Split::new(4, 2, long, short),
            _ => None,
        };
        match split {
            _ if wish == Algorithm::Schoolbook || short < 2 => Self::Schoolbook,
            Some(split) => Self::Toom(split),
            None if short > long.div_ceil(2) => Self::Karatsuba,
            None => Self::Blocks(if lopsided && 2 * long > 5 * short { 2 * short } else { short }),
        }
    }
}

impl Classical {
    /// The limbs of scratch that suffice under `step`.
    ///
    /// For a long operand of n limbs, Karatsuba takes 2⌈n/2⌉ and recurses on ⌈n/2⌉. Toom takes
    /// 10(k + 1) and recurses on k + 1 ≤ n/2. Blocks take the short length, and recurse on at most twice it.
    #[inline]
    pub(crate) fn scratch(self, step: Step, Operands { long, short, .. }: Operands) -> usize {
        let karatsuba_only = short < self.rungs.toom3.min(self.rungs.lopsided);
        match step {
            Step::Schoolbook => 0,
            Step::Karatsuba | Step::Blocks(_) if karatsuba_only => {
                2 * (long.min(3 * short) + long.ilog2() as usize + 1)
            }
            _ => 10 * long.min(3 * short),
        }
    }

    /// A whole product, which starts with `step`.
    pub(crate) fn run(
        self,
        step: Step,
        out: &mut [u64],
        long: &[u64],
        short: Option<&[u64]>,
    ) -> Result<(), Error> {
        let len = self.scratch(step, Operands::of(long, short));
        let mut with = |scratch: &mut [u64]| self.step(step, out, long, short, &mut scratch[..len]);
        match len {
            0 => with(&mut []),
            1..=128 => with(&mut [0; 128]),
            129..=384 => with(&mut [0; 384]),
            385..=2048 => with(&mut [0; 2048]),
            _ => with(&mut Scratch::new(len)?),
        }
        Ok(())
    }

    #[inline(always)]
    fn mul(self, out: &mut [u64], a: &[u64], b: Option<&[u64]>, scratch: &mut [u64]) {
        let (long, short) = Operands::ordered(a, b);
        let operands = Operands::of(long, short);
        self.step(self.rungs.step(operands), out, long, short, scratch);
    }

    #[inline(always)]
    fn step(
        self,
        step: Step,
        out: &mut [u64],
        long: &[u64],
        short: Option<&[u64]>,
        scratch: &mut [u64],
    ) {
        match (step, short) {
            (Step::Schoolbook, Some(short)) => limbs::mul(self.backend, out, long, short),
            (Step::Schoolbook, None) => limbs::sqr(self.backend, out, long),
            (Step::Karatsuba, _) => self.karatsuba(out, long, short, scratch),
            (Step::Toom(split), _) => self.toom(split, out, long, short, scratch),
            (Step::Blocks(len), _) => self.blocks(len, out, long, short.unwrap_or(long), scratch),
        }
    }

    #[inline(never)]
    fn blocks(self, len: usize, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        let (overlap, scratch) = scratch.split_at_mut(short.len());
        out[..short.len()].fill(0);
        for (block, at) in long.chunks(len).zip((0..).step_by(len)) {
            let out = &mut out[at..][..block.len() + short.len()];
            overlap.copy_from_slice(&out[..short.len()]);
            self.mul(out, block, Some(short), scratch);
            no_carry(limbs::add_assign(out, overlap));
        }
    }
}

/// Marks a sum or difference that the mathematics keeps in range.
#[inline(always)]
#[track_caller]
pub(crate) fn no_carry(carry: bool) {
    debug_assert!(!carry, "a carry left a number that has room for it");
}
