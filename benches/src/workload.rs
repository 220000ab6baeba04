//! An operation on seeded operands of any size.

use std::fmt;
use std::hint::black_box;

use bigmul::{BigInt, BigUint};
use polymul::{Modulus, gf2, ring};
use testkit::{Random, big};

use crate::{Algorithm, Settings};

/// One call, with its operands and its output.
pub type Job = Box<dyn FnMut()>;

/// An operation whose operands have a size n. A word in brackets is a modulus, and is not 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// n limbs by n.
    Mul,
    /// The square of n limbs.
    Sqr,
    /// 3n/2 limbs by n.
    Lopsided,
    /// 2n limbs divided by n.
    Div,
    /// The same, by a divisor that was prepared beforehand.
    DivAgain,
    /// Preparing a divisor of n limbs.
    Divisor,
    /// A power with an exponent of one limb, modulo an odd number of n limbs.
    PowMod,
    /// The gcd of two numbers of n limbs.
    Gcd,
    /// Printing n limbs.
    ToDecimal,
    /// Parsing 19n digits, which are nearly n limbs.
    FromDecimal,
    /// n integer coefficients by n.
    ZPoly {
        /// The size of each coefficient.
        limbs: usize,
    },
    /// A product whose integer coefficients have about n limbs.
    ZPolyWide {
        /// The length of each operand.
        len: usize,
    },
    /// n coefficients by n.
    Poly(u64),
    /// The square of n coefficients.
    PolySqr(u64),
    /// n terms of the inverse of a series.
    InverseSeries(u64),
    /// A quotient of n coefficients by a divisor of degree n.
    PolyDiv(u64),
    /// n coefficients at n points.
    Evaluate(u64),
    /// The Taylor shift of n coefficients.
    TaylorShift(u64),
    /// n terms of the exponential of a series.
    ExpSeries(u64),
    /// The gcd of two polynomials of n coefficients.
    PolyGcd(u64),
    /// A polynomial of n coefficients at a series, to 1,000 terms.
    Compose(u64),
    /// n coefficients by n, modulo 2³².
    Wrapping32,
    /// n coefficients by n, modulo 2⁶⁴.
    Wrapping64,
    /// n signed 48-bit coefficients by n, exactly.
    Exact,
    /// n coefficients by n, in a ring that is known only through the trait.
    Ring(u64),
    /// n words by n in GF(2)\[X\].
    Gf2,
}

impl Workload {
    /// The algorithms that can be forced, at some size or other.
    pub fn algorithms(self) -> Vec<Algorithm> {
        fn all<A: Copy>(algorithms: &[A], family: fn(A) -> Algorithm) -> Vec<Algorithm> {
            algorithms.iter().copied().map(family).collect()
        }
        match self {
            Self::Mul | Self::Sqr | Self::Lopsided => {
                all(bigmul::Algorithm::ALL, Algorithm::Integer)
            }
            Self::Div => all(bigmul::DivisionAlgorithm::ALL, Algorithm::Division),
            Self::ZPoly { .. } | Self::ZPolyWide { .. } => {
                all(bigmul::PolyAlgorithm::ALL, Algorithm::ZPoly)
            }
            Self::Poly(_) | Self::PolySqr(_) => all(polymul::Algorithm::ALL, Algorithm::Word),
            Self::Ring(_) => all(ring::Algorithm::ALL, Algorithm::Ring),
            Self::Gf2 => all(gf2::Algorithm::ALL, Algorithm::Gf2),
            _ => Vec::new(),
        }
    }

    /// The algorithm that would run at this size, as far as the library tells.
    pub fn planned(self, settings: &Settings, n: usize) -> Option<Algorithm> {
        Some(match self {
            Self::Mul | Self::Lopsided => {
                Algorithm::Integer(settings.integer().plan(self.longer(n), n).ok()?.algorithm())
            }
            Self::Sqr => Algorithm::Integer(settings.integer().plan_sqr(n).ok()?.algorithm()),
            Self::ZPoly { .. } | Self::ZPolyWide { .. } => {
                let [a, b] = self.polynomials(n);
                Algorithm::ZPoly(settings.integer().plan_poly(&a, &b).ok()?.algorithm())
            }
            Self::Poly(m) | Self::PolySqr(m) => {
                Algorithm::Word(settings.word(m).plan(n, n).ok()?.algorithm())
            }
            Self::Ring(m) => {
                let (ring, zeros) = (Modulus::new(m).ok()?, vec![0; n]);
                Algorithm::Ring(settings.ring().plan(&ring, &zeros, &zeros).ok()?.algorithm())
            }
            Self::Gf2 => Algorithm::Gf2(settings.gf2().plan(n, n).algorithm()),
            _ => settings.algorithm?,
        })
    }

    /// The nanoseconds that the planner expects at this size, where it tells.
    pub fn estimate(self, settings: &Settings, n: usize) -> Option<f64> {
        match self {
            Self::Mul | Self::Lopsided => {
                Some(settings.integer().plan(self.longer(n), n).ok()?.nanoseconds())
            }
            Self::Sqr => Some(settings.integer().plan_sqr(n).ok()?.nanoseconds()),
            Self::ZPoly { .. } | Self::ZPolyWide { .. } => {
                let [a, b] = self.polynomials(n);
                Some(settings.integer().plan_poly(&a, &b).ok()?.nanoseconds())
            }
            Self::Poly(m) => settings.word(m).plan(n, n).ok()?.nanoseconds(),
            _ => None,
        }
    }

    /// The call at size `n` > 0, unless a forced algorithm cannot take it.
    pub fn job(self, settings: &Settings, n: usize) -> Option<Job> {
        if settings.algorithm.is_some() && self.planned(settings, n) != settings.algorithm {
            return None;
        }
        let (integer, convolution, mut random) =
            (settings.integer(), settings.convolution(), Random::new(1));
        let [a, b] = [self.longer(n), n].map(|len| match self.modulus() {
            Some(modulus) => random.residues(len, modulus),
            None => random.limbs(len),
        });
        let mut out = vec![0; a.len() + b.len()];
        Some(match self {
            Self::Mul | Self::Lopsided => job(move || integer.mul(&mut out, &a, &b)),
            Self::Sqr => job(move || integer.sqr(&mut out, &a)),
            Self::Div => division(settings, big(&a), big(&b)),
            Self::DivAgain => {
                let (a, divisor) = (big(&a), integer.divisor(&big(&b)).ok()?);
                fallible(move || divisor.div_rem(&a))
            }
            Self::Divisor => {
                let b = big(&b);
                fallible(move || integer.divisor(&b))
            }
            Self::PowMod => {
                let modulus = [&[b[0] | 1], &b[1..]].concat();
                fallible(move || integer.pow_mod_natural(&a, &b[..1], &modulus))
            }
            Self::Gcd => {
                let (a, b) = (big(&a), big(&b));
                fallible(move || integer.gcd(&a, &b))
            }
            Self::ToDecimal => {
                let a = big(&a);
                fallible(move || integer.to_decimal(&a))
            }
            Self::FromDecimal => {
                let text: String =
                    (0..19 * n).map(|_| char::from(b'1' + random.below(9) as u8)).collect();
                fallible(move || integer.from_decimal(&text))
            }
            Self::ZPoly { .. } | Self::ZPolyWide { .. } => {
                let [a, b] = self.polynomials(n);
                fallible(move || integer.mul_poly(&a, &b))
            }
            Self::Poly(m) | Self::PolySqr(m) => {
                let (word, square) = (settings.word(m), self == Self::PolySqr(m));
                fallible(move || word.mul_into(&mut out[1..], &a, if square { &a } else { &b }))
            }
            Self::InverseSeries(m) => {
                let (word, f) = (settings.word(m), [&[1], &a[1..]].concat());
                fallible(move || word.inverse_series(&f, n))
            }
            Self::PolyDiv(m) => {
                let (word, monic) = (settings.word(m), [&b[..], &[1]].concat());
                fallible(move || word.div_rem(&a, &monic))
            }
            Self::Evaluate(m) => {
                let word = settings.word(m);
                fallible(move || word.evaluate_many(&a, &b))
            }
            Self::TaylorShift(m) => {
                let word = settings.word(m);
                fallible(move || word.taylor_shift(&a, b[0]))
            }
            Self::ExpSeries(m) => {
                let (word, f) = (settings.word(m), [&[0], &a[1..]].concat());
                fallible(move || word.exp_series(&f, n))
            }
            Self::PolyGcd(m) => {
                let word = settings.word(m);
                fallible(move || word.gcd(&a, &b))
            }
            Self::Compose(m) => {
                let (word, inner) = (settings.word(m), [vec![0], random.residues(999, m)].concat());
                fallible(move || word.compose_series(&a, &inner, inner.len()))
            }
            Self::Wrapping32 => {
                let [a, b] = [a, b].map(|words| Vec::from_iter(words.iter().map(|&x| x as u32)));
                job(move || convolution.mul_wrapping(&a, &b))
            }
            Self::Wrapping64 => job(move || convolution.mul_wrapping(&a, &b)),
            Self::Exact => {
                let [a, b] =
                    [a, b].map(|words| Vec::from_iter(words.iter().map(|&x| x as i64 >> 16)));
                fallible(move || convolution.mul_exact(&a, &b))
            }
            Self::Ring(m) => {
                let (multiplier, ring) = (settings.ring(), Modulus::new(m).ok()?);
                fallible(move || multiplier.mul(&ring, &a, &b))
            }
            Self::Gf2 => {
                let multiplier = settings.gf2();
                job(move || multiplier.mul(&mut out, &a, &b))
            }
        })
    }

    fn modulus(self) -> Option<u64> {
        use Workload::*;
        match self {
            Poly(m) | PolySqr(m) | InverseSeries(m) | PolyDiv(m) | Evaluate(m) | TaylorShift(m)
            | ExpSeries(m) | PolyGcd(m) | Compose(m) | Ring(m) => Some(m),
            _ => None,
        }
    }

    /// The length of the first operand.
    fn longer(self, n: usize) -> usize {
        match self {
            Self::Lopsided => n + n / 2,
            Self::Div | Self::DivAgain | Self::PolyDiv(_) => 2 * n,
            _ => n,
        }
    }

    /// Operands in Z\[X\], with both signs.
    fn polynomials(self, n: usize) -> [Vec<BigInt>; 2] {
        let (len, limbs) = match self {
            Self::ZPoly { limbs } => (n, limbs),
            Self::ZPolyWide { len } => (len, n.div_ceil(2)),
            _ => (0, 0),
        };
        let mut random = Random::new(2);
        let mut coefficient =
            || BigInt::from(big(&random.limbs(limbs))) * (1 - 2 * random.below(2) as i32);
        [(); 2].map(|()| (0..len).map(|_| coefficient()).collect())
    }
}

fn division(settings: &Settings, a: BigUint, b: BigUint) -> Job {
    let integer = settings.integer();
    match settings.algorithm {
        Some(Algorithm::Division(forced)) => fallible(move || integer.div_rem_by(forced, &a, &b)),
        _ => fallible(move || integer.div_rem(&a, &b)),
    }
}

fn job<T>(mut call: impl FnMut() -> T + 'static) -> Job {
    Box::new(move || drop(black_box(call())))
}

/// A call that fails would pass for a fast one, so it panics.
fn fallible<T, E: fmt::Debug>(mut call: impl FnMut() -> Result<T, E> + 'static) -> Job {
    job(move || call().expect("the workload runs"))
}

/// The words of the variant, such as `poly-sqr-97`.
impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spaced =
            format!("{self:?}").replace("ZPoly", "Zpoly").chars().fold(String::new(), |text, c| {
                text + if c.is_uppercase() { " " } else { "" } + &c.to_lowercase().to_string()
            });
        let words = spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        f.pad(&words.collect::<Vec<_>>().join("-"))
    }
}
