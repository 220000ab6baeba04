//! The Python module `bigmul`. The comments on its functions are their docstrings.
//!
//! A call copies its operands out of Python's objects, releases the GIL for the work, and then makes
//! the result. `int` and `coefficients` do the copying, and `failure` chooses the exceptions.

#[cfg(target_endian = "big")]
compile_error!("the module reads the bytes of Python's integers as little-endian limbs");

mod arithmetic;
mod coefficients;
mod convolution;
mod decimal;
mod failure;
mod int;
mod numpy;
mod threads;

/// Fast, exact arithmetic on huge integers, and exact convolution.
///
/// The functions take and return Python's own `int`, release the GIL, and share large work among the
/// cores. The environment variable RAYON_NUM_THREADS sets how many.
#[pyo3::pymodule(name = "bigmul", gil_used = true)]
mod module {
    #[pymodule_export]
    use crate::arithmetic::{divmod, factorial, gcd, isqrt, mul, pow};
    #[pymodule_export]
    use crate::convolution::convolve;
    #[pymodule_export]
    use crate::decimal::{from_decimal, to_decimal};

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
