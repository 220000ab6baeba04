//! `convolve`: the narrowest product that is exact, and the form of its result.

use bigmul::{Integer, Multiplier};
use modring::allocation::collect;
use modring::{Scratch, Word};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PySequence;

use crate::coefficients::{Coefficients, gather};
use crate::failure::{Result, bad_value};
use crate::int::{Int, ToInt, list, residue};
use crate::numpy::NumPy;
use crate::threads::detached;

/// Return the exact convolution of `a` and `b`, which is their product as polynomials.
///
/// Each is a sequence of integers of any size, or a one-dimensional NumPy array of them. The result has
/// `len(a) + len(b) - 1` items, or none if an operand is empty. With `mod`, which may be any positive
/// integer, they are reduced to `range(mod)`.
///
/// The result is a list, or an array if either operand is one. Its dtype is the first of int64, uint64
/// and object that holds every item; with `mod`, every residue.
///
/// Raises TypeError for floats, and ValueError for an array of another shape or a `mod` below 1.
///
/// >>> convolve([1, 2, 3], [4, -5])
/// [4, 3, 2, -15]
/// >>> convolve([1, 2, 3], [4, 5, 6], mod=17)
/// [4, 13, 11, 10, 1]
#[pyfunction]
#[pyo3(signature = (a, b, r#mod=None))]
pub fn convolve<'py>(
    py: Python<'py>,
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    r#mod: Option<Int>,
) -> Result<Bound<'py, PyAny>> {
    let ((a, a_numpy), (b, b_numpy)) = (operand("a", a)?, operand("b", b)?);
    let form = Form { py, numpy: a_numpy.or(b_numpy) };
    let Some(modulus) = r#mod else { return exact(form, a, b) };
    if modulus.is_negative() {
        return Err(bad_value("the modulus is negative"));
    }
    let modulus = &modulus.0;
    if let Ok(modulus) = u32::try_from(modulus) {
        modulo_word(form, a, b, modulus)
    } else if let Ok(modulus) = u64::try_from(modulus) {
        modulo_word(form, a, b, modulus)
    } else {
        modulo_big(form, a, b, modulus)
    }
}

fn operand<'py>(
    name: &str,
    object: &Bound<'py, PyAny>,
) -> Result<(Coefficients, Option<NumPy<'py>>)> {
    if let Some(numpy) = NumPy::of(object)? {
        Ok((numpy.read(name, object)?, Some(numpy)))
    } else if object.is_instance_of::<PySequence>() {
        Ok((Coefficients::of(object)?, None))
    } else {
        let kind = object.get_type().name()?;
        let cause = format!("`{name}` must be a sequence or a NumPy array, not {kind}");
        Err(PyTypeError::new_err(cause).into())
    }
}

fn exact(form: Form<'_>, a: Coefficients, b: Coefficients) -> Result<Bound<'_, PyAny>> {
    if let (Some(a), Some(b)) = (a.signed(), b.signed()) {
        match detached(form.py, || polymul::mul_exact(a, if a == b { a } else { b })) {
            Err(polymul::Error::Overflow { .. }) => {}
            product => return form.of_values(&product?, |&x| Some(x)),
        }
    }
    let product = detached(form.py, || -> Result<_> {
        Ok(Multiplier::new().mul_poly_integer(&a.into_big()?, &b.into_big()?)?)
    })?;
    form.of_values(&product, |x| x.try_into().ok())
}

fn modulo_word<W: Word>(
    form: Form<'_>,
    a: Coefficients,
    b: Coefficients,
    modulus: W,
) -> Result<Bound<'_, PyAny>> {
    let multiplier = polymul::Multiplier::new(modulus)?;
    let (m, n) = (a.len(), b.len());
    let len = if m.min(n) == 0 { 0 } else { m + n - 1 };
    let mut scratch = Scratch::new((size_of::<W>() * (len + m + n)).div_ceil(8))?;
    let (product, operands) = bytemuck::cast_slice_mut(&mut scratch).split_at_mut(len);
    let (x, y) = operands[..m + n].split_at_mut(m);
    detached(form.py, || -> Result<_> {
        for (operand, words) in [(a, &mut *x), (b, &mut *y)] {
            operand.reduce_into(words, multiplier.modulus())?;
        }
        Ok(multiplier.mul_into(product, x, if x == y { x } else { y })?)
    })?;
    let words = product.iter().map(|x| x.widen());
    match form.numpy {
        Some(numpy) => numpy.of_words(modulus.widen() <= 1 << 63, words),
        None => Ok(list::<i128>(form.py, words.map(i128::from))?),
    }
}

fn modulo_big<'py>(
    form: Form<'py>,
    a: Coefficients,
    b: Coefficients,
    modulus: &Integer,
) -> Result<Bound<'py, PyAny>> {
    let product = detached(form.py, || -> Result<_> {
        let residues = |of: Coefficients| gather(of.into_big()?, |x| residue(&x, modulus));
        Ok(Multiplier::new().mul_poly_mod_natural(
            &residues(a)?,
            &residues(b)?,
            modulus.magnitude(),
        )?)
    })?;
    match form.numpy {
        Some(numpy) if *modulus == Integer::from(1u128 << 64) => {
            numpy.of_words(false, product.iter().map(|x| x.iter_u64_digits().sum()))
        }
        _ => form.of_objects(&collect(product.into_iter().map(Integer::from))?),
    }
}

/// Whether the result is an array or a list.
struct Form<'py> {
    py: Python<'py>,
    numpy: Option<NumPy<'py>>,
}

impl<'py> Form<'py> {
    /// The `values` in the first dtype that holds them. `narrow` gives those that fit 128 bits.
    fn of_values<T: ToInt>(
        &self,
        values: &[T],
        narrow: impl Fn(&T) -> Option<i128>,
    ) -> Result<Bound<'py, PyAny>> {
        let Some(numpy) = &self.numpy else { return self.of_objects(values) };
        let all_fit = |fits: fn(i128) -> bool| values.iter().all(|x| narrow(x).is_some_and(fits));
        let signed = all_fit(|x| i64::try_from(x).is_ok());
        if signed || all_fit(|x| u64::try_from(x).is_ok()) {
            numpy.of_words(signed, values.iter().map(|x| narrow(x).unwrap_or(0) as u64))
        } else {
            self.of_objects(values)
        }
    }

    /// The `values` as Python's integers.
    fn of_objects<T: ToInt>(&self, values: &[T]) -> Result<Bound<'py, PyAny>> {
        let list = list::<T>(self.py, values.iter())?;
        match &self.numpy {
            Some(numpy) => numpy.of_objects(list),
            None => Ok(list),
        }
    }
}
