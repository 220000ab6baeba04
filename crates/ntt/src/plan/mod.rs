//! Transforms modulo a word-sized prime, for callers who want the values themselves.

mod builder;

use std::fmt;

pub use builder::{PlanBuilder, Traversal};
use modring::{Backend, Modulus, Scratch, Word, WordsMut, rounding_to_nearest};

use crate::kernel::{Evaluator, ModularKernel};
use crate::order::bit_reverse;
use crate::source::{Encoding, Input};
use crate::tree::{Block, Cut, Direction, Kernel, Other, Walk};
use crate::{Error, Order};

/// A number-theoretic transform of one length modulo one prime, with its twiddles.
///
/// Input may be unreduced and output is canonical. Primes below 2⁵⁰ run on vectors. Every method
/// panics unless the slice has the plan's length.
///
/// ```
/// use ntt::{Order, Plan};
/// let plan = Plan::builder(4, 17u32).root(4).build()?;
/// let mut values = [1, 2, 0, 0]; // 1 + 2X
/// plan.forward(&mut values, Order::Natural);
/// assert_eq!(values, [3, 9, 16, 10]); // at 1, 4, 16 and 13
/// plan.inverse(&mut values, Order::Natural);
/// assert_eq!(values, [1, 2, 0, 0]);
/// # Ok::<(), ntt::Error>(())
/// ```
pub struct Plan<W> {
    settings: PlanBuilder<W>,
    modulus: Modulus<u64>,
    root: W,
    /// A single leaf is its own transform.
    kernels: Option<Kernels>,
}

struct Kernels {
    /// With vectors, this only finishes the group that a truncation cuts through.
    scalar: Box<dyn ModularKernel>,
    vector: Option<Box<dyn Evaluator>>,
    /// The shortest block that the faster of them takes.
    smallest: usize,
}

impl Kernels {
    /// The words of four vectors.
    fn group(backend: Backend) -> usize {
        if backend.is_wide() { 32 } else { 16 }
    }

    fn arithmetic(&self) -> &dyn ModularKernel {
        self.vector.as_ref().map_or(&*self.scalar, |vector| vector.arithmetic())
    }

    fn butterflies(&self, leaf: usize) -> &dyn Kernel {
        match &self.vector {
            Some(vector) if leaf == 1 => &**vector,
            _ => self.arithmetic(),
        }
    }
}

/// The words from a kernel's form to canonical residues.
fn export(kernel: &dyn ModularKernel, words: &mut [u64]) {
    let mut strip = [0; 64];
    for words in words.chunks_mut(strip.len()) {
        strip[..words.len()].copy_from_slice(words);
        kernel.write(&strip, words.into());
    }
}

/// The words from canonical residues to a kernel's form.
fn import(kernel: &dyn ModularKernel, words: &mut [u64]) {
    let mut strip = [0; 64];
    for words in words.chunks_mut(strip.len()) {
        strip[..words.len()].copy_from_slice(words);
        kernel.read(Input::whole(strip[..words.len()].into(), Encoding::Unsigned), 0, words);
    }
}

impl<W: Word> Plan<W> {
    /// The cyclic transform of a power-of-two length, with a root of the library's choice.
    ///
    /// # Errors
    /// Those of [`PlanBuilder::build`].
    pub fn new(len: usize, prime: W) -> Result<Self, Error> {
        Self::builder(len, prime).build()
    }

    /// The start of a plan with other settings.
    pub fn builder(len: usize, prime: W) -> PlanBuilder<W> {
        PlanBuilder::new(len, prime)
    }

    /// The root of unity ω.
    pub fn root(&self) -> W {
        self.root
    }

    /// From coefficients to values.
    pub fn forward(&self, values: &mut [W], order: Order) {
        self.forward_truncated(values, self.settings.len);
        self.permute(values, order);
    }

    /// From values to coefficients, the division by the length included.
    pub fn inverse(&self, values: &mut [W], order: Order) {
        self.permute(values, order);
        self.inverse_truncated(values, self.settings.len);
    }

    /// Only the first `count` values of the scrambled order, followed by zeros. The time grows
    /// smoothly with `count`.
    ///
    /// # Panics
    /// Also unless `count` is a multiple of the leaf, and at most the length.
    pub fn forward_truncated(&self, values: &mut [W], count: usize) {
        self.check(values, count);
        self.in_kernel_form(values, count, |walk, words, cut, _| {
            let visit = |block: Block<'_>, _: Other<'_>, node| {
                self.whole(walk, Direction::Forward, block.words, node);
            };
            walk.descend((words.into(), Other::Same), self.node(), cut, &visit);
        });
    }

    /// The polynomial of `count` coefficients that has the first `count` scrambled values, followed
    /// by zeros. The other values are ignored.
    ///
    /// # Panics
    /// As [`Self::forward_truncated`] does.
    pub fn inverse_truncated(&self, values: &mut [W], count: usize) {
        self.check(values, count);
        values[count..].fill(W::ZERO);
        self.in_kernel_form(values, count, |walk, words, cut, kernels| {
            walk.ascend(words, self.node(), cut, &|block, node, needed| {
                if needed == block.len() {
                    return self.whole(walk, Direction::Inverse, block, node);
                }
                let scalar = Walk { kernel: &*kernels.scalar, ..walk };
                let cut = Cut { needed, smallest: self.settings.leaf };
                export(kernels.arithmetic(), block);
                scalar.ascend(block, node, cut, &|block, node, _| scalar.inverse(block, node));
                export(&*kernels.scalar, block);
                import(kernels.arithmetic(), block);
            });
            kernels.arithmetic().divide(words, (self.settings.len / self.settings.leaf).ilog2());
        });
    }

    fn check(&self, values: &[W], count: usize) {
        assert!(values.len() == self.settings.len, "the slice must have the plan's length");
        let whole_leaves = count <= values.len() && count.is_multiple_of(self.settings.leaf);
        assert!(whole_leaves, "the count must be whole leaves, and at most the length");
    }

    fn node(&self) -> usize {
        self.settings.negacyclic.into()
    }

    fn whole(&self, walk: Walk<'_>, direction: Direction, block: &mut [u64], node: usize) {
        match (self.settings.traversal, direction) {
            (Traversal::Iterative, _) => walk.kernel.subtree(direction, &mut [block], node),
            (Traversal::Recursive, Direction::Forward) => walk.forward(block.into(), node),
            (Traversal::Recursive, Direction::Inverse) => walk.inverse(block, node),
        }
    }

    /// Runs `transform` on the values as the kernel holds them, and keeps the first `count`.
    fn in_kernel_form(
        &self,
        values: &mut [W],
        count: usize,
        transform: impl FnOnce(Walk<'_>, &mut [u64], Cut, &Kernels),
    ) {
        for value in values.iter_mut().filter(|value| value.widen() >= self.modulus.get()) {
            *value = W::truncate(self.modulus.reduce(value.widen()));
        }
        if let Some(kernels) = &self.kernels {
            let PlanBuilder { leaf, threads, .. } = self.settings;
            let walk = Walk { kernel: kernels.butterflies(leaf), threads };
            let (arithmetic, cut) =
                (kernels.arithmetic(), Cut { needed: count, smallest: kernels.smallest });
            rounding_to_nearest(|| match WordsMut::from(&mut *values) {
                WordsMut::Wide(words) => {
                    import(arithmetic, words);
                    transform(walk, words, cut, kernels);
                    export(arithmetic, words);
                }
                WordsMut::Narrow(narrow) => {
                    let mut words = Scratch::or_panic(narrow.len());
                    arithmetic.read(
                        Input::whole(narrow[..].into(), Encoding::Unsigned),
                        0,
                        &mut words,
                    );
                    transform(walk, &mut words, cut, kernels);
                    arithmetic.write(&words, narrow.into());
                }
            });
        }
        values[count..].fill(W::ZERO);
    }

    fn permute(&self, values: &mut [W], order: Order) {
        self.check(values, 0);
        if order == Order::Natural {
            bit_reverse(values, self.settings.leaf);
        }
    }
}

impl<W: Word> fmt::Debug for Plan<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("settings", &self.settings).field("root", &self.root).finish()
    }
}
