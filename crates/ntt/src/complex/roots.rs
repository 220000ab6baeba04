//! Roots of unity in fixed point.
//!
//! Halving an angle does not enlarge an error, and a root is a product of at most 80 halved ones, so it
//! is within 2⁻¹⁰⁰.

use crate::fixed::{ONE, mul, rounded};

/// A point of the unit circle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    re: i128,
    im: i128,
}

impl Root {
    pub(super) const ONE: Self = Self { re: ONE, im: 0 };

    /// exp(2πi/2ᵏ) for k = 1, 2, 3, ….
    pub(super) fn of_each_order() -> impl Iterator<Item = Self> {
        let halves =
            std::iter::successors(Some(Self { re: 0, im: ONE }), |root| Some(root.halve()));
        std::iter::once(Self { re: -ONE, im: 0 }).chain(halves)
    }

    pub(super) fn mul(self, other: Self) -> Self {
        Self {
            re: mul(self.re, other.re) - mul(self.im, other.im),
            im: mul(self.re, other.im) + mul(self.im, other.re),
        }
    }

    /// (1 + z)/|1 + z|, for z in the first quadrant. Newton's method finds 1/√s for s in [2, 4].
    fn halve(self) -> Self {
        let (re, im) = (ONE + self.re, self.im);
        let square = mul(re, re) + mul(im, im);
        let inverse = (0..10).fold(ONE / 2, |y, _| mul(y, 3 * ONE - mul(square, mul(y, y))) / 2);
        Self { re: mul(re, inverse), im: mul(im, inverse) }
    }

    /// The real and imaginary parts, each rounded to nearest.
    pub(super) fn rounded(self) -> [f64; 2] {
        [self.re, self.im].map(rounded)
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::fixed::POINT;

    /// The half-angle formulas in 300-bit integers are an independent route to the same roots.
    #[test]
    fn roots_are_within_two_to_the_minus_110() {
        let one = BigInt::from(1) << 300u32;
        let mut cosine = -&one;
        for root in Root::of_each_order().take(super::super::Length::MOST_DEPTH + 6) {
            let sine = (&one * &one - &cosine * &cosine).sqrt();
            for (ours, exact) in [(root.re, &cosine), (root.im, &sine)] {
                assert!((BigInt::from(ours) - (exact >> (300 - POINT))).bits() <= 10, "{root:?}");
            }
            cosine = ((&one + cosine) << 299u32).sqrt();
        }
    }
}
