//! The low n limbs of a product of n limbs by n, in a little over half the work of the whole.
//!
//! Cut both operands at h ≥ n/2 limbs. The product of the low parts is wanted whole, and that of the
//! high parts not at all. The two mixed products are low products of n − h limbs, and are equal in a square.

use modring::limbs;
use polymul::Cutoff;

use crate::{Error, Multiplier};

/// Sets `out` to the low limbs of `a`·`b`, or of `a`² without `b`. The operands are at least as long as `out`,
/// and `scratch` is twice as long.
pub(super) fn low_product(
    multiplier: &Multiplier,
    out: &mut [u64],
    a: &[u64],
    b: Option<&[u64]>,
    scratch: &mut [u64],
) -> Result<(), Error> {
    let n = out.len();
    macro_rules! short {
        ($($n:literal)*) => {
            match n {
                $($n => {
                    out.copy_from_slice(&short_low_product::<$n>(a, b));
                    return Ok(());
                })*
                _ => {}
            }
        };
    }
    short!(1 2 3 4 5 6 7 8 9 10 11 12);
    // The faster a whole product is, the more of the work it should take.
    let h = match n {
        _ if n >= multiplier.cutoff(Cutoff::SqrFft) => n,
        _ if n >= multiplier.cutoff(Cutoff::MulKaratsuba).saturating_mul(2) => n - n * 3 / 10,
        _ => n.div_ceil(2),
    };
    match b {
        Some(b) => multiplier.try_mul(&mut scratch[..2 * h], &a[..h], &b[..h])?,
        None => multiplier.try_sqr(&mut scratch[..2 * h], &a[..h])?,
    }
    out.copy_from_slice(&scratch[..n]);
    if h < n {
        let (mixed, scratch) = scratch.split_at_mut(n - h);
        low_product(multiplier, mixed, &a[h..], Some(b.unwrap_or(a)), scratch)?;
        let _ = limbs::add_assign(&mut out[h..], mixed);
        if let Some(b) = b {
            low_product(multiplier, mixed, a, Some(&b[h..]), scratch)?;
        }
        let _ = limbs::add_assign(&mut out[h..], mixed);
    }
    Ok(())
}

/// Returns the low N limbs of `a`·`b`, or of `a`² without `b`.
#[inline(always)]
pub(super) fn short_low_product<const N: usize>(a: &[u64], b: Option<&[u64]>) -> [u64; N] {
    #[inline(always)]
    fn by_rows<const N: usize>(a: &[u64], b: &[u64], first: impl Fn(usize) -> usize) -> [u64; N] {
        let mut product = [0; N];
        for i in 0..N {
            let mut carry = 0;
            for j in first(i)..N - i {
                (product[i + j], carry) = a[i].carrying_mul_add(b[j], product[i + j], carry);
            }
        }
        product
    }
    let a = &a[..N];
    if let Some(b) = b {
        return by_rows(a, &b[..N], |_| 0);
    }
    // A square is twice the products above the diagonal, plus those on it.
    let (above, mut square, mut carry) = (by_rows::<N>(a, a, |i| i + 1), [0; N], false);
    for i in 0..N {
        let doubled = above[i] << 1 | if i > 0 { above[i - 1] >> 63 } else { 0 };
        let (low, high) = a[i / 2].carrying_mul(a[i / 2], 0);
        (square[i], carry) = doubled.carrying_add(if i % 2 == 0 { low } else { high }, carry);
    }
    square
}
