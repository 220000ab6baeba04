//! Products of values, one by one. They take any words, and give canonical ones.

use modring::simd::{FLOAT_LIMIT, FloatModulus, Vectors, prelude::*};
use modring::{Backend, Modulus, Word, kernel, rounding_to_nearest, with_vectors};

#[derive(Clone, Copy)]
pub(super) struct Pointwise {
    pub(super) modulus: Modulus<u64>,
    pub(super) backend: Backend,
}

impl Pointwise {
    /// `a` = `a`·`b`.
    pub(super) fn mul<W: Word>(&self, a: &mut [W], b: &[W]) {
        self.update(a, None, b);
    }

    /// `sum` += `a`·`b`.
    pub(super) fn mul_add<W: Word>(&self, sum: &mut [W], a: &[W], b: &[W]) {
        self.update(sum, Some(a), b);
    }

    /// `values` = `factor`·`values`.
    pub(super) fn scale<W: Word>(&self, values: &mut [W], factor: u64) {
        let factors = [W::truncate(factor); 64];
        values
            .chunks_mut(factors.len())
            .for_each(|values| self.mul(values, &factors[..values.len()]));
    }

    /// `sum` += `a`·`b` modulo Xᵈ − `c`, for operands of d coefficients.
    pub(super) fn leaf_mul_add<W: Word>(&self, sum: &mut [W], [a, b]: [&[W]; 2], c: u64) {
        let m = &self.modulus;
        let dot = |a: &[W], b: &[W]| {
            let products = a.iter().zip(b.iter().rev()).map(|(x, y)| self.product(*x, *y));
            products.fold(0, |sum, product| m.add(sum, product))
        };
        for (k, to) in sum.iter_mut().enumerate() {
            let (low, high) = (dot(&a[..=k], &b[..=k]), dot(&a[k + 1..], &b[k + 1..]));
            *to = W::truncate(m.add(m.reduce(to.widen()), m.add(low, m.mul(high, c))));
        }
    }

    #[inline(always)]
    fn product<W: Word>(&self, a: W, b: W) -> u64 {
        self.modulus.reduce_wide(u128::from(a.widen()) * u128::from(b.widen()))
    }

    /// `out` += `a`·`b`; or without `a`, `out` = `out`·`b`.
    fn update<W: Word>(&self, out: &mut [W], a: Option<&[W]>, b: &[W]) {
        let (m, mut done) = (&self.modulus, 0);
        while done < out.len() {
            if m.get() < FLOAT_LIMIT {
                let (out, a, b) = (&mut out[done..], a.map(|a| &a[done..]), &b[done..]);
                done += rounding_to_nearest(
                    || with_vectors!(self.backend, v => in_doubles(v, m.get(), out, a, b)),
                )
                .unwrap_or(0);
            }
            for (at, to) in out.iter_mut().enumerate().skip(done).take(256) {
                *to = W::truncate(match a {
                    Some(a) => m.add(m.reduce(to.widen()), self.product(a[at], b[at])),
                    None => self.product(*to, b[at]),
                });
            }
            done += 256;
        }
    }
}

/// As far as there are whole vectors of canonical values. Returns how far that is.
fn in_doubles<V: Vectors, W: Word>(
    v: V,
    prime: u64,
    out: &mut [W],
    a: Option<&[W]>,
    b: &[W],
) -> usize {
    kernel!(v, {
        let (m, mut done) = (FloatModulus::new(v, prime), 0);
        for (out, b) in out.chunks_exact_mut(V::LANES).zip(b.chunks_exact(V::LANES)) {
            let (own, y) = (v.load_words(out), v.load_words(b));
            let x = if let Some(a) = a { v.load_words(&a[done..]) } else { own };
            if own.max(x).max(y).simd_ge(prime).any_true() {
                break;
            }
            // The product is within 3p/4.
            let product = m.mul(v.to_doubles(x), v.to_doubles(y));
            v.store_words(
                m.canonical(if a.is_some() {
                    m.reduce(product + v.to_doubles(own))
                } else {
                    product
                }),
                out,
            );
            done += V::LANES;
        }
        done
    })
}
