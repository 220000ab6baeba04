//! Which blocks of the tree a product uses.
//!
//! A wrapped product is one block. A plain one of n coefficients, H < n ≤ 2H, is found modulo
//! X^H − 1 and modulo the first n − H leaves under X^H + 1, which lie in one block of a power of two.
//! So both time and memory follow n, and the layer above the two blocks is never stored.

use crate::kernel::LEAF_WORDS;

/// The product that a transform holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// The whole product, of at most this many coefficients.
    Linear(usize),
    /// Modulo Xⁿ − 1. Primes need n to be a power of two, and at least [`Shape::LEAST_WRAP`].
    Cyclic(usize),
    /// Modulo Xⁿ + 1.
    Negacyclic(usize),
}

impl Shape {
    /// The shortest wrapped product.
    pub const LEAST_WRAP: usize = 64;
    /// No size in bytes overflows up to here, for one prime.
    const MOST: usize = usize::MAX >> 5;

    /// The number of coefficients.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(self) -> usize {
        let (Self::Linear(len) | Self::Cyclic(len) | Self::Negacyclic(len)) = self;
        len
    }
}

/// A block has eight leaves or more.
pub(super) const LEAST_WORDS: usize = 8 * LEAF_WORDS;

/// One block, in words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) node: usize,
    pub(super) len: usize,
    pub(super) needed: usize,
}

impl Piece {
    const fn whole(node: usize, len: usize) -> Self {
        Self { node, len, needed: len }
    }

    pub(super) fn log_leaves(self) -> u32 {
        (self.len / LEAF_WORDS).ilog2()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    /// The base-2 logarithm of the coefficients in a word.
    pub(super) log_density: u32,
    pub(super) first: Piece,
    pub(super) second: Option<Piece>,
}

impl Layout {
    /// Up to this many words, a nearly full power of two is cheaper whole than in two pieces.
    const WHOLE_WORDS: usize = 1 << 13;
    /// Starting and joining a second piece takes as long as this many more words would.
    const SECOND_PIECE_WORDS: usize = 40;
    /// A second piece grows in steps of at most this many words.
    const MOST_STEP: usize = 1 << 12;

    pub(super) fn new(shape: Shape, log_density: u32) -> Option<Self> {
        if shape.len() > Shape::MOST {
            return None;
        }
        let (first, second) = match shape {
            Shape::Cyclic(len) | Shape::Negacyclic(len) => {
                if !len.is_power_of_two() || len < Shape::LEAST_WRAP {
                    return None;
                }
                let node = usize::from(shape == Shape::Negacyclic(len));
                (Piece::whole(node, len >> log_density), None)
            }
            Shape::Linear(len) => {
                let words = len.div_ceil(1 << log_density).max(LEAST_WORDS);
                let half = words.next_power_of_two() / 2;
                let rest = (words - half)
                    .next_multiple_of((half / 32).clamp(LEAST_WORDS, Self::MOST_STEP));
                if rest + Self::SECOND_PIECE_WORDS > half / 4 * 3 && 2 * half <= Self::WHOLE_WORDS {
                    (Piece::whole(0, 2 * half), None)
                } else {
                    let len = rest.next_power_of_two();
                    (Piece::whole(0, half), Some(Piece { node: half / len, len, needed: rest }))
                }
            }
        };
        Some(Self { log_density, first, second })
    }

    /// The words for one prime.
    pub(super) fn words(self) -> usize {
        self.first.len + self.second.map_or(0, |piece| piece.len)
    }

    /// The words for one prime that hold something once the product is done.
    pub(super) fn needed(self) -> usize {
        self.first.len + self.second.map_or(0, |piece| piece.needed)
    }

    /// The base-2 logarithm of the order of the root that is needed.
    pub(super) fn log_order(self) -> u32 {
        self.first.log_leaves() + u32::from(self.first.node == 1 || self.second.is_some())
    }
}
