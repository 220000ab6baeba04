//! The ring Z/(2ᴺ+1), where 2 has order 2N, so that roots of unity are shifts.

use crate::{Backend, Scratch, limbs};

/// Z/(2ᴺ+1), for N a positive multiple of 64, on flat limb slices.
///
/// An element is [`width`](Self::width) = N/64 + 1 limbs and is *normal*: at most 2ᴺ. The top limb
/// is 1 only for 2ᴺ itself, which is −1. Every method takes and gives normal elements, and panics
/// on a slice of the wrong width before it writes anything. Debug builds also panic on an operand
/// that is not normal.
///
/// ```
/// let ring = modring::Fermat::new(1); // modulo 2⁶⁴ + 1
/// let (mut minus_one, mut square) = ([0; 2], [0; 2]);
/// ring.mul_pow2(&mut minus_one, &[1, 0], 64);
/// assert_eq!(minus_one, [0, 1]);
/// ring.mul(&mut square, &minus_one, &minus_one);
/// assert_eq!(square, [1, 0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fermat {
    limbs: usize,
}

impl Fermat {
    /// The ring with N = 64·`limbs`.
    ///
    /// # Panics
    /// If `limbs` is 0, or 2⁵⁶ or more.
    pub fn new(limbs: usize) -> Self {
        assert!((1..1 << 56).contains(&(limbs as u64)), "a Fermat ring has 1 to 2^56 limbs");
        Self { limbs }
    }

    /// N.
    #[inline]
    pub fn bits(self) -> u64 {
        64 * self.limbs as u64
    }

    /// The limbs of one element, N/64 + 1.
    #[inline]
    pub fn width(self) -> usize {
        self.limbs + 1
    }

    #[inline]
    fn check<const K: usize>(self, elements: [&[u64]; K]) {
        let fits = elements.iter().all(|element| element.len() == self.width());
        assert!(fits, "an element of a Fermat ring has N/64 + 1 limbs");
    }

    /// Checks the elements that a method reads.
    #[inline]
    fn check_operands<const K: usize>(self, operands: [&[u64]; K]) {
        self.check(operands);
        let normal = |x: &[u64]| {
            x[self.limbs] == 0 || x[self.limbs] == 1 && limbs::trim(&x[..self.limbs]).is_empty()
        };
        debug_assert!(operands.into_iter().all(normal), "an operand must be normal: at most 2^N");
    }

    /// Makes `x` normal. Its top limb is read as signed, so sums and differences may be delayed.
    #[inline]
    pub fn normalise(self, x: &mut [u64]) {
        self.check([x]);
        // low + top·2ᴺ = low − top. A borrow has added 2ᴺ = −1, and a carry has dropped it.
        let (low, top) = x.split_at_mut(self.limbs);
        let excess = std::mem::take(&mut top[0]) as i64;
        if excess >= 0 {
            if limbs::sub_limb(low, excess.unsigned_abs()) {
                top[0] = limbs::add_limb(low, 1).into();
            }
        } else if limbs::add_limb(low, excess.unsigned_abs()) && limbs::sub_limb(low, 1) {
            low.fill(0);
            top[0] = 1;
        }
    }

    /// `out` = the residue of `number`, which has any length.
    pub fn reduce(self, out: &mut [u64], number: &[u64]) {
        self.check([out]);
        let (first, rest) = number.split_at(number.len().min(self.limbs));
        out[..first.len()].copy_from_slice(first);
        out[first.len()..].fill(0);
        for (i, piece) in rest.chunks(self.limbs).enumerate() {
            let _ = if i % 2 == 0 {
                limbs::sub_assign(out, piece)
            } else {
                limbs::add_assign(out, piece)
            };
        }
        self.normalise(out);
    }

    /// `x` += `y`.
    #[inline]
    pub fn add_assign(self, x: &mut [u64], y: &[u64]) {
        self.check_operands([x, y]);
        let _ = limbs::add_assign(x, y);
        self.normalise(x);
    }

    /// `x` −= `y`.
    #[inline]
    pub fn sub_assign(self, x: &mut [u64], y: &[u64]) {
        self.check_operands([x, y]);
        let _ = limbs::sub_assign(x, y);
        self.normalise(x);
    }

    /// `out` = `a` − `b`.
    #[inline]
    pub fn sub(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.check([out]);
        self.check_operands([a, b]);
        let _ = limbs::sub(out, a, b);
        self.normalise(out);
    }

    /// `x` = −`x`.
    #[inline]
    pub fn negate(self, x: &mut [u64]) {
        self.check_operands([x]);
        let _ = limbs::negate(x);
        self.normalise(x);
    }

    /// `out` = `x`·2^`exponent`.
    pub fn mul_pow2(self, out: &mut [u64], x: &[u64], exponent: u64) {
        self.check([out]);
        self.check_operands([x]);
        let exponent = exponent % (2 * self.bits());
        let negated = exponent >= self.bits();
        let exponent = if negated { exponent - self.bits() } else { exponent };
        let (n, whole, bits) = (self.limbs, (exponent / 64) as usize, (exponent % 64) as u32);

        // Of x·2^bits, the low limbs move up by `whole` and the high ones wrap round with the other
        // sign. Whichever part is negative is complemented, and the ones are put right afterwards.
        let flip = if negated { u64::MAX } else { 0 };
        out[whole] = x[0] << bits ^ flip;
        limbs::funnel(&mut out[whole + 1..n], x, bits, flip);
        limbs::funnel(&mut out[..whole], &x[n - whole - 1..], bits, !flip);
        let overhang = (x[n] << bits | x[n - 1] >> 1 >> (63 - bits)) + 1;
        out[n] = flip;
        if negated {
            let _ = limbs::add_limb(&mut out[whole..], overhang);
        } else {
            let _ = limbs::add_limb(out, 1);
            let _ = limbs::sub_limb(&mut out[whole..], overhang);
        }
        self.normalise(out);
    }

    /// `out` = `x`/2^`exponent`: the division by a transform's length.
    pub fn div_pow2(self, out: &mut [u64], x: &[u64], exponent: u64) {
        self.mul_pow2(out, x, 2 * self.bits() - exponent % (2 * self.bits()));
    }

    /// `out` = `x`·√2^`exponent`, where √2 = 2^(3N/4) − 2^(N/4) has order 4N. `spare` is an element
    /// of scratch.
    pub fn mul_pow_sqrt2(self, out: &mut [u64], x: &[u64], exponent: u64, spare: &mut [u64]) {
        self.check([spare]);
        if exponent.is_multiple_of(2) {
            return self.mul_pow2(out, x, exponent / 2);
        }
        let quarter = self.bits() / 4;
        self.mul_pow2(out, x, exponent / 2 + 3 * quarter);
        self.mul_pow2(spare, x, exponent / 2 + quarter);
        self.sub_assign(out, spare);
    }

    /// `out` = `a`·`b` by the schoolbook method. For large N use `bigmul::mul_mod_fermat`.
    pub fn mul(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.check([out]);
        self.check_operands([a, b]);
        let mut product = Scratch::or_panic(2 * self.width());
        limbs::mul(Backend::detect(), &mut product, a, b);
        self.reduce(out, &product);
    }
}
