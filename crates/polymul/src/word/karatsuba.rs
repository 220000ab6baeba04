//! Karatsuba's product modulo a word, n^1.585, over the schoolbook kernels.
//!
//! With a = a₀ + a₁·Xʰ and b = b₀ + b₁·Xʰ, the middle term is (a₀ + a₁)(b₀ + b₁) − a₀b₀ − a₁b₁.

use modring::{Backend, Modulus, Scratch, Word};

use super::sums::{add_assign, sub_assign};
use crate::Error;

/// The modulus, and the means to multiply pieces that are shorter than `from`.
pub(super) struct Karatsuba<W, F> {
    pub(super) modulus: Modulus<W>,
    pub(super) backend: Backend,
    pub(super) from: usize,
    pub(super) schoolbook: F,
}

impl<W: Word, F: Fn(&mut [W], &[W], &[W]) -> Result<(), Error>> Karatsuba<W, F> {
    /// `out` = `long`·`short`, splitting at least once if that is possible.
    pub(super) fn mul(&self, out: &mut [W], long: &[W], short: &[W]) -> Result<(), Error> {
        // A level takes 4⌈n/2⌉ and recurses on ⌈n/2⌉; blocks take one short length more.
        let mut scratch =
            Scratch::new(4 * (long.len().min(2 * short.len()) + long.len().ilog2() as usize + 1))?;
        self.split(out, long, short, bytemuck::cast_slice_mut(&mut scratch))
    }

    fn recurse(&self, out: &mut [W], a: &[W], b: &[W], scratch: &mut [W]) -> Result<(), Error> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if short.len() >= self.from {
            self.split(out, long, short, scratch)
        } else {
            (self.schoolbook)(out, long, short)
        }
    }

    fn split(&self, out: &mut [W], a: &[W], b: &[W], scratch: &mut [W]) -> Result<(), Error> {
        let half = a.len().div_ceil(2);
        if b.len() < 2 {
            return (self.schoolbook)(out, a, b);
        } else if b.len() <= half {
            let (overlap, scratch) = scratch.split_at_mut(b.len() - 1);
            out[..overlap.len()].fill(W::ZERO);
            for (block, at) in a.chunks(b.len()).zip((0..).step_by(b.len())) {
                let out = &mut out[at..][..block.len() + overlap.len()];
                overlap.copy_from_slice(&out[..overlap.len()]);
                self.recurse(out, block, b, scratch)?;
                add_assign(self.backend, self.modulus, out, overlap);
            }
            return Ok(());
        }

        let (sums, scratch) = scratch.split_at_mut(2 * half);
        let (middle, scratch) = scratch.split_at_mut(2 * half - 1);
        for (sum, operand) in sums.chunks_mut(half).zip([a, b]) {
            sum.copy_from_slice(&operand[..half]);
            add_assign(self.backend, self.modulus, sum, &operand[half..]);
        }
        let b_sum = if std::ptr::eq(a, b) { &sums[..half] } else { &sums[half..] };
        self.recurse(middle, &sums[..half], b_sum, scratch)?;
        let (low, high) = out.split_at_mut(2 * half);
        low[2 * half - 1] = W::ZERO;
        self.recurse(&mut low[..2 * half - 1], &a[..half], &b[..half], scratch)?;
        self.recurse(high, &a[half..], &b[half..], scratch)?;
        sub_assign(self.backend, self.modulus, middle, low);
        sub_assign(self.backend, self.modulus, middle, high);
        add_assign(self.backend, self.modulus, &mut out[half..], middle);
        Ok(())
    }
}
