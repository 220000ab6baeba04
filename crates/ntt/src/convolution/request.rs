//! What a caller tells the engine's planner.

use std::num::NonZeroUsize;

use modring::Backend;

use crate::costs::Costs;
use crate::factor::Factor;
use crate::primes::Shape;

/// What is multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Natural numbers. Every length counts limbs, and X is 2⁶⁴.
    Naturals,
    /// Polynomials modulo a word, which is not 0.
    Residues(u64),
    /// Polynomials over the integers, whose product's coefficients are below 2^`bits` in magnitude.
    Integers {
        /// The bound.
        bits: u64,
    },
}

/// What is wanted of the product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// All of it.
    Whole,
    /// For naturals: all of it; or if that is cheaper, its residue modulo Xⁿ + 1 for some n that is at
    /// least 3/4 of its length, and as long as either operand.
    NearlyWhole,
    /// For polynomials: `len` coefficients from `start` on, all of which exist.
    Window {
        /// The first coefficient.
        start: usize,
        /// How many.
        len: usize,
    },
    /// Its residue in a wrapped shape, which for naturals is negacyclic.
    Wrapped(Shape),
    /// The same for any length from this one on, and for polynomials either sign. The operands may
    /// fill it, if their lengths say so.
    WrappedAtLeast(usize),
    /// For residues: sums of up to this many products in a wrapped shape. There is no plan for 0.
    Sum(Shape, usize),
    /// For naturals: sums of `products` products modulo Xⁿ + 1, for any n from `len` on.
    SumAtLeast {
        /// The least n.
        len: usize,
        /// The most products in a sum. There is no plan for 0.
        products: usize,
    },
}

/// A kind of transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// The complex FFT, under its proven bound.
    Fft,
    /// One transform modulo the modulus itself.
    OwnPrime,
    /// Transforms modulo the library's primes, the last of which the FFT may stand in for.
    Primes,
}

/// A product to plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// What is multiplied.
    pub domain: Domain,
    /// What is wanted.
    pub goal: Goal,
    /// The length of the first operand, which is the one that may go in blocks.
    pub a: usize,
    /// The length of the second.
    pub b: Factor<usize, usize>,
    /// The family to take if it can do the product.
    pub preferred: Option<Family>,
}

impl Request {
    /// A request with no preferred family.
    #[inline]
    pub fn new(domain: Domain, goal: Goal, a: usize, b: Factor<usize, usize>) -> Self {
        Self { domain, goal, a, b, preferred: None }
    }

    /// The same, with a family to take if it can do the product.
    #[inline]
    #[must_use]
    pub fn preferring(self, preferred: Option<Family>) -> Self {
        Self { preferred, ..self }
    }

    /// The most products in a sum, or `None` unless the goal is a sum of at least one.
    #[inline]
    pub(super) fn summands(&self) -> Option<NonZeroUsize> {
        match self.goal {
            Goal::Sum(_, products) | Goal::SumAtLeast { products, .. } => {
                NonZeroUsize::new(products)
            }
            _ => None,
        }
    }

    /// The most products that one result sums, which is 1 for a plain product.
    #[inline]
    pub(super) fn products(&self) -> usize {
        self.summands().map_or(1, NonZeroUsize::get)
    }

    /// The lengths of both operands.
    #[inline]
    pub(super) fn lens(&self) -> [usize; 2] {
        match self.b {
            Factor::Same => [self.a; 2],
            Factor::Fresh(b) | Factor::Prepared(b) => [self.a, b],
        }
    }
}

/// The machine to plan for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Context<'c> {
    /// The instructions.
    pub backend: Backend,
    /// Their costs.
    pub costs: &'c Costs,
    /// The most words of working memory. If no plan fits, the smallest is chosen.
    pub most_words: usize,
    /// The threads that will share the work, each of which may take memory.
    pub threads: usize,
}

impl<'c> Context<'c> {
    /// One thread, and no limit on memory.
    #[inline]
    pub fn new(backend: Backend, costs: &'c Costs) -> Self {
        Self { backend, costs, most_words: usize::MAX, threads: 1 }
    }
}
