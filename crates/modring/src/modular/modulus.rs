//! Any modulus, by multiplication with a precomputed reciprocal.
//!
//! One word is reduced by Barrett's method, two by Möller and Granlund's division (2011).

use std::hint::select_unpredictable as select;

use crate::{Error, Prime, Ring, Word};

/// A modulus from 1 to `W::MAX`, odd or even.
///
/// Results are canonical, below the modulus. [`add`](Self::add), [`sub`](Self::sub) and
/// [`neg`](Self::neg) need canonical arguments, and debug builds panic on others; everything else,
/// the [`Ring`] methods included, takes any word.
///
/// ```
/// let m = modring::Modulus::new(u64::MAX - 58)?;
/// assert_eq!(m.mul(u64::MAX, u64::MAX), 58 * 58);
/// # Ok::<(), modring::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus<W> {
    value: W,
    /// The leading zeros of the value as a `u64`.
    shift: u32,
    /// ⌊(2¹²⁸ − 1) / (value·2^shift)⌋ − 2⁶⁴.
    reciprocal: u64,
    /// ⌊2⁶⁴ / value⌋, or one less if that is exact.
    barrett: u64,
}

impl<W: Word> Modulus<W> {
    /// The modulus `value`, or [`Error::ZeroModulus`].
    #[inline]
    pub fn new(value: W) -> Result<Self, Error> {
        if value == W::ZERO {
            return Err(Error::ZeroModulus);
        }
        let shift = value.widen().leading_zeros();
        let divisor = value.widen() << shift;
        let numerator = u128::from(!divisor) << 64 | u128::from(u64::MAX);
        let reciprocal = (numerator / u128::from(divisor)) as u64;
        let barrett = (1 << 63 | reciprocal >> 1) >> (63 - shift);
        Ok(Self { value, shift, reciprocal, barrett })
    }

    /// The modulus as a word.
    #[inline]
    pub fn get(&self) -> W {
        self.value
    }

    /// The leading zeros of the modulus as a `u64`.
    #[inline(always)]
    pub(crate) fn shift(&self) -> u32 {
        self.shift
    }

    /// The same modulus for 64-bit words.
    #[inline]
    pub fn widen(&self) -> Modulus<u64> {
        let Self { value, shift, reciprocal, barrett } = *self;
        Modulus { value: value.widen(), shift, reciprocal, barrett }
    }

    /// The residue of `x`.
    #[inline]
    pub fn reduce(&self, x: u64) -> W {
        // The quotient is short by at most one, so the remainder is below 2m, and never above x.
        let m = self.value.widen();
        let quotient = ((u128::from(x) * u128::from(self.barrett)) >> 64) as u64;
        let remainder = x - quotient * m;
        W::truncate(remainder.min(remainder.wrapping_sub(m)))
    }

    /// The residue of a signed `x`.
    #[inline]
    pub fn reduce_signed(&self, x: i64) -> W {
        let magnitude = self.reduce(x.unsigned_abs());
        select(x < 0, self.neg(magnitude), magnitude)
    }

    /// The residue of a double word.
    #[inline]
    pub fn reduce_wide(&self, x: u128) -> W {
        let high = (x >> 64) as u64;
        let high = if high < self.value.widen() { high } else { self.reduce(high).widen() };
        self.div_rem(W::truncate(high), x as u64).1
    }

    /// Quotient and remainder of `high`·2⁶⁴ + `low`, for a canonical `high`.
    #[inline]
    pub fn div_rem(&self, high: W, low: u64) -> (u64, W) {
        self.check(high);
        let high = high.widen() << self.shift | low >> 1 >> (63 - self.shift);
        let (quotient, remainder) = self.div_rem_raised(high, low << self.shift);
        (quotient, W::truncate(remainder >> self.shift))
    }

    /// [`Self::div_rem`] by the modulus shifted up to fill 64 bits, for callers that shift only once.
    /// `high` must be below that divisor.
    #[inline(always)]
    pub fn div_rem_raised(&self, high: u64, low: u64) -> (u64, u64) {
        let divisor = self.value.widen() << self.shift;
        debug_assert!(high < divisor, "an argument must be below the modulus");
        let estimate = u128::from(high) * u128::from(self.reciprocal)
            + (u128::from(high) << 64 | u128::from(low));
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = low.wrapping_sub(quotient.wrapping_mul(divisor));
        let over = remainder > estimate as u64;
        quotient = quotient.wrapping_sub(u64::from(over));
        remainder = select(over, remainder.wrapping_add(divisor), remainder);
        if remainder >= divisor {
            rarely();
            (quotient, remainder) = (quotient + 1, remainder - divisor);
        }
        (quotient, remainder)
    }

    /// Returns two limbs that are congruent to these three. In both, the least significant comes first.
    #[inline(always)]
    pub(crate) fn fold(&self, [low, middle, high]: [u64; 3]) -> [u64; 2] {
        let multiple = self.value.widen() << self.shift;
        // This is congruent to 2¹²⁸, and lies from 1 to the multiple.
        let square = self.reciprocal.wrapping_mul(multiple).wrapping_neg();
        let (low, carried) = high.carrying_mul(square, low);
        // A sum that overflows is below 2⁶⁴ + the multiple, so taking that off brings it back.
        let (sum, over) = middle.overflowing_add(carried);
        [low, select(over, sum.wrapping_sub(multiple), sum)]
    }

    /// `a + b`, for canonical arguments.
    #[inline]
    pub fn add(&self, a: W, b: W) -> W {
        self.check(a);
        self.check(b);
        self.difference(a, W::truncate(self.value.widen() - b.widen()))
    }

    /// `a − b`, for canonical arguments.
    #[inline]
    pub fn sub(&self, a: W, b: W) -> W {
        self.check(a);
        self.check(b);
        self.difference(a, b)
    }

    /// `a − b`, where `b` may also be the modulus itself.
    #[inline(always)]
    fn difference(&self, a: W, b: W) -> W {
        let (difference, borrow) = a.widen().overflowing_sub(b.widen());
        W::truncate(select(borrow, difference.wrapping_add(self.value.widen()), difference))
    }

    /// `−a`, for a canonical argument.
    #[inline]
    pub fn neg(&self, a: W) -> W {
        self.sub(W::ZERO, a)
    }

    /// `a · b`.
    #[inline]
    pub fn mul(&self, a: W, b: W) -> W {
        match W::BITS {
            32 => self.reduce(a.widen() * b.widen()),
            _ => self.reduce_wide(u128::from(a.widen()) * u128::from(b.widen())),
        }
    }

    /// `base` to the power `exponent`; 0⁰ is 1.
    pub fn pow(&self, base: W, exponent: u64) -> W {
        Ring::pow(self, &base, exponent)
    }

    /// The inverse of `a`, or [`Error::NotInvertible`].
    pub fn inverse(&self, a: W) -> Result<W, Error> {
        // Euclid's algorithm; each remainder is its cofactor times a.
        let modulus = self.value.widen();
        let (mut remainder, mut next) = (modulus, self.reduce(a.widen()).widen());
        let (mut cofactor, mut next_cofactor) = (0i128, 1i128);
        while next != 0 {
            let quotient = i128::from(remainder / next);
            (remainder, next) = (next, remainder % next);
            (cofactor, next_cofactor) = (next_cofactor, cofactor - quotient * next_cofactor);
        }
        match remainder {
            1 => Ok(W::truncate(cofactor.rem_euclid(i128::from(modulus)) as u64)),
            _ => Err(Error::NotInvertible { element: a.widen(), modulus }),
        }
    }

    #[inline(always)]
    fn check(&self, a: W) {
        debug_assert!(a < self.value, "an argument must be below the modulus");
    }

    #[inline]
    fn canonical(&self, a: W) -> W {
        if a < self.value { a } else { self.reduce(a.widen()) }
    }
}

/// Marks a branch that is seldom taken, so that it stays a branch.
#[cold]
#[inline(always)]
fn rarely() {}

impl<W: Word> Ring for Modulus<W> {
    type Element = W;

    #[inline]
    fn zero(&self) -> W {
        W::ZERO
    }

    #[inline]
    fn one(&self) -> W {
        self.reduce(1)
    }

    #[inline]
    fn add(&self, a: &W, b: &W) -> W {
        Modulus::add(self, self.canonical(*a), self.canonical(*b))
    }

    #[inline]
    fn sub(&self, a: &W, b: &W) -> W {
        Modulus::sub(self, self.canonical(*a), self.canonical(*b))
    }

    #[inline]
    fn mul(&self, a: &W, b: &W) -> W {
        Modulus::mul(self, *a, *b)
    }

    fn integer_inverse(&self, n: u64) -> Option<W> {
        self.inverse(self.reduce(n)).ok()
    }

    /// Known for a prime modulus only.
    fn principal_root(&self, order: u64) -> Option<W> {
        Prime::new(self.value).and_then(|prime| prime.root_of_unity(order)).ok()
    }
}
