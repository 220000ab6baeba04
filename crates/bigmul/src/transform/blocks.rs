//! A long operand in blocks, each multiplied by one short operand that is transformed only once.

use modring::{Scratch, Threads, limbs};

use super::{Factor, Machine, Outcome, Spectrum, Transform};
use crate::Error;
use crate::classical::no_carry;
use crate::planner::Planner;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Blocks {
    pub(crate) transform: Transform,
    /// The most limbs of a block.
    pub(crate) block: usize,
}

impl Blocks {
    /// With this many blocks for each thread, the threads take whole blocks.
    const SHARE: usize = 2;

    /// The lanes of blocks that run side by side, and the threads inside each transform.
    pub(crate) fn lanes(self, long: usize, threads: Threads) -> (usize, Threads) {
        if long.div_ceil(self.block) >= Self::SHARE * threads.expected_count() {
            (threads.expected_count(), Threads::One)
        } else {
            (1, threads)
        }
    }

    pub(crate) fn scratch_words(self, long: usize, short: usize, threads: Threads) -> usize {
        let lane = self.transform.scratch_words(false, 0) + self.block + 2 * short;
        self.transform.spectrum_words() + self.lanes(long, threads).0 * lane
    }

    /// `out` = `long`·`short`, given the short operand's spectrum.
    pub(crate) fn product(
        self,
        planner: Planner<'_>,
        threads: Threads,
        out: &mut [u64],
        long: &[u64],
        (short, spectrum): (&[u64], &Spectrum),
    ) -> Result<(), Error> {
        let (lanes, inner) = self.lanes(long.len(), threads);
        let machine = Machine { backend: planner.backend, threads: inner };
        let one_block = |out: &mut [u64], block: &[u64]| match self.transform.product(
            machine,
            out,
            block,
            Factor::Spectrum(spectrum),
        )? {
            Outcome::Done => Ok(()),
            Outcome::Declined => planner.cautious().on(inner).run(out, block, Some(short)),
        };
        if long.len() <= self.block {
            return one_block(out, long);
        }

        // Each lane fills its own limbs, and returns those that overlap the next lane's.
        let lane_limbs = long.len().div_ceil(self.block).div_ceil(lanes) * self.block;
        let (body, top) = out.split_at_mut(long.len());
        let lane = |(out, long): (&mut [u64], &[u64])| -> Result<Scratch, Error> {
            let (mut product, mut overlap) =
                (Scratch::new(self.block + short.len())?, Scratch::new(short.len())?);
            overlap.fill(0);
            for (out, block) in out.chunks_mut(self.block).zip(long.chunks(self.block)) {
                let product = &mut product[..block.len() + short.len()];
                one_block(product, block)?;
                no_carry(limbs::add_assign(product, &overlap));
                out.copy_from_slice(&product[..block.len()]);
                overlap.copy_from_slice(&product[block.len()..]);
            }
            Ok(overlap)
        };
        top.fill(0);
        let overlaps = threads.map(body.chunks_mut(lane_limbs).zip(long.chunks(lane_limbs)), lane);
        for (overlap, lane) in overlaps.into_iter().zip(1..) {
            no_carry(limbs::add_assign(&mut out[long.len().min(lane * lane_limbs)..], &overlap?));
        }
        Ok(())
    }
}
