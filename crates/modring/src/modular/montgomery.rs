//! Montgomery's form: x is held as x·R, R = 2^BITS, and a product divides by R, not by the modulus.

use std::hint::select_unpredictable as select;

use crate::{Error, Modulus, Word};

/// An odd modulus, for products in Montgomery's form. Sums and differences are [`Modulus`]'s.
/// Debug builds panic on an argument outside a method's range.
///
/// ```
/// let m = modring::Montgomery::new(1_000_000_007u32)?;
/// assert_eq!(m.leave(m.mul(m.enter(6), m.enter(7))), 42);
/// # Ok::<(), modring::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Montgomery<W> {
    modulus: W,
    /// The modulus's inverse modulo R.
    inverse: W,
    r_squared: W,
}

impl<W: Word> Montgomery<W> {
    /// The form for `modulus`, or [`Error::ZeroModulus`] or [`Error::EvenModulus`].
    pub fn new(modulus: W) -> Result<Self, Error> {
        let (ring, m) = (Modulus::new(modulus)?, modulus.widen());
        if m.is_multiple_of(2) {
            return Err(Error::EvenModulus(m));
        }
        let inverse = inverse_of_odd(m);
        let r = ring.reduce_wide(1 << W::BITS);
        Ok(Self { modulus, inverse: W::truncate(inverse), r_squared: ring.mul(r, r) })
    }

    /// The modulus.
    #[inline]
    pub fn get(&self) -> W {
        self.modulus
    }

    /// The modulus's inverse modulo R.
    #[inline]
    pub fn word_inverse(&self) -> W {
        self.inverse
    }

    /// `x`·R, for any word.
    #[inline]
    pub fn enter(&self, x: W) -> W {
        self.mul(x, self.r_squared)
    }

    /// `x`/R, for any word.
    #[inline]
    pub fn leave(&self, x: W) -> W {
        self.reduce(u128::from(x.widen()))
    }

    /// `a`·`b`/R, canonical, if at least one argument is.
    #[inline]
    pub fn mul(&self, a: W, b: W) -> W {
        debug_assert!(a.min(b) < self.modulus, "one factor must be below the modulus");
        self.reduce(u128::from(a.widen()) * u128::from(b.widen()))
    }

    /// `x`/R, canonical, for `x` below the modulus times R.
    #[inline]
    pub fn reduce(&self, x: u128) -> W {
        // q·m agrees with x in its low word, so the high words differ by (x − q·m)/R, in (−m, m).
        let m = self.modulus.widen();
        debug_assert!(x >> W::BITS < m.into(), "the argument must be below the modulus times R");
        let quotient = W::truncate((x as u64).wrapping_mul(self.inverse.widen())).widen();
        let multiple = ((u128::from(quotient) * u128::from(m)) >> W::BITS) as u64;
        let (difference, borrow) = ((x >> W::BITS) as u64).overflowing_sub(multiple);
        W::truncate(select(borrow, difference.wrapping_add(m), difference))
    }
}

/// Returns the inverse of an `odd` number modulo 2⁶⁴.
#[inline]
pub(crate) fn inverse_of_odd(odd: u64) -> u64 {
    // 3·odd XOR 2 is the inverse modulo 32, and each Newton step doubles the good bits.
    let start = odd.wrapping_mul(3) ^ 2;
    (0..4).fold(start, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}
