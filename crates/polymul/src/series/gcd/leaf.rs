//! Euclid's algorithm on short tops, with no inverse, and one reduction a coefficient in each step.
//!
//! If a ends with α′, α and b with β′, β, and their degrees differ by e, then
//! β²·a − βα·Xᵉ·b − (βα′ − αβ′)·Xᵉ⁻¹·b has lost two terms. That is a whole step where e is 1, as it
//! usually is. The factor β² is a unit, which the gcd loses when it is made monic.

use modring::allocation::{collect, zeroed};
use modring::simd::{FloatModulus, Vectors};
use modring::{Modulus, Montgomery, Word, expect_vectors, kernel, rounding_to_nearest};

use super::matrix::Matrix;
use crate::series::linear::trim;
use crate::{Error, Multiplier};

/// The zeros after each part of a [`Row`], which a vector may run over.
const SLACK: usize = 16;

/// The top of a remainder, and its cofactors.
struct Row {
    top: Vec<u64>,
    /// As many zeros as the top's degree at the start, so that they can be shifted; then the
    /// coefficients of both cofactors in turn. Absent where the top is the whole remainder.
    cofactors: Option<Vec<u64>>,
}

impl Row {
    fn new<W: Word>(top: &[W], cofactors: Option<Vec<u64>>) -> Result<Self, Error> {
        let mut words = zeroed(top.len() + SLACK)?;
        words.iter_mut().zip(top).for_each(|(to, c)| *to = c.widen());
        Ok(Self { top: words, cofactors })
    }
}

/// The multiples of x, y and z in a sum, and the words of y and z.
type Terms<'a> = ([u64; 3], [&'a [u64]; 2]);

/// What `Euclid::half` gives. `is_field` spares the test of each leading coefficient.
pub(super) fn steps<W: Word>(
    multiplier: &Multiplier<W>,
    tops: [&[W]; 2],
    is_field: bool,
) -> Result<Matrix<W>, Error> {
    let degree = tops[0].len() - 1;
    let row = |index: usize| {
        let mut cofactors = zeroed(2 * degree + SLACK)?;
        cofactors[degree + index] = 1;
        Row::new(tops[index], Some(cofactors))
    };
    let mut rows = [row(0)?, row(1)?];
    let left = reduce(multiplier, &mut rows, is_field)?;
    let entry = |i: usize, j: usize| {
        let words = &rows[i].cofactors.as_ref().expect("they were kept")[degree + j..];
        let mut entry = collect((0..degree - left + 1).map(|k| W::truncate(words[2 * k])))?;
        trim(&mut entry);
        Ok::<_, Error>(entry)
    };
    let lead = W::truncate(rows[0].top[left]);
    Ok(Matrix { rows: [[entry(0, 0)?, entry(0, 1)?], [entry(1, 0)?, entry(1, 1)?]], lead })
}

/// A gcd, from tops whose upper halves are whole polynomials, and whose lower halves are zero.
pub(super) fn gcd<W: Word>(
    multiplier: &Multiplier<W>,
    [a, b]: [&[W]; 2],
    is_field: bool,
) -> Result<Vec<W>, Error> {
    let mut rows = [Row::new(a, None)?, Row::new(b, None)?];
    let left = reduce(multiplier, &mut rows, is_field)?;
    Ok(collect(rows[0].top[a.len() / 2..=left].iter().map(|&c| W::truncate(c)))?)
}

/// [`Error::CompositeModulus`] unless `lead`, which is not 0, is invertible.
pub(super) fn check_unit(lead: u64, modulus: u64) -> Result<(), Error> {
    let (mut factor, mut next) = (modulus, lead);
    while next != 0 {
        (factor, next) = (next, factor % next);
    }
    if factor == 1 { Ok(()) } else { Err(Error::CompositeModulus { factor, modulus }) }
}

/// [`reduce_with`] the fastest arithmetic for the modulus.
fn reduce<W: Word>(
    multiplier: &Multiplier<W>,
    rows: &mut [Row; 2],
    is_field: bool,
) -> Result<usize, Error> {
    let (m, backend) = (multiplier.modulus.widen(), multiplier.settings.chosen_backend());
    if multiplier.planner().has_vectors() {
        return expect_vectors!(backend, v => rounding_to_nearest(|| {
            reduce_with(rows, m, is_field, |x, len, terms| {
                kernel!(v, combine_in_doubles(v, m.get(), x, len, terms));
            })
        }));
    }
    // Montgomery's reduction divides a whole row by 2⁶⁴, which is one more unit.
    let montgomery = Montgomery::new(m.get()).ok();
    reduce_with(rows, m, is_field, |x, len, terms| match (&mut x[..len], montgomery) {
        (x, Some(odd)) if m.get() <= u64::MAX / 3 => {
            combine(x, terms, |[a, b, c]| odd.reduce(a + b + c))
        }
        (x, Some(odd)) => combine(x, terms, |products| odd.reduce(sum(products, m))),
        (x, None) => combine(x, terms, |products| m.reduce_wide(sum(products, m))),
    })
}

/// Divides while the second top has half the first one's degree or more, and returns the degree that
/// is left to the first. `combine` replaces at least so many words of x with a sum of [`Terms`].
fn reduce_with(
    [a, b]: &mut [Row; 2],
    m: Modulus<u64>,
    is_field: bool,
    combine: impl Fn(&mut [u64], usize, Terms<'_>),
) -> Result<usize, Error> {
    let whole = a.top.len() - 1 - SLACK;
    let last =
        |row: &Row, degrees: std::ops::Range<usize>| degrees.rev().find(|&k| row.top[k] != 0);
    let mut a_degree = whole;
    while let Some(b_degree) = last(b, whole / 2..a_degree) {
        let (beta, lost) = (b.top[b_degree], whole - b_degree);
        if !is_field {
            check_unit(beta, m.get())?;
        }
        while let Some(degree) = last(a, b_degree..a_degree + 1) {
            let (alpha, gap) = (a.top[degree], degree - b_degree);
            let second = match gap {
                0 => 0,
                _ => m.sub(m.mul(alpha, b.top[b_degree - 1]), m.mul(beta, a.top[degree - 1])),
            };
            let factors = [m.mul(beta, beta), m.neg(m.mul(beta, alpha)), second];
            // The coefficients below `lost` depend on what lies under the tops.
            let start = if a.cofactors.is_some() { lost } else { whole / 2 };
            let y = &b.top[start - gap..];
            combine(&mut a.top[start..], degree + 1 - start, (factors, [y, &y[1..]]));
            if let (Some(x), Some(y)) = (&mut a.cofactors, &b.cofactors) {
                let y = &y[whole - 2 * gap..];
                combine(&mut x[whole..], 2 * lost + 2, (factors, [y, &y[2..]]));
            }
            a_degree = degree - 1;
        }
        std::mem::swap(a, b);
        a_degree = b_degree;
    }
    Ok(a_degree)
}

/// In integers, where `residue` reduces the sum of three products.
#[inline(never)]
fn combine(x: &mut [u64], (factors, [y, z]): Terms<'_>, residue: impl Fn([u128; 3]) -> u64) {
    let [p, q, r] = factors.map(u128::from);
    for ((x, &y), &z) in x.iter_mut().zip(y).zip(z) {
        *x = residue([p * u128::from(*x), q * u128::from(y), r * u128::from(z)]);
    }
}

/// The sum modulo m·2⁶⁴, of products that are each below that.
#[inline(always)]
fn sum([a, b, c]: [u128; 3], m: Modulus<u64>) -> u128 {
    let limit = u128::from(m.get()) << 64;
    let add = |a: u128, b: u128| {
        let (over, short) = a.overflowing_sub(limit - b);
        over.wrapping_add(std::hint::select_unpredictable(short, limit, 0))
    };
    add(add(a, b), c)
}

/// Each product of canonical residues comes out within 3m/4, so their sum is below 2⁵².
#[inline(always)]
fn combine_in_doubles<V: Vectors>(
    v: V,
    modulus: u64,
    x: &mut [u64],
    len: usize,
    (factors, [y, z]): Terms<'_>,
) {
    let (m, x) = (FloatModulus::new(v, modulus), &mut x[..len.next_multiple_of(V::LANES)]);
    let [p, q, r] = factors.map(|factor| factor as i64 as f64);
    let others = y.chunks_exact(V::LANES).zip(z.chunks_exact(V::LANES));
    for (x, (y, z)) in x.chunks_exact_mut(V::LANES).zip(others) {
        let sum = m.mul(v.to_doubles(v.load(x)), v.f64s(p))
            + m.mul(v.to_doubles(v.load(y)), v.f64s(q))
            + m.mul(v.to_doubles(v.load(z)), v.f64s(r));
        v.store(m.canonical(m.reduce(sum)), x);
    }
}
