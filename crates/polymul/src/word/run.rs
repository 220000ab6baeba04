//! Carrying out a method modulo a word.

use std::borrow::Cow;

use modring::{Scratch, Word};
use ntt::convolution::{Convolution, Operand};

use super::karatsuba::Karatsuba;
use super::multiplier::Multiplier;
use super::planner::Method;
use super::window::Window;
use super::{schoolbook, vector_schoolbook};
use crate::{Error, gf2, ring};

impl<W: Word> Multiplier<W> {
    /// Shorter products get no span.
    const TRACED_LEN: usize = 1 << 12;

    /// `out` = the window of `long`·`short`, which are the same slice for a square.
    #[inline]
    pub(super) fn run(
        &self,
        window: Window,
        out: &mut [W],
        long: &[W],
        short: &[W],
    ) -> Result<(), Error> {
        let canonical = || self.is_canonical(long) && (window.square || self.is_canonical(short));
        if matches!(self.planner().classical(window), Some(Method::Schoolbook)) && canonical() {
            return self.schoolbook(out, long, short, window.start);
        }
        self.plan_and_run(window, out, long, short)
    }

    #[inline(never)]
    fn plan_and_run(
        &self,
        window: Window,
        out: &mut [W],
        long: &[W],
        short: &[W],
    ) -> Result<(), Error> {
        let method = &self.planner().method(window)?;
        let reduces = matches!(method, Method::Transform(plan) if plan.reduces());
        let long = &*self.admitted(long, reduces)?;
        let short = (!window.square).then(|| self.admitted(short, reduces)).transpose()?;
        self.run_larger(method, window, out, long, short.as_deref().unwrap_or(long))
    }

    /// An operand that is canonical, unless the method `reduces` it.
    #[inline]
    pub(super) fn admitted<'a>(&self, poly: &'a [W], reduces: bool) -> Result<Cow<'a, [W]>, Error> {
        if reduces { Ok(poly.into()) } else { self.canonical(poly) }
    }

    fn run_larger(
        &self,
        method: &Method,
        window: Window,
        out: &mut [W],
        long: &[W],
        short: &[W],
    ) -> Result<(), Error> {
        let _span = (window.len >= Self::TRACED_LEN).then(|| {
            let (modulus, backend) = (self.modulus.get().widen(), self.settings.chosen_backend());
            tracing::debug_span!("mul_mod", modulus, window.long, window.short, %backend, ?method)
                .entered()
        });
        match method {
            Method::Transform(plan) => {
                let factor = (!window.square).then(|| short.into()).into();
                self.convolve(&Convolution::new(*plan)?, out, window.start, long, factor)
            }
            Method::Schoolbook => self.schoolbook(out, long, short, window.start),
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
            Method::Karatsuba => {
                let schoolbook = |out: &mut [W], a: &[W], b: &[W]| self.schoolbook(out, a, b, 0);
                let (modulus, backend) = (self.modulus, self.settings.chosen_backend());
                Karatsuba { modulus, backend, from: self.planner().karatsuba_from(), schoolbook }
                    .mul(out, long, short)
            }
            Method::Packed => gf2::mul_unpacked(out, long, short, &self.settings),
            Method::Toom3 => {
                let toom = ring::Multiplier::new().algorithm(ring::Algorithm::Toom3);
                out.copy_from_slice(&toom.settings(self.settings.clone()).mul(
                    &self.modulus,
                    long,
                    short,
                )?);
                Ok(())
            }
        }
    }

    /// `out` = the coefficients of `a`·`b` from `start` on.
    pub(crate) fn convolve(
        &self,
        convolution: &Convolution,
        out: &mut [W],
        start: usize,
        a: &[W],
        b: Operand<'_>,
    ) -> Result<(), Error> {
        let threads = self.planner().threads(a.len().max(out.len()));
        Ok(convolution.mul_residues(out.into(), start, a.into(), b, threads)?)
    }

    #[inline]
    fn schoolbook(
        &self,
        out: &mut [W],
        long: &[W],
        short: &[W],
        start: usize,
    ) -> Result<(), Error> {
        let (modulus, backend) = (self.modulus.get().widen(), self.settings.chosen_backend());
        if !self.planner().wants_vectors(long.len().min(out.len())) {
            schoolbook::mul(&self.modulus, out, long, short, start);
            return Ok(());
        }
        vector_schoolbook::mul(backend, modulus, out.into(), [long.into(), short.into()], start)
    }
}
