//! Polynomials while they are evaluated. They are sparse, so a sum of n terms takes n steps in any
//! order, and a high degree takes no memory until its product is known to fit.
//!
//! A coefficient that is reduced keeps its sign, so that a modulus never makes one wider.

use std::collections::BTreeMap;
use std::mem;

use anyhow::Result;
use bigmul::{Integer, Multiplier, Natural};

use super::integer;
use super::size::Size;
use crate::input::Operation;
use crate::memory::{Shape, peak};

/// A term in a tree whose nodes are half full.
const TERM_BYTES: u64 = 2 * size_of::<(u64, Integer)>() as u64;

#[derive(Clone, Debug, Default)]
pub struct Polynomial {
    /// The coefficients other than 0, by degree.
    terms: BTreeMap<u64, Integer>,
    /// The bits of them all.
    bits: u64,
    /// The degree that it would have if no term had cancelled or been reduced to 0.
    formal_degree: u64,
}

impl Polynomial {
    pub fn monomial(coefficient: Integer, degree: u64) -> Self {
        let mut monomial = Self { formal_degree: degree, ..Self::default() };
        monomial.add_term(degree, coefficient);
        monomial
    }

    pub fn degree(&self) -> u64 {
        self.terms.last_key_value().map_or(0, |(&degree, _)| degree)
    }

    pub fn formal_degree(&self) -> u64 {
        self.formal_degree
    }

    pub fn bytes(&self) -> u64 {
        bytes(self.count(), self.bits)
    }

    /// The shape of the first `len` coefficients, which are at least all.
    pub fn shape(&self, len: u64) -> Shape {
        let mut shape = Shape::of_zeros(len - self.count());
        self.terms.values().for_each(|term| shape.add(term.bits(), *term < Integer::ZERO));
        shape
    }

    /// The first `len` coefficients.
    pub fn into_coefficients(self, len: u64) -> impl Iterator<Item = Integer> {
        let mut terms = self.terms.into_iter().peekable();
        (0..len).map(move |degree| terms.next_if(|term| term.0 == degree).unwrap_or_default().1)
    }

    pub fn negate(mut self) -> Self {
        self.terms.values_mut().for_each(|term| *term = -mem::take(term));
        self
    }

    pub fn plus(mut self, other: Self) -> Self {
        self.formal_degree = self.formal_degree.max(other.formal_degree);
        other.terms.into_iter().for_each(|(degree, term)| self.add_term(degree, term));
        self
    }

    /// Reduces each coefficient by any `modulus`.
    pub fn reduced(self, modulus: Option<&Natural>, multiplier: &Multiplier) -> Result<Self> {
        match modulus {
            Some(_) => Self::of_terms(self.terms, self.formal_degree, modulus, multiplier),
            None => Ok(self),
        }
    }

    pub fn times(
        &self,
        other: &Self,
        modulus: Option<&Natural>,
        multiplier: &Multiplier,
    ) -> Result<Self> {
        let formal_degree = self.formal_degree.saturating_add(other.formal_degree);
        if !self.is_sparse_with(other) {
            let dense = |f: &Self| Vec::from_iter(f.clone().into_coefficients(f.degree() + 1));
            let product = multiplier.mul_poly_integer(&dense(self), &dense(other))?;
            return Self::of_terms((0..).zip(product), formal_degree, modulus, multiplier);
        }
        let mut product = Self { formal_degree, ..Self::default() };
        for (i, a) in &self.terms {
            for (j, b) in &other.terms {
                product.add_term(i + j, multiplier.mul_integer(a, b)?);
            }
        }
        product.reduced(modulus, multiplier)
    }

    pub fn pow(
        &self,
        exponent: &Integer,
        modulus: Option<&Natural>,
        multiplier: &Multiplier,
    ) -> Result<Self> {
        if self.count() <= 1 {
            let base = self.terms.values().next().unwrap_or(&Integer::ZERO);
            let degree = integer::word(&(exponent * self.degree()))?;
            let n = exponent.try_into().unwrap_or(u64::MAX);
            let term = match modulus.filter(|m| self.power_width(n) > 2 * m.bits()) {
                Some(m) => integer::pow_mod(multiplier, base.clone(), exponent, m)?.into(),
                None => integer::pow(multiplier, base, exponent)?,
            };
            let formal_degree = self.formal_degree.saturating_mul(n);
            return Self::of_terms([(degree, term)], formal_degree, modulus, multiplier);
        }
        let mut power = Self::monomial(1.into(), 0);
        for bit in (0..exponent.bits()).rev() {
            power = power.times(&power, modulus, multiplier)?;
            if exponent.bit(bit) {
                power = power.times(self, modulus, multiplier)?;
            }
        }
        Ok(power)
    }

    /// The peak memory of [`Self::reduced`].
    pub fn reduction_peak(&self, modulus: &Natural) -> u64 {
        self.bytes() + reducing_peak(self.width(), Some(modulus))
    }

    /// The peak memory of [`Self::times`].
    pub fn product_peak(&self, other: &Self, modulus: Option<&Natural>) -> u64 {
        let width = self.width() + other.width();
        if self.is_sparse_with(other) {
            let spread = |f: &Self, g: &Self| f.bits.saturating_mul(g.count());
            let bits = spread(self, other).saturating_add(spread(other, self));
            let product = bytes(self.count() * other.count(), bits);
            return product + peak::multiplying(width).max(reducing_peak(width, modulus));
        }
        let [a, b] = [self, other].map(|f| f.shape(f.degree() + 1));
        dense_peak(a.product_terms(&b), a.product_bits(&b))
            .saturating_add(reducing_peak(width, modulus))
    }

    /// The peak memory of [`Self::pow`].
    pub fn power_peak(&self, exponent: Size, modulus: Option<&Natural>) -> u64 {
        let n = exponent.least_word();
        let (terms, width) =
            (self.degree().saturating_mul(n).saturating_add(1), self.power_width(n));
        if self.count() <= 1 {
            return match modulus.filter(|m| width > 2 * m.bits()) {
                Some(m) => peak::modular_power(exponent.least_bits(), m.bits()),
                None => peak::multiplying(width).max(reducing_peak(width, modulus)),
            };
        }
        // Before it is reduced, a coefficient is a sum of fewer than `terms` products of residues.
        let width =
            modulus.map_or(width, |m| width.min(2 * m.bits() + u64::from(terms.ilog2() + 1)));
        let others = (self.count() - 1).try_into().unwrap_or(u32::MAX);
        let nonzero = terms.min(n.saturating_add(1).saturating_pow(others));
        dense_peak(terms.min(nonzero.saturating_mul(nonzero)), nonzero.saturating_mul(width))
            .saturating_add(reducing_peak(width, modulus))
    }

    /// A bound on the bits of each coefficient of a power over the integers. No coefficient exceeds
    /// that power of the sum of them all.
    fn power_width(&self, exponent: u64) -> u64 {
        let sum = self.terms.values().map(Size::of).reduce(Size::sum);
        let arguments = [sum.unwrap_or(Size::of(&Integer::ZERO)), Size::of(&exponent.into())];
        Size::after(Operation::Power, &arguments).most_bits()
    }

    /// Collects coefficients by degree, and reduces each by any `modulus`.
    fn of_terms(
        terms: impl IntoIterator<Item = (u64, Integer)>,
        formal_degree: u64,
        modulus: Option<&Natural>,
        multiplier: &Multiplier,
    ) -> Result<Self> {
        let mut f = Self { formal_degree, ..Self::default() };
        for (degree, term) in terms {
            f.add_term(degree, reduce(term, modulus, multiplier)?);
        }
        Ok(f)
    }

    /// Whether there are no more pairs of terms than the product has coefficients.
    fn is_sparse_with(&self, other: &Self) -> bool {
        self.count().saturating_mul(other.count()) <= self.degree() + other.degree() + 1
    }

    /// The bits of the widest coefficient.
    fn width(&self) -> u64 {
        self.terms.values().map(Integer::bits).max().unwrap_or(0)
    }

    fn count(&self) -> u64 {
        self.terms.len() as u64
    }

    fn add_term(&mut self, degree: u64, term: Integer) {
        let old = self.terms.remove(&degree).unwrap_or_default();
        self.bits -= old.bits();
        let new = old + term;
        self.bits += new.bits();
        if new != Integer::ZERO {
            self.terms.insert(degree, new);
        }
    }
}

/// The remainder of `number` by any `modulus`, with the sign of `number`.
fn reduce(number: Integer, modulus: Option<&Natural>, multiplier: &Multiplier) -> Result<Integer> {
    let Some(modulus) = modulus.filter(|&modulus| number.magnitude() >= modulus) else {
        return Ok(number);
    };
    Ok(Integer::from_biguint(
        number.sign(),
        multiplier.div_rem_natural(number.magnitude(), modulus)?.1,
    ))
}

/// The peak memory of [`reduce`] for a number of this many bits.
fn reducing_peak(bits: u64, modulus: Option<&Natural>) -> u64 {
    let divisor = modulus.map(Natural::bits).filter(|&divisor| divisor <= bits);
    divisor.map_or(0, |divisor| peak::dividing(bits, divisor))
}

fn bytes(terms: u64, bits: u64) -> u64 {
    terms.saturating_mul(TERM_BYTES).saturating_add(bits / 8)
}

/// A product with this many coefficients and bits, in a tree and in a vector, with its factors.
fn dense_peak(terms: u64, bits: u64) -> u64 {
    bytes(terms, bits).saturating_mul(2).saturating_add(peak::multiplying(bits))
}
