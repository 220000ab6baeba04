//! Garner's mixed-radix digits: x = x₀ + p₀·(x₁ + p₁·(x₂ + …)), with |xⱼ| < pⱼ/2.
//!
//! Balanced digits reach exactly the integers of magnitude below half the product of the primes.
//! Digit j is the residue modulo pⱼ with each earlier digit taken off and its prime divided out.

use bytemuck::{cast_slice, cast_slice_mut};
use modring::simd::{FloatModulus, ROUNDER, Vectors, balance, prelude::*};
use modring::{Backend, Modulus, Prime, Shoup, kernel};

use crate::complex::Doubles;
use crate::kernel::Arithmetic;

pub(super) struct Garner {
    /// Whether the first prime, which alone may, has 32-bit lanes.
    narrow: bool,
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
        let narrow = Arithmetic::new(primes[0].get(), backend).log_density() == 1;
        Self { narrow, rows: primes.iter().enumerate().map(row).collect() }
    }

    /// Fills one row of `digits` for each prime, from its tight `residues`. No prime is much larger
    /// than a later one, so a residue less a digit is within 1.51p, and its product is tight.
    ///
    /// With an `estimate` and its first coefficient, the last digit is the integer nearest to
    /// (estimate − x₀ − p₀·x₁ − …)/P, where P is the product of the other primes.
    pub(super) fn in_doubles<'r, V: Vectors>(
        &self,
        v: V,
        residues: impl Fn(usize) -> &'r [u64],
        estimate: Option<(Doubles<'_>, usize)>,
        digits: &mut [f64],
    ) {
        let digits = cast_slice_mut::<_, V::Words>(digits);
        let (len, known) =
            (digits.len() / self.rows.len(), self.rows.len() - usize::from(estimate.is_some()));
        kernel!(v, {
            for (j, (prime, inverses)) in self.rows[..known].iter().enumerate() {
                let (earlier, row) = digits[..(j + 1) * len].split_at_mut(j * len);
                let (m, residues) = (FloatModulus::new(v, prime.get()), residues(j));
                if j == 0 && self.narrow {
                    for (to, from) in
                        row.iter_mut().zip(cast_slice(residues).chunks_exact(V::LANES))
                    {
                        v.write(m.reduce(v.load_i32s(from)), to);
                    }
                    continue;
                }
                let residues = cast_slice(&residues[..len * V::LANES]);
                for (to, from) in row.iter_mut().zip(residues).take(if j == 0 { len } else { 0 }) {
                    v.write(m.reduce(v.read(from)), to);
                }
                for (i, (&inverse, digits)) in inverses.iter().zip(earlier.chunks(len)).enumerate()
                {
                    let inverse = v.f64s(balance(inverse, prime.get()));
                    match (i == 0, i + 1 == j) {
                        (true, true) => {
                            take_off::<true, true, V>(m, row, residues, digits, inverse)
                        }
                        (true, false) => {
                            take_off::<true, false, V>(m, row, residues, digits, inverse)
                        }
                        (false, true) => {
                            take_off::<false, true, V>(m, row, residues, digits, inverse)
                        }
                        (false, false) => {
                            take_off::<false, false, V>(m, row, residues, digits, inverse)
                        }
                    }
                }
            }
            match (estimate, known) {
                (None, _) => {}
                (Some(estimate), 0) => self.last_digits::<0, V>(v, estimate, digits),
                (Some(estimate), 1) => self.last_digits::<1, V>(v, estimate, digits),
                (Some(estimate), 2) => self.last_digits::<2, V>(v, estimate, digits),
                (Some(estimate), _) => self.last_digits::<3, V>(v, estimate, digits),
            }
        });
    }

    /// The row after `K` others.
    #[inline(always)]
    fn last_digits<const K: usize, V: Vectors>(
        &self,
        v: V,
        (estimate, start): (Doubles<'_>, usize),
        digits: &mut [V::Words],
    ) {
        let (mut weights, mut product, len) = ([0.0; K], 1.0, digits.len() / (K + 1));
        for (weight, (prime, _)) in weights.iter_mut().zip(&self.rows).rev() {
            product *= prime.get() as i64 as f64;
            *weight = -1.0 / product;
        }
        let ((earlier, row), weight, mut i) =
            (digits.split_at_mut(K * len), estimate.scale / product, 0);
        estimate.each(
            v,
            start,
            row,
            1,
            #[inline(always)]
            |to, estimate| {
                let mut known = v.f64s(0.0);
                for j in 0..K {
                    known =
                        v.read::<V::F64s>(&earlier[j * len + i]).mul_add_precise(weights[j], known);
                }
                v.write(estimate.mul_add_precise(weight, known) + ROUNDER - ROUNDER, &mut to[0]);
                i += 1;
            },
        );
    }

    /// The twin of [`Garner::in_doubles`] without vectors.
    pub(super) fn in_integers<'r>(
        &self,
        residues: impl Fn(usize) -> &'r [u64],
        digits: &mut [i64],
    ) {
        let len = digits.len() / self.rows.len();
        for (j, (modulus, inverses)) in self.rows.iter().enumerate() {
            let ((earlier, row), prime) =
                (digits[..(j + 1) * len].split_at_mut(j * len), modulus.get() as i64);
            row.iter_mut()
                .zip(residues(j))
                .for_each(|(to, &tight)| *to = modulus.reduce(tight) as i64);
            for (&inverse, digits) in inverses.iter().zip(earlier.chunks(len)) {
                let inverse = Shoup::new(inverse, modulus);
                for (value, digit) in row.iter_mut().zip(digits) {
                    *value = inverse.mul((*value + prime - digit) as u64) as i64;
                }
            }
            row.iter_mut().for_each(|value| *value -= if *value > prime / 2 { prime } else { 0 });
        }
    }
}

/// Takes an earlier digit off a row and divides out its prime. The `FIRST` step starts from the
/// residues, and the `LAST` one balances the result.
#[inline(always)]
fn take_off<const FIRST: bool, const LAST: bool, V: Vectors>(
    m: FloatModulus<V>,
    row: &mut [V::Words],
    residues: &[V::Words],
    digits: &[V::Words],
    inverse: V::F64s,
) {
    let (v, ratio) = (m.vectors(), m.ratio(inverse));
    for ((to, residue), digit) in row.iter_mut().zip(residues).zip(digits) {
        let value: V::F64s = v.read(if FIRST { residue } else { to });
        let value = m.mul_by(value - v.read::<V::F64s>(digit), inverse, ratio);
        v.write(if LAST { m.reduce(value) } else { value }, to);
    }
}
