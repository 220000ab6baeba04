//! Copying numbers between num-bigint 0.4's types and ours.

use modring::allocation;
use num_bigint_04::{BigInt, BigUint, Sign};

use crate::Error;
use crate::adapters::convert::conversions;
use crate::number::{Integer, Natural};
use crate::product::bigint::build;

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
    type New = Natural;

    fn up(&self) -> Result<Natural, Error> {
        Natural::collected(self.iter_u64_digits())
    }
}

impl Old for BigInt {
    type New = Integer;

    fn up(&self) -> Result<Integer, Error> {
        let magnitude = Integer::from(self.magnitude().up()?);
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

impl New for &Natural {
    type Old = BigUint;

    fn down(self) -> Result<BigUint, Error> {
        build(self.limbs(), BigUint::from_slice)
    }
}

impl New for Natural {
    type Old = BigUint;

    fn down(self) -> Result<BigUint, Error> {
        (&self).down()
    }
}

impl New for &Integer {
    type Old = BigInt;

    fn down(self) -> Result<BigInt, Error> {
        let sign = if self.is_minus() { Sign::Minus } else { Sign::Plus };
        Ok(BigInt::from_biguint(sign, self.magnitude().down()?))
    }
}

impl New for Integer {
    type Old = BigInt;

    fn down(self) -> Result<BigInt, Error> {
        (&self).down()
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

conversions! {
    BigUint => Natural, by Old::up;
    Natural => BigUint, by New::down;
    BigInt => Integer, by Old::up;
    Integer => BigInt, by New::down;
}

fn all<T>(mut items: impl ExactSizeIterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    let mut all = allocation::with_capacity(items.len())?;
    items.try_for_each(|item| item.map(|item| all.push(item)))?;
    Ok(all)
}
