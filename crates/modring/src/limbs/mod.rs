//! Natural numbers as slices of 64-bit limbs, least significant first.
//!
//! Functions return the carry or borrow that leaves the top. A wrong length panics before anything
//! is written.
//!
//! ```
//! use modring::{Backend, limbs};
//! let mut x = [u64::MAX, 0];
//! assert!(!limbs::add_assign(&mut x, &[1]));
//! let mut square = [0; 4];
//! limbs::sqr(Backend::detect(), &mut square, &x);
//! assert_eq!(square, [0, 0, 1, 0]);
//! ```

mod add;
#[doc(hidden)]
pub mod append;
mod by_limb;
pub(crate) mod montgomery;
mod over_limb;
mod portable;
mod radix52;
pub(crate) mod schoolbook;
mod shift;
mod strips;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod x86_64;

use std::cmp::Ordering;

pub use add::{abs_diff, add, add_assign, add_limb, negate, sub, sub_assign, sub_from, sub_limb};
pub use by_limb::{add_mul_limb, add_product, dot_reversed, mul_limb, sub_mul_limb};
pub use over_limb::{div_limb, rem};
pub use schoolbook::{mul, sqr};
pub(crate) use shift::funnel;
pub use shift::{shl, shr};

/// `x` without its leading zero limbs.
#[inline]
pub fn trim(x: &[u64]) -> &[u64] {
    &x[..x.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// Compares two numbers of any lengths.
#[inline]
pub fn cmp(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trim(a), trim(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}
