//! The algorithms below the transforms. They share one scratch buffer, which is on the stack for small
//! products.

mod karatsuba;
mod pieces;
mod steps;
mod toom;

use modring::{Backend, Scratch, limbs};
use ntt::{Cost, Costs};
use pieces::Pieces;
use polymul::Settings;
use steps::{Cutoffs, Step};

use super::algorithm::Algorithm;
use super::carry::no_carry;
use super::operands::Operands;
use crate::Error;

/// The first step of a product, and the cut-offs for the steps below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Classical {
    first: Step,
    backend: Backend,
    cutoffs: Cutoffs,
}

impl Classical {
    /// The first step is that of the `algorithm`, if one is given.
    #[inline]
    pub(super) fn new(
        settings: &Settings,
        algorithm: Option<Algorithm>,
        operands: Operands,
    ) -> Self {
        let cutoffs = Cutoffs::new(settings, operands.square);
        let first = algorithm
            .map_or_else(|| cutoffs.step(operands), |algorithm| Step::nearest(algorithm, operands));
        Self { first, backend: settings.chosen_backend(), cutoffs }
    }

    pub(super) fn algorithm(&self) -> Algorithm {
        match self.first {
            Step::Schoolbook => Algorithm::Schoolbook,
            Step::Karatsuba | Step::Blocks(_) => Algorithm::Karatsuba,
            Step::Toom(split) if split.balanced => Algorithm::Toom3,
            Step::Toom(_) => Algorithm::LopsidedToom,
        }
    }

    pub(super) fn nanoseconds(&self, operands: Operands, costs: &Costs) -> f64 {
        let short = operands.short as f64;
        let each = match self.first {
            Step::Schoolbook => costs[Cost::LimbProduct] * short,
            _ => costs[Cost::Karatsuba] * short.powf(0.585),
        };
        (each * operands.transforms() / 3.0 + costs[Cost::LimbSum]) * operands.long as f64
    }

    /// The limbs of scratch that suffice.
    ///
    /// For a long operand of n limbs, Karatsuba takes 2⌈n/2⌉ and recurses on ⌈n/2⌉. Toom takes
    /// 10(k + 1) and recurses on k + 1 ≤ n/2. Blocks take the short length, and recurse on at most twice it.
    #[inline]
    pub(super) fn words(&self, Operands { long, short, .. }: Operands) -> usize {
        let karatsuba_only = short < self.cutoffs.toom3.min(self.cutoffs.lopsided);
        match self.first {
            Step::Schoolbook => 0,
            Step::Karatsuba | Step::Blocks(_) if karatsuba_only => {
                2 * (long.min(3 * short) + long.ilog2() as usize + 1)
            }
            _ => 10 * long.min(3 * short),
        }
    }

    pub(super) fn run(
        &self,
        out: &mut [u64],
        long: &[u64],
        short: Option<&[u64]>,
    ) -> Result<(), Error> {
        let len = self.words(Operands::of(long, short));
        let mut with =
            |scratch: &mut [u64]| self.step(self.first, out, long, short, &mut scratch[..len]);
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
    fn step(
        &self,
        step: Step,
        out: &mut [u64],
        long: &[u64],
        short: Option<&[u64]>,
        scratch: &mut [u64],
    ) {
        match (step, short) {
            (Step::Schoolbook, Some(short)) => limbs::mul(self.backend, out, long, short),
            (Step::Schoolbook, None) => limbs::sqr(self.backend, out, long),
            (Step::Karatsuba, _) => karatsuba::mul(self, out, long, short, scratch),
            (Step::Toom(split), _) => toom::mul(self, split, out, long, short, scratch),
            (Step::Blocks(len), _) => self.blocks(len, out, long, short.unwrap_or(long), scratch),
        }
    }

    #[inline(never)]
    fn blocks(
        &self,
        len: usize,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
        scratch: &mut [u64],
    ) {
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

impl Pieces for &Classical {
    #[inline(always)]
    fn mul(self, out: &mut [u64], a: &[u64], b: Option<&[u64]>, scratch: &mut [u64]) {
        let (long, short) = Operands::ordered(a, b);
        self.step(self.cutoffs.step(Operands::of(long, short)), out, long, short, scratch);
    }
}
