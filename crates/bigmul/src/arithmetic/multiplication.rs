//! Products of natural numbers.

use modring::limbs;

use crate::number::Natural;
use crate::{Error, Multiplier};

/// Up to this many limbs, a product that replaces a factor is made on the stack and copied back, which
/// is faster than an allocation.
const MOST_ON_STACK: usize = 32;

impl Multiplier {
    /// Returns `a`·`b`. Here and in the other methods for [`Natural`], an operand is a `Natural` or any
    /// slice of limbs, the least significant first.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    ///
    /// ```
    /// use bigmul::{Multiplier, Natural, Threads};
    /// let multiplier = Multiplier::new().threads(Threads::One);
    /// assert_eq!(multiplier.mul_natural(Natural::from(1u64 << 63), [6])?.limbs(), [0, 3]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    #[inline]
    pub fn mul_natural(
        &self,
        a: impl AsRef<[u64]>,
        b: impl AsRef<[u64]>,
    ) -> Result<Natural, Error> {
        self.new_product(limbs::trim(a.as_ref()), limbs::trim(b.as_ref()))
    }

    /// Returns `a`².
    #[inline]
    pub(crate) fn sqr_natural(&self, a: &Natural) -> Result<Natural, Error> {
        self.new_product(a.limbs(), a.limbs())
    }

    fn new_product(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        if a.is_empty() || b.is_empty() {
            return Ok(Natural::ZERO);
        }
        Natural::filled(a.len() + b.len(), |out| self.mul_or_sqr(out, a, b))
    }

    /// Multiplies `number` by `factor`, in its own buffer if that saves time.
    pub(crate) fn mul_assign(&self, number: &mut Natural, factor: &[u64]) -> Result<(), Error> {
        let len = number.len() + factor.len();
        match *factor {
            [limb] => number.mul_limb(limb),
            [_, _, ..] if len <= MOST_ON_STACK && !number.is_empty() => {
                let product = &mut [0; MOST_ON_STACK][..len];
                self.mul_or_sqr(product, number.limbs(), factor)?;
                number.assign(product)
            }
            _ => self.new_product(number.limbs(), factor).map(|product| *number = product),
        }
    }

    /// Multiplies operands that are not empty, by a square if they are equal.
    #[inline(always)]
    fn mul_or_sqr(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        if a[0] == b[0] && (std::ptr::eq(a, b) || a == b) {
            self.try_sqr(out, a)
        } else {
            self.try_mul(out, a, b)
        }
    }
}
