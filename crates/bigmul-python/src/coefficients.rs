//! A sequence of integers, in the narrowest of three forms.
//!
//! Words lie in a `Scratch`, which is recycled: fresh pages would cost more than their product.

use bigmul::Integer;
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use modring::{Modulus, Scratch, Word, allocation};
use pyo3::exceptions::PyOverflowError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::failure::{Result, bad_value};
use crate::int::{Int, residue};

/// An operand of a convolution.
pub enum Coefficients {
    /// In two's complement.
    Signed(Scratch),
    Unsigned(Scratch),
    Big(Vec<Integer>),
}

/// The number that `make` gives for each item, or the first failure.
pub fn gather<I, T>(
    items: impl IntoIterator<Item = I>,
    make: impl Fn(I) -> Result<T>,
) -> Result<Vec<T>> {
    let mut all = Vec::new();
    for item in items {
        allocation::push(&mut all, make(item)?)?;
    }
    Ok(all)
}

/// The items of `sequence` as words, unless one is out of range for `T`.
fn fitting<'py, T>(sequence: &Bound<'py, PyAny>) -> Result<Option<Scratch>>
where
    T: Pod + for<'a> FromPyObject<'a, 'py, Error = PyErr>,
{
    let (mut words, mut items) = (Scratch::new(sequence.len()?)?, sequence.try_iter()?);
    for word in cast_slice_mut(&mut words) {
        let Some(item) = items.next() else {
            return Err(bad_value("a sequence has fewer items than its length"));
        };
        match item?.extract::<T>() {
            Ok(value) => *word = value,
            Err(error) if error.is_instance_of::<PyOverflowError>(sequence.py()) => {
                return Ok(None);
            }
            Err(error) => return Err(error.into()),
        }
    }
    Ok(Some(words))
}

/// The same for a plain list of plain integers that fit an `i64`, in a third of the time.
fn plain_list(sequence: &Bound<'_, PyAny>) -> Result<Option<Scratch>> {
    let Ok(list) = sequence.cast_exact::<PyList>() else { return Ok(None) };
    let mut words = Scratch::new(list.len())?;
    for (index, word) in (0..).zip(cast_slice_mut(&mut words)) {
        let mut overflow = 0;
        #[allow(unsafe_code)]
        // SAFETY: the module keeps the GIL enabled, and none of these calls runs Python code. So the
        // list does not change: the index is in range, and the borrowed item lives.
        unsafe {
            let item = ffi::PyList_GetItem(list.as_ptr(), index);
            if ffi::PyLong_CheckExact(item) == 0 {
                return Ok(None);
            }
            *word = ffi::PyLong_AsLongLongAndOverflow(item, &mut overflow);
        }
        if overflow != 0 {
            return Ok(None);
        }
    }
    Ok(Some(words))
}

/// Whether all the words are below 2^`bits`.
fn fit(words: &[u64], bits: u32) -> bool {
    words.iter().fold(0, |all, word| all | word).leading_zeros() >= 64 - bits
}

impl Coefficients {
    pub fn of(sequence: &Bound<'_, PyAny>) -> Result<Self> {
        if let Some(words) = plain_list(sequence)? {
            Ok(Self::Signed(words))
        } else if let Some(words) = fitting::<i64>(sequence)? {
            Ok(Self::Signed(words))
        } else if let Some(words) = fitting::<u64>(sequence)? {
            Ok(Self::Unsigned(words))
        } else {
            gather(sequence.try_iter()?, |item| Ok(item?.extract::<Int>()?.0)).map(Self::Big)
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Signed(words) | Self::Unsigned(words) => words.len(),
            Self::Big(integers) => integers.len(),
        }
    }

    /// The coefficients as signed words, if they all fit.
    pub fn signed(&self) -> Option<&[i64]> {
        match self {
            Self::Signed(words) => Some(cast_slice(words)),
            Self::Unsigned(words) => fit(words, 63).then(|| cast_slice(words)),
            Self::Big(_) => None,
        }
    }

    pub fn into_big(self) -> Result<Vec<Integer>> {
        match self {
            Self::Signed(words) => gather(cast_slice(&words), |&x: &i64| Ok(x.into())),
            Self::Unsigned(words) => gather(&*words, |&x| Ok(x.into())),
            Self::Big(integers) => Ok(integers),
        }
    }

    /// Fills `out` with words that are congruent to the coefficients.
    pub fn reduce_into<W: Word>(&self, out: &mut [W], modulus: &Modulus<W>) -> Result<()> {
        fn map<W>(out: &mut [W], words: &[u64], convert: impl Fn(u64) -> W) {
            out.iter_mut().zip(words).for_each(|(to, &word)| *to = convert(word));
        }
        match self {
            Self::Signed(words) | Self::Unsigned(words) if fit(words, W::BITS.min(63)) => {
                map(out, words, W::truncate);
            }
            Self::Signed(words) => map(out, words, |x| modulus.reduce_signed(x.cast_signed())),
            Self::Unsigned(words) => map(out, words, |x| modulus.reduce(x)),
            Self::Big(integers) => {
                let modulus = Integer::from(modulus.get().widen());
                let words =
                    gather(integers, |x| Ok(residue(x, &modulus)?.iter_u64_digits().sum()))?;
                map(out, &words, W::truncate);
            }
        }
        Ok(())
    }
}
