//! Polynomials whose coefficients are machine integers: products that wrap, and exact ones.
//!
//! [`mul_wrapping`] and [`mul_exact`] use the default settings, and a [`Multiplier`] holds others.

mod schoolbook;
mod transform;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use modring::allocation::zeroed;
use modring::{Backend, Threads, Word};
use ntt::convolution::{Goal, Shape};

use crate::error::or_panic;
use crate::word::product_len;
use crate::{Cutoff, Error, Settings, Thresholds};

/// `a`·`b` modulo 2³² or 2⁶⁴: `a.len() + b.len() − 1` coefficients, or none if an operand is empty.
///
/// Signed coefficients in two's complement give the signed product, wrapped.
///
/// # Panics
/// If memory runs out.
///
/// ```
/// assert_eq!(polymul::mul_wrapping(&[u32::MAX, 1 << 31], &[3, 2]), [u32::MAX - 2, (1 << 31) - 2, 0]);
/// ```
pub fn mul_wrapping<W: Word>(a: &[W], b: &[W]) -> Vec<W> {
    Multiplier::default().mul_wrapping(a, b)
}

/// `a`·`b` modulo Xⁿ + 1, and modulo 2³² or 2⁶⁴, for operands of n coefficients. A power of two is fastest.
///
/// # Errors
/// [`Error::UnequalLengths`], [`Error::ZeroLength`], or [`Error::Ring`] if memory runs out.
///
/// ```
/// assert_eq!(polymul::mul_wrapping_negacyclic(&[0, 1u64 << 63], &[0, 1])?, [1 << 63, 0]);
/// # Ok::<(), polymul::Error>(())
/// ```
pub fn mul_wrapping_negacyclic<W: Word>(a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
    Multiplier::default().mul_wrapping_negacyclic(a, b)
}

/// The same modulo Xⁿ − 1.
///
/// # Errors
/// Those of [`mul_wrapping_negacyclic`].
pub fn mul_wrapping_cyclic<W: Word>(a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
    Multiplier::default().mul_wrapping_cyclic(a, b)
}

/// `a`·`b` over the integers: `a.len() + b.len() − 1` coefficients, or none if an operand is empty.
///
/// # Errors
/// [`Error::Overflow`] names the first coefficient that does not fit an `i128`; partial sums do not
/// count. [`Error::Ring`] if memory runs out.
///
/// ```
/// use polymul::{Error, mul_exact};
/// assert_eq!(mul_exact(&[i64::MIN, 1], &[-2, 3])?, [1 << 64, -(3 << 63) - 2, 3]);
/// assert_eq!(mul_exact(&[i64::MIN; 2], &[i64::MIN; 2]), Err(Error::Overflow { index: 1 }));
/// # Ok::<(), Error>(())
/// ```
pub fn mul_exact(a: &[i64], b: &[i64]) -> Result<Vec<i128>, Error> {
    Multiplier::default().mul_exact(a, b)
}

/// The settings of wrapping and exact products. All settings give the same results.
///
/// ```
/// let multiplier = polymul::integer::Multiplier::new().threads(polymul::Threads::One);
/// assert_eq!(multiplier.mul_exact(&[1, -1], &[1, 1])?, [1, 0, -1]);
/// # Ok::<(), polymul::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Multiplier {
    settings: Settings,
}

impl Multiplier {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    crate::settings_methods!(thresholds: Thresholds, backend: Backend, threads: Threads);

    /// [`mul_wrapping`] with these settings.
    pub fn mul_wrapping<W: Word>(&self, a: &[W], b: &[W]) -> Vec<W> {
        or_panic(self.wrapping(a, b, None))
    }

    /// [`mul_wrapping_negacyclic`] with these settings.
    ///
    /// # Errors
    /// Those of that function.
    pub fn mul_wrapping_negacyclic<W: Word>(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.wrapped(a, b, Shape::Negacyclic(a.len()))
    }

    /// [`mul_wrapping_cyclic`] with these settings.
    ///
    /// # Errors
    /// Those of that function.
    pub fn mul_wrapping_cyclic<W: Word>(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.wrapped(a, b, Shape::Cyclic(a.len()))
    }

    fn wrapped<W: Word>(&self, a: &[W], b: &[W], shape: Shape) -> Result<Vec<W>, Error> {
        let len = shape.len();
        if b.len() != len {
            return Err(Error::UnequalLengths { first: len, second: b.len() });
        } else if len == 0 {
            return Err(Error::ZeroLength);
        }
        let direct = len.is_power_of_two() && len >= Shape::LEAST_WRAP;
        let mut product = self.wrapping(a, b, direct.then_some(shape))?;
        let (low, high) = product.split_at_mut(len);
        let fold = if shape == Shape::Cyclic(len) { u64::wrapping_add } else { u64::wrapping_sub };
        low.iter_mut().zip(&*high).for_each(|(x, y)| *x = W::truncate(fold(x.widen(), y.widen())));
        product.truncate(len);
        Ok(product)
    }

    /// The whole product; or that in a wrapped shape, if a transform does it.
    fn wrapping<W: Word>(&self, a: &[W], b: &[W], wrap: Option<Shape>) -> Result<Vec<W>, Error> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let (cutoff, whole) = (
            if W::BITS == 32 { Cutoff::Wrapping32Transform } else { Cutoff::Wrapping64Transform },
            product_len(a.len(), b.len()),
        );
        // A wrapped transform has half the length, so it pays sooner.
        if (short.len() << u8::from(wrap.is_some())) < self.settings.cutoff(cutoff).max(1) {
            let mut out = zeroed(whole)?;
            schoolbook::wrapping(self.settings.chosen_backend(), &mut out, long, short);
            return Ok(out);
        }
        let (mut out, goal) =
            (zeroed(wrap.map_or(whole, Shape::len))?, wrap.map_or(Goal::Whole, Goal::Wrapped));
        transform::mul(&self.settings, (&mut out, goal), [long, short], |to, _, limbs| {
            *to = W::truncate(limbs[0])
        })?;
        Ok(out)
    }

    /// [`mul_exact`] with these settings.
    pub fn mul_exact(&self, a: &[i64], b: &[i64]) -> Result<Vec<i128>, Error> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let mut out = zeroed(product_len(a.len(), b.len()))?;
        if short.len() < self.settings.cutoff(Cutoff::ExactTransform).max(1) {
            schoolbook::exact(&mut out, long, short)?;
        } else {
            let (operands, misfit) =
                ([long, short].map(bytemuck::cast_slice::<i64, u64>), AtomicUsize::new(usize::MAX));
            transform::mul(
                &self.settings,
                (&mut out, Goal::Whole),
                operands,
                |to, index, limbs| {
                    let high = limbs.get(1).map_or(limbs[0] as i64 >> 63, |&high| high as i64);
                    *to = i128::from(high) << 64 | i128::from(limbs[0]);
                    if limbs.iter().skip(2).any(|&limb| limb as i64 != high >> 63) {
                        misfit.fetch_min(index, Relaxed);
                    }
                },
            )?;
            if let index @ ..usize::MAX = misfit.into_inner() {
                return Err(Error::Overflow { index });
            }
        }
        Ok(out)
    }
}
