//! The coefficients of a product, where the complex FFT left them.

use bytemuck::cast_slice;
use modring::simd::Vectors;

/// Real parts, then imaginary parts, and then the real parts of an overhang.
#[derive(Clone, Copy)]
pub(crate) struct Doubles<'a> {
    pub(crate) main: &'a [u64],
    pub(crate) overhang: &'a [u64],
    /// The power of two by which they must still be multiplied.
    pub(crate) scale: f64,
}

impl<'a> Doubles<'a> {
    /// Every other vector of this holds the coefficients from `start` on, a multiple of the lanes.
    /// It ends with their run.
    #[inline(always)]
    pub(crate) fn run<V: Vectors>(self, start: usize) -> &'a [V::Words] {
        cast_slice(match (2 * start).checked_sub(self.main.len()) {
            None => &self.main[2 * start..],
            Some(at) if at < self.main.len() => &self.main[at + V::LANES..],
            Some(at) => &self.overhang[at - self.main.len()..],
        })
    }

    /// Hands `work` each `step` items of `out` with a vector of coefficients, from `start` on.
    #[inline(always)]
    pub(crate) fn each<V: Vectors, T>(
        self,
        v: V,
        mut start: usize,
        mut out: &mut [T],
        step: usize,
        mut work: impl FnMut(&mut [T], V::F64s),
    ) {
        while !out.is_empty() {
            let run = self.run::<V>(start);
            let count = run.len().div_ceil(2).min(out.len() / step);
            let items =
                out.split_off_mut(..count.max(1) * step).expect("the steps fill the output");
            for (i, items) in items.chunks_exact_mut(step).enumerate() {
                work(items, v.read(&run[2 * i]));
            }
            start += count * V::LANES;
        }
    }
}
