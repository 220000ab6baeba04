//! Products term by term, by which a series is differentiated and integrated.

use modring::allocation::{collect, filled};
use modring::simd::{FloatModulus, Vectors};
use modring::{Word, expect_vectors, is_prime, kernel, rounding_to_nearest};

use crate::{Error, Multiplier};

impl<W: Word> Multiplier<W> {
    /// X·`f`′, whose coefficients are k·fₖ.
    pub(super) fn weighted(&self, f: &[W]) -> Result<Vec<W>, Error> {
        let mut weighted = collect((0..f.len()).map(|k| self.modulus.reduce(k as u64)))?;
        self.mul_terms(&mut weighted, f);
        Ok(weighted)
    }

    /// 1/k for each k below `len`, and 1 in place of 1/0.
    ///
    /// If m = q·k + r, then 1/k = −q/r, which is known. The first k that leaves no r is the least
    /// factor of m.
    pub(super) fn reciprocals(&self, len: usize) -> Result<Vec<W>, Error> {
        let (m, modulus) = (self.modulus, self.modulus.get().widen());
        if len as u64 > modulus && is_prime(modulus) {
            return Err(Error::PastCharacteristic { len, modulus });
        }
        let mut reciprocals = filled(m.reduce(1), len)?;
        for k in (2..len).take_while(|_| modulus > 1) {
            let (quotient, remainder) = (modulus / k as u64, modulus % k as u64);
            reciprocals[k] = match remainder {
                0 => return Err(Error::CompositeModulus { factor: k as u64, modulus }),
                _ if k % 2 == 0 => {
                    let double = reciprocals[k / 2].widen();
                    W::truncate(double / 2 + double % 2 * (modulus / 2 + 1))
                }
                _ => m.mul(W::truncate(modulus - quotient), reciprocals[remainder as usize]),
            };
        }
        Ok(reciprocals)
    }

    /// Each term of `x` times that of `y`, which is no shorter.
    pub(super) fn mul_terms(&self, x: &mut [W], y: &[W]) {
        let (m, mut done) = (self.modulus, 0);
        if self.planner().has_vectors() {
            let x = &mut *x;
            done = expect_vectors!(self.settings.chosen_backend(), v => {
                rounding_to_nearest(|| kernel!(v, mul_in_doubles(v, m.get().widen(), x, y)))
            });
        }
        x[done..].iter_mut().zip(&y[done..]).for_each(|(x, &y)| *x = m.mul(*x, y));
    }
}

/// The terms that fill whole vectors, and how many they are. A product of canonical residues comes
/// out within 3m/4.
#[inline(always)]
fn mul_in_doubles<V: Vectors, W: Word>(v: V, modulus: u64, x: &mut [W], y: &[W]) -> usize {
    let m = FloatModulus::new(v, modulus);
    for (x, y) in x.chunks_exact_mut(V::LANES).zip(y.chunks_exact(V::LANES)) {
        let product = m.mul(v.to_doubles(v.load_words(x)), v.to_doubles(v.load_words(y)));
        v.store_words(m.canonical(product), x);
    }
    x.len() / V::LANES * V::LANES
}
