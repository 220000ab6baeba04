//! Montgomery's reduction modulo an odd number m of n limbs, in n² limb products.
//!
//! Write B = 2⁶⁴. Adding q·m to a number t, for q = −t/m mod B, clears its low limb. After n such steps
//! t is a multiple of Bⁿ, and t/Bⁿ is below 2m if t was below m·Bⁿ. The steps go in blocks of up to
//! eight: a block finds its limbs of q from the low limbs of m, and is then one strip of the
//! schoolbook product with the other limbs.

use super::portable::Portable;
use super::radix52::montgomery as digits;
use super::schoolbook::{by_width, next_width};
use super::strips::{Rows, STRIP, strip, triangle};
use crate::Backend;
use crate::modular::inverse_of_odd;

/// An odd modulus m of n limbs, for products that are divided by Bⁿ.
#[derive(Clone, Copy, Debug)]
pub struct OddModulus<'m> {
    limbs: &'m [u64],
    /// −1/m modulo B.
    inverse: u64,
    backend: Backend,
}

/// Evaluates an expression with the fastest carry chains of a back end.
macro_rules! with_rows {
    ($backend:expr, $rows:ident => $body:expr) => {{
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        if let Some($rows) = super::x86_64::Adx::new($backend) {
            return $body;
        }
        let (_, $rows) = ($backend, Portable);
        $body
    }};
}

impl<'m> OddModulus<'m> {
    /// The most limbs of a modulus for [`Self::mul`].
    pub const MOST_FUSED: usize = STRIP;

    /// # Panics
    /// Unless `limbs` is an odd number.
    pub fn new(backend: Backend, limbs: &'m [u64]) -> Self {
        let low = limbs.first().filter(|&low| low & 1 == 1).expect("the modulus must be odd");
        Self { limbs, inverse: inverse_of_odd(*low).wrapping_neg(), backend }
    }

    /// Sets the n limbs of `out` to the least residue of `wide`/Bⁿ. `wide` has 2n limbs, is below m·Bⁿ,
    /// and is overwritten.
    pub fn reduce(&self, out: &mut [u64], wide: &mut [u64]) {
        let n = self.limbs.len();
        assert!(out.len() == n && wide.len() == 2 * n, "the lengths must be n and 2n");
        with_rows!(self.backend, rows => self.reduce_in_blocks(rows, out, wide))
    }

    /// Sets `x` to the least residue of `x`·`y`/Bⁿ, or of `x`²/Bⁿ without `y`. Both are residues of
    /// n limbs, and n is at most [`Self::MOST_FUSED`].
    #[inline]
    pub fn mul(&self, x: &mut [u64], y: Option<&[u64]>) {
        with_rows!(self.backend, rows => match y {
            Some(y) => by_width!(x.len(), fused::<false>(rows, self, x, y)),
            None => by_width!(x.len(), fused::<true>(rows, self, x, &[])),
        })
    }

    /// Tells whether [`Self::mul_in_digits`] takes this modulus on its back end.
    pub fn has_digits(&self) -> bool {
        self.backend.is_wide()
            && (Self::MOST_FUSED + 1..=digits::MOST_LIMBS).contains(&self.limbs.len())
    }

    /// Does what [`Self::mul`] does, in vectors of 52-bit digits. `scratch` has more than n limbs.
    pub fn mul_in_digits(&self, x: &mut [u64], y: Option<&[u64]>, scratch: &mut [u64]) {
        let (n, y) = (self.limbs.len(), y.unwrap_or(x));
        assert!(self.has_digits() && x.len() == n && y.len() == n, "the operands must be residues");
        let residues = digits::Residues { x, y, modulus: self.limbs, inverse: self.inverse };
        digits::mul(self.backend, &mut scratch[..=n], residues);
        self.least_residue(x, &scratch[..n], scratch[n] != 0);
    }

    fn reduce_in_blocks<R: Rows>(&self, rows: R, out: &mut [u64], wide: &mut [u64]) {
        let (n, mut done, mut carry) = (self.limbs.len(), 0, false);
        while done < n {
            let width = next_width(n - done);
            carry = by_width!(width, block::<false>(rows, self, &mut wide[done..], carry));
            done += width;
        }
        self.least_residue(out, &wide[n..], carry);
    }

    /// Sets `out` to the least residue of a number below 2m, which is `low` + `carry`·Bⁿ.
    #[inline(always)]
    fn least_residue(&self, out: &mut [u64], low: &[u64], carry: bool) {
        if carry || super::cmp(low, self.limbs).is_ge() {
            let _ = super::sub(out, low, self.limbs);
        } else {
            out.copy_from_slice(low);
        }
    }
}

/// Adds the multiple of m that clears the low N limbs of `wide`, and leaves junk in those. `carry` comes
/// into limb n, and the result is the carry out of limb n + N − 1. `WHOLE` says that n is N.
#[inline(always)]
fn block<const N: usize, const WHOLE: bool, R: Rows>(
    rows: R,
    modulus: &OddModulus<'_>,
    wide: &mut [u64],
    mut carry: bool,
) -> bool {
    let m = if WHOLE { &modulus.limbs[..N] } else { modulus.limbs };
    let (mut window, mut quotient) = ([0; STRIP], [0; N]);
    window[..N].copy_from_slice(&wide[..N]);
    for limb in &mut quotient {
        *limb = window[0].wrapping_mul(modulus.inverse);
        rows.row::<N>(&mut window, m, *limb, None);
    }
    let (low, high) = wide.split_at_mut(m.len());
    for (limb, &factor) in low[N..].iter_mut().zip(&m[N..]) {
        *limb = rows.row::<N>(&mut window, &quotient, factor, Some(*limb));
    }
    for (limb, addend) in high[..N].iter_mut().zip(window) {
        (*limb, carry) = limb.carrying_add(addend, carry);
    }
    carry
}

/// A product and its reduction for a modulus of N limbs, with constant bounds.
fn fused<const N: usize, const SQUARE: bool, R: Rows>(
    rows: R,
    modulus: &OddModulus<'_>,
    x: &mut [u64],
    y: &[u64],
) {
    assert!(x.len() == N && modulus.limbs.len() == N, "the operands must be residues");
    let wide = &mut [0; 2 * STRIP][..2 * N];
    // Below three limbs, doubling a triangle costs more than the products that it saves.
    if SQUARE && N >= 3 {
        if N <= 4 {
            rows.short_triangle::<N>(wide, x)
        } else {
            triangle::<N, false, R>(rows, wide, x)
        }
        rows.double_and_add_fixed::<N, 0>(wide, x);
    } else {
        strip::<N, false, R>(rows, wide, x, if SQUARE { x } else { &y[..N] });
    }
    let (carry, mut borrow) = (block::<N, true, R>(rows, modulus, wide, false), false);
    let mut less = [0; N];
    for i in 0..N {
        (less[i], borrow) = wide[N + i].borrowing_sub(modulus.limbs[i], borrow);
    }
    for i in 0..N {
        x[i] = std::hint::select_unpredictable(borrow && !carry, wide[N + i], less[i]);
    }
}

#[cfg(test)]
mod tests {
    use testkit::{JUNK, Random, big, padded};

    use super::*;

    #[test]
    fn products_are_divided_by_the_power_and_reduced() {
        let mut random = Random::new(1);
        for n in
            (1..=40).cycle().take(1000).chain((41..=digits::MOST_LIMBS + 1).flat_map(|n| [n; 2]))
        {
            let mut m = random.edgy_limbs(n);
            m[0] |= 1;
            let greatest = big(&m) - 1u8;
            let [x, y] = [(); 2].map(|()| big(&random.edgy_limbs(n)).min(greatest.clone()));
            for (backend, y) in Backend::with_twins().into_iter().flat_map(|b| [(b, &x), (b, &y)]) {
                let (modulus, mut out) = (OddModulus::new(backend, &m), vec![JUNK; n]);
                modulus.reduce(&mut out, &mut padded(&(&x * y), 2 * n));
                assert!(big(&out) <= greatest, "{m:?} on {backend}");
                assert_eq!((big(&out) << (64 * n)) % big(&m), &x * y % big(&m), "{backend}");
                let (mut fused, factor) = (padded(&x, n), padded(y, n));
                let factor = (*y != x).then_some(&factor[..]);
                if n <= OddModulus::MOST_FUSED {
                    modulus.mul(&mut fused, factor);
                } else if modulus.has_digits() {
                    modulus.mul_in_digits(&mut fused, factor, &mut vec![JUNK; n + 1]);
                } else {
                    continue;
                }
                assert_eq!(fused, out, "{m:?} on {backend}");
            }
        }
    }
}
