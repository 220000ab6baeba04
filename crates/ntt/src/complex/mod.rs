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

mod arithmetic;
mod doubles;
mod kernel;
mod leaves;
mod length;
#[cfg(test)]
mod model;
mod product;
mod roots;
mod tables;

use bytemuck::{cast_slice, cast_slice_mut};
pub(crate) use doubles::Doubles;
pub use length::Length;
use modring::{Backend, Threads, rounding_to_nearest};
pub(crate) use product::{SharedSum, Transform};
pub(crate) use tables::clear_cache;

use crate::tree::{Block, Other};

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
pub struct Fft(Transform);

impl Fft {
    /// The plan, if the back end has vectors. They are as wide as a [`Point`]. Tables are cached.
    ///
    /// # Panics
    /// If memory runs out.
    #[inline]
    pub fn new(length: Length, backend: Backend) -> Option<Self> {
        let transform =
            backend.has_vectors().then(|| Transform::new(length, backend.narrowed()))?;
        Some(Self(transform.unwrap_or_else(|error| panic!("{error}"))))
    }

    /// Its length.
    #[inline]
    pub fn length(&self) -> Length {
        self.0.length
    }

    fn check(&self, operand: &[Point]) {
        assert!(operand.len() == self.length().points(), "an operand must have the plan's length");
    }

    fn block<'a>(&self, operand: &'a mut [Point]) -> Block<'a> {
        self.check(operand);
        cast_slice_mut(operand).into()
    }

    /// Turns coefficients into a [`Factor::Spectrum`].
    pub fn forward(&self, points: &mut [Point], threads: Threads) {
        rounding_to_nearest(|| self.0.forward_block(self.block(points), threads));
    }

    /// `a` = `a`·`b` modulo X^len + 1, still to be multiplied by [`Length::scale`]. If the operands
    /// are integers for which [`Length::is_exact`] holds, rounding then gives the exact product.
    pub fn product(&self, a: &mut [Point], b: Factor<'_>, threads: Threads) {
        let b = match b {
            Factor::Same => Other::Same,
            Factor::Coefficients(b) => Other::Fresh(self.block(b)),
            Factor::Spectrum(b) => {
                self.check(b);
                Other::Prepared(cast_slice(b))
            }
        };
        rounding_to_nearest(|| self.0.multiply_blocks(self.block(a), b, threads));
    }
}
