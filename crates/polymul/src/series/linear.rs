//! The operations that take linear time.

use modring::allocation::zeroed;
use modring::{Shoup, Word};

use crate::{Error, Multiplier};

impl<W: Word> Multiplier<W> {
    /// `a` + `b`, as long as the longer of them.
    ///
    /// ```
    /// let m = polymul::Multiplier::new(10u32)?;
    /// assert_eq!(m.add(&[7, 8], &[5, 2, 1])?, [2, 0, 1]);
    /// assert_eq!(m.sub(&[7, 8], &[5, 2, 1])?, [2, 6, 9]);
    /// assert_eq!(m.scale(&[7, 8], 3)?, [1, 4]);
    /// assert_eq!(m.shift(&[7, 8], 2)?, [0, 0, 7, 8]);
    /// # Ok::<(), polymul::Error>(())
    /// ```
    pub fn add(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut sum = self.placed(a, 0, a.len().max(b.len()))?;
        self.add_assign(&mut sum, &self.canonical(b)?);
        Ok(sum)
    }

    /// `a` − `b`, as long as the longer of them.
    pub fn sub(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut difference = self.placed(a, 0, a.len().max(b.len()))?;
        self.sub_assign(&mut difference, &self.canonical(b)?);
        Ok(difference)
    }

    /// `factor`·`f`.
    pub fn scale(&self, f: &[W], factor: W) -> Result<Vec<W>, Error> {
        let (mut scaled, factor) = (zeroed(f.len())?, Shoup::new(factor, &self.modulus));
        scaled.iter_mut().zip(f).for_each(|(to, &c)| *to = factor.mul(c));
        Ok(scaled)
    }

    /// `f`·X^`places`: that many zeros, and then `f`.
    pub fn shift(&self, f: &[W], places: usize) -> Result<Vec<W>, Error> {
        self.placed(f, places, f.len().saturating_add(places))
    }

    /// `len` coefficients, which are zero but for those of `f`, reduced, from `start` on.
    pub(crate) fn placed(&self, f: &[W], start: usize, len: usize) -> Result<Vec<W>, Error> {
        let mut out = zeroed(len)?;
        out[start..][..f.len()].copy_from_slice(&self.canonical(f)?);
        Ok(out)
    }

    /// `x` = −`x`.
    pub(super) fn negate(&self, x: &mut [W]) {
        let m = self.modulus;
        modring::kernel!(self.settings.chosen_backend(), x.iter_mut().for_each(|x| *x = m.neg(*x)),);
    }
}
