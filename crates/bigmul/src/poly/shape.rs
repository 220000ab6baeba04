//! What a plan knows of the operands, and what the algorithms ask of the settings.

use modring::Threads;
use polymul::Cutoff;

use super::coefficients::Coefficient;
use crate::product::Operands;
use crate::{Error, Multiplier};

/// The sizes of one polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Extent {
    pub(super) len: usize,
    /// The nonzero coefficients.
    pub(super) terms: usize,
    /// The limbs of all the coefficients.
    pub(super) limbs: usize,
    /// The bits of the largest.
    pub(super) bits: u64,
}

impl Extent {
    pub(super) fn of<C: Coefficient>(f: &[C]) -> Self {
        f.iter().map(C::bits).fold(Self { len: f.len(), ..Self::default() }, Self::with)
    }

    /// Counts in a coefficient of this many bits.
    #[inline]
    pub(super) fn with(self, bits: u64) -> Self {
        Self {
            len: self.len,
            terms: self.terms + usize::from(bits > 0),
            limbs: self.limbs + bits.div_ceil(64) as usize,
            bits: self.bits.max(bits),
        }
    }

    /// The limbs of the largest coefficient.
    pub(super) fn width(self) -> usize {
        self.bits.div_ceil(64) as usize
    }
}

/// The sizes of a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) a: Extent,
    pub(super) b: Extent,
    pub(super) square: bool,
}

impl Shape {
    pub(super) fn of<C: Coefficient>(a: &[C], b: &[C]) -> Self {
        let (extent, square) = (Extent::of(a), std::ptr::eq(a, b) || a == b);
        Self { a: extent, b: if square { extent } else { Extent::of(b) }, square }
    }

    /// The coefficients of the product.
    pub(super) fn len(self) -> usize {
        if self.a.len.min(self.b.len) == 0 { 0 } else { self.a.len + self.b.len - 1 }
    }

    /// Each of them is below 2 to this power in magnitude.
    pub(super) fn bits(self) -> u64 {
        let terms = self.a.terms.min(self.b.terms);
        self.a.bits + self.b.bits + u64::from(terms.next_power_of_two().ilog2())
    }

    /// The limbs that hold any of them, with its sign.
    pub(super) fn width(self) -> usize {
        (self.bits() / 64) as usize + 1
    }

    /// The transforms that the product takes.
    pub(super) fn transforms(self) -> f64 {
        Operands { long: self.a.len, short: self.b.len, square: self.square }.transforms()
    }

    pub(super) fn threads(self, multiplier: &Multiplier) -> Threads {
        threads_for(multiplier, self.len().saturating_mul(self.width()))
    }
}

/// The threads for a result of this many limbs.
pub(super) fn threads_for(multiplier: &Multiplier, limbs: usize) -> Threads {
    multiplier.settings.threads_from(Cutoff::ZPolyThreads, limbs)
}

/// Integer products, done while an algorithm holds some memory of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Inner {
    pub(super) operands: Operands,
    pub(super) held_words: usize,
}

impl Inner {
    /// The multiplier, with the memory that is left.
    pub(super) fn multiplier(self, outer: &Multiplier) -> Multiplier {
        let held = if outer.settings.most_bytes() == usize::MAX { 0 } else { self.held_words };
        outer
            .clone()
            .memory_limit(outer.settings.most_bytes().saturating_sub(held.saturating_mul(8)))
    }

    /// A refusal under [`Inner::multiplier`], in the caller's own figures.
    pub(super) fn refusal(self, outer: &Multiplier, error: Error) -> Error {
        let Error::MemoryLimit { needed, .. } = error else { return error };
        let needed = needed.saturating_add(self.held_words.saturating_mul(8));
        Error::MemoryLimit { needed, limit: outer.settings.most_bytes() }
    }

    /// The words of working memory, those held included.
    pub(super) fn words(self, outer: &Multiplier) -> usize {
        let bytes = match self.multiplier(outer).planner().plan(self.operands) {
            Ok(plan) => plan.memory(),
            Err(Error::MemoryLimit { needed, .. }) => needed,
            Err(_) => usize::MAX,
        };
        self.held_words.saturating_add(bytes / 8)
    }
}

/// The estimated time of an integer product, or `None` if it is too large.
pub(super) fn integer_cost(multiplier: &Multiplier, operands: Operands) -> Option<f64> {
    let method = multiplier.planner().for_part().method(operands).ok()?;
    Some(method.nanoseconds(operands, multiplier.settings.costs()))
}
