//! The kernel of a transform in place on a caller's words.

use bytemuck::cast_slice_mut;
use modring::kernel;

use super::layers::Layers;
use super::modular::Modular;
use super::residues::Residues;
use crate::tree::{Direction, Kernel};

/// What such a transform needs beyond the walks.
pub(crate) trait Evaluator: Kernel + Send {
    /// The first `depth` layers from `node` down.
    fn descend(&self, direction: Direction, block: &mut [u64], node: usize, depth: u32);
    /// From any integers to tight values, times a canonical `factor` if there is one.
    fn import(&self, words: &mut [u64], factor: Option<u64>);
    /// From loose values to canonical integers.
    fn export(&self, words: &mut [u64]);
}

impl<L: Residues> Evaluator for Modular<L> {
    fn descend(&self, direction: Direction, block: &mut [u64], node: usize, depth: u32) {
        self.layers(direction, &mut [block], node, depth);
    }

    fn import(&self, words: &mut [u64], factor: Option<u64>) {
        let (l, m) = (self.lanes(), &self.modulus);
        let factor = factor.map(|factor| [l.entry(m, [factor; 4])]);
        kernel!(l, {
            for point in cast_slice_mut(words) {
                let value = l.import(m, point);
                l.store(
                    if let Some(factor) = &factor {
                        l.mul(value, l.twiddle(factor, 0))
                    } else {
                        value
                    },
                    point,
                );
            }
        });
    }

    fn export(&self, words: &mut [u64]) {
        let l = self.lanes();
        kernel!(l, {
            for point in cast_slice_mut(words) {
                l.store(l.export(l.load(point)), point);
            }
        });
    }
}
