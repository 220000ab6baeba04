//! The transform over Z/(2ᴺ+1), in which √2 has order 4N and every twiddle is a shift or two.

use modring::{Fermat, Scratch, Threads};

use crate::Error;
use crate::tree::{Block, Cut, Direction, Kernel, Other, Pass, Step, Walk, rows};

/// An in-place transform of elements that lie one after the other in a slice of limbs.
///
/// Values come in scrambled order, and the inverse is not divided by the length. Methods panic unless
/// the slice has [`words`](Self::words) limbs and `count` is at most the length.
///
/// ```
/// use modring::{Fermat, Threads};
/// let plan = ntt::FermatPlan::cyclic(Fermat::new(1), 2)?;
/// let mut elements = [5, 0, 3, 0]; // 5 + 3X
/// plan.forward(&mut elements, 2, Threads::One);
/// assert_eq!(elements, [8, 0, 2, 0]); // at 1 and −1
/// # Ok::<(), ntt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FermatPlan {
    ring: Fermat,
    len: usize,
    node: usize,
}

impl FermatPlan {
    /// The plan modulo X^`len` − 1, for a power of two that divides 4N.
    pub fn cyclic(ring: Fermat, len: usize) -> Result<Self, Error> {
        Self::new(ring, len, 0)
    }

    /// The plan modulo X^`len` + 1, for a power of two that divides 2N.
    pub fn negacyclic(ring: Fermat, len: usize) -> Result<Self, Error> {
        Self::new(ring, len, 1)
    }

    fn new(ring: Fermat, len: usize, node: usize) -> Result<Self, Error> {
        if !len.is_power_of_two() {
            return Err(Error::NotPowerOfTwo(len));
        }
        let has_root = ((4 * ring.bits()) >> node).is_multiple_of(len as u64);
        has_root
            .then_some(Self { ring, len, node })
            .ok_or(Error::FermatLength { len, bits: ring.bits() })
    }

    /// The limbs of all the elements.
    pub fn words(self) -> usize {
        self.len.saturating_mul(self.ring.width())
    }

    /// The plan whose values are part `index` of `parts` equal parts of this one's.
    ///
    /// # Panics
    /// Unless `parts` divides the length and `index < parts`.
    #[must_use]
    pub fn part(self, index: usize, parts: usize) -> Self {
        assert!(self.len.is_multiple_of(parts) && index < parts, "no such part");
        Self { len: self.len / parts, node: self.node * parts + index, ..self }
    }

    /// Writes the polynomial whose coefficients are `number` in pieces of `piece` limbs, reduced
    /// modulo this plan's modulus.
    ///
    /// # Panics
    /// Also unless a piece has 1 to N/64 limbs.
    pub fn load(self, elements: &mut [u64], number: &[u64], piece: usize, threads: Threads) {
        let (ring, width) = (self.ring, self.ring.width());
        assert!((1..width).contains(&piece), "a piece must have 1 to N/64 limbs");
        self.cut(elements, 0);
        let wrap = 2 * Shifts(ring).exponent(self.node);
        let rows = number.len().div_ceil(piece).div_ceil(self.len);
        let coefficient = |i: usize| number.chunks(piece).nth(i).unwrap_or(&[]);
        threads.for_each(elements.chunks_mut(width).enumerate(), |(i, sum)| {
            ring.reduce(sum, coefficient(i + rows.saturating_sub(1) * self.len));
            for row in (0..rows.saturating_sub(1)).rev() {
                let mut scratch = Scratch::or_panic(2 * width);
                let [shifted, spare] = self::rows(&mut scratch);
                ring.mul_pow_sqrt2(shifted, sum, wrap, spare);
                ring.reduce(sum, coefficient(i + row * self.len));
                ring.add_assign(sum, shifted);
            }
        });
    }

    /// The first `count` values. The other elements are left normal, but meaningless.
    pub fn forward(self, elements: &mut [u64], count: usize, threads: Threads) {
        let (cut, walk) = (self.cut(elements, count), Walk { kernel: &Shifts(self.ring), threads });
        let visit = |block: Block<'_>, _: Other<'_>, node| walk.forward(block, node);
        walk.descend((elements.into(), Other::Same), self.node, cut, &visit);
    }

    /// The length times the polynomial of `count` coefficients that has these first `count` values.
    pub fn inverse(self, elements: &mut [u64], count: usize, threads: Threads) {
        let (cut, walk) = (self.cut(elements, count), Walk { kernel: &Shifts(self.ring), threads });
        elements[cut.needed..].fill(0);
        walk.ascend(elements, self.node, cut, &|block, node, _| walk.inverse(block, node));
    }

    fn cut(self, elements: &[u64], count: usize) -> Cut {
        assert!(elements.len() == self.words(), "the slice must hold the plan's elements");
        assert!(count <= self.len, "the count must not exceed the plan's length");
        Cut { needed: count * self.ring.width(), smallest: self.ring.width() }
    }
}

struct Shifts(Fermat);

impl Shifts {
    /// The node's twiddle as a power of √2: bit k of the node adds N/2ᵏ.
    fn exponent(&self, node: usize) -> u64 {
        ((u128::from((node as u64).reverse_bits()) * u128::from(2 * self.0.bits())) >> 64) as u64
    }

    fn butterfly(&self, step: Step, [x, y]: [&mut [u64]; 2], node: usize, scratch: &mut [u64]) {
        let (ring, exponent, [t, spare]) = (self.0, self.exponent(node), rows(scratch));
        if step == Step::Inverse {
            ring.sub(t, x, y);
            ring.add_assign(x, y);
            return ring.mul_pow_sqrt2(y, t, 4 * ring.bits() - exponent, spare);
        }
        ring.mul_pow_sqrt2(t, y, exponent, spare);
        if step == Step::Merge {
            ring.add_assign(t, x);
            return ring.div_pow2(x, t, 1);
        }
        ring.sub(y, x, t);
        ring.add_assign(x, if step == Step::Cross { y } else { t });
    }
}

impl Kernel for Shifts {
    fn stride(&self) -> usize {
        self.0.width()
    }

    fn cached(&self) -> usize {
        2 * self.0.width()
    }

    fn radix2(&self, step: Step, [low, high]: [&mut [u64]; 2], node: usize) {
        let (width, mut scratch) = (self.0.width(), Scratch::or_panic(2 * self.0.width()));
        for (x, y) in low.chunks_mut(width).zip(high.chunks_mut(width)) {
            self.butterfly(step, [x, y], node, &mut scratch);
        }
    }

    /// Column by column, so that four elements go through both layers while they are in the cache.
    fn radix4(&self, pass: Pass, rows: [&mut [u64]; 4], node: usize) {
        let (width, mut scratch) = (self.0.width(), Scratch::or_panic(2 * self.0.width()));
        let mut butterflies = [(0, 2, node), (1, 3, node), (0, 1, 2 * node), (2, 3, 2 * node + 1)];
        let step = if pass == Pass::Inverse { Step::Inverse } else { Step::Forward };
        if pass == Pass::Inverse {
            butterflies.reverse();
        }
        let [r0, r1, r2, r3] = rows.map(|row| row.chunks_mut(width));
        for (((x0, x1), x2), x3) in r0.zip(r1).zip(r2).zip(r3) {
            let mut column = [x0, x1, x2, x3];
            for (low, high, node) in butterflies {
                let [x, y] = column.get_disjoint_mut([low, high]).expect("the rows differ");
                self.butterfly(step, [x, y], node, &mut scratch);
            }
        }
    }

    fn subtree(&self, direction: Direction, blocks: &mut [&mut [u64]], node: usize) {
        let step = if direction == Direction::Forward { Step::Forward } else { Step::Inverse };
        for block in blocks.iter_mut().filter(|block| block.len() > self.0.width()) {
            self.radix2(step, rows(block), node);
        }
    }
}
