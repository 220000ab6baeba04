//! The races of series functions and polynomial gcds, against FLINT.

use std::mem::MaybeUninit;

use anyhow::{Result, ensure};
use flint3_sys as sys;
use modring::Word;

use crate::flint::FLINT;
use crate::operands::Operands;
use crate::options::Peer::Flint;
use crate::options::{Case, Operation};
use crate::ours::{OURS, succeeded};
use crate::race::{Answer, Entrant, Heat};
use crate::size::Shape;

/// An initialised `nmod_poly`.
struct Poly(sys::nmod_poly_struct);

impl Poly {
    fn new(coefficients: &[u64], modulus: u64) -> Self {
        assert!(modulus != 0);
        let mut poly = MaybeUninit::uninit();
        // SAFETY: the modulus is not zero, and the first call initialises what the others fill.
        unsafe {
            sys::nmod_poly_init(poly.as_mut_ptr(), modulus);
            for (k, &c) in coefficients.iter().enumerate() {
                sys::nmod_poly_set_coeff_ui(poly.as_mut_ptr(), k as _, c);
            }
            Self(poly.assume_init())
        }
    }

    fn coefficients(&self) -> Vec<u64> {
        // SAFETY: each index is below the length.
        (0..self.0.length as usize).map(|k| unsafe { *self.0.coeffs.add(k) }).collect()
    }
}

impl Drop for Poly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised and is not used again.
        unsafe { sys::nmod_poly_clear(&mut self.0) }
    }
}

#[derive(Clone, Copy)]
enum Function {
    Gcd,
    ExtendedGcd,
    Log,
    Exp,
    Sqrt,
    Compose,
    Revert,
}

impl Function {
    /// Two operands, of which a series function of one takes the second.
    fn operands(self, len: usize, modulus: u64) -> [Vec<u64>; 2] {
        let mut operands = Operands::new();
        let [f, mut g] = [len; 2].map(|len| operands.residues(len, modulus));
        match self {
            Self::Gcd | Self::ExtendedGcd => {}
            Self::Log | Self::Sqrt => g[0] = 1,
            // The unit that came first becomes the linear term.
            Self::Exp | Self::Compose | Self::Revert => (g[0], g[1]) = (0, g[0]),
        }
        [f, g]
    }

    fn flint(self, operands: &[Vec<u64>; 2], modulus: u64) -> Entrant<'static> {
        let len = operands[0].len() as _;
        let [f, g] = operands.each_ref().map(|poly| Poly::new(poly, modulus));
        let call = move || {
            let mut results: [_; 3] = std::array::from_fn(|_| Poly::new(&[], modulus));
            let [out, x, y] = &mut results;
            let ([f, g], out) = ([&f, &g].map(|poly| &poly.0), &mut out.0);
            // SAFETY: distinct, initialised polynomials with one modulus. FLINT checks their values.
            unsafe {
                match self {
                    Self::Gcd => sys::nmod_poly_gcd(out, f, g),
                    Self::ExtendedGcd => sys::nmod_poly_xgcd(out, &mut x.0, &mut y.0, f, g),
                    Self::Log => sys::nmod_poly_log_series(out, g, len),
                    Self::Exp => sys::nmod_poly_exp_series(out, g, len),
                    Self::Sqrt => sys::nmod_poly_sqrt_series(out, g, len),
                    Self::Compose => sys::nmod_poly_compose_series(out, f, g, len),
                    Self::Revert => sys::nmod_poly_revert_series(out, g, len),
                }
            }
            results
        };
        Entrant::returning(FLINT, call, |all| Ok(answer(&all.each_ref().map(Poly::coefficients))))
    }

    fn ours<W: Word>(self, operands: &[Vec<u64>; 2], modulus: u64) -> Entrant<'static> {
        let [f, g]: [Vec<W>; 2] =
            operands.each_ref().map(|poly| poly.iter().map(|&c| W::truncate(c)).collect());
        let (len, m) = (f.len(), W::truncate(modulus));
        let call = move || {
            let only = match self {
                Self::Gcd => polymul::gcd(&f, &g, m),
                Self::ExtendedGcd => return polymul::extended_gcd(&f, &g, m).map(Into::into),
                Self::Log => polymul::log_series(&g, len, m),
                Self::Exp => polymul::exp_series(&g, len, m),
                Self::Sqrt => polymul::sqrt_series(&g, len, m),
                Self::Compose => polymul::compose_series(&f, &g, len, m),
                Self::Revert => polymul::revert_series(&g, len, m),
            };
            Ok([only?, Vec::new(), Vec::new()])
        };
        Entrant::returning(OURS, call, |all: &Result<_, polymul::Error>| {
            Ok(answer(succeeded(all)?))
        })
    }

    fn heat(self, case: &Case) -> Result<Heat> {
        let (len, modulus) = (case.size.0, case.modulus);
        ensure!(len >= 2, "the length must be at least 2");
        // FLINT aborts where an inverse is missing.
        ensure!(
            modulus > len as u64 && modring::is_prime(modulus),
            "the modulus must be a prime above the length"
        );
        let operands = &self.operands(len, modulus);
        let peers = case.peers(|peer| (peer == Flint).then(|| self.flint(operands, modulus)))?;
        let ours = if case.narrow() { Self::ours::<u32> } else { Self::ours::<u64> };
        case.race(peers, |_| Ok(ours(self, operands, modulus)))
    }
}

/// Each polynomial, trimmed as FLINT's are, after its length.
fn answer<W: Word>(polys: &[Vec<W>; 3]) -> Answer {
    let mut words = Vec::new();
    for poly in polys {
        let len = poly.iter().rposition(|&c| c != W::ZERO).map_or(0, |degree| degree + 1);
        words.push(len as u64);
        words.extend(poly[..len].iter().map(|c| c.widen()));
    }
    Answer::Words(words)
}

pub const POLY_GCD: Operation = Operation {
    shape: Shape::Single,
    peers: &[Flint],
    works: &[],
    takes_modulus: true,
    takes_algorithm: false,
    heat: |case| Function::Gcd.heat(case),
};

pub const POLY_EXTENDED_GCD: Operation =
    Operation { heat: |case| Function::ExtendedGcd.heat(case), ..POLY_GCD };

pub const LOG_SERIES: Operation = Operation { heat: |case| Function::Log.heat(case), ..POLY_GCD };

pub const EXP_SERIES: Operation = Operation { heat: |case| Function::Exp.heat(case), ..POLY_GCD };

pub const SQRT_SERIES: Operation = Operation { heat: |case| Function::Sqrt.heat(case), ..POLY_GCD };

pub const COMPOSE_SERIES: Operation =
    Operation { heat: |case| Function::Compose.heat(case), ..POLY_GCD };

pub const REVERT_SERIES: Operation =
    Operation { heat: |case| Function::Revert.heat(case), ..POLY_GCD };
