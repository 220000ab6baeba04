//! Real convolutions by a complex FFT in doubles, with a proven bound on the error.
//!
//! A real polynomial modulo X²ⁿ + 1 is a complex one modulo Xⁿ − i: the low half of the coefficients
//! are the real parts and the high half the imaginary parts. The transform stops at leaves of 2 to 7
//! coefficients, which makes the lengths 4, 5, 6 and 7 times a power of two.
//!
//! ```
//! use modring::{Backend, Threads};
//! use ntt::complex::{Factor, Fft, Length, Point};
//!
//! let length = Length::at_least(5).unwrap();
//! // A CPU without vector FMA has no complex FFT.
//! if let Some(fft) = Fft::new(length, Backend::detect()) {
//!     let mut a = vec![Point::default(); length.points()];
//!     a[0].re = [1.0, 2.0, 3.0, 0.0];
//!     assert!(length.is_exact(14.0, 14.0)); // 1² + 2² + 3²
//!     fft.product(&mut a, Factor::Same, Threads::One);
//!     assert_eq!(a[0].re.map(|x| (x * length.scale()).round()), [1.0, 4.0, 10.0, 12.0]);
//! }
//! ```

mod kernel;
mod leaves;
mod length;
mod roots;
mod tables;

use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};
use kernel::{Complex, FftKernel};
pub use length::Length;
use modring::simd::Token;
use modring::{Backend, Threads};
use tables::Tables;
pub(crate) use tables::clear_cache;

use crate::tree::{Block, Other, Walk};

/// Four complex coefficients. For a length 2n, point j holds the real coefficients 4j, …, 4j + 3 in
/// `re`, and those n later in `im`.
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Point {
    /// The real parts.
    pub re: [f64; 4],
    /// The imaginary parts.
    pub im: [f64; 4],
}

/// The second operand of a product.
#[derive(Debug)]
#[non_exhaustive]
pub enum Factor<'a> {
    /// The first one again.
    Same,
    /// Coefficients, which the product destroys.
    Coefficients(&'a mut [Point]),
    /// What [`Fft::forward`] left.
    Spectrum(&'a [Point]),
}

/// The plan for one [`Length`]. Its methods panic unless each slice has [`Length::points`] points.
#[derive(Clone, Debug)]
pub struct Fft {
    lanes: Complex,
    length: Length,
    tables: Arc<Tables>,
}

/// The tree's root, Xⁿ − i.
const ROOT: usize = 1;

impl Fft {
    /// The plan, if the back end has vectors. Tables are cached.
    #[inline]
    pub fn new(length: Length, backend: Backend) -> Option<Self> {
        Some(Self { lanes: Complex(backend.token()?), length, tables: Tables::get(length.depth()) })
    }

    /// Its length.
    #[inline]
    pub fn length(&self) -> Length {
        self.length
    }

    pub(crate) fn token(&self) -> Token {
        self.lanes.0
    }

    fn kernel(&self) -> FftKernel<'_> {
        FftKernel { lanes: self.lanes, tables: &self.tables, degree: self.length.degree() }
    }

    fn check(&self, operand: &[Point]) {
        assert!(operand.len() == self.length.points(), "an operand must have the plan's length");
    }

    fn block<'a>(&self, operand: &'a mut [Point]) -> Block<'a> {
        self.check(operand);
        cast_slice_mut(operand).into()
    }

    /// Turns coefficients into a [`Factor::Spectrum`].
    pub fn forward(&self, points: &mut [Point], threads: Threads) {
        Walk { kernel: &self.kernel(), threads }.forward(self.block(points), ROOT);
    }

    /// `a` = `a`·`b` modulo X^len + 1, still to be multiplied by [`Length::scale`]. If the operands
    /// are integers for which [`Length::is_exact`] holds, rounding then gives the exact product.
    pub fn product(&self, a: &mut [Point], b: Factor<'_>, threads: Threads) {
        let b = match b {
            Factor::Same => Other::Same,
            Factor::Coefficients(b) => Other::Block(self.block(b)),
            Factor::Spectrum(b) => {
                self.check(b);
                Other::Spectrum(cast_slice(b))
            }
        };
        self.multiply(self.block(a), b, threads);
    }

    pub(crate) fn multiply(&self, a: Block<'_>, b: Other<'_>, threads: Threads) {
        let kernel = self.kernel();
        let leaves = |a: &mut [u64], b: Option<&[u64]>, node| kernel.multiply(a, b, node);
        Walk { kernel: &kernel, threads }.product(a, b, ROOT, &leaves);
    }
}
