//! Garner's mixed-radix digits: x = x₀ + p₀·(x₁ + p₁·(x₂ + …)), with |xⱼ| < pⱼ/2.
//!
//! Balanced digits reach exactly the integers of magnitude below half the product of the primes.
//! Digit j is the residue modulo pⱼ with each earlier digit taken off and its prime divided out.

use bytemuck::{cast_slice, cast_slice_mut};
use fearless_simd::prelude::*;
use modring::simd::{F64s, ROUNDER, Token, to_integers};
use modring::{Backend, FloatModulus, Modulus, Prime, Shoup};

use super::estimate::Estimate;
use super::product::Source;
use crate::kernel::Narrow;

pub(super) struct Garner {
    token: Option<Token>,
    /// Each prime, with the inverses of those before it.
    rows: Vec<(Modulus<u64>, Vec<u64>)>,
}

impl Garner {
    pub(super) fn new(primes: &[Prime<u64>], backend: Backend) -> Self {
        let row = |(j, prime): (usize, &Prime<u64>)| {
            let inverse = |earlier: &Prime<u64>| prime.modulus().inverse(earlier.get());
            let inverses = primes[..j].iter().map(inverse).collect::<Result<_, _>>();
            (*prime.modulus(), inverses.expect("the primes differ"))
        };
        Self { token: backend.token(), rows: primes.iter().enumerate().map(row).collect() }
    }

    /// Fills one row of `digits` for each prime.
    pub(super) fn digits(&self, source: Source<'_>, digits: &mut [i64]) {
        if let Some(token) = self.token {
            self.digits_in_doubles(source, cast_slice_mut(digits));
            return token.vectorize(
                #[inline(always)]
                || {
                    for four in cast_slice_mut::<_, [f64; 4]>(digits) {
                        F64s::from_bits(to_integers(F64s::load_array_ref(token, four)))
                            .store_array(four);
                    }
                },
            );
        }
        let len = digits.len() / self.rows.len();
        for (j, (modulus, inverses)) in self.rows.iter().enumerate() {
            let (earlier, row) = digits[..(j + 1) * len].split_at_mut(j * len);
            scalar_row(modulus, inverses, &source.residues(j)[..len], earlier, row);
        }
    }

    /// The same, where there are vectors.
    pub(super) fn digits_in_doubles(&self, source: Source<'_>, digits: &mut [f64]) {
        let token = self.token.expect("doubles need vectors");
        let digits = cast_slice_mut(digits);
        token.vectorize(
            #[inline(always)]
            || match (source.estimate(), self.rows.len()) {
                (None, _) => self.in_doubles(token, source, digits),
                (Some(estimate), 1) => self.estimated::<0>(token, source, estimate, digits),
                (Some(estimate), 2) => self.estimated::<1>(token, source, estimate, digits),
                (Some(estimate), 3) => self.estimated::<2>(token, source, estimate, digits),
                (Some(estimate), _) => self.estimated::<3>(token, source, estimate, digits),
            },
        );
    }

    /// No prime is much larger than a later one, so a tight residue less a digit is within 1.51p,
    /// and its product is tight.
    #[inline(always)]
    fn in_doubles(&self, token: Token, source: Source<'_>, digits: &mut [[f64; 4]]) {
        let len = digits.len() / self.rows.len();
        for (j, (prime, inverses)) in self.rows.iter().enumerate() {
            let (earlier, row) = digits[..(j + 1) * len].split_at_mut(j * len);
            let (m, residues) = (FloatModulus::new(token, prime.get()), source.residues(j));
            if j == 0 {
                for (i, to) in row.iter_mut().enumerate() {
                    m.reduce(self.first_residues(token, residues, i)).store_array(to);
                }
            }
            let residues = cast_slice(residues).as_chunks().0;
            for (i, (&inverse, digits)) in inverses.iter().zip(earlier.chunks(len)).enumerate() {
                let inverse = F64s::splat(token, FloatModulus::balance(inverse, prime.get()));
                match (i == 0, i + 1 == j) {
                    (true, true) => take_off::<true, true>(m, row, residues, digits, inverse),
                    (true, false) => take_off::<true, false>(m, row, residues, digits, inverse),
                    (false, true) => take_off::<false, true>(m, row, residues, digits, inverse),
                    (false, false) => take_off::<false, false>(m, row, residues, digits, inverse),
                }
            }
        }
    }

    /// Residues 4i to 4i + 3 modulo the first prime, which alone may have 32-bit lanes.
    #[inline(always)]
    fn first_residues(&self, token: Token, words: &[u64], i: usize) -> F64s {
        if self.rows[0].0.get() >= Narrow::<true>::LIMIT {
            return F64s::from_slice(token, cast_slice(&words[4 * i..4 * i + 4]));
        }
        let four = cast_slice::<_, i32>(&words[2 * i..2 * i + 2]);
        F64s::from_fn(
            token,
            #[inline(always)]
            |lane| four[lane].into(),
        )
    }

    /// The digits of `K` primes with the product P, in one pass; and the last digit, which is the
    /// integer nearest to (estimate − x₀ − p₀·x₁ − …)/P. That makes up for any multiple of P, so
    /// x₀ is left tight, and a residue less it is within 2p.
    #[inline(always)]
    fn estimated<const K: usize>(
        &self,
        token: Token,
        source: Source<'_>,
        estimate: Estimate<'_>,
        digits: &mut [[f64; 4]],
    ) {
        let (len, zero) = (digits.len() / (K + 1), F64s::splat(token, 0.0));
        let (mut moduli, mut residues) = ([FloatModulus::new(token, 1); K], [&[][..]; K]);
        let (mut inverses, mut weights, mut product) = ([[zero; K]; K], [0.0; K], 1.0);
        for (j, (prime, earlier)) in self.rows[..K].iter().enumerate().rev() {
            (moduli[j], residues[j]) = (FloatModulus::new(token, prime.get()), source.residues(j));
            for (to, &inverse) in inverses[j].iter_mut().zip(earlier) {
                *to += FloatModulus::balance(inverse, prime.get());
            }
            product *= prime.get() as i64 as f64;
            weights[j] = -1.0 / product;
        }
        let weight = estimate.scale / product;
        for i in 0..len {
            let (mut column, mut known) = ([zero; K], zero);
            for j in 0..K {
                let m = moduli[j];
                let mut value = match j {
                    0 => self.first_residues(token, residues[0], i),
                    _ => F64s::from_slice(token, cast_slice(&residues[j][4 * i..4 * i + 4])),
                };
                for (&digit, &inverse) in column[..j].iter().zip(&inverses[j]) {
                    value = m.mul_by(value - digit, inverse, m.ratio(inverse));
                }
                column[j] = if j == 0 { value } else { m.reduce(value) };
                column[j].store_array(&mut digits[j * len + i]);
                known = column[j].mul_add_precise(weights[j], known);
            }
            let last = F64s::load_array_ref(token, estimate.four(i)).mul_add_precise(weight, known);
            (last + ROUNDER - ROUNDER).store_array(&mut digits[K * len + i]);
        }
    }
}

/// Takes an earlier digit off a row and divides out its prime. The `FIRST` step starts from the
/// residues, and the `LAST` one balances the result.
#[inline(always)]
fn take_off<const FIRST: bool, const LAST: bool>(
    m: FloatModulus,
    row: &mut [[f64; 4]],
    residues: &[[f64; 4]],
    digits: &[[f64; 4]],
    inverse: F64s,
) {
    let ratio = m.ratio(inverse);
    for ((to, residue), digit) in row.iter_mut().zip(residues).zip(digits) {
        let value = F64s::load_array_ref(m.token(), if FIRST { residue } else { to });
        let value = m.mul_by(value - F64s::load_array_ref(m.token(), digit), inverse, ratio);
        if LAST { m.reduce(value) } else { value }.store_array(to);
    }
}

fn scalar_row(
    modulus: &Modulus<u64>,
    inverses: &[u64],
    residues: &[u64],
    earlier: &[i64],
    row: &mut [i64],
) {
    let prime = modulus.get() as i64;
    row.iter_mut().zip(residues).for_each(|(to, &tight)| *to = modulus.reduce(tight) as i64);
    for (&inverse, digits) in inverses.iter().zip(earlier.chunks(row.len())) {
        let inverse = Shoup::new(inverse, modulus);
        for (value, digit) in row.iter_mut().zip(digits) {
            *value = inverse.mul((*value + prime - digit) as u64) as i64;
        }
    }
    row.iter_mut().for_each(|value| *value -= if *value > prime / 2 { prime } else { 0 });
}
