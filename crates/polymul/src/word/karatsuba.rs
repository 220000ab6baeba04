//! Karatsuba's product modulo a word, n^1.585, over the schoolbook kernels.
//!
//! With a = a₀ + a₁·Xʰ and b = b₀ + b₁·Xʰ, the middle term is (a₀ + a₁)(b₀ + b₁) − a₀b₀ − a₁b₁.

use modring::{Scratch, Word};

use super::planner::Planner;
use crate::Error;

impl<W: Word> Planner<'_, W> {
    /// `out` = `long`·`short`, splitting at least once if that is possible.
    pub(super) fn karatsuba(self, out: &mut [W], long: &[W], short: &[W]) -> Result<(), Error> {
        // A level takes 4⌈n/2⌉ and recurses on ⌈n/2⌉; blocks take one short length more.
        let mut scratch =
            Scratch::new(4 * (long.len().min(2 * short.len()) + long.len().ilog2() as usize + 1))?;
        self.split(out, long, short, bytemuck::cast_slice_mut(&mut scratch))
    }

    fn recurse(self, out: &mut [W], a: &[W], b: &[W], scratch: &mut [W]) -> Result<(), Error> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if self.wants_karatsuba(short.len()) {
            self.split(out, long, short, scratch)
        } else {
            self.schoolbook(out, long, short, 0)
        }
    }

    fn split(self, out: &mut [W], a: &[W], b: &[W], scratch: &mut [W]) -> Result<(), Error> {
        let half = a.len().div_ceil(2);
        if b.len() < 2 {
            return self.schoolbook(out, a, b, 0);
        } else if b.len() <= half {
            let (overlap, scratch) = scratch.split_at_mut(b.len() - 1);
            out[..overlap.len()].fill(W::ZERO);
            for (block, at) in a.chunks(b.len()).zip((0..).step_by(b.len())) {
                let out = &mut out[at..][..block.len() + overlap.len()];
                overlap.copy_from_slice(&out[..overlap.len()]);
                self.recurse(out, block, b, scratch)?;
                self.settings.add_assign(out, overlap);
            }
            return Ok(());
        }

        let (sums, scratch) = scratch.split_at_mut(2 * half);
        let (middle, scratch) = scratch.split_at_mut(2 * half - 1);
        for (sum, operand) in sums.chunks_mut(half).zip([a, b]) {
            sum.copy_from_slice(&operand[..half]);
            self.settings.add_assign(sum, &operand[half..]);
        }
        let b_sum = if std::ptr::eq(a, b) { &sums[..half] } else { &sums[half..] };
        self.recurse(middle, &sums[..half], b_sum, scratch)?;
        let (low, high) = out.split_at_mut(2 * half);
        low[2 * half - 1] = W::ZERO;
        self.recurse(&mut low[..2 * half - 1], &a[..half], &b[..half], scratch)?;
        self.recurse(high, &a[half..], &b[half..], scratch)?;
        self.settings.sub_assign(middle, low);
        self.settings.sub_assign(middle, high);
        self.settings.add_assign(&mut out[half..], middle);
        Ok(())
    }
}
