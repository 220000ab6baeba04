//! Products modulo 2ᵖ − 1 with no padding, by Crandall and Fagin's weighted transform.
//!
//! Of N digits, digit j starts at bit ⌈pj/N⌉, and is weighted by 2 to what that rounding added. The
//! cyclic product of the weighted digits is then the weighted residue. The complex FFT finds it, under a
//! bound that `docs/exactness.md` proves and that every product checks on its own operands.
//!
//! ```
//! use ntt::{Backend, Threads, mersenne::Plan};
//!
//! let (mut a, mut square) = (vec![0; 313], vec![0; 313]);
//! a[157] = 1;
//! // A CPU without vector FMA has no plan.
//! if let Some(plan) = Plan::new(20_011, Backend::detect()) {
//!     assert!(plan.mul(&mut square, &a, None, Threads::One)?);
//!     assert_eq!(square[1], 1 << 21); // 2·157·64 − 20,011 = 64 + 21
//! }
//! # Ok::<(), ntt::RingError>(())
//! ```

#[cfg(test)]
mod bounds;
mod carry;
mod cyclic;
mod digits;
mod weights;

use modring::simd::Vectors;
use modring::{Backend, Error, Scratch, Threads, expect_vectors, rounding_to_nearest};
pub(crate) use weights::clear_cache;
use weights::{Grid, Weights};

use crate::complex::Length;
use crate::costs::{Cost, Costs};

/// How to multiply modulo one 2ᵖ − 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    grid: Grid,
    backend: Backend,
}

impl Plan {
    /// The shortest transform whose bound typical operands meet, for p = `bits`. There is none without
    /// vectors, or for p below 2¹³ or above about 2³³, and some p above 2³⁰ have none either.
    pub fn new(bits: u64, backend: Backend) -> Option<Self> {
        // Digits narrow by over half a bit each time their number doubles.
        let widest = 27u64.checked_sub(u64::from(bits.checked_ilog2()?) / 2)?.min(Grid::MOST_WIDTH);
        let least =
            usize::try_from(bits.checked_div(widest)?).ok()?.checked_add(1)?.max(Grid::LEAST_LEN);
        let lengths = std::iter::successors(Length::at_least(least), |length| length.next());
        let mut grids = lengths.map_while(|length| Grid::new(bits, length));
        let grid = grids
            .find(|grid| cyclic::Bound::new(grid.length).admits_typical(grid.typical_norm()))?;
        backend.has_vectors().then_some(Self { grid, backend })
    }

    /// The number of digits.
    pub fn length(&self) -> Length {
        self.grid.length
    }

    /// The words of working memory.
    pub fn memory(&self, square: bool) -> usize {
        self.grid.len() * if square { 1 } else { 2 }
    }

    /// The estimated time on one thread.
    pub fn nanoseconds(&self, square: bool, costs: &Costs) -> f64 {
        let transform: f64 =
            cyclic::lengths(self.grid.length).map(|length| costs.fft(length)).sum();
        let digit = 2.0 * costs[Cost::ShortDigit];
        (transform + digit * self.grid.len() as f64) * if square { 2.0 } else { 3.0 }
    }

    /// `out` = `a`·`b`, or `a`² without `b`, below the modulus. Returns `false`, with nothing written,
    /// if the operands' digits are too large for the bound.
    ///
    /// # Errors
    /// If memory runs out.
    ///
    /// # Panics
    /// Unless all three have the limbs of 2ᵖ − 1, and the operands are at most that.
    pub fn mul(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        threads: Threads,
    ) -> Result<bool, Error> {
        let (len, spare) = (self.grid.bits.div_ceil(64), self.grid.bits.wrapping_neg() % 64);
        let fits =
            |x: &[u64]| x.len() as u64 == len && u64::from(x[x.len() - 1].leading_zeros()) >= spare;
        assert!(
            out.len() as u64 == len && fits(a) && b.is_none_or(fits),
            "the operands must be residues"
        );
        rounding_to_nearest(|| expect_vectors!(self.backend, v => self.run(v, out, a, b, threads)))
    }

    fn run<V: Vectors>(
        &self,
        v: V,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        threads: Threads,
    ) -> Result<bool, Error> {
        let (weights, mut scratch) =
            (Weights::get(self.grid)?, Scratch::new(self.memory(b.is_none()))?);
        let (first, second) = scratch.split_at_mut(self.grid.len());
        let load = |words: &mut [u64], number| {
            cyclic::fill(v, words, threads, |offset, words| {
                digits::load(v, &weights, number, offset, words)
            })
        };
        let a_norm = load(first, a);
        let norm = (a_norm * b.map_or(a_norm, |b| load(second, b))).sqrt();
        let bound = cyclic::Bound::new(self.grid.length);
        if !bound.admits(norm, 0.0) {
            return Ok(false);
        }
        let last_norm = cyclic::multiply(v, self.backend, first, b.and(Some(second)), threads)?;
        let exact = bound.admits(norm, last_norm);
        if exact {
            carry::write(v, out, &weights, cyclic::coefficients(first), threads);
        }
        Ok(exact)
    }
}
