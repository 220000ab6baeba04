//! Products modulo Xⁿ + 1 and Xⁿ − 1.
//!
//! For a power of two the transform itself wraps round. Otherwise the whole product is folded.

mod accumulator;

pub use accumulator::{Accumulator, Spectrum};
use modring::{Scratch, Threads, Word};
use ntt::convolution::{Convolution, Factor, Goal, Shape};

use super::{Multiplier, Window};
use crate::Error;
use crate::error::or_panic;

/// Products modulo Xⁿ + 1.
///
/// ```
/// let ring = polymul::Negacyclic::new(2, 97u32)?; // X is the square root of −1
/// let mut out = [0; 2];
/// ring.mul(&mut out, &[3, 4], &[5, 1]);
/// assert_eq!(out, [11, 23]);
/// # Ok::<(), polymul::Error>(())
/// ```
pub type Negacyclic<W> = Wrapped<W, true>;

/// Products modulo Xⁿ − 1.
///
/// ```
/// let ring = polymul::Cyclic::new(3, 100u64)?;
/// let mut out = [0; 3];
/// ring.mul(&mut out, &[1, 2, 3], &[0, 1, 0]);
/// assert_eq!(out, [3, 1, 2]);
/// # Ok::<(), polymul::Error>(())
/// ```
pub type Cyclic<W> = Wrapped<W, false>;

/// What [`Negacyclic`] and [`Cyclic`] share: products of n coefficients, for any n and any modulus.
///
/// Powers of two are fastest. Coefficients may arrive unreduced; with reduced ones, a product on one
/// thread does not allocate once the thread is warm. **It does not run in constant time.**
///
/// Methods panic unless each slice has n coefficients, or if memory runs out.
#[derive(Clone, Debug)]
pub struct Wrapped<W, const NEGACYCLIC: bool> {
    multiplier: Multiplier<W>,
    len: usize,
    /// The transform that wraps round by itself, if there is one and it pays.
    direct: Option<Convolution>,
    /// The transform behind spectra.
    summing: Convolution,
}

impl<W: Word, const NEGACYCLIC: bool> Wrapped<W, NEGACYCLIC> {
    /// The ring of `len` coefficients modulo `modulus`, with default settings.
    ///
    /// # Errors
    /// [`Error::Ring`] if the modulus is 0; [`Error::ZeroLength`]; [`Error::TooLong`].
    pub fn new(len: usize, modulus: W) -> Result<Self, Error> {
        Self::with_settings(len, Multiplier::new(modulus)?)
    }

    /// The same with a multiplier's modulus and settings.
    pub fn with_settings(len: usize, settings: Multiplier<W>) -> Result<Self, Error> {
        if len == 0 {
            return Err(Error::ZeroLength);
        }
        let planner = settings.planner();
        let summable = Self::summing_shape(len).and_then(|shape| {
            planner.transform(
                Goal::Sum(shape, Accumulator::<W, NEGACYCLIC>::BATCH),
                len,
                Factor::Prepared(len),
            )
        });
        let summing = Convolution::new(summable.ok_or(Error::TooLong(len))?)?;
        // A wrapped transform is half as long, so it pays from half the length.
        let pays = planner.classical(Window::whole(2 * len, 2 * len)).is_none();
        let direct = pays
            .then(|| planner.transform(Goal::Wrapped(Self::shape(len)), len, Factor::Fresh(len)));
        let direct = direct.flatten().map(Convolution::new).transpose()?;
        Ok(Self { multiplier: settings, len, direct, summing })
    }

    fn shape(len: usize) -> Shape {
        if NEGACYCLIC { Shape::Negacyclic(len) } else { Shape::Cyclic(len) }
    }

    /// The ring's own shape, or else one that holds the whole product.
    fn summing_shape(len: usize) -> Option<Shape> {
        if len.is_power_of_two() && len >= Shape::LEAST_WRAP {
            return Some(Self::shape(len));
        }
        Some(Shape::Cyclic(len.checked_mul(2)?.max(Shape::LEAST_WRAP).checked_next_power_of_two()?))
    }

    /// `out` = `a`·`b`. It squares, in less time, if both are the same slice.
    pub fn mul(&self, out: &mut [W], a: &[W], b: &[W]) {
        self.check(&[out, a, b]);
        or_panic(match &self.direct {
            Some(convolution) => {
                let admit =
                    |poly| or_panic(self.multiplier.admitted(poly, convolution.plan().reduces()));
                let b = (!std::ptr::eq(a, b)).then(|| admit(b));
                self.multiplier.convolve(
                    convolution,
                    out,
                    0,
                    &admit(a),
                    b.as_deref().map(Into::into).into(),
                )
            }
            None => self.folded(out, |whole| self.multiplier.mul_into(whole, a, b)),
        });
    }

    /// `out` = the 2n − 1 coefficients that `whole` writes, wrapped round.
    fn folded(
        &self,
        out: &mut [W],
        whole: impl FnOnce(&mut [W]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut scratch = Scratch::new(2 * self.len)?;
        let product = &mut bytemuck::cast_slice_mut(&mut scratch)[..2 * self.len - 1];
        whole(product)?;
        out.copy_from_slice(&product[..self.len]);
        let fold = if NEGACYCLIC { Multiplier::sub_assign } else { Multiplier::add_assign };
        fold(&self.multiplier, out, &product[self.len..]);
        Ok(())
    }

    fn threads(&self) -> Threads {
        self.multiplier.planner().threads(self.len)
    }

    fn check(&self, polys: &[&[W]]) {
        assert!(
            polys.iter().all(|poly| poly.len() == self.len),
            "each polynomial must have the ring's length"
        );
    }
}
