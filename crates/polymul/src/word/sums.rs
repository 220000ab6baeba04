//! Sums and differences of canonical coefficients, over their common length.

use modring::{Backend, Modulus, Word, kernel};

/// `x` += `y`.
pub(super) fn add_assign<W: Word>(backend: Backend, m: Modulus<W>, x: &mut [W], y: &[W]) {
    kernel!(backend, x.iter_mut().zip(y).for_each(|(x, &y)| *x = m.add(*x, y)));
}

/// `x` −= `y`.
pub(super) fn sub_assign<W: Word>(backend: Backend, m: Modulus<W>, x: &mut [W], y: &[W]) {
    kernel!(backend, x.iter_mut().zip(y).for_each(|(x, &y)| *x = m.sub(*x, y)));
}
