//! Products of num-bigint's types.

use num_bigint::{BigInt, BigUint};

use crate::{Error, Multiplier};

/// The number with these limbs.
pub(crate) fn from_limbs(limbs: &[u64]) -> BigUint {
    if cfg!(target_endian = "little") {
        BigUint::from_slice(bytemuck::cast_slice(limbs))
    } else {
        BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
    }
}

/// `length` zero limbs, unless the allocator refuses.
pub(crate) fn zeroed(length: usize) -> Result<Vec<u64>, Error> {
    let refused = modring::Error::OutOfMemory { bytes: length.saturating_mul(8) };
    Ok(bytemuck::allocation::try_zeroed_vec(length).map_err(|()| refused)?)
}

impl Multiplier {
    /// `a`·`b`.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn mul_biguint(&self, a: &BigUint, b: &BigUint) -> Result<BigUint, Error> {
        const SHORT: usize = 32;
        let (a_limbs, b_limbs) = (a.iter_u64_digits(), b.iter_u64_digits());
        let (split, len, square) = (a_limbs.len(), a_limbs.len() + b_limbs.len(), a == b);
        let (mut on_stack, mut on_heap);
        let buffer = if len <= SHORT {
            on_stack = [0; 2 * SHORT];
            &mut on_stack[..2 * len]
        } else {
            on_heap = zeroed(2 * len)?;
            &mut on_heap[..]
        };
        let (out, operands) = buffer.split_at_mut(len);
        let (a, b) = operands.split_at_mut(split);
        a.iter_mut().zip(a_limbs).for_each(|(to, limb)| *to = limb);
        if square {
            self.try_sqr(out, a)?;
        } else {
            b.iter_mut().zip(b_limbs).for_each(|(to, limb)| *to = limb);
            self.try_mul(out, a, b)?;
        }
        Ok(from_limbs(out))
    }

    /// `a`·`b`.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn mul_bigint(&self, a: &BigInt, b: &BigInt) -> Result<BigInt, Error> {
        let magnitude = self.mul_biguint(a.magnitude(), b.magnitude())?;
        Ok(BigInt::from_biguint(a.sign() * b.sign(), magnitude))
    }
}

/// `a`·`b`.
///
/// # Panics
/// If memory runs out; [`Multiplier::mul_biguint`] returns an error instead.
///
/// ```
/// assert_eq!(bigmul::mul_biguint(&12345u32.into(), &6789u32.into()), 83810205u32.into());
/// ```
pub fn mul_biguint(a: &BigUint, b: &BigUint) -> BigUint {
    crate::multiplier::or_panic(Multiplier::DEFAULT.mul_biguint(a, b))
}

/// `a`·`b`.
///
/// # Panics
/// If memory runs out; [`Multiplier::mul_bigint`] returns an error instead.
///
/// ```
/// assert_eq!(bigmul::mul_bigint(&(-1237).into(), &2587.into()), (-3200119).into());
/// ```
pub fn mul_bigint(a: &BigInt, b: &BigInt) -> BigInt {
    crate::multiplier::or_panic(Multiplier::DEFAULT.mul_bigint(a, b))
}
