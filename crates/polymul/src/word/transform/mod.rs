//! Products by transform: the complex FFT, one prime, or several, behind one interface.

mod choice;
mod fft;
mod remainders;
mod wide_remainders;

pub(crate) use choice::{Kind, Transform};
use modring::{Backend, Modulus, Scratch, Threads, Word, Words, WordsMut};
use ntt::complex::{Fft, Point};
use ntt::convolution::{self, Convolution, Input};

use crate::Error;

/// The second operand of a product.
#[derive(Clone, Copy)]
pub(crate) enum Factor<'a> {
    Same,
    Coefficients(Words<'a>),
    Spectrum(&'a [u64]),
}

/// A [`Transform`] with its tables. Its operands are canonical, and no longer than it was chosen for.
#[derive(Clone, Debug)]
pub(crate) struct Engine {
    modulus: Modulus<u64>,
    backend: Backend,
    len: usize,
    /// [`Transform::reduces`].
    pub(super) reduces: bool,
    tables: Tables,
}

#[derive(Clone, Debug)]
enum Tables {
    Fft(Fft, fft::Packing),
    Ntt(Convolution),
}

/// A product that is yet to be written out.
#[derive(Clone, Copy)]
enum Source<'a> {
    /// With its scale.
    Fft(fft::Packing, &'a [Point], f64),
    Ntt(convolution::Product<'a>),
}

impl Engine {
    pub(super) fn spectrum_words(&self) -> usize {
        match &self.tables {
            Tables::Fft(fft, _) => fft.length().get(),
            Tables::Ntt(convolution) => convolution.sizes().words(),
        }
    }

    pub(crate) fn prepare(&self, operand: Words<'_>, threads: Threads) -> Result<Scratch, Error> {
        let mut spectrum = Scratch::new(self.spectrum_words())?;
        match &self.tables {
            Tables::Fft(fft, packing) => {
                fft.forward(packing.points(&mut spectrum, operand), threads)
            }
            Tables::Ntt(convolution) => {
                convolution.forward(&mut spectrum, self.input(operand), threads)
            }
        }
        Ok(spectrum)
    }

    /// `out` = the coefficients from `start` on of `a`·`b`, wrapped as the transform wraps.
    pub(crate) fn product(
        &self,
        out: WordsMut<'_>,
        a: Words<'_>,
        b: Factor<'_>,
        start: usize,
        threads: Threads,
    ) -> Result<(), Error> {
        let second = match (&self.tables, b) {
            (_, Factor::Same | Factor::Spectrum(_)) => 0,
            (Tables::Fft(..), _) => self.spectrum_words(),
            (Tables::Ntt(convolution), _) => convolution.sizes().scratch_words(),
        };
        let mut scratch = Scratch::new(self.spectrum_words() + second)?;
        let (result, second) = scratch.split_at_mut(self.spectrum_words());
        let source = match &self.tables {
            Tables::Fft(fft, packing) => {
                let factor = match b {
                    Factor::Same => ntt::complex::Factor::Same,
                    Factor::Coefficients(b) => {
                        ntt::complex::Factor::Coefficients(packing.points(second, b))
                    }
                    Factor::Spectrum(b) => ntt::complex::Factor::Spectrum(bytemuck::cast_slice(b)),
                };
                let points = packing.points(result, a);
                fft.product(points, factor, threads);
                Source::Fft(*packing, points, fft.length().scale())
            }
            Tables::Ntt(convolution) => {
                let factor = match b {
                    Factor::Same => convolution::Factor::Same,
                    Factor::Coefficients(b) => convolution::Factor::Input(self.input(b)),
                    Factor::Spectrum(b) => convolution::Factor::Spectrum(b),
                };
                Source::Ntt(convolution.product(result, self.input(a), factor, second, threads))
            }
        };
        self.write(out, source, start, threads);
        Ok(())
    }

    /// The same for a `long` operand of any length and a prepared one of `short` coefficients. Each
    /// block of the window comes from the stretch of `long` that reaches it; what wraps round lands
    /// before the block.
    pub(super) fn blocks<W: Word>(
        &self,
        out: &mut [W],
        long: &[W],
        (short, spectrum): (usize, &[u64]),
        start: usize,
        threads: Threads,
    ) -> Result<(), Error> {
        let block = self.len - short + 1;
        let spread = threads.only_if(out.len() / block >= 2 * threads.count());
        let inner = if spread == Threads::One { threads } else { Threads::One };
        let results =
            spread.map(out.chunks_mut(block).zip((start..).step_by(block)), |(out, at)| {
                let (first, end) = ((at + 1).saturating_sub(short), long.len().min(at + out.len()));
                self.product(
                    out.into(),
                    long[first..end].into(),
                    Factor::Spectrum(spectrum),
                    at - first,
                    inner,
                )
            });
        results.into_iter().collect()
    }

    fn convolution(&self) -> &Convolution {
        match &self.tables {
            Tables::Ntt(convolution) => convolution,
            Tables::Fft(..) => unreachable!("sums of products are planned without the FFT"),
        }
    }

    /// `sum` += the product of two spectra, for a [`Kind::Sum`]. An empty sum is all zeros.
    pub(super) fn multiply_add(&self, sum: &mut [u64], a: &[u64], b: &[u64]) {
        self.convolution().multiply_add(sum, a, b);
    }

    /// `out` = the coefficients of a sum, which is destroyed.
    pub(super) fn finish(&self, out: WordsMut<'_>, sum: &mut [u64], threads: Threads) {
        self.write(out, Source::Ntt(self.convolution().inverse(sum, threads)), 0, threads);
    }

    /// Balanced residues quarter the bound that several primes must reach.
    fn input<'a>(&self, operand: Words<'a>) -> Input<'a> {
        if self.reduces {
            Input::Words(operand)
        } else {
            Input::Residues(operand, self.modulus.get())
        }
    }

    fn write(&self, out: WordsMut<'_>, result: Source<'_>, start: usize, threads: Threads) {
        match out {
            WordsMut::Narrow(out) => self.write_words(out, result, start, threads),
            WordsMut::Wide(out) => self.write_words(out, result, start, threads),
        }
    }

    /// The writers below work in whole groups of eight, so the ends go through a buffer.
    fn write_words<W: Word>(
        &self,
        out: &mut [W],
        result: Source<'_>,
        start: usize,
        threads: Threads,
    ) {
        const GROUP: usize = 8;
        const JOB: usize = 1 << 14;
        let write = |out: &mut [W], start: usize| match result {
            Source::Fft(packing, points, scale) => packing.write(out, (points, scale), start),
            Source::Ntt(product) if self.reduces => product.residues(start, out.into()),
            Source::Ntt(product) => {
                remainders::write(self.backend, &self.modulus, out, product, start)
            }
        };
        let (head, rest) = out.split_at_mut(out.len().min(start.wrapping_neg() % GROUP));
        let (body, tail) = rest.split_at_mut(rest.len() / GROUP * GROUP);
        let (body_start, tail_start) = (start + head.len(), start + head.len() + body.len());
        threads.for_each(body.chunks_mut(JOB).zip((body_start..).step_by(JOB)), |(out, start)| {
            write(out, start)
        });
        for (end, start) in
            [(head, start), (tail, tail_start)].into_iter().filter(|(end, _)| !end.is_empty())
        {
            let mut group = [W::ZERO; GROUP];
            write(&mut group, start / GROUP * GROUP);
            end.copy_from_slice(&group[start % GROUP..][..end.len()]);
        }
    }
}
