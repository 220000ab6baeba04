//! Python's `int` as limbs, and back.
//!
//! The stable ABI hides an `int`'s digits, so they pass through `to_bytes` and `from_bytes`. The limbs
//! are read and written where those bytes lie. PyO3's own conversions panic or abort when memory runs
//! out, and these raise.

use std::borrow::Borrow;

use bigmul::{Integer, Multiplier, Natural, Sign};
use bytemuck::PodCastError;
use modring::allocation;
use pyo3::exceptions::PySystemError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyList};
use pyo3::{ffi, intern};

use crate::failure::{Failure, Result};

/// The bytes of one of CPython's objects as words. It always aligns them.
pub fn words(bytes: &[u8]) -> PyResult<&[u64]> {
    bytemuck::try_cast_slice(bytes).map_err(misaligned)
}

fn misaligned(error: PodCastError) -> PyErr {
    PySystemError::new_err(format!("the interpreter's bytes cannot be read as words: {error}"))
}

/// An argument as an exact `int`, from anything that has `__index__`.
pub struct Index<'py> {
    pub int: Bound<'py, PyAny>,
    pub bits: u64,
}

impl<'py> FromPyObject<'_, 'py> for Index<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let py = object.py();
        #[allow(unsafe_code)]
        // SAFETY: the thread is attached and the object lives. The result is a new reference, or null.
        let int =
            unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyNumber_Index(object.as_ptr()))? };
        let bits = int.call_method0(intern!(py, "bit_length"))?.extract()?;
        Ok(Self { int, bits })
    }
}

impl<'py> Index<'py> {
    /// Whether it is negative, and the bytes of its magnitude in whole limbs.
    pub fn split(&self) -> PyResult<(bool, Bound<'py, PyBytes>)> {
        let (py, magnitude) = (self.int.py(), self.int.abs()?);
        let arguments = (8 * self.bits.div_ceil(64), intern!(py, "little"));
        let bytes = magnitude.call_method1(intern!(py, "to_bytes"), arguments)?;
        Ok((self.int.lt(0)?, bytes.cast_into()?))
    }
}

/// The `int` with this sign, whose magnitude `fill` writes into `len` limbs.
pub fn from_limbs<'py>(
    py: Python<'py>,
    negative: bool,
    len: usize,
    fill: impl FnOnce(&mut [u64]) -> Result<()>,
) -> PyResult<Bound<'py, PyAny>> {
    let bytes = PyBytes::new_with(py, 8 * len, |bytes| {
        Ok(fill(bytemuck::try_cast_slice_mut(bytes).map_err(misaligned)?)?)
    })?;
    let arguments = (bytes, intern!(py, "little"));
    let magnitude = py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), arguments)?;
    if negative { magnitude.neg() } else { Ok(magnitude) }
}

/// A number that can become an `int`.
pub trait ToInt {
    fn to_int<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>>;
}

impl ToInt for i128 {
    #[inline]
    fn to_int<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        #[allow(unsafe_code)]
        // SAFETY: the thread is attached. Each result is a new reference, or null.
        unsafe {
            if let Ok(word) = i64::try_from(*self) {
                return Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromLongLong(word));
            } else if let Ok(word) = u64::try_from(*self) {
                return Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromUnsignedLongLong(word));
            }
        }
        from_limbs(py, *self < 0, 2, |limbs| {
            limbs.copy_from_slice(bytemuck::cast_slice(&[self.unsigned_abs()]));
            Ok(())
        })
    }
}

impl ToInt for Integer {
    fn to_int<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        if let Ok(small) = i128::try_from(self) {
            return small.to_int(py);
        }
        let own = self.magnitude().limbs();
        from_limbs(py, self.sign() == Sign::Minus, own.len(), |limbs| {
            limbs.copy_from_slice(own);
            Ok(())
        })
    }
}

/// A list of the `values`.
pub fn list<'py, T: ToInt>(
    py: Python<'py>,
    values: impl Iterator<Item = impl Borrow<T>>,
) -> PyResult<Bound<'py, PyAny>> {
    let list = PyList::empty(py);
    for value in values {
        list.append(value.borrow().to_int(py)?)?;
    }
    Ok(list.into_any())
}

/// The magnitude of `x % modulus`.
pub fn residue(x: &Integer, modulus: &Integer) -> Result<Natural> {
    Ok(Multiplier::new().div_mod_floor_integer(x, modulus)?.1.into_parts().1)
}

/// An argument or a result, as a copy that needs no GIL.
pub struct Int(pub Integer);

impl Int {
    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Minus
    }
}

impl From<Natural> for Int {
    fn from(natural: Natural) -> Self {
        Self(natural.into())
    }
}

impl FromPyObject<'_, '_> for Int {
    type Error = Failure;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> Result<Self> {
        let (negative, bytes) = Index::extract(object)?.split()?;
        let magnitude = Natural::from_limbs(allocation::copied(words(bytes.as_bytes())?)?);
        Ok(Self(Integer::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, magnitude)))
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        self.0.to_int(py)
    }
}
