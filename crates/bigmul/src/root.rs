//! The square root by Zimmermann's recursion.
//!
//! Let a = a₂·4ᵏ + a₁·2ᵏ + a₀, where a₂ has at least 2k bits, root s and remainder r. If
//! r·2ᵏ + a₁ = 2s·q + u, then the root of a is s·2ᵏ + q or one less, as the sign of the remainder
//! u·2ᵏ + a₀ − q² tells. Each step is one division and one square of half the root's size.

use num_bigint::BigUint;

use crate::multiplier::or_panic;
use crate::{Error, Multiplier};

impl Multiplier {
    /// ⌊√`a`⌋.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn sqrt(&self, a: &BigUint) -> Result<BigUint, Error> {
        Ok(self.sqrt_rem(a)?.0)
    }

    fn sqrt_rem(&self, a: &BigUint) -> Result<(BigUint, BigUint), Error> {
        if let Ok(small) = u128::try_from(a) {
            let root = small.isqrt();
            return Ok((root.into(), (small - root * root).into()));
        }
        let k = a.bits() / 4;
        let mask = (BigUint::from(1u8) << k) - 1u8;
        let (root, remainder) = self.sqrt_rem(&(a >> (2 * k)))?;
        let (q, u) = self.div_rem(&(remainder << k | (a >> k) & &mask), &(&root << 1u8))?;
        let square = self.mul_biguint(&q, &q)?;
        let (mut root, mut remainder) = ((root << k) + q, u << k | mask & a);
        if remainder < square {
            root -= 1u8;
            remainder += (&root << 1u8) + 1u8;
        }
        Ok((root, remainder - square))
    }
}

/// ⌊√`a`⌋.
///
/// # Panics
/// If memory runs out; [`Multiplier::sqrt`] returns an error instead.
///
/// ```
/// assert_eq!(bigmul::sqrt(&200_000_000u32.into()), 14142u32.into());
/// ```
pub fn sqrt(a: &BigUint) -> BigUint {
    or_panic(Multiplier::DEFAULT.sqrt(a))
}
