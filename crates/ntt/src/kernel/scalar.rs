//! One residue modulo any odd 64-bit prime, in integers.
//!
//! If `LAZY`, which needs p < 2⁶², the butterflies are Harvey's (2014): *loose* is [0, 4p), *tight* is
//! [0, 2p), and Shoup's product takes any word to a tight one. Otherwise every value is canonical, and
//! products are Montgomery's.

use std::hint::select_unpredictable as select;

use modring::simd::Entry;
use modring::{Backend, Modulus, Montgomery, Shoup, Words, WordsMut};

use super::butterfly::Lanes;
use super::residues::{Products, Residues};
use crate::source::{Encoding, Input, Source};

/// If lazy, w and ⌊w·2⁶⁴/p⌋. Otherwise w·2⁶⁴ modulo p, and that over p modulo 2⁶⁴.
type Twiddle = [u64; 2];

#[derive(Clone, Copy)]
pub(super) struct Scalar<const LAZY: bool> {
    backend: Backend,
    form: Montgomery<u64>,
    rotation: Twiddle,
}

#[inline(always)]
fn high_product(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

/// `a`, less `bound` if it reaches it.
#[inline(always)]
fn below(a: u64, bound: u64) -> u64 {
    let (less, borrow) = a.overflowing_sub(bound);
    select(borrow, a, less)
}

impl<const LAZY: bool> Scalar<LAZY> {
    pub(super) fn new(backend: Backend, prime: u64) -> Self {
        let form = Montgomery::new(prime).expect("a prime with roots of unity is odd");
        Self { backend, form, rotation: [0; 2] }
    }

    /// A canonical leaf times a window, over 2⁶⁴.
    #[inline(always)]
    fn leaf_product(self, [x0, x1, x2, x3]: [u64; 4], window: &[u64]) -> [u64; 4] {
        let mut product = [0; 4];
        for (coefficient, y) in product.iter_mut().zip(window[1..8].windows(4)) {
            *coefficient = self.dot([x3, x2, x1, x0], [y[0], y[1], y[2], y[3]]);
        }
        product
    }

    /// The twiddle of the residue with this Montgomery form.
    #[inline(always)]
    fn twiddle_of(self, entered: u64) -> Twiddle {
        let ratio = entered.wrapping_mul(self.form.word_inverse());
        if LAZY { [self.form.leave(entered), ratio.wrapping_neg()] } else { [entered, ratio] }
    }

    /// Tight to canonical.
    #[inline(always)]
    fn canonical(self, a: u64) -> u64 {
        if LAZY { below(a, self.form.get()) } else { a }
    }

    /// Σ aᵢ·bᵢ / 2⁶⁴ for aᵢ < p and bᵢ ≤ p. Four products fit one reduction when 4p < 2⁶⁴.
    #[inline(always)]
    fn dot(self, a: [u64; 4], b: [u64; 4]) -> u64 {
        if LAZY {
            self.form.reduce((0..4).map(|i| u128::from(a[i]) * u128::from(b[i])).sum())
        } else {
            (0..4).fold(0, |sum, i| self.add(sum, self.form.mul(a[i], b[i])))
        }
    }
}

impl<const LAZY: bool> Lanes for Scalar<LAZY> {
    type Point = u64;
    type Value = u64;
    type Twiddle = Twiddle;
    const QUADS: usize = 1;

    #[inline(always)]
    fn enter<E: Entry, R>(self, work: impl FnOnce() -> R) -> R {
        self.backend.enter_scalar::<E, R>(work)
    }

    #[inline(always)]
    fn load(self, point: &u64) -> u64 {
        *point
    }

    #[inline(always)]
    fn store(self, value: u64, point: &mut u64) {
        *point = value;
    }

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        if LAZY { a + b } else { self.sub(a, self.form.get() - b) }
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        if LAZY {
            return a + 2 * self.form.get() - b;
        }
        let (difference, borrow) = a.overflowing_sub(b);
        select(borrow, difference.wrapping_add(self.form.get()), difference)
    }

    #[inline(always)]
    fn mul(self, a: u64, [factor, ratio]: Twiddle) -> u64 {
        let p = self.form.get();
        if LAZY {
            a.wrapping_mul(factor).wrapping_sub(high_product(a, ratio).wrapping_mul(p))
        } else {
            self.sub(high_product(a, factor), high_product(a.wrapping_mul(ratio), p))
        }
    }

    #[inline(always)]
    fn rotate(self, a: u64) -> u64 {
        self.mul(a, self.rotation)
    }

    #[inline(always)]
    fn reduce(self, a: u64) -> u64 {
        if LAZY { below(a, 2 * self.form.get()) } else { a }
    }
}

impl<const LAZY: bool> Residues for Scalar<LAZY> {
    type Entry = [Twiddle; 4];

    fn with_rotation(self, _: &Modulus<u64>, i: u64) -> Self {
        Self { rotation: self.twiddle_of(self.form.enter(i)), ..self }
    }

    fn entry(self, _: &Modulus<u64>, residues: [u64; 4]) -> Self::Entry {
        residues.map(|residue| self.twiddle_of(self.form.enter(residue)))
    }

    #[inline(always)]
    fn twiddle(self, entries: &[Self::Entry], slot: usize) -> Twiddle {
        entries[0][slot]
    }

    /// Modulo 2⁶⁴, Shoup's quotient times −p is the Montgomery form.
    #[inline(always)]
    fn shift(self, to: &mut [Self::Entry], entries: &[Self::Entry], factors: &Self::Entry) {
        for (to, entry) in to.iter_mut().zip(entries) {
            for ((to, twiddle), &factor) in to.iter_mut().zip(entry).zip(factors) {
                let entered = if LAZY {
                    twiddle[1].wrapping_mul(self.form.get().wrapping_neg())
                } else {
                    twiddle[0]
                };
                *to = self.twiddle_of(self.canonical(self.mul(entered, factor)));
            }
        }
    }

    #[inline(always)]
    fn import(self, modulus: &Modulus<u64>, point: &mut u64) -> u64 {
        if *point < modulus.get() { *point } else { modulus.reduce(*point) }
    }

    #[inline(always)]
    fn export(self, value: u64) -> u64 {
        self.canonical(self.reduce(value))
    }
}

impl<const LAZY: bool> Products for Scalar<LAZY> {
    #[inline(always)]
    fn read(self, modulus: &Modulus<u64>, input: Input<'_>, start: usize, words: &mut [u64]) {
        match (input.source, input.encoding) {
            (Source::Words(Words::Wide(source)), Encoding::Unsigned) => {
                let source = source.get(start..).unwrap_or(&[]);
                let (words, zeros) = words.split_at_mut(source.len().min(words.len()));
                zeros.fill(0);
                let mut bits = 0;
                for (to, &from) in words.iter_mut().zip(source) {
                    (*to, bits) = (from, bits | from);
                }
                // Input is nearly always reduced, so it is copied first and looked at again
                // only if it may not be.
                if !LAZY || bits >= 2 * self.form.get() {
                    words
                        .iter_mut()
                        .filter(|word| **word >= modulus.get())
                        .for_each(|word| *word = modulus.reduce(*word));
                }
            }
            (Source::Big(big), _) => {
                // A multiple of the prime makes each digit positive.
                let (len, lift) =
                    (input.len.saturating_sub(start), (1u64 << 62).next_multiple_of(modulus.get()));
                words.fill(0);
                for (row, weight) in big.rows(modulus, input.first + start) {
                    let weight = Shoup::new(weight, modulus);
                    for (sum, digit) in words.iter_mut().zip(row).take(len) {
                        *sum = modulus.add(*sum, weight.mul(digit.wrapping_add(lift)));
                    }
                }
            }
            _ => words
                .iter_mut()
                .zip(start..)
                .for_each(|(word, at)| *word = input.residue(at, modulus)),
        }
    }

    #[inline(always)]
    fn write(self, words: &[u64], out: WordsMut<'_>) {
        let values = words.iter().map(|&word| self.export(word));
        match out {
            WordsMut::Narrow(out) => out.iter_mut().zip(values).for_each(|(to, x)| *to = x as u32),
            WordsMut::Wide(out) => out.iter_mut().zip(values).for_each(|(to, x)| *to = x),
        }
    }

    fn leaf_scale(modulus: &Modulus<u64>, scale: u64) -> u64 {
        modulus.reduce_wide(u128::from(scale) << 64)
    }

    #[inline(always)]
    fn multiply(self, a: &mut [u64], b: Option<&[u64]>, entries: &[Self::Entry], scale: Twiddle) {
        let (p, b) = (self.form.get(), b.map(|b| b.as_chunks::<4>().0));
        for (leaf, a) in a.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            // The window (c·y, y) holds every rotation of y; its first word is not used.
            let (c, other) = (entries[leaf / 4][leaf / 2 % 2 * 3], b.map_or(*a, |b| b[leaf]));
            let (mut x, mut window) = ([0; 4], [0; 8]);
            for i in 0..4 {
                x[i] = self.canonical(self.reduce(a[i]));
                window[4 + i] = self.canonical(self.mul(other[i], scale));
                let wrapped = self.canonical(self.mul(window[4 + i], c));
                window[i] = if leaf % 2 == 0 { wrapped } else { p - wrapped };
            }
            *a = self.leaf_product(x, &window);
        }
    }
}
