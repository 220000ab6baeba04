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
        token.vectorize(
            #[inline(always)]
            || self.in_doubles(token, source, cast_slice_mut(digits)),
        );
    }

    /// No prime is much larger than a later one, so a tight residue less a digit is within 1.51p,
    /// and its product is tight.
    #[inline(always)]
    fn in_doubles(&self, token: Token, source: Source<'_>, digits: &mut [[f64; 4]]) {
        let estimate = source.estimate();
        let len = digits.len() / self.rows.len();
        let exact = &self.rows[..self.rows.len() - usize::from(estimate.is_some())];
        for (j, (prime, inverses)) in exact.iter().enumerate() {
            let (earlier, row) = digits[..(j + 1) * len].split_at_mut(j * len);
            let (m, residues) = (
                FloatModulus::new(token, prime.get()),
                cast_slice(source.residues(j)).as_chunks().0,
            );
            if j == 0 && prime.get() < Narrow::<true>::LIMIT {
                for (to, from) in
                    row.iter_mut().zip(cast_slice::<_, i32>(source.residues(j)).as_chunks::<4>().0)
                {
                    m.reduce(F64s::from_fn(
                        token,
                        #[inline(always)]
                        |lane| from[lane].into(),
                    ))
                    .store_array(to);
                }
            } else if j == 0 {
                for (to, from) in row.iter_mut().zip(residues) {
                    m.reduce(F64s::load_array_ref(token, from)).store_array(to);
                }
            }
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
        match (estimate, exact.len()) {
            (None, _) => {}
            (Some(estimate), 0) => self.last_row::<0>(token, estimate, digits),
            (Some(estimate), 1) => self.last_row::<1>(token, estimate, digits),
            (Some(estimate), 2) => self.last_row::<2>(token, estimate, digits),
            (Some(estimate), _) => self.last_row::<3>(token, estimate, digits),
        }
    }

    /// The integer nearest to (estimate − x₀ − p₀·x₁ − …)/P, for the product P of `K` primes.
    #[inline(always)]
    fn last_row<const K: usize>(
        &self,
        token: Token,
        estimate: Estimate<'_>,
        digits: &mut [[f64; 4]],
    ) {
        let len = digits.len() / (K + 1);
        let (earlier, row) = digits.split_at_mut(K * len);
        let (mut weights, mut product) = ([0.0; K], 1.0);
        for j in (0..K).rev() {
            product *= self.rows[j].0.get() as i64 as f64;
            weights[j] = -1.0 / product;
        }
        let weight = estimate.scale / product;
        for (i, to) in row.iter_mut().enumerate() {
            let mut known = F64s::splat(token, 0.0);
            for j in 0..K {
                let digit = F64s::load_array_ref(token, &earlier[j * len + i]);
                known = digit.mul_add_precise(weights[j], known);
            }
            let digit =
                F64s::load_array_ref(token, estimate.four(i)).mul_add_precise(weight, known);
            (digit + ROUNDER - ROUNDER).store_array(to);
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
