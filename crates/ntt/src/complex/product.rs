//! The complex FFT as the engine uses it: from sources, with the norms that its bound needs.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use bytemuck::cast_slice_mut;
use modring::simd::{Vectors, prelude::*};
use modring::{Backend, Error, Threads, expect_vectors, kernel};

use super::arithmetic::Complex;
use super::kernel::{FftKernel, LeafKernel};
use super::length::Length;
use super::tables::Tables;
use crate::factor::Factor;
use crate::source::{Halves, Input, read_doubles};
use crate::tree::{Block, Other, Term, Walk};

/// The tree's root, Xⁿ − i.
pub(super) const ROOT: usize = 1;

/// A [`Length`] with its tables. Real coefficients j and j + n lie in the same lane of a point.
#[derive(Clone, Debug)]
pub(crate) struct Transform {
    pub(crate) backend: Backend,
    pub(crate) length: Length,
    tables: Arc<Tables>,
}

impl Transform {
    /// For a back end with vectors. Tables are cached.
    #[inline]
    pub(crate) fn new(length: Length, backend: Backend) -> Result<Self, Error> {
        Ok(Self { backend, length, tables: Tables::get(length.depth())? })
    }

    #[inline(always)]
    fn with_kernel(&self, work: impl FnOnce(&dyn LeafKernel)) {
        let (tables, degree) = (&*self.tables, self.length.degree());
        expect_vectors!(self.backend, v => work(&FftKernel { lanes: Complex(v), tables, degree }));
    }

    pub(super) fn forward_block(&self, block: Block<'_>, threads: Threads) {
        self.with_kernel(|kernel| Walk { kernel, threads }.forward(block, ROOT));
    }

    pub(crate) fn multiply_blocks(&self, a: Block<'_>, b: Other<'_>, threads: Threads) {
        self.with_kernel(|kernel| {
            Walk { kernel, threads }.product(a, b, ROOT, &|a, b, node| kernel.multiply(a, b, node));
        });
    }

    /// `spectrum` = the transform of `input`. Returns its squared norm.
    pub(crate) fn forward(&self, spectrum: &mut [u64], input: Input<'_>, threads: Threads) -> f64 {
        let norm = SharedSum::default();
        let fill = |offset, words: &mut [u64]| norm.add(self.load(input, offset, words));
        self.forward_block(
            Block { words: &mut spectrum[..self.length.get()], fill: Some(&fill) },
            threads,
        );
        norm.get()
    }

    /// `result` = `a`·`b` modulo X^len + 1, still to be scaled. Returns the operands' squared norms; a
    /// prepared one brings its own. `scratch` has room for a fresh one.
    pub(crate) fn multiply(
        &self,
        result: &mut [u64],
        a: Input<'_>,
        b: Factor<Input<'_>, (&[u64], f64)>,
        scratch: &mut [u64],
        threads: Threads,
    ) -> [f64; 2] {
        let (len, norms) = (self.length.get(), <[SharedSum; 2]>::default());
        let filler = |operand: usize, input| {
            let norm = &norms[operand];
            move |offset, words: &mut [u64]| norm.add(self.load(input, offset, words))
        };
        let (fill_a, fill_b) = (filler(0, a), b.map(|b| filler(1, b), |prepared| prepared));
        let other = match &fill_b {
            Factor::Same => Other::Same,
            Factor::Fresh(fill) => {
                Other::Fresh(Block { words: &mut scratch[..len], fill: Some(fill) })
            }
            Factor::Prepared((words, _)) => Other::Prepared(words),
        };
        self.multiply_blocks(
            Block { words: &mut result[..len], fill: Some(&fill_a) },
            other,
            threads,
        );
        match b {
            Factor::Same => [norms[0].get(); 2],
            Factor::Fresh(_) => [norms[0].get(), norms[1].get()],
            Factor::Prepared((_, norm)) => [norms[0].get(), norm],
        }
    }

    /// `result` = a sum of products modulo X^len + 1, still to be scaled.
    pub(crate) fn sum(&self, result: &mut [u64], terms: &[Term<'_>], threads: Threads) {
        self.with_kernel(|kernel| {
            Walk { kernel, threads }.inverse_of((result, 0), ROOT, &|sum, offset, node| {
                terms.iter().for_each(|term| kernel.join(sum, term.part(offset, sum.len()), node));
            });
        });
    }

    /// Fills the words from `offset` on. Returns the sum of their squares.
    fn load(&self, input: Input<'_>, offset: usize, words: &mut [u64]) -> f64 {
        let starts = [offset / 2, (offset + self.length.get()) / 2];
        expect_vectors!(self.backend, v => load(v, input, starts, words))
    }
}

/// Fills the real parts with the coefficients from the first start on, and the imaginary parts with
/// those from the second.
fn load<V: Vectors>(v: V, input: Input<'_>, starts: [usize; 2], words: &mut [u64]) -> f64 {
    kernel!(v, {
        let (points, zero) = (cast_slice_mut::<_, [V::Words; 2]>(words), v.f64s(0.0));
        // Two sums take turns, since a short digit costs less than the wait for one.
        let mut sums = (zero, zero);
        for (part, start) in starts.into_iter().enumerate() {
            // Hidden from the compiler, which would copy every loop below for each part.
            let part = std::hint::black_box(part) % 2;
            let zeros = read_doubles(
                v,
                input,
                start,
                points,
                #[inline(always)]
                |point, Halves { high, low }| {
                    let value = if let Some(high) = high { high + low } else { low };
                    sums = (sums.1, value.mul_add_precise(value, sums.0));
                    // The imaginary parts are often all 0, and then need no pass of their own.
                    v.write(zero, &mut point[1]);
                    v.write(value, &mut point[part]);
                },
            );
            if part == 0 {
                zeros.fill(bytemuck::Zeroable::zeroed());
            }
        }
        (sums.0 + sums.1).reduce_sum()
    })
}

/// A sum that the threads of a transform add to.
#[derive(Default)]
pub(crate) struct SharedSum(AtomicU64);

impl SharedSum {
    pub(crate) fn add(&self, term: f64) {
        let _ = self
            .0
            .fetch_update(Relaxed, Relaxed, |sum| Some((f64::from_bits(sum) + term).to_bits()));
    }

    pub(crate) fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }
}
