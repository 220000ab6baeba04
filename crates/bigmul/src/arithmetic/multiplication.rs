//! Products of natural numbers.

use modring::limbs;

use crate::number::{Natural, as_u128};
use crate::{Error, Multiplier};

/// Up to this many limbs, a product that replaces a factor is made on the stack and copied back.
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
        self.product_of_two(limbs::trim(a.as_ref()), limbs::trim(b.as_ref()))
    }

    /// Returns `a`².
    #[inline]
    pub(crate) fn sqr_natural(&self, a: &Natural) -> Result<Natural, Error> {
        self.product_of_two(a.limbs(), a.limbs())
    }

    /// Returns `a`·`b`, neither of which has a leading zero, by a square if they are equal.
    #[inline(always)]
    pub(crate) fn new_product(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        match *short {
            [] => Ok(Natural::ZERO),
            [limb] if !self.is_forced() => Natural::multiple_of(long, limb),
            _ => Natural::filled(
                a.len() + b.len(),
                #[inline(always)]
                |out| {
                    if a[0] == b[0] && (std::ptr::eq(a, b) || a == b) {
                        self.try_sqr(out, a)
                    } else {
                        self.try_mul(out, long, short)
                    }
                },
            ),
        }
    }

    /// Multiplies `number` by `factor`, in its own buffer if that saves time.
    #[inline]
    pub(crate) fn mul_assign(&self, number: &mut Natural, factor: &[u64]) -> Result<(), Error> {
        let len = number.len() + factor.len();
        match *factor {
            [limb] => number.mul_limb(limb),
            _ if len <= MOST_ON_STACK && number.has_room_for(len) => {
                let product = &mut [0; MOST_ON_STACK][..len];
                self.try_mul(product, number.limbs(), factor)?;
                Ok(number.assign(product)?)
            }
            _ => self.product_of_two(number.limbs(), factor).map(|product| *number = product),
        }
    }

    /// Returns `a`·`b`, neither of which has a leading zero. A product that lies inline allocates nothing.
    fn product_of_two(&self, a: &[u64], b: &[u64]) -> Result<Natural, Error> {
        match as_u128(a).zip(as_u128(b)).and_then(|(a, b)| a.checked_mul(b)) {
            Some(product) if !self.is_forced() => Ok(Natural::small(product)),
            _ => self.new_product(a, b),
        }
    }
}
