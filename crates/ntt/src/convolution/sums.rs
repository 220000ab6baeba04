//! Sums of products, which are added up as spectra and so share one inverse transform.

use std::num::NonZeroUsize;

use modring::{Error, Fermat, Scratch, Threads, Word, rounding_to_nearest};

use super::run::{Content, Convolution, Spectrum, Tables, wrap_round, write};
use crate::complex::Doubles;
use crate::factor::Factor;
use crate::primes::MultiPrime;
use crate::sink::{Limbs, Product};
use crate::source::{Encoding, Source};
use crate::tree::{Join, Term};

/// An operand with what [`Convolution::prepare`] made of it.
pub type Transformed<'a> = (Source<'a>, &'a Spectrum);

const EMPTY_SUM: Content = Content::Sum { products: 0, longest: 0 };

impl Convolution {
    /// `out` = the sum of the products in `plus`, less those in `minus`, as a normal element of
    /// [`Fermat`]. It is for the goal [`Goal::SumAtLeast`](super::Goal::SumAtLeast), and `plus` is not empty.
    pub fn sum_limbs(
        &self,
        out: &mut [u64],
        [plus, minus]: [&[[Transformed<'_>; 2]]; 2],
        threads: Threads,
    ) -> Result<(), Error> {
        let (Encoding::Digits(bits), Some(shape)) = (self.plan.encoding, self.plan.wrap()) else {
            panic!("the plan is not for sums of naturals")
        };
        let (limbs, products) = (shape.len(), minus.iter().chain(plus));
        let count = plus.len() + minus.len();
        assert!(out.len() == limbs + 1, "the output must be an element of the ring");
        let planned = self.plan.summands.map_or(1, NonZeroUsize::get);
        assert!(!plus.is_empty() && count <= planned, "the sum is not what was planned");
        for ((source, spectrum), &most) in
            products.clone().flatten().zip(self.plan.lens.iter().cycle())
        {
            self.check_operand(spectrum);
            assert!(source.len() <= most, "the operand is longer than was planned");
        }
        let norms = products.clone().map(|[a, b]| a.1.norm * b.1.norm);
        if matches!(&self.tables, Tables::Fft(fft) if !fft.length.is_exact_sum(norms)) {
            return self.sum_one_by_one(out, [plus, minus], threads);
        }

        let join = |index| match index {
            0 => Join::Start,
            _ if index == minus.len() => Join::SubtractFrom,
            _ => Join::Add,
        };
        let terms = products
            .enumerate()
            .map(|(index, [a, b])| Term { factors: [&a.1.words, &b.1.words], join: join(index) });
        let (terms, backend) = (Vec::from_iter(terms), self.plan.backend);
        let mut sum = Scratch::new(self.plan.spectrum_words())?;
        let excess = rounding_to_nearest(|| {
            let product = match &self.tables {
                Tables::Fft(fft) => {
                    fft.sum(&mut sum, &terms, threads);
                    let doubles = Doubles { main: &sum, overhang: &[], scale: fft.length.scale() };
                    Product::Rounded(doubles, backend)
                }
                Tables::Ntt(primes) => {
                    Product::Residues(primes.sum(&mut sum, &terms, threads), backend)
                }
            };
            write(&Limbs(bits), (&mut out[..limbs], 0), product, 0, threads)
        })?;
        wrap_round(out, excess);
        Ok(())
    }

    /// For operands whose norms are past the FFT's bound for a sum.
    #[cold]
    fn sum_one_by_one(
        &self,
        out: &mut [u64],
        sides: [&[[Transformed<'_>; 2]]; 2],
        threads: Threads,
    ) -> Result<(), Error> {
        let (ring, mut product) = (Fermat::new(out.len() - 1), Scratch::new(out.len())?);
        out.fill(0);
        for (side, join) in sides.into_iter().zip([Fermat::add_assign, Fermat::sub_assign]) {
            for &[(a, _), b] in side {
                self.mul_limbs(&mut product, a, Factor::Prepared(b), threads)?;
                join(ring, out, &product);
            }
        }
        Ok(())
    }

    /// An empty sum, for a plan with the goal [`Goal::Sum`](super::Goal::Sum).
    ///
    /// # Panics
    /// If the plan is not for sums.
    pub fn empty_sum(&self) -> Result<Spectrum, Error> {
        self.most_products();
        let mut words = Scratch::new(self.plan.spectrum_words())?;
        words.fill(0);
        Ok(Spectrum { words, norm: 0.0, form: self.form(), content: EMPTY_SUM })
    }

    /// `sum` += `a`·`b`, for a `sum` from [`Convolution::empty_sum`] and factors from
    /// [`Convolution::prepare`].
    ///
    /// # Panics
    /// If the plan is not for sums, if the sum already has as many products as were planned, or if a
    /// spectrum is of the wrong kind or longer than was planned. The sum is then unchanged.
    pub fn add_product(&self, sum: &mut Spectrum, a: &Spectrum, b: &Spectrum) {
        let (most, (products, longest)) = (self.most_products(), self.check_sum(sum));
        let longest = longest.max(self.check_operand(a)).max(self.check_operand(b));
        assert!(products < most, "the sum has more products than the {most} that were planned");
        assert!(longest <= self.plan.lens[1], "the operand is longer than was planned");
        rounding_to_nearest(|| self.summing().multiply_add(&mut sum.words, &a.words, &b.words));
        sum.content = Content::Sum { products: products + 1, longest };
    }

    /// `out` = the first canonical coefficients of a `sum`, which is then empty again.
    pub fn finish_sum<W: Word>(
        &self,
        out: &mut [W],
        sum: &mut Spectrum,
        threads: Threads,
    ) -> Result<(), Error> {
        self.check_sum(sum);
        assert!(self.plan.serves(0, 0, out.len()), "the output is longer than was planned");
        rounding_to_nearest(|| {
            let product = Product::Residues(
                self.summing().inverse(&mut sum.words, threads),
                self.plan.backend,
            );
            write(&self.residues(), (out, 0), product, 0, threads)
        })?;
        sum.words.fill(0);
        sum.content = EMPTY_SUM;
        Ok(())
    }

    /// Returns the most products that the primes were chosen to hold. Panics if the plan is not for sums.
    fn most_products(&self) -> usize {
        self.plan.summands.expect("the plan is not for sums").get()
    }

    /// Returns the number of products in a sum and the length of its longest factor. Panics if the
    /// spectrum is an operand, or if this plan cannot read it.
    fn check_sum(&self, sum: &Spectrum) -> (usize, usize) {
        let Content::Sum { products, longest } = self.content(sum) else {
            panic!("a transformed operand is not a sum")
        };
        (products, longest)
    }

    fn summing(&self) -> &MultiPrime {
        let Tables::Ntt(primes) = &self.tables else { panic!("the plan is not for sums") };
        primes
    }
}
