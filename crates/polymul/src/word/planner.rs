//! The one place that decides how a product modulo a word is done.
//!
//! The thresholds of the modulus's class say where transforms start; estimated cycles choose among them.

use std::borrow::Cow;
use std::cell::Cell;

use modring::{Backend, FloatModulus, Scratch, Threads, Word};

use super::tiny_modulus::TinyModulus;
use super::transform::{Engine, Factor, Kind, Transform};
use super::{Algorithm, Multiplier, Window, schoolbook, tiny_schoolbook, vector_schoolbook};
use crate::{Cutoff, Error, ring};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Schoolbook,
    Karatsuba,
    Toom3,
    Packed,
    Whole(Transform),
    /// The short operand is transformed once, and the window is found a block at a time.
    Blocks(Transform),
}

/// How a product would be done. `Debug` shows every parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    method: Method,
    backend: Backend,
    threads: Threads,
}

impl Plan {
    /// The algorithm at the top.
    pub fn algorithm(&self) -> Algorithm {
        match self.method {
            Method::Schoolbook => Algorithm::Schoolbook,
            Method::Karatsuba => Algorithm::Karatsuba,
            Method::Toom3 => Algorithm::Toom3,
            Method::Packed => Algorithm::Packed,
            Method::Whole(transform) | Method::Blocks(transform) => transform.algorithm(),
        }
    }

    /// The instructions.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The threads that may share the work.
    pub fn threads(&self) -> usize {
        self.threads.expected_count()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Planner<'m, W> {
    pub(super) settings: &'m Multiplier<W>,
}

impl<W: Word> Multiplier<W> {
    #[inline]
    pub(crate) fn planner(&self) -> Planner<'_, W> {
        Planner { settings: self }
    }
}

impl<W: Word> Planner<'_, W> {
    /// Shorter products get no span.
    const TRACED_LEN: usize = 1 << 12;

    #[inline]
    fn modulus(self) -> u64 {
        self.settings.modulus.get().widen()
    }

    #[inline]
    fn reaches(self, len: usize, cutoff: Cutoff) -> bool {
        len >= self.settings.cutoffs()[cutoff]
    }

    /// The cut-offs of the modulus's class: Karatsuba, a transform, and a transform for squares.
    #[inline]
    fn class(self) -> [Cutoff; 3] {
        use Cutoff::*;
        match self.modulus() {
            _ if !self.settings.backend.has_vectors() => {
                [ScalarKaratsuba, ScalarMulTransform, ScalarSqrTransform]
            }
            m @ FloatModulus::LIMIT..0x4000_0000_0000_0000 if m % 256 == 1 => {
                [WideKaratsuba, WidePrimeMulTransform, WidePrimeSqrTransform]
            }
            FloatModulus::LIMIT.. => [WideKaratsuba, WideMulTransform, WideSqrTransform],
            ..=TinyModulus::MOST => [TinyKaratsuba, TinyMulTransform, TinySqrTransform],
            m if m % 256 == 1 => [PrimeKaratsuba, PrimeMulTransform, PrimeSqrTransform],
            m if m < 1 << 20 => [SmallKaratsuba, SmallMulTransform, SmallSqrTransform],
            m if m < 1 << 44 => [MediumKaratsuba, MediumMulTransform, MediumSqrTransform],
            _ => [LargeKaratsuba, LargeMulTransform, LargeSqrTransform],
        }
    }

    #[inline]
    pub(super) fn wants_karatsuba(self, short: usize) -> bool {
        self.reaches(short, self.class()[0])
    }

    pub(crate) fn threads(self, len: usize) -> Threads {
        self.settings.threads.only_if(self.reaches(len, Cutoff::PolyThreads))
    }

    pub(super) fn plan(self, window: Window) -> Result<Plan, Error> {
        let method = if window.len == 0 { Method::Schoolbook } else { self.method(window)? };
        Ok(Plan { method, backend: self.settings.backend, threads: self.threads(window.len) })
    }

    /// The planner's first step, so that the shortest products pay for nothing else.
    #[inline]
    pub(super) fn is_trivial(self, long: usize) -> bool {
        self.settings.algorithm.is_none() && long <= 8 && !self.reaches(long, Cutoff::PolyVector)
    }

    /// The method, unless it is a transform.
    #[inline]
    pub(crate) fn classical(self, window: Window) -> Option<Method> {
        let (m, narrowest) = (self.modulus(), window.short.min(window.len));
        match self.settings.algorithm {
            Some(Algorithm::Schoolbook) => Some(Method::Schoolbook),
            Some(Algorithm::Toom3) if m % 2 != 0 && m % 3 != 0 => Some(Method::Toom3),
            Some(Algorithm::Packed) if m == 2 => Some(Method::Packed),
            Some(Algorithm::Karatsuba | Algorithm::Toom3) => Some(Method::Karatsuba),
            Some(Algorithm::Fft | Algorithm::Ntt | Algorithm::MultiPrime) => None,
            _ if m == 2 && self.reaches(narrowest, Cutoff::PolyPacked) => Some(Method::Packed),
            _ if self.reaches(window.credit(), self.class()[1 + usize::from(window.square)]) => {
                None
            }
            _ if window.len == window.total() && self.wants_karatsuba(window.short) => {
                Some(Method::Karatsuba)
            }
            _ => Some(Method::Schoolbook),
        }
    }

    #[inline]
    pub(super) fn method(self, window: Window) -> Result<Method, Error> {
        self.classical(window).map_or_else(|| self.by_transform(window), Ok)
    }

    /// Weighing the transforms takes a tenth of a short product's time, so a thread remembers its
    /// last verdict. No cut-off enters it.
    fn by_transform(self, window: Window) -> Result<Method, Error> {
        type Question = (u64, Backend, Option<Algorithm>, Window);
        thread_local! {
            static LAST: Cell<Option<(Question, Method)>> = const { Cell::new(None) };
        }
        let question = (self.modulus(), self.settings.backend, self.settings.algorithm, window);
        if let Some((_, method)) = LAST.get().filter(|(asked, _)| *asked == question) {
            return Ok(method);
        }
        self.cheapest_transform(window).inspect(|&method| LAST.set(Some((question, method))))
    }

    fn cheapest_transform(self, window: Window) -> Result<Method, Error> {
        let transforms = if window.square { 2.0 } else { 3.0 };
        let whole = self
            .whole_transform(window)
            .map(|transform| (transforms * transform.cost, Method::Whole(transform)));
        let lens = [2, 4, 8, 16]
            .into_iter()
            .filter_map(|ratio| window.short.checked_mul(ratio)?.checked_next_power_of_two());
        let blocks = lens.filter(|&len| len < window.long).filter_map(|len| {
            let transform = self.transform(Kind::AtLeast(len), window.short, window.short)?;
            let count = window.len.div_ceil(transform.len() - window.short + 1);
            Some(((2 * count + 1) as f64 * transform.cost, Method::Blocks(transform)))
        });
        let cheapest = blocks.chain(whole).min_by(|a, b| a.0.total_cmp(&b.0));
        cheapest.map(|(_, method)| method).ok_or(Error::TooLong(window.total()))
    }

    pub(super) fn whole_transform(self, window: Window) -> Option<Transform> {
        let kind = Kind::Window {
            total: window.total(),
            least_wrap: window.least_wrap(),
            prepared: window.prepared,
        };
        self.transform(kind, window.long, window.short)
    }

    /// The cheapest transform of this kind, for operands of at most these lengths.
    pub(crate) fn transform(self, kind: Kind, long: usize, short: usize) -> Option<Transform> {
        Transform::choose(
            self.modulus(),
            self.settings.backend,
            self.settings.algorithm,
            kind,
            (long, short),
        )
    }

    pub(crate) fn engine(self, transform: Transform) -> Engine {
        transform.engine(self.settings.modulus.widen(), self.settings.backend)
    }

    /// `out` = the window of `long`·`short`, which are the same slice for a square.
    #[inline]
    pub(super) fn run(
        self,
        window: Window,
        out: &mut [W],
        long: &[W],
        short: &[W],
    ) -> Result<(), Error> {
        let method = self.method(window)?;
        let admit = |poly| match method {
            Method::Whole(transform) if transform.reduces() => Ok(Cow::Borrowed(poly)),
            _ => self.settings.canonical(poly),
        };
        let (long, short) = (&*admit(long)?, (!window.square).then(|| admit(short)).transpose()?);
        let short = short.as_deref().unwrap_or(long);
        match method {
            Method::Schoolbook => self.schoolbook(out, long, short, window.start),
            method => self.run_larger(method, window, out, long, short),
        }
    }

    fn run_larger(
        self,
        method: Method,
        window: Window,
        out: &mut [W],
        long: &[W],
        short: &[W],
    ) -> Result<(), Error> {
        let Multiplier { modulus, backend, .. } = *self.settings;
        let _span = (window.len >= Self::TRACED_LEN).then(|| {
            tracing::debug_span!("mul_mod", modulus = self.modulus(), window.long, window.short, %backend, ?method).entered()
        });
        let threads = self.threads(window.total());
        match method {
            Method::Whole(transform) => {
                let factor =
                    if window.square { Factor::Same } else { Factor::Coefficients(short.into()) };
                self.engine(transform).product(
                    out.into(),
                    long.into(),
                    factor,
                    window.start,
                    threads,
                )
            }
            Method::Blocks(transform) => {
                let engine = self.engine(transform);
                engine.blocks(
                    out,
                    long,
                    (short.len(), &engine.prepare(short.into(), threads)?),
                    window.start,
                    threads,
                )
            }
            _ if window.len < window.total() => {
                let mut scratch = Scratch::new(window.total())?;
                let whole = &mut bytemuck::cast_slice_mut(&mut scratch)[..window.total()];
                self.run_larger(
                    method,
                    Window { start: 0, len: whole.len(), ..window },
                    whole,
                    long,
                    short,
                )?;
                out.copy_from_slice(&whole[window.start..][..window.len]);
                Ok(())
            }
            Method::Schoolbook => self.schoolbook(out, long, short, 0),
            Method::Karatsuba => self.karatsuba(out, long, short),
            Method::Packed => crate::gf2::mul_unpacked(
                out,
                long,
                short,
                self.settings.cutoffs(),
                backend,
                self.settings.threads,
            ),
            Method::Toom3 => {
                let toom = ring::Multiplier::new()
                    .algorithm(ring::Algorithm::Toom3)
                    .thresholds(self.settings.cutoffs().clone());
                out.copy_from_slice(&toom.mul(&modulus, long, short)?);
                Ok(())
            }
        }
    }

    #[inline]
    pub(super) fn schoolbook(
        self,
        out: &mut [W],
        long: &[W],
        short: &[W],
        start: usize,
    ) -> Result<(), Error> {
        let worthwhile = self.reaches(long.len().min(out.len()), Cutoff::PolyVector)
            && self.modulus() < FloatModulus::LIMIT;
        match worthwhile.then(|| self.settings.backend.token()).flatten() {
            Some(token) if self.modulus() <= TinyModulus::MOST => {
                tiny_schoolbook::mul(token, self.modulus(), out, [long, short], start)
            }
            Some(token) => vector_schoolbook::mul(
                token,
                self.modulus(),
                out.into(),
                [long.into(), short.into()],
                start,
            ),
            None => {
                schoolbook::mul(&self.settings.modulus, out, long, short, start);
                Ok(())
            }
        }
    }
}
