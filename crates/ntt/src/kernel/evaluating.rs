//! The kernel in doubles that goes on inside the quads, down to single values.

use bytemuck::{cast_slice, cast_slice_mut};
use modring::simd::Vectors;
use modring::{Backend, Error, Modulus, kernel, with_vectors};

use super::butterfly::butterfly4;
use super::float::Float;
use super::layers::{Layers, RUN};
use super::modular::{Modular, ModularKernel};
use super::twiddles::Root;
use crate::tree::{Direction, Kernel, Pass, Step};

/// A kernel whose blocks are four vectors or more.
pub(crate) trait Evaluator: Kernel + Send {
    /// The same without the layers inside the quads.
    fn arithmetic(&self) -> &dyn ModularKernel;
}

/// The kernel for a prime below 2⁵⁰, if there are vectors. `leaf` is that of its arithmetic.
pub(crate) fn evaluator(
    backend: Backend,
    modulus: Modulus<u64>,
    root: Root,
    leaf: usize,
) -> Result<Option<Box<dyn Evaluator>>, Error> {
    Ok(with_vectors!(backend, v => {
        Box::new(Evaluating(Modular::new(Float::new(v, modulus.get()), modulus, root, leaf)?)) as _
    }))
}

struct Evaluating<V: Vectors>(Modular<Float<V, false>>);

impl<V: Vectors> Evaluator for Evaluating<V> {
    fn arithmetic(&self) -> &dyn ModularKernel {
        &self.0
    }
}

impl<V: Vectors> Evaluating<V> {
    fn last_layers(&self, direction: Direction, block: &mut [u64], node: usize) {
        let l = self.0.lanes();
        kernel!(l.vectors(), {
            let (first, mut spare) = (node * (block.len() / 4), None);
            for (run, words) in block.chunks_mut(4 * RUN).enumerate() {
                let entries =
                    self.0.entries(direction, first + run * RUN, words.len() / 4, &mut spare);
                for (points, entries) in cast_slice_mut(words)
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(cast_slice(entries).as_chunks().0)
                {
                    let ([u, u2, u3, _], x) = (l.load_columns(entries), l.load_columns(points));
                    let u = [l.with_ratio(u), l.with_ratio(u2), l.with_ratio(u3)];
                    let y = match direction {
                        Direction::Forward => butterfly4::<false, _>(l, x, u),
                        Direction::Inverse => butterfly4::<true, _>(l, x, u),
                    };
                    l.store_columns(y, points);
                }
            }
        });
    }
}

impl<V: Vectors> Kernel for Evaluating<V> {
    fn stride(&self) -> usize {
        self.0.stride()
    }

    fn cached(&self) -> usize {
        self.0.cached()
    }

    fn radix2(&self, step: Step, rows: [&mut [u64]; 2], node: usize) {
        self.0.radix2(step, rows, node);
    }

    fn radix4(&self, pass: Pass, rows: [&mut [u64]; 4], node: usize) {
        self.0.radix4(pass, rows, node);
    }

    fn subtree(&self, direction: Direction, blocks: &mut [&mut [u64]], node: usize) {
        if direction == Direction::Forward {
            self.0.subtree(direction, blocks, node);
        }
        blocks.iter_mut().for_each(|block| self.last_layers(direction, block, node));
        if direction == Direction::Inverse {
            self.0.subtree(direction, blocks, node);
        }
    }
}
