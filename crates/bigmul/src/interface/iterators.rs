//! `Sum` and `Product`.

use std::iter::{Product, Sum};
use std::ops::{Add, Mul};

use crate::number::{Integer, Natural};

/// Factors are multiplied in turn until their product has this many limbs.
const LEAF_LIMBS: usize = 24;

macro_rules! folds {
    ($($type:ident)*) => {$(
        impl<T> Sum<T> for $type
        where
            Self: Add<T, Output = Self>,
        {
            fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
                terms.fold(Self::ZERO, Self::add)
            }
        }

        /// The factors are multiplied in a balanced tree, so that the time is not quadratic in their number.
        impl<T> Product<T> for $type
        where
            Self: Mul<T, Output = Self>,
        {
            fn product<I: Iterator<Item = T>>(factors: I) -> Self {
                // Each subtree is over one and a half times as long as the one after it.
                let (mut leaf, mut subtrees) = (Self::ONE, Vec::<Self>::new());
                for factor in factors {
                    leaf = leaf * factor;
                    if leaf.len() >= LEAF_LIMBS {
                        while let Some(last) = subtrees.pop_if(|last| 2 * last.len() <= 3 * leaf.len()) {
                            leaf *= last;
                        }
                        subtrees.push(std::mem::replace(&mut leaf, Self::ONE));
                    }
                }
                subtrees.into_iter().rev().for_each(|subtree| leaf *= subtree);
                leaf
            }
        }
    )*};
}

folds!(Natural Integer);
