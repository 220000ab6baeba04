//! Which arithmetic serves a prime. One that only some back end has is one more variant here.

use modring::simd::FLOAT_LIMIT;
use modring::{Backend, Error, Modulus, with_vectors};

use super::float::{Float, is_sparse};
use super::modular::{Modular, ModularKernel};
use super::narrow::Narrow;
use super::residues::Residues;
use super::scalar::Scalar;
use super::twiddles::Root;
use super::wide::Wide;
use crate::costs::Cost;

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
            _ if prime < 0x4000_0000_0000_0000 => Self::Wide,
            _ => Self::Scalar,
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
            Self::Wide => Cost::WideLayer,
            Self::Scalar => Cost::ScalarLayer,
        }
    }

    /// The kernel whose transforms stop at blocks of `leaf_words`, which vectors need to be 4 or more.
    pub(crate) fn kernel(
        self,
        backend: Backend,
        modulus: Modulus<u64>,
        root: Root,
        leaf_words: usize,
    ) -> Result<Box<dyn ModularKernel>, Error> {
        fn boxed<L: Residues>(
            lanes: L,
            (modulus, root, leaf_words): (Modulus<u64>, Root, usize),
        ) -> Result<Box<dyn ModularKernel>, Error> {
            Ok(Box::new(Modular::new(lanes, modulus, root, leaf_words)?))
        }
        let (p, rest) = (modulus.get(), (modulus, root, leaf_words));
        let in_vectors = match self {
            Self::Narrow => with_vectors!(backend, v => boxed(Narrow::<_, true>::new(v, p), rest)),
            Self::Narrow31 => {
                with_vectors!(backend, v => boxed(Narrow::<_, false>::new(v, p), rest))
            }
            Self::Sparse => with_vectors!(backend, v => boxed(Float::<_, true>::new(v, p), rest)),
            Self::Float => with_vectors!(backend, v => boxed(Float::<_, false>::new(v, p), rest)),
            Self::Wide => with_vectors!(backend, v => boxed(Wide::new(v, backend, p), rest)),
            Self::Scalar => None,
        };
        in_vectors.unwrap_or_else(|| match p {
            ..0x4000_0000_0000_0000 => boxed(Scalar::<true>::new(backend, p), rest),
            _ => boxed(Scalar::<false>::new(backend, p), rest),
        })
    }
}
