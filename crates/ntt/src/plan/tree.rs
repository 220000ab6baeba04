//! Transforms whose length is a power of two, in place and in the arithmetic that suits the prime.

use std::sync::OnceLock;

use bytemuck::{cast_slice_mut, try_cast_slice_mut};
use modring::{Backend, Error, Modulus, Scratch, Threads, Word, kernel, rounding_to_nearest};

use super::settings::Traversal;
use crate::kernel::{Arithmetic, Ending, Evaluator, LastLayers, Root};
use crate::tree::{Block, Cut, Direction, Kernel, Other, Pass, Step, Walk};

/// What a [`Tree`] is made from.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub(super) modulus: Modulus<u64>,
    pub(super) root: Root,
    pub(super) len: usize,
    /// Shorter than the length.
    pub(super) leaf: usize,
    /// 0 modulo Xⁿ − 1, and 1 modulo Xⁿ + 1.
    pub(super) node: usize,
    pub(super) traversal: Traversal,
    pub(super) backend: Backend,
}

pub(super) struct Tree {
    outline: Outline,
    whole: Kernels,
    /// For truncated transforms, at the first: one with a value to a word, and a scalar one for the
    /// block that the cut runs through.
    truncated: OnceLock<[Kernels; 2]>,
}

struct Kernels {
    layers: Box<dyn Evaluator>,
    /// Absent if the leaves are whole quads, or there are no vectors.
    last: Option<Box<dyn LastLayers>>,
    /// The values in a word.
    density: usize,
    /// The words of a leaf, or those of a quad if [`Kernels::last`] goes on from there.
    leaf_words: usize,
    /// The words of the smallest block.
    smallest: usize,
    /// 1 over the number of leaves.
    scale: u64,
}

impl Kernels {
    /// The fastest with at most this many values to a word.
    fn new(outline: Outline, most_density: usize) -> Result<Self, Error> {
        let Outline { modulus, root, len, leaf, node, backend, .. } = outline;
        // A leaf of half a quad would need last layers of its own.
        let suits = |density: usize| len >= 16 * density && leaf != 2 * density;
        let density = (1..=most_density).rfind(|&density| suits(density));
        let arithmetic = density.map_or(Arithmetic::Scalar, |density| {
            Arithmetic::in_place(modulus.get(), backend, density)
        });
        let density = 1 << arithmetic.log_density();
        let arithmetic = if suits(density) { arithmetic } else { Arithmetic::Scalar };
        let (words, vectors) = (len / density, arithmetic != Arithmetic::Scalar);
        let backend = if words < 32 { backend.narrowed() } else { backend };

        let scale = modulus.pow(modulus.get() / 2 + 1, (len / leaf).ilog2().into());
        let ending = Ending {
            root,
            first: node * words / 4,
            quads: words / 4,
            pairs: leaf < density,
            scale,
        };
        let ending = Some(ending).filter(|_| vectors && leaf <= density);
        let (layers, last) =
            rounding_to_nearest(|| arithmetic.evaluator(backend, modulus, root, ending))?;
        let leaf_words = if ending.is_some() { 4 } else { leaf / density };
        let smallest = leaf_words.max(if vectors { 4 * layers.stride() } else { 1 });
        Ok(Self { layers, last, density, leaf_words, smallest, scale })
    }

    fn view(&self) -> View<'_> {
        View { kernels: self, last: self.last.as_deref(), leaf_words: self.leaf_words }
    }
}

/// The kernels with a size of leaf. Values at the leaves are integers, and all others in the kernel's form.
#[derive(Clone, Copy)]
struct View<'k> {
    kernels: &'k Kernels,
    last: Option<&'k dyn LastLayers>,
    leaf_words: usize,
}

impl Kernel for View<'_> {
    fn stride(&self) -> usize {
        self.kernels.layers.stride()
    }

    fn cached(&self) -> usize {
        self.kernels.layers.cached().max(2 * self.leaf_words)
    }

    fn radix2(&self, step: Step, rows: [&mut [u64]; 2], node: usize) {
        self.kernels.layers.radix2(step, rows, node);
    }

    fn radix4(&self, pass: Pass, rows: [&mut [u64]; 4], node: usize) {
        self.kernels.layers.radix4(pass, rows, node);
    }

    fn subtree(&self, direction: Direction, blocks: &mut [&mut [u64]], node: usize) {
        let Kernels { layers, scale, .. } = self.kernels;
        for block in blocks {
            let depth = block.len().ilog2() - self.leaf_words.ilog2();
            if direction == Direction::Forward {
                layers.descend(direction, block, node, depth);
            }
            match (self.last, direction) {
                (Some(last), _) => last.run(direction, block, node),
                (None, Direction::Forward) => layers.export(block),
                (None, Direction::Inverse) => layers.import(block, Some(*scale)),
            }
            if direction == Direction::Inverse {
                layers.descend(direction, block, node, depth);
            }
        }
    }
}

impl Tree {
    pub(super) fn new(outline: Outline) -> Result<Self, Error> {
        Ok(Self { outline, whole: Kernels::new(outline, 2)?, truncated: OnceLock::new() })
    }

    /// Whether [`Tree::transform`] suits so many columns: their rows are mostly whole vectors.
    pub(super) fn takes(&self, columns: usize) -> bool {
        columns == 1
            || 4 * columns * self.outline.leaf > self.whole.layers.stride() * self.whole.density
    }

    /// Transforms each column of a row-major matrix, in scrambled order. Its rows are leaves of one transform.
    pub(super) fn transform<W: Word>(
        &self,
        direction: Direction,
        values: &mut [W],
        columns: usize,
        threads: Threads,
    ) -> Result<(), Error> {
        let (kernels, Outline { node, traversal, leaf, .. }) = (&self.whole, self.outline);
        let (mut view, mut rows) = (kernels.view(), [values.len(); 2]);
        if columns > 1 {
            let leaf_words =
                (columns * leaf).div_ceil(kernels.density).next_multiple_of(view.stride());
            (view, rows) = (
                View { last: None, leaf_words, ..view },
                [columns * leaf, leaf_words * kernels.density],
            );
        }
        let (walk, layers) = (Walk { kernel: &view, threads }, &*kernels.layers);
        self.in_words(values, kernels.density, rows, |words| match (traversal, direction) {
            (Traversal::Recursive, Direction::Forward) => {
                walk.forward(
                    Block { words, fill: Some(&|_, words| layers.import(words, None)) },
                    node,
                );
            }
            (Traversal::Recursive, Direction::Inverse) => {
                walk.inverse_then(words, node, &|words| layers.export(words))
            }
            (Traversal::Iterative, Direction::Forward) => {
                layers.import(words, None);
                view.subtree(direction, &mut [words], node);
            }
            (Traversal::Iterative, Direction::Inverse) => {
                view.subtree(direction, &mut [words], node);
                layers.export(words);
            }
        })
    }

    /// The same for one column, of which only the first `count` values count. The others are spoilt.
    pub(super) fn truncated<W: Word>(
        &self,
        direction: Direction,
        values: &mut [W],
        count: usize,
        threads: Threads,
    ) -> Result<(), Error> {
        if self.truncated.get().is_none() {
            let scalar = Outline { backend: Backend::PORTABLE, ..self.outline };
            let _ = self.truncated.set([Kernels::new(self.outline, 1)?, Kernels::new(scalar, 1)?]);
        }
        let [kernels, scalar] = self.truncated.get().expect("they were set");
        let (views, node, layers) =
            ([kernels.view(), scalar.view()], self.outline.node, &*kernels.layers);
        let [walk, scalar_walk] = views.each_ref().map(|kernel| Walk { kernel, threads });
        let cut = Cut { needed: count, smallest: kernels.smallest };
        self.in_words(values, 1, [values.len(); 2], |words| {
            if direction == Direction::Forward {
                layers.import(words, None);
                return walk.descend((words.into(), Other::Same), node, cut, &|block, _, node| {
                    walk.forward(block, node)
                });
            }
            words[count..].fill(0);
            walk.ascend(words, node, cut, &|block, node, needed| {
                if needed == block.len() {
                    return walk.inverse(block, node);
                }
                // Its values are still integers, but the coefficients after them are not.
                let mut known = [0; 32];
                known[needed..block.len()].copy_from_slice(&block[needed..]);
                layers.export(&mut known);
                block[needed..].copy_from_slice(&known[needed..kernels.smallest]);
                let cut = Cut { needed, smallest: scalar.smallest };
                scalar_walk
                    .ascend(block, node, cut, &|block, node, _| scalar_walk.inverse(block, node));
                layers.import(block, None);
            });
            layers.export(words);
        })
    }

    /// Runs `work` on the values as words of this density, with rows of the first length padded to the
    /// second. They are copied only if that is not how they lie.
    fn in_words<W: Word>(
        &self,
        values: &mut [W],
        density: usize,
        [row, padded]: [usize; 2],
        work: impl FnOnce(&mut [u64]),
    ) -> Result<(), Error> {
        if row == padded
            && size_of::<W>() * density == 8
            && let Ok(words) = try_cast_slice_mut(values)
        {
            rounding_to_nearest(|| work(words));
            return Ok(());
        }
        let mut words = Scratch::new(values.len() / row * padded / density)?;
        let copy = |direction, values: &mut [W], words: &mut [u64]| match density {
            1 => self.copy::<W, u64>(direction, values, words, [row, padded]),
            _ => self.copy::<W, u32>(direction, values, cast_slice_mut(words), [row, padded]),
        };
        copy(Direction::Forward, values, &mut words);
        rounding_to_nearest(|| work(&mut words));
        copy(Direction::Inverse, values, &mut words);
        Ok(())
    }

    /// Forward into the lanes, or back.
    fn copy<W: Word, L: Word>(
        &self,
        direction: Direction,
        values: &mut [W],
        lanes: &mut [L],
        [row, padded]: [usize; 2],
    ) {
        let modulus = &self.outline.modulus;
        kernel!(self.outline.backend, {
            for (values, lanes) in values.chunks_mut(row).zip(lanes.chunks_mut(padded)) {
                if direction == Direction::Inverse {
                    values.iter_mut().zip(&*lanes).for_each(|(to, x)| *to = W::truncate(x.widen()));
                    continue;
                }
                if W::BITS > L::BITS && values.iter().fold(0, |bits, x| bits | x.widen()) >> 32 != 0
                {
                    values.iter_mut().for_each(|x| *x = W::truncate(modulus.reduce(x.widen())));
                }
                lanes.iter_mut().zip(&*values).for_each(|(to, x)| *to = L::truncate(x.widen()));
                lanes[row..].fill(L::ZERO);
            }
        });
    }
}
