//! Carrying a plan out.

use std::fmt;
use std::marker::PhantomData;

use modring::{Backend, Error, Fermat, Scratch, Threads, WordsMut, rounding_to_nearest};

use super::plan::{Fit, Plan, Transform};
use crate::complex::{self, Doubles};
use crate::factor::Factor;
use crate::primes::MultiPrime;
use crate::sink::{Carry, Integers, Limbs, ModularSink, Product, Sink, add_signed, share};
use crate::source::{Encoding, Input, Source};

/// The terms that one thread writes out at a time.
const JOB: usize = 1 << 14;

/// A transformed operand, or a sum of products of them.
#[derive(Clone, Debug)]
pub struct Spectrum {
    pub(super) words: Scratch,
    /// For the FFT, the squared norm of its coefficients.
    pub(super) norm: f64,
    pub(super) form: Form,
    pub(super) content: Content,
}

/// What a [`Spectrum`] stands for, with the counts on which the bound of a sum rests.
#[derive(Clone, Copy, Debug)]
pub(super) enum Content {
    /// An operand of this many limbs or coefficients.
    Operand { len: usize },
    /// A sum of this many products, none of whose factors was longer than `longest`.
    Sum { products: usize, longest: usize },
}

/// What two plans must share to read each other's spectra.
type Form = (Transform, Encoding, Backend);

/// The second operand of a [`Convolution`]. A prepared one comes with what it was made from.
pub type Operand<'a> = Factor<Source<'a>, (Source<'a>, &'a Spectrum)>;

/// A [`Plan`] with its tables, which are cached.
///
/// Its methods fail only if memory runs out. They panic, before anything is written, unless the
/// operands and the output suit the plan's domain and [`Plan::serves`] them, and a spectrum comes from
/// the same plan. Residues must be canonical unless [`Plan::reduces`].
#[derive(Clone)]
pub struct Convolution {
    pub(super) plan: Plan,
    pub(super) tables: Tables,
}

// A box would allocate in every product.
#[allow(clippy::large_enum_variant)]
#[derive(Clone)]
pub(super) enum Tables {
    Fft(complex::Transform),
    Ntt(MultiPrime),
}

impl fmt::Debug for Convolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.plan.fmt(f)
    }
}

impl Convolution {
    /// Fetches or builds the tables.
    #[inline]
    pub fn new(plan: Plan) -> Result<Self, Error> {
        let tables = match plan.transform {
            Transform::Fft(length) => Tables::Fft(complex::Transform::new(length, plan.backend)?),
            Transform::Ntt(ntt) => Tables::Ntt(MultiPrime::new(ntt, plan.backend)?),
        };
        Ok(Self { plan, tables })
    }

    /// Its plan.
    #[inline]
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Transforms a second operand, or either operand of a sum of products.
    pub fn prepare(&self, operand: Source<'_>, threads: Threads) -> Result<Spectrum, Error> {
        let [first, second] = self.plan.lens;
        let either =
            matches!((self.plan.fit, self.plan.encoding), (Fit::Wrapped, Encoding::Digits(_)));
        let most = if either { first.max(second) } else { second };
        assert!(operand.len() <= most, "the operand is longer than was planned");
        let (mut words, input) =
            (Scratch::new(self.plan.spectrum_words())?, Input::whole(operand, self.plan.encoding));
        let norm = rounding_to_nearest(|| match &self.tables {
            Tables::Fft(fft) => fft.forward(&mut words, input, threads),
            Tables::Ntt(primes) => {
                primes.forward(&mut words, input, threads);
                0.0
            }
        });
        let content = Content::Operand { len: operand.len() };
        Ok(Spectrum { words, norm, form: self.form(), content })
    }

    /// `out` = `a`·`b` for naturals: all its limbs, or a normal element of [`Fermat`] if the plan wraps.
    /// After that element `out` may have more limbs, which serve as working memory.
    pub fn mul_limbs(
        &self,
        out: &mut [u64],
        a: Source<'_>,
        b: Operand<'_>,
        threads: Threads,
    ) -> Result<(), Error> {
        let Encoding::Digits(bits) = self.plan.encoding else {
            panic!("the plan is not for naturals")
        };
        let Some(shape) = self.plan.wrap() else {
            return self.run(&Limbs(bits), (out, 0), a, b, threads).map(drop);
        };
        assert!(out.len() > shape.len(), "the output must hold an element of the ring");
        let excess = self.run(&Limbs(bits), (out, 0), a, b, threads)?;
        wrap_round(&mut out[..=shape.len()], excess);
        Ok(())
    }

    /// `out` = the canonical coefficients of `a`·`b` from `start` on, for residues.
    pub fn mul_residues(
        &self,
        out: WordsMut<'_>,
        start: usize,
        a: Source<'_>,
        b: Operand<'_>,
        threads: Threads,
    ) -> Result<(), Error> {
        match out {
            WordsMut::Narrow(out) => self.run(&self.residues(), (out, start), a, b, threads),
            WordsMut::Wide(out) => self.run(&self.residues(), (out, start), a, b, threads),
        }
        .map(drop)
    }

    /// Hands `convert` each item of `out` with its index, and that coefficient of `a`·`b` as limbs in
    /// two's complement, for integers. The order is any.
    pub fn mul_integers<T: Send>(
        &self,
        out: &mut [T],
        a: Source<'_>,
        b: Operand<'_>,
        threads: Threads,
        convert: impl Fn(&mut T, usize, &mut [u64]) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        assert!(self.plan.encoding == Encoding::Signed, "the plan is not for integers");
        self.run(&Integers(convert, PhantomData), (out, 0), a, b, threads).map(drop)
    }

    #[inline]
    pub(super) fn form(&self) -> Form {
        (self.plan.transform, self.plan.encoding, self.plan.backend)
    }

    /// Returns what a spectrum stands for. Panics if this plan cannot read it.
    #[inline]
    pub(super) fn content(&self, spectrum: &Spectrum) -> Content {
        assert!(spectrum.form == self.form(), "the spectrum comes from another plan");
        spectrum.content
    }

    /// Returns the length of a transformed operand. Panics if the spectrum is a sum, or if this plan
    /// cannot read it.
    #[inline]
    pub(super) fn check_operand(&self, spectrum: &Spectrum) -> usize {
        let Content::Operand { len } = self.content(spectrum) else {
            panic!("a sum cannot be a factor")
        };
        len
    }

    /// The output, without any limbs past a wrapped product.
    #[inline]
    fn written<'o, T>(&self, out: &'o mut [T]) -> &'o mut [T] {
        match (self.plan.fit, self.plan.encoding) {
            (Fit::Wrapped, Encoding::Digits(_)) => &mut out[..self.plan.capacity()],
            _ => out,
        }
    }

    pub(super) fn residues<W>(&self) -> ModularSink<W> {
        let suits = !matches!(self.plan.encoding, Encoding::Digits(_) | Encoding::Signed);
        assert!(suits, "the plan is not for residues");
        ModularSink(self.plan.encoding, PhantomData)
    }

    /// The product from term `start` on, in one transform or in blocks.
    fn run<S: Sink>(
        &self,
        sink: &S,
        (out, start): (&mut [S::Item], usize),
        a: Source<'_>,
        b: Operand<'_>,
        threads: Threads,
    ) -> Carry {
        let (plan, encoding) = (&self.plan, self.plan.encoding);
        let source = match b {
            Factor::Same => a,
            Factor::Fresh(b) => b,
            Factor::Prepared((b, spectrum)) => {
                self.check_operand(spectrum);
                b
            }
        };
        assert!(
            source.len() <= plan.lens[1] && plan.serves(a.len(), start, self.written(out).len()),
            "the product is not what was planned"
        );
        let b = b.map(
            |b| Input::whole(b, encoding),
            |(b, spectrum)| (Input::whole(b, encoding), spectrum),
        );
        if plan.fit != Fit::Blocks {
            return self.block(sink, (out, start), (Input::whole(a, encoding), 0), b, threads);
        }
        let own;
        let b = Factor::Prepared(if let Factor::Prepared(prepared) = b {
            prepared
        } else {
            own = self.prepare(source, threads)?;
            (Input::whole(source, encoding), &own)
        });
        let ((overlap, step), spread) =
            (plan.overlap_and_step(), plan.spreads(out.len(), threads.count()));
        let (outer, inner) = if spread { (threads, Threads::One) } else { (Threads::One, threads) };
        share(sink, (out, start), step, outer, &|out, at| {
            let first = at.saturating_sub(overlap);
            self.block(
                sink,
                (out, at - first),
                (Input::stretch(a, encoding, first..at + step), first),
                b,
                inner,
            )
        })
    }

    /// One transform, of a stretch `a` that starts at term `first` of its operand.
    fn block<S: Sink>(
        &self,
        sink: &S,
        (out, start): (&mut [S::Item], usize),
        (a, first): (Input<'_>, usize),
        b: Factor<Input<'_>, (Input<'_>, &Spectrum)>,
        threads: Threads,
    ) -> Carry {
        let (backend, fresh) = (self.plan.backend, usize::from(matches!(b, Factor::Fresh(_))));
        rounding_to_nearest(|| {
            let fallback;
            let (primes, b, wrap) = match &self.tables {
                Tables::Ntt(primes) => {
                    (primes, b.map(|b| b, |(_, spectrum)| &spectrum.words[..]), None)
                }
                Tables::Fft(fft) => {
                    let len = fft.length.get();
                    let mut scratch = Scratch::new(len + fresh * len)?;
                    let (main, second) = scratch.split_at_mut(len);
                    let factor = b.map(|b| b, |(_, spectrum)| (&spectrum.words[..], spectrum.norm));
                    let [a_norm, b_norm] = fft.multiply(main, a, factor, second, threads);
                    if fft.length.is_exact(a_norm, b_norm) {
                        let doubles = Doubles { main, overhang: &[], scale: fft.length.scale() };
                        return write(
                            sink,
                            (self.written(out), start),
                            Product::Rounded(doubles, backend),
                            first,
                            threads,
                        );
                    }
                    let ntt = self.plan.fallback().expect("residues must be canonical");
                    fallback = MultiPrime::new(ntt, backend)?;
                    let b = if let Factor::Prepared((b, _)) = b {
                        Factor::Fresh(b)
                    } else {
                        b.map(|b| b, |_| &[][..])
                    };
                    (&fallback, b, Some(len).filter(|&len| len < ntt.shape.len()))
                }
            };
            let second = if let Factor::Fresh(_) = b { primes.sizes.scratch_words() } else { 0 };
            let lent = S::lend(out).get_mut(..second);
            let mut scratch =
                Scratch::new(primes.sizes.words() + if lent.is_some() { 0 } else { second })?;
            let (result, own) = scratch.split_at_mut(primes.sizes.words());
            let residues = primes.multiply((result, lent.unwrap_or(own)), a, b, wrap, threads);
            write(
                sink,
                (self.written(out), start),
                Product::Residues(residues, backend),
                first,
                threads,
            )
        })
    }
}

/// Makes a normal element of [`Fermat`] from all but its top limb, and the carry out of them.
pub(super) fn wrap_round(element: &mut [u64], excess: i128) {
    let limbs = element.len() - 1;
    element[limbs] = 0;
    add_signed(element, -excess);
    Fermat::new(limbs).normalise(element);
}

pub(super) fn write<S: Sink>(
    sink: &S,
    (out, start): (&mut [S::Item], usize),
    product: Product<'_>,
    first: usize,
    threads: Threads,
) -> Carry {
    if threads == Threads::One {
        return sink.write(out, product, start, first);
    }
    share(sink, (out, start), JOB, threads, &|out, start| sink.write(out, product, start, first))
}
