//! One residue modulo any odd 64-bit prime, in integers, with twiddles in Montgomery's form.
//!
//! If `LAZY`, which needs p < 2⁶², *loose* is [0, 4p) and *tight* is [0, 2p). Otherwise both are [0, p).

use std::hint::select_unpredictable as select;

use modring::{Modulus, Montgomery, WordsMut};

use super::butterfly::Lanes;
use super::modular::{Modular, ModularKernel, Residues};
use crate::convolution::Input;

/// The integer kernel for any odd prime, with the arguments of [`Modular::new`].
pub(crate) fn scalar_kernel(
    modulus: Modulus<u64>,
    root: u64,
    log_order: u32,
    leaf: usize,
) -> Box<dyn ModularKernel> {
    let form = Montgomery::new(modulus.get()).expect("a prime with roots of unity is odd");
    if modulus.get() < 1 << 62 {
        Box::new(Modular::new(Scalar::<true> { form, rotation: 0 }, modulus, root, log_order, leaf))
    } else {
        Box::new(Modular::new(
            Scalar::<false> { form, rotation: 0 },
            modulus,
            root,
            log_order,
            leaf,
        ))
    }
}

#[derive(Clone, Copy)]
struct Scalar<const LAZY: bool> {
    form: Montgomery<u64>,
    rotation: u64,
}

impl<const LAZY: bool> Scalar<LAZY> {
    #[inline(always)]
    fn canonical(self, a: u64) -> u64 {
        let tight = self.reduce(a);
        if LAZY { tight.min(tight.wrapping_sub(self.form.get())) } else { tight }
    }

    /// Σ aᵢ·bᵢ / 2⁶⁴ for canonical terms. Four products fit one reduction when 4p < 2⁶⁴.
    #[inline(always)]
    fn dot(self, a: [u64; 4], b: [u64; 4]) -> u64 {
        if LAZY {
            self.form.reduce((0..4).map(|i| u128::from(a[i]) * u128::from(b[i])).sum())
        } else {
            (0..4).fold(0, |sum, i| self.add(sum, self.mul(a[i], b[i])))
        }
    }
}

impl<const LAZY: bool> Lanes for Scalar<LAZY> {
    type Point = u64;
    type Value = u64;
    type Twiddle = u64;

    #[inline(always)]
    fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        work()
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
    fn mul(self, a: u64, twiddle: u64) -> u64 {
        self.form.mul(a, twiddle)
    }

    #[inline(always)]
    fn rotate(self, a: u64) -> u64 {
        self.mul(a, self.rotation)
    }

    #[inline(always)]
    fn reduce(self, a: u64) -> u64 {
        if LAZY { a.min(a.wrapping_sub(2 * self.form.get())) } else { a }
    }
}

impl<const LAZY: bool> Residues for Scalar<LAZY> {
    type Entry = [u64; 4];
    const WIDTH: usize = 1;
    const LEAF: usize = 4;

    fn with_rotation(self, _: &Modulus<u64>, i: u64) -> Self {
        Self { rotation: self.form.enter(i), ..self }
    }

    fn entry(self, _: &Modulus<u64>, residues: [u64; 4]) -> [u64; 4] {
        residues.map(|residue| self.form.enter(residue))
    }

    #[inline(always)]
    fn twiddle(self, entry: &[u64; 4], slot: usize) -> u64 {
        entry[slot]
    }

    #[inline(always)]
    fn shift(self, entries: &mut [[u64; 4]], factor: &[u64; 4]) {
        for entry in entries {
            *entry = std::array::from_fn(|slot| self.mul(entry[slot], factor[slot]));
        }
    }

    fn read(self, modulus: &Modulus<u64>, input: Input<'_>, start: usize, words: &mut [u64]) {
        if let Input::Digits(digits) = input {
            digits.fill(modulus, start, bytemuck::cast_slice_mut(words));
            return words.iter_mut().for_each(|word| *word = modulus.reduce_signed(*word as i64));
        }
        words.iter_mut().zip(start..).for_each(|(word, at)| *word = input.residue(at, modulus));
    }

    fn write(self, words: &[u64], out: WordsMut<'_>) {
        let values = words.iter().map(|&word| self.canonical(word));
        match out {
            WordsMut::Narrow(out) => out.iter_mut().zip(values).for_each(|(to, x)| *to = x as u32),
            WordsMut::Wide(out) => out.iter_mut().zip(values).for_each(|(to, x)| *to = x),
        }
    }

    fn leaf_scale(modulus: &Modulus<u64>, scale: u64) -> u64 {
        modulus.reduce_wide(u128::from(scale) << 64)
    }

    #[inline(always)]
    fn multiply(self, a: &mut [u64], b: Option<&[u64]>, entries: &[[u64; 4]], scale: u64) {
        let (p, b) = (self.form.get(), b.map(|b| b.as_chunks::<4>().0));
        let constants = entries.iter().flat_map(|&[u, _, _, iu]| [u, p - u, iu, p - iu]);
        for (i, (a, c)) in a.as_chunks_mut::<4>().0.iter_mut().zip(constants).enumerate() {
            let [y0, y1, y2, y3] = b.map_or(*a, |b| b[i]).map(|y| self.mul(y, scale));
            let (x, [c1, c2, c3]) =
                (a.map(|x| self.canonical(x)), [y1, y2, y3].map(|y| self.mul(y, c)));
            let rotations =
                [[y0, c3, c2, c1], [y1, y0, c3, c2], [y2, y1, y0, c3], [y3, y2, y1, y0]];
            *a = rotations.map(|y| self.dot(x, y));
        }
    }
}
