//! Copying numbers between the two versions of num-bigint.

use modring::allocation;
use num_bigint_04::{BigInt, BigUint, Sign};

use crate::Error;
use crate::adapters::convert::natural;
use crate::product::bigint::{build, from_limbs};

/// An argument in the types of 0.4.
pub(super) trait Old {
    type New;
    fn up(&self) -> Result<Self::New, Error>;
}

/// A result in the crate's own types.
pub(super) trait New {
    type Old;
    fn down(self) -> Result<Self::Old, Error>;
}

impl Old for BigUint {
    type New = crate::BigUint;

    fn up(&self) -> Result<Self::New, Error> {
        from_limbs(&allocation::collect(self.iter_u64_digits())?)
    }
}

impl Old for BigInt {
    type New = crate::BigInt;

    fn up(&self) -> Result<Self::New, Error> {
        let magnitude = crate::BigInt::from(self.magnitude().up()?);
        Ok(if self.sign() == Sign::Minus { -magnitude } else { magnitude })
    }
}

impl<A: Old, B: Old> Old for (A, B) {
    type New = (A::New, B::New);

    fn up(&self) -> Result<Self::New, Error> {
        Ok((self.0.up()?, self.1.up()?))
    }
}

impl<T: Old> Old for [T] {
    type New = Vec<T::New>;

    fn up(&self) -> Result<Self::New, Error> {
        all(self.iter().map(T::up))
    }
}

impl New for &crate::BigUint {
    type Old = BigUint;

    fn down(self) -> Result<BigUint, Error> {
        build(natural(self)?.limbs(), BigUint::from_slice)
    }
}

impl New for crate::BigUint {
    type Old = BigUint;

    fn down(self) -> Result<BigUint, Error> {
        (&self).down()
    }
}

impl New for crate::BigInt {
    type Old = BigInt;

    fn down(self) -> Result<BigInt, Error> {
        let sign = if self < Self::ZERO { Sign::Minus } else { Sign::Plus };
        Ok(BigInt::from_biguint(sign, self.magnitude().down()?))
    }
}

impl New for String {
    type Old = Self;

    fn down(self) -> Result<Self, Error> {
        Ok(self)
    }
}

impl<A: New, B: New> New for (A, B) {
    type Old = (A::Old, B::Old);

    fn down(self) -> Result<Self::Old, Error> {
        Ok((self.0.down()?, self.1.down()?))
    }
}

impl<A: New, B: New, C: New> New for (A, B, C) {
    type Old = (A::Old, B::Old, C::Old);

    fn down(self) -> Result<Self::Old, Error> {
        Ok((self.0.down()?, self.1.down()?, self.2.down()?))
    }
}

impl<T: New> New for Vec<T> {
    type Old = Vec<T::Old>;

    fn down(self) -> Result<Self::Old, Error> {
        all(self.into_iter().map(T::down))
    }
}

fn all<T>(mut items: impl ExactSizeIterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    let mut all = allocation::with_capacity(items.len())?;
    items.try_for_each(|item| item.map(|item| all.push(item)))?;
    Ok(all)
}
