//! Which arithmetic serves a prime. One that only some back end has is one more variant here.

use modring::simd::FLOAT_LIMIT;
use modring::{Backend, Error, Modulus, with_vectors};

use super::evaluating::Evaluator;
use super::float::{Float, is_sparse};
use super::goldilocks::{GOLDILOCKS, Goldilocks};
use super::last_layers::{Ending, LastLayers, Tables};
use super::modular::{Modular, ModularKernel};
use super::narrow::Narrow;
use super::scalar::Scalar;
use super::twiddles::Root;
use super::wide::Wide;
use crate::costs::Cost;

/// Below this, a word has room for four residues.
const LAZY_LIMIT: u64 = 1 << 62;

/// The layers above the quads, and those inside.
type Evaluators = (Box<dyn Evaluator>, Option<Box<dyn LastLayers>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    /// 32-bit lanes, below 2³⁰.
    Narrow,
    /// The same below 2³¹, with less room.
    Narrow31,
    /// Doubles, for primes with few set bits.
    Sparse,
    /// Doubles, below 2⁵⁰.
    Float,
    /// 64-bit lanes, below 2⁶².
    Wide,
    /// The same modulo 2⁶⁴ − 2³² + 1, for transforms alone: products are faster by several primes.
    Goldilocks,
    /// Plain integers.
    Scalar,
}

impl Arithmetic {
    #[inline]
    pub(crate) fn new(prime: u64, backend: Backend) -> Self {
        match prime {
            _ if !backend.has_vectors() => Self::Scalar,
            _ if prime < 0x4000_0000 => Self::Narrow,
            _ if prime < 0x8000_0000 => Self::Narrow31,
            _ if is_sparse(prime) => Self::Sparse,
            _ if prime < FLOAT_LIMIT => Self::Float,
            _ if prime < LAZY_LIMIT => Self::Wide,
            _ => Self::Scalar,
        }
    }

    /// That for a transform of the caller's words, with at most `density` values to a word.
    pub(crate) fn in_place(prime: u64, backend: Backend, density: usize) -> Self {
        match Self::new(prime, backend) {
            Self::Narrow | Self::Narrow31 if density == 1 => Self::Float,
            Self::Sparse => Self::Float,
            Self::Scalar if prime == GOLDILOCKS && backend.has_vectors() => Self::Goldilocks,
            arithmetic => arithmetic,
        }
    }

    /// The base-2 logarithm of the coefficients in a word.
    #[inline]
    pub(crate) fn log_density(self) -> u32 {
        matches!(self, Self::Narrow | Self::Narrow31).into()
    }

    /// What a word costs in one layer.
    #[inline]
    pub(crate) fn layer_cost(self) -> Cost {
        match self {
            Self::Narrow => Cost::NarrowLayer,
            Self::Narrow31 => Cost::Narrow31Layer,
            Self::Sparse => Cost::SparseLayer,
            Self::Float => Cost::FloatLayer,
            Self::Wide | Self::Goldilocks => Cost::WideLayer,
            Self::Scalar => Cost::ScalarLayer,
        }
    }

    /// The kernel for products.
    pub(crate) fn kernel(
        self,
        backend: Backend,
        modulus: Modulus<u64>,
        root: Root,
    ) -> Result<Box<dyn ModularKernel>, Error> {
        macro_rules! boxed {
            ($lanes:expr) => {
                Box::new(Modular::for_products($lanes, modulus, root)?) as Box<dyn ModularKernel>
            };
        }
        let p = modulus.get();
        let in_vectors = match self {
            Self::Narrow => with_vectors!(backend, v => boxed!(Narrow::<_, true>::new(v, p))),
            Self::Narrow31 => with_vectors!(backend, v => boxed!(Narrow::<_, false>::new(v, p))),
            Self::Sparse => with_vectors!(backend, v => boxed!(Float::<_, true>::new(v, p))),
            Self::Float => with_vectors!(backend, v => boxed!(Float::<_, false>::new(v, p))),
            Self::Wide => with_vectors!(backend, v => boxed!(Wide::new(v, backend, p))),
            Self::Goldilocks | Self::Scalar => None,
        };
        Ok(match in_vectors {
            Some(kernel) => kernel,
            None if p < LAZY_LIMIT => boxed!(Scalar::<true>::new(backend, p)),
            None => boxed!(Scalar::<false>::new(backend, p)),
        })
    }

    /// The kernels for what [`Arithmetic::in_place`] chose. Only vectors take an `ending`.
    pub(crate) fn evaluator(
        self,
        backend: Backend,
        modulus: Modulus<u64>,
        root: Root,
        ending: Option<Ending>,
    ) -> Result<Evaluators, Error> {
        macro_rules! boxed {
            ($v:ident => $lanes:expr) => {
                with_vectors!(backend, $v => {
                    let last = ending.map(|ending| Tables::new($lanes, modulus, ending)).transpose()?;
                    (Box::new(Modular::new($lanes, modulus, root)?) as _, last.map(|last| Box::new(last) as _))
                })
            };
        }
        let p = modulus.get();
        let in_vectors: Option<Evaluators> = match self {
            Self::Narrow => boxed!(v => Narrow::<_, true>::new(v, p)),
            Self::Narrow31 => boxed!(v => Narrow::<_, false>::new(v, p)),
            Self::Sparse | Self::Float => boxed!(v => Float::<_, false>::new(v, p)),
            Self::Wide => boxed!(v => Wide::new(v, backend, p)),
            Self::Goldilocks => boxed!(v => Goldilocks::new(v, backend)),
            Self::Scalar => None,
        };
        Ok(match in_vectors {
            Some(kernels) => kernels,
            None if p < LAZY_LIMIT => {
                (Box::new(Modular::new(Scalar::<true>::new(backend, p), modulus, root)?), None)
            }
            None => {
                (Box::new(Modular::new(Scalar::<false>::new(backend, p), modulus, root)?), None)
            }
        })
    }
}
