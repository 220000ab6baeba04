//! The transformed form, and sums of products in it.

use modring::allocation::zeroed;
use modring::{Backend, Word};
use ntt::convolution::{self, Shape};

use super::Wrapped;
use crate::Algorithm;
use crate::error::or_panic;

/// A transformed polynomial, from [`Wrapped::transform`].
#[derive(Clone, Debug)]
pub struct Spectrum {
    values: convolution::Spectrum,
    origin: Origin,
}

/// Rings that agree in these have the same transform.
type Origin = (usize, u64, bool, Backend, Option<Algorithm>);

/// A sum of products of spectra, which takes one inverse transform for every 1,024 of them.
///
/// ```
/// let ring = polymul::Negacyclic::new(256, 3329u32)?;
/// let (mut x, mut top) = ([0; 256], [0; 256]);
/// (x[1], top[255]) = (1, 1);
/// let (x, top) = (ring.transform(&x), ring.transform(&top));
///
/// let (mut sum, mut out) = (ring.accumulator(), [0; 256]);
/// sum.add_product(&x, &x);
/// sum.add_product(&x, &top);
/// sum.finish(&mut out);
/// assert_eq!(out[..3], [3328, 0, 1]); // X² + X²⁵⁶
/// # Ok::<(), polymul::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Accumulator<'r, W, const NEGACYCLIC: bool> {
    ring: &'r Wrapped<W, NEGACYCLIC>,
    sum: convolution::Spectrum,
    products: usize,
    /// The coefficients of the earlier batches; empty if there were none.
    earlier: Vec<W>,
}

impl<W: Word, const NEGACYCLIC: bool> Wrapped<W, NEGACYCLIC> {
    fn origin(&self) -> Origin {
        (
            self.len,
            self.multiplier.modulus.get().widen(),
            NEGACYCLIC,
            self.multiplier.settings.chosen_backend(),
            self.multiplier.algorithm,
        )
    }

    /// The transform of `poly`, for an [`Accumulator`].
    pub fn transform(&self, poly: &[W]) -> Spectrum {
        self.check(&[poly]);
        let values = or_panic(
            self.summing
                .prepare(or_panic(self.multiplier.canonical(poly))[..].into(), self.threads()),
        );
        Spectrum { values, origin: self.origin() }
    }

    /// An empty sum of products.
    pub fn accumulator(&self) -> Accumulator<'_, W, NEGACYCLIC> {
        let sum = or_panic(self.summing.empty_sum());
        Accumulator { ring: self, sum, products: 0, earlier: Vec::new() }
    }
}

impl<W: Word, const NEGACYCLIC: bool> Accumulator<'_, W, NEGACYCLIC> {
    /// Where the modulus needs several primes, they are chosen to hold this many products.
    pub(super) const BATCH: usize = 1 << 10;

    /// Adds `a`·`b` to the sum.
    ///
    /// # Panics
    /// If a spectrum comes from a ring with another length, modulus, sign, back end or algorithm.
    pub fn add_product(&mut self, a: &Spectrum, b: &Spectrum) {
        assert!(
            [a.origin, b.origin] == [self.ring.origin(); 2],
            "the spectra must come from this ring"
        );
        if self.products == Self::BATCH {
            let mut coefficients = or_panic(zeroed(self.ring.len));
            self.finish(&mut coefficients);
            self.earlier = coefficients;
        }
        self.ring.summing.add_product(&mut self.sum, &a.values, &b.values);
        self.products += 1;
    }

    /// `out` = the sum, which is then empty again.
    ///
    /// # Panics
    /// Unless `out` has the ring's length.
    pub fn finish(&mut self, out: &mut [W]) {
        let ring = self.ring;
        ring.check(&[out]);
        let mut finish =
            |out: &mut [W]| Ok(ring.summing.finish_sum(out, &mut self.sum, ring.threads())?);
        or_panic(match Wrapped::<W, NEGACYCLIC>::summing_shape(ring.len) {
            Some(Shape::Cyclic(len)) if len > ring.len => ring.folded(out, finish),
            _ => finish(out),
        });
        ring.multiplier.add_assign(out, &std::mem::take(&mut self.earlier));
        self.products = 0;
    }
}
