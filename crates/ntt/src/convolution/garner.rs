//! Garner's mixed-radix digits: x = x₀ + p₀·(x₁ + p₁·(x₂ + …)), with |xⱼ| < pⱼ/2.
//!
//! Balanced digits reach exactly the integers of magnitude below half the product of the primes.
//! Digit j is the residue modulo pⱼ with each earlier digit taken off and its prime divided out.

use bytemuck::cast_slice_mut;
use fearless_simd::prelude::*;
use modring::simd::{F64s, Token, to_integers};
use modring::{Backend, FloatModulus, Modulus, Prime, Shoup};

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

    /// Fills one row of `digits` for each standard prime. The residues modulo prime j start at word
    /// j·`stride` of `residues`.
    pub(super) fn digits(&self, residues: &[u64], stride: usize, digits: &mut [i64]) {
        let len = digits.len() / self.rows.len();
        for (j, (modulus, inverses)) in self.rows.iter().enumerate() {
            let (earlier, row) = digits[..(j + 1) * len].split_at_mut(j * len);
            let residues = &residues[j * stride..][..len];
            match self.token {
                Some(token) => token.vectorize(
                    #[inline(always)]
                    || float_row(token, modulus.get(), inverses, residues, earlier, row),
                ),
                None => scalar_row(modulus, inverses, residues, earlier, row),
            }
        }
    }
}

/// A tight residue less a digit stays within 1.51p, as the primes are nearly equal; so each product is tight.
#[inline(always)]
fn float_row(
    token: Token,
    prime: u64,
    inverses: &[u64],
    residues: &[u64],
    earlier: &[i64],
    row: &mut [i64],
) {
    let modulus = FloatModulus::new(token, prime);
    let (row, _) = cast_slice_mut::<_, f64>(row).as_chunks_mut::<4>();
    let (residues, earlier) = (
        bytemuck::cast_slice::<_, [f64; 4]>(residues),
        bytemuck::cast_slice::<_, [u64; 4]>(earlier),
    );
    let (residues, len) = (&residues[..row.len()], row.len());
    if inverses.is_empty() {
        for (to, from) in row.iter_mut().zip(residues) {
            F64s::from_bits(to_integers(modulus.reduce(F64s::load_array_ref(token, from))))
                .store_array(to);
        }
    }
    for (i, &inverse) in inverses.iter().enumerate() {
        let inverse = F64s::splat(token, FloatModulus::balance(inverse, prime));
        for (k, digit) in earlier[i * len..][..len].iter().enumerate() {
            let digit =
                modring::simd::to_doubles(modring::simd::U64s::load_array_ref(token, digit));
            let value = F64s::load_array_ref(token, if i == 0 { &residues[k] } else { &row[k] });
            let mut value = modulus.mul(value - digit, inverse);
            if i + 1 == inverses.len() {
                value = F64s::from_bits(to_integers(modulus.reduce(value)));
            }
            value.store_array(&mut row[k]);
        }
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
