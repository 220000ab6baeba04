//! The ring trait.

use std::fmt::Debug;

/// A ring with 1, not necessarily commutative.
///
/// The ring is a value and its elements are plain data, so a modulus can be chosen at run time.
/// The last two methods declare what the ring offers; faster algorithms open up with each.
pub trait Ring {
    /// An element. Equal elements must compare equal.
    type Element: Clone + PartialEq + Debug;

    /// 0.
    fn zero(&self) -> Self::Element;
    /// 1.
    fn one(&self) -> Self::Element;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a − b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a · b`, in that order.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// `−a`.
    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&self.zero(), a)
    }

    /// `base` to the power `exponent`.
    fn pow(&self, base: &Self::Element, exponent: u64) -> Self::Element {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// The inverse of the integer `n`, that is of 1 + … + 1, if the ring has one.
    /// Transforms and products ask only for 2 and 3.
    fn integer_inverse(&self, _n: u64) -> Option<Self::Element> {
        None
    }

    /// A principal root of unity of this order that commutes with every element, if one is known.
    fn principal_root(&self, _order: u64) -> Option<Self::Element> {
        None
    }
}

/// Whether `root` is a principal root of unity of this order: ωⁿ = 1, and the powers of ωᵏ sum to 0
/// for 0 < k < n. No root has order 0.
///
/// Where 2 is invertible and n ≥ 2 is a power of two, that is the same as ω^(n/2) = −1.
///
/// ```
/// use modring::{Modulus, is_principal_root};
/// let ring = Modulus::new(193u32)?;
/// assert!(is_principal_root(&ring, &125, 64));
/// assert!(!is_principal_root(&ring, &125, 128));
/// # Ok::<(), modring::Error>(())
/// ```
pub fn is_principal_root<R: Ring>(ring: &R, root: &R::Element, order: u64) -> bool {
    if order == 0 || ring.pow(root, order) != ring.one() {
        return false;
    }
    // The sum for k depends only on gcd(k, n), so the proper divisors of n stand for every k.
    let mut divisors = crate::modular::divisors(order).into_iter().filter(|&k| k < order);
    divisors.all(|k| geometric_sum(ring, &ring.pow(root, k), order) == ring.zero())
}

/// 1 + x + … + x^(terms − 1), by doubling.
fn geometric_sum<R: Ring>(ring: &R, x: &R::Element, terms: u64) -> R::Element {
    let (mut sum, mut power) = (ring.zero(), ring.one());
    for bit in (0..u64::BITS - terms.leading_zeros()).rev() {
        sum = ring.add(&sum, &ring.mul(&sum, &power));
        power = ring.mul(&power, &power);
        if terms >> bit & 1 == 1 {
            sum = ring.add(&sum, &power);
            power = ring.mul(&power, x);
        }
    }
    sum
}
