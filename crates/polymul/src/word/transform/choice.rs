//! Which transforms can do a product, and which of them is cheapest.

use modring::{Backend, FloatModulus, Modulus};
use ntt::complex::{Fft, Length};
use ntt::convolution::{Convolution, Primes, Shape, Sizes};

use super::fft::Packing;
use super::{Engine, Tables};
use crate::Algorithm;

/// What a transform must do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Either hold `total` coefficients, or wrap round, with either sign, at `least_wrap` or later.
    /// An operand that is `prepared` is transformed ahead of the product.
    Window { total: usize, least_wrap: usize, prepared: bool },
    /// Wrap round, with either sign, at this length or later, for a long operand that fills it.
    AtLeast(usize),
    /// Have this shape.
    Exactly(Shape),
    /// Have this wrapped shape, and sum this many products.
    Sum(Shape, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Parameters {
    /// With the shift of the second coefficient, if they go in pairs.
    Fft(Length, Option<u32>),
    Ntt(Primes, Shape),
}

/// A transform, before its tables are fetched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transform {
    parameters: Parameters,
    /// The estimated cycles of one of a product's three transforms, with its share of the rest.
    pub(crate) cost: f64,
}

/// A cost is never NaN.
impl Eq for Transform {}

impl Transform {
    pub(in crate::word) fn choose(
        modulus: u64,
        backend: Backend,
        forced: Option<Algorithm>,
        kind: Kind,
        lens: (usize, usize),
    ) -> Option<Self> {
        let fft =
            Self::cheaper(Self::fft::<1>(modulus, kind, lens), Self::fft::<2>(modulus, kind, lens))
                .filter(|_| backend.has_vectors());
        // Only the modulus's own transform could be cheaper, and most moduli lack the roots.
        if fft.is_some() && forced.map_or(modulus % 16 != 1, |forced| forced == Algorithm::Fft) {
            return fft;
        }
        let is_prime = |own: &Self| matches!(own.parameters, Parameters::Ntt(primes, shape) if Convolution::new(primes, shape, backend).is_some());
        let own = || {
            Self::ntt(Primes::One(modulus), backend, kind)
                .filter(|_| forced != Some(Algorithm::MultiPrime))
        };
        let several = || Self::several(modulus, backend, kind, lens);
        // Above 2⁵⁰ the modulus's own transform is slower, and may lose to several.
        let ntt = match own() {
            Some(own) if modulus >= FloatModulus::LIMIT && forced != Some(Algorithm::Ntt) => {
                Self::cheaper(several(), Some(own)).filter(is_prime).or_else(several)
            }
            own => own.filter(is_prime).or_else(several),
        };
        Self::cheaper(
            fft.filter(|_| !matches!(forced, Some(Algorithm::Ntt | Algorithm::MultiPrime))),
            ntt,
        )
    }

    /// The library's primes, with or without an estimate for the last.
    fn several(
        modulus: u64,
        backend: Backend,
        kind: Kind,
        (long, short): (usize, usize),
    ) -> Option<Self> {
        let products = if let Kind::Sum(_, products) = kind { products as f64 } else { 1.0 };
        let most = ((modulus / 2) as f64).powi(2);
        let bound = products * short as f64 * most;
        let estimated = match kind {
            Kind::Window { total, prepared: false, .. } if backend.has_vectors() => {
                // Random residues have a third of the most, give or take.
                let energies =
                    [long, short].map(|len| (len as f64 / 3.0 + (len as f64).sqrt()) * most);
                Primes::estimated(bound, Shape::Linear(total), energies, modulus <= 1 << 30)
            }
            _ => None,
        };
        let with = |primes| Self::ntt(primes, backend, kind);
        Self::cheaper(with(Primes::for_bound(bound)?), estimated.and_then(with))
    }

    fn cheaper(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        a.into_iter().chain(b).min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// The FFT with one coefficient to a double, or with `PER_DOUBLE` = 2.
    fn fft<const PER_DOUBLE: usize>(
        modulus: u64,
        kind: Kind,
        (long, short): (usize, usize),
    ) -> Option<Self> {
        let length = match kind {
            _ if modulus >= if PER_DOUBLE == 1 { 1 << 24 } else { 1 << 6 } => None,
            Kind::Window { least_wrap: len, .. }
            | Kind::AtLeast(len)
            | Kind::Exactly(Shape::Linear(len)) => Length::at_least(len.div_ceil(PER_DOUBLE)),
            Kind::Exactly(Shape::Negacyclic(len)) => {
                Length::at_least(len / PER_DOUBLE).filter(|length| PER_DOUBLE * length.get() == len)
            }
            Kind::Exactly(Shape::Cyclic(_)) | Kind::Sum(..) => None,
        }?;
        let long =
            if let Kind::AtLeast(_) = kind { length.get() } else { long.div_ceil(PER_DOUBLE) };
        let (short, most) = (short.div_ceil(PER_DOUBLE), (modulus / 2).pow(2));
        let pair = (PER_DOUBLE == 2).then(|| (2 * short as u64 * most).max(1).ilog2() + 2);
        let most = most as f64 * pair.map_or(1.0, |shift| ((1u64 << shift) + 1) as f64).powi(2);
        length.is_exact(long as f64 * most, short as f64 * most).then(|| Self {
            parameters: Parameters::Fft(length, pair),
            cost: 0.15 * length.cost() + 0.6 * ((PER_DOUBLE - 1) * length.get()) as f64 + 150.0,
        })
    }

    fn ntt(primes: Primes, backend: Backend, kind: Kind) -> Option<Self> {
        let cycles = match primes {
            _ if !backend.has_vectors() => 1.8,
            Primes::One(0x4000_0000_0000_0000..) => 1.8,
            Primes::One(FloatModulus::LIMIT..) => 0.7,
            Primes::One(..0x4000_0000) => 0.42,
            Primes::One(..0x8000_0000) => 0.5,
            Primes::One(_) => 0.31,
            _ => 0.35,
        };
        let with = |shape| {
            let cost = cycles * Sizes::new(primes, shape, backend)?.cost() + 150.0;
            Some(Self { parameters: Parameters::Ntt(primes, shape), cost })
        };
        let wrapped = |len: usize| {
            with(Shape::Cyclic(len.max(Shape::LEAST_WRAP).checked_next_power_of_two()?))
        };
        match kind {
            Kind::Window { total, least_wrap, .. } if total == least_wrap => {
                with(Shape::Linear(total))
            }
            Kind::Window { total, least_wrap, .. } => {
                Self::cheaper(with(Shape::Linear(total)), wrapped(least_wrap))
            }
            Kind::AtLeast(len) => wrapped(len),
            Kind::Exactly(shape) | Kind::Sum(shape, _) => with(shape),
        }
    }

    pub(in crate::word) fn algorithm(self) -> Algorithm {
        match self.parameters {
            Parameters::Fft(..) => Algorithm::Fft,
            Parameters::Ntt(Primes::One(_), _) => Algorithm::Ntt,
            Parameters::Ntt(..) => Algorithm::MultiPrime,
        }
    }

    /// Whether its operands need not be canonical: a transform modulo the modulus reduces as it reads.
    pub(in crate::word) fn reduces(self) -> bool {
        self.algorithm() == Algorithm::Ntt
    }

    /// The coefficients that it holds.
    pub(crate) fn len(self) -> usize {
        match self.parameters {
            Parameters::Fft(length, pair) => length.get() << usize::from(pair.is_some()),
            Parameters::Ntt(_, shape) => shape.len(),
        }
    }

    pub(in crate::word) fn engine(self, modulus: Modulus<u64>, backend: Backend) -> Engine {
        let tables = match self.parameters {
            Parameters::Fft(length, pair) => {
                Fft::new(length, backend).zip(backend.token()).map(|(fft, token)| {
                    Tables::Fft(fft, Packing { token, modulus: modulus.get(), pair })
                })
            }
            Parameters::Ntt(primes, shape) => {
                Convolution::new(primes, shape, backend).map(Tables::Ntt)
            }
        };
        Engine {
            modulus,
            backend,
            len: self.len(),
            reduces: self.reduces(),
            tables: tables.expect("the choice was checked"),
        }
    }
}
