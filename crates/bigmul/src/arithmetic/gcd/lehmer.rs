//! Lehmer's method: the leading two limbs of a pair decide about 58 bits' worth of Euclid's steps, which
//! one pass then applies to all its limbs.

use modring::allocation::push;

use super::pair::{Pair, Row};
use crate::Error;

/// A word is reduced only while it stays above this. The matrix then has entries below 2³¹.
const FLOOR: u64 = 1 << 33;

/// A matrix with the determinant 1 and entries below 2⁶³.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct WordMatrix(pub(super) [[u64; 2]; 2]);

impl WordMatrix {
    /// The steps that leave both words at [`FLOOR`] or above, if there are any.
    #[inline]
    fn of_words(mut a: u64, mut b: u64) -> Option<Self> {
        let [[mut p, mut q], [mut r, mut s]] = [[1, 0], [0, 1]];
        while a.min(b) >= FLOOR && a % b >= FLOOR {
            (a, q, s) = (a % b, q + a / b * p, s + a / b * r);
            if b % a < FLOOR {
                break;
            }
            (b, p, r) = (b % a, p + b / a * q, r + b / a * s);
        }
        (q | r != 0).then_some(Self([[p, q], [r, s]]))
    }

    /// Steps for a `pair` of two limbs or more, which take less than 64 bits off the longer number.
    ///
    /// The leading 128 bits stay above 2⁹⁶ in the first round, and above 1.4·2⁶⁵ in the second.
    pub(super) fn of(pair: &Pair<'_>) -> Option<Self> {
        let [a, b] = pair.leading();
        let first = Self::of_words((a >> 64) as u64, (b >> 64) as u64)?;
        let [[p, q], [r, s]] = first.0;
        let cross = |x: u128, i: u64, y: u128, j: u64| {
            x.wrapping_mul(i.into()).wrapping_sub(y.wrapping_mul(j.into()))
        };
        let (a, b) = (cross(a, s, b, q), cross(b, p, a, r));
        let shift = 64 - (a | b).leading_zeros();
        let Some(Self([top, bottom])) = Self::of_words((a >> shift) as u64, (b >> shift) as u64)
        else {
            return Some(first);
        };
        Some(Self(first.0.map(|[x, y]| [0, 1].map(|i| x * top[i] + y * bottom[i]))))
    }

    pub(super) fn transposed(self) -> Self {
        let [[p, q], [r, s]] = self.0;
        Self([[p, r], [q, s]])
    }

    /// Takes the steps.
    pub(super) fn reduce(self, pair: &mut Pair<'_>) {
        let ([[p, q], [r, s]], [a, b]) = (self.0, pair.limbs());
        let (mut a_carry, mut b_carry) = (0i128, 0i128);
        for (a, b) in a.iter_mut().zip(b) {
            a_carry += wide(*a, s).wrapping_sub(wide(*b, q)) as i128;
            b_carry += wide(*b, p).wrapping_sub(wide(*a, r)) as i128;
            (*a, *b, a_carry, b_carry) =
                (a_carry as u64, b_carry as u64, a_carry >> 64, b_carry >> 64);
        }
        debug_assert!(a_carry == 0 && b_carry == 0);
        pair.trim();
    }

    /// `row` = `row` times the matrix.
    pub(super) fn multiply(self, [x, y]: &mut Row) -> Result<(), Error> {
        let ([[p, q], [r, s]], mut x_carry, mut y_carry) = (self.0, 0, 0);
        for (x, y) in x.iter_mut().zip(y.iter_mut()) {
            x_carry += wide(*x, p) + wide(*y, r);
            y_carry += wide(*x, q) + wide(*y, s);
            (*x, *y, x_carry, y_carry) =
                (x_carry as u64, y_carry as u64, x_carry >> 64, y_carry >> 64);
        }
        if x_carry | y_carry != 0 {
            push(x, x_carry as u64)?;
            push(y, y_carry as u64)?;
        }
        Ok(())
    }
}

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The gcd g of two words, with `[y, x]` and a flag: x·`a` − y·`b` is g, or −g if the flag is set.
#[inline]
pub(super) fn finish(mut a: u64, mut b: u64) -> (u64, [u64; 2], bool) {
    let (mut own, mut next, mut negative) = ([0, 1], [1, 0], false);
    while b != 0 {
        (own, next) = (next, [0, 1].map(|i| own[i] + a / b * next[i]));
        (a, b, negative) = (b, a % b, !negative);
    }
    (a, own, negative)
}
