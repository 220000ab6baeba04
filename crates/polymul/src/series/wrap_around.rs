//! Products modulo Xⁿ ∓ 1, for callers who know enough of the whole product to undo the wrapping.

use modring::allocation::copied;
use modring::{Scratch, Word};
use ntt::convolution::Shape;

use crate::word::{Engine, Factor, Kind, Window};
use crate::{Error, Multiplier};

/// A transformed operand modulo Xⁿ − s, where the sign s is whichever is cheaper.
pub(super) struct WrapAround<'m, W> {
    settings: &'m Multiplier<W>,
    shape: Shape,
    engine: Engine,
    spectrum: Scratch,
}

impl<W: Word> Multiplier<W> {
    /// The best ring in which to find `unknowns` coefficients, if a transform pays at all.
    ///
    /// Where the next length up would leave much of a transform empty, the ring is shorter than
    /// `unknowns`, though more than half as long: the overhang is left to a short product.
    pub(super) fn wrapping_shape(&self, unknowns: usize) -> Option<Shape> {
        let planner = self.planner();
        if planner.classical(Window::whole(unknowns, unknowns)).is_some() {
            return None;
        }
        let above = planner.transform(Kind::AtLeast(unknowns), unknowns, unknowns)?.len();
        let overhangs = above / 2 < unknowns && unknowns <= above / 16 * 11;
        let with = |shape: Shape| {
            Some((planner.transform(Kind::Exactly(shape), shape.len(), shape.len())?.cost, shape))
        };
        let len = if overhangs { above / 2 } else { above };
        let shapes = [Shape::Cyclic(len), Shape::Negacyclic(len)].into_iter().filter_map(with);
        shapes.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, shape)| shape)
    }
}

impl<'m, W: Word> WrapAround<'m, W> {
    /// Transforms `operand`, of any length, for a shape from [`Multiplier::wrapping_shape`].
    pub(super) fn new(
        settings: &'m Multiplier<W>,
        shape: Shape,
        operand: &[W],
    ) -> Result<Self, Error> {
        let (planner, len) = (settings.planner(), shape.len());
        let transform = planner.transform(Kind::Exactly(shape), len, len);
        let engine = planner.engine(transform.ok_or(Error::TooLong(len))?);
        let mut ring = Self { settings, shape, engine, spectrum: Scratch::new(0)? };
        ring.spectrum =
            ring.engine.prepare(ring.fold(operand)?[..].into(), planner.threads(len))?;
        Ok(ring)
    }

    pub(super) fn len(&self) -> usize {
        self.shape.len()
    }

    /// `out` = the first coefficients of the operand times `other`, of any length, in the ring.
    pub(super) fn mul(&self, out: &mut [W], other: &[W]) -> Result<(), Error> {
        let (factor, threads) =
            (Factor::Spectrum(&self.spectrum), self.settings.planner().threads(self.len()));
        self.engine.product(out.into(), self.fold(other)?[..].into(), factor, 0, threads)
    }

    /// `x` = s·`x`.
    pub(super) fn apply_sign(&self, x: &mut [W]) {
        if self.is_negacyclic() {
            self.settings.negate(x);
        }
    }

    /// Adds to `low`, the first coefficients of a polynomial, those that wrap round onto them from
    /// `high`, its coefficients from n on.
    pub(super) fn fold_onto(&self, low: &mut [W], high: &[W]) {
        for (turn, row) in high.chunks(self.len()).enumerate() {
            if self.is_negacyclic() && turn % 2 == 0 {
                self.settings.sub_assign(low, row);
            } else {
                self.settings.add_assign(low, row);
            }
        }
    }

    fn fold<'a>(&self, poly: &'a [W]) -> Result<std::borrow::Cow<'a, [W]>, Error> {
        if poly.len() <= self.len() {
            return Ok(poly.into());
        }
        let mut folded = copied(&poly[..self.len()])?;
        self.fold_onto(&mut folded, &poly[self.len()..]);
        Ok(folded.into())
    }

    fn is_negacyclic(&self) -> bool {
        matches!(self.shape, Shape::Negacyclic(_))
    }
}
