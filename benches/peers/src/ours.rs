//! Our entrants for products and transforms.

use std::fmt::Display;
use std::str::FromStr;

use anyhow::{Result, anyhow};
use modring::Word;
use ntt::{Batch, Order};
use num_bigint::{BigInt, BigUint};

use crate::operands::biguint;
use crate::options::AUTO;
use crate::race::{Answer, Entrant, Output};

pub const OURS: &str = "ours";

/// The title of a column, and the algorithm that it forces.
fn choice<A: FromStr<Err: Display> + Display>(name: &str) -> Result<(String, Option<A>)> {
    if name == AUTO {
        return Ok((OURS.to_owned(), None));
    }
    let algorithm: A = name.parse().map_err(|error| anyhow!("{error}"))?;
    Ok((algorithm.to_string(), Some(algorithm)))
}

fn integer_multiplier(algorithm: Option<bigmul::Algorithm>) -> bigmul::Multiplier {
    algorithm.into_iter().fold(bigmul::Multiplier::new(), |it, algorithm| it.algorithm(algorithm))
}

fn words<W: Word>(words: &[u64]) -> Vec<W> {
    words.iter().map(|&word| W::truncate(word)).collect()
}

pub fn succeeded<T>(result: &Result<T, impl Display>) -> Result<&T> {
    result.as_ref().map_err(|error| anyhow!("our call failed: {error}"))
}

pub fn mul<'a>(
    algorithm: &str,
    memory_limit: Option<usize>,
    a: &'a [u64],
    b: &'a [u64],
) -> Result<Entrant<'a>> {
    let ((name, algorithm), len) = (choice(algorithm)?, a.len() + b.len());
    let multiplier = match (algorithm, memory_limit) {
        (None, None) => {
            return Ok(Entrant::writing(
                &name,
                len,
                move |out| bigmul::mul(out, a, b),
                Answer::natural,
            ));
        }
        (_, None) => integer_multiplier(algorithm),
        (_, Some(bytes)) => integer_multiplier(algorithm).memory_limit(bytes),
    };
    Ok(Entrant::writing(&name, len, move |out| multiplier.mul(out, a, b), Answer::natural))
}

pub fn sqr<'a>(algorithm: &str, a: &'a [u64]) -> Result<Entrant<'a>> {
    let ((name, algorithm), len) = (choice(algorithm)?, 2 * a.len());
    let multiplier = integer_multiplier(algorithm);
    Ok(match algorithm {
        None => Entrant::writing(&name, len, move |out| bigmul::sqr(out, a), Answer::natural),
        Some(_) => Entrant::writing(&name, len, move |out| multiplier.sqr(out, a), Answer::natural),
    })
}

/// The product of two numbers as a user of the Rust crates gets it, in a new number; without `b`, the square.
pub fn allocating<'a>(algorithm: &str, a: &[u64], b: Option<&[u64]>) -> Result<Entrant<'a>> {
    let natural = |limbs: &[u64]| bigmul::Natural::from_limbs(limbs.to_vec());
    let ((name, algorithm), a, b) = (choice(algorithm)?, natural(a), b.map(natural));
    let multiplier = integer_multiplier(algorithm);
    let call = move || match (algorithm, b.as_ref().unwrap_or(&a)) {
        (None, b) => &a * b,
        (Some(_), b) => multiplier.mul_natural(&a, b).expect("it fits"),
    };
    Ok(Entrant::returning(&name, call, |product| Ok(Answer::Words(product.limbs().to_vec()))))
}

/// 2^`bits` + 1, or 2^`bits` − 1.
#[derive(Clone, Copy)]
pub struct Wrap {
    pub bits: u64,
    pub plus: bool,
}

pub fn wrapped_sqr<'a>(
    algorithm: &str,
    a: &'a [u64],
    Wrap { bits, plus }: Wrap,
) -> Result<Entrant<'a>> {
    use bigmul::Multiplier;
    let (name, algorithm) = choice(algorithm)?;
    let multiplier = integer_multiplier(algorithm);
    let square = if plus { Multiplier::sqr_mod_fermat } else { Multiplier::sqr_mod_mersenne };
    let call = move |out: &mut [u64]| square(&multiplier, out, a, bits).expect("the ring fits");
    Ok(Entrant::writing(&name, a.len(), call, Answer::natural))
}

/// The yardstick of [`wrapped_sqr`]. Its reduction is not timed.
pub fn full_sqr(a: &[u64], Wrap { bits, plus }: Wrap) -> Entrant<'_> {
    let reduce = move |square: &Vec<u64>| {
        let (square, mask) = (biguint(square), (BigUint::from(1u8) << bits) - 1u8);
        let (high, low) = (&square >> bits, square & &mask);
        let residue =
            if plus { (low + &mask + 2u8 - high) % (mask + 2u8) } else { (low + high) % mask };
        Ok(Answer::Words(residue.to_u64_digits()))
    };
    Entrant::new("full-square", vec![0; 2 * a.len()], move |out| bigmul::sqr(out, a), reduce)
}

pub fn zpoly<'a>(output: Output, a: &'a [BigInt], b: &'a [BigInt]) -> Result<Entrant<'a>> {
    if output == Output::Kept {
        let (multiplier, out) =
            (bigmul::Multiplier::new(), vec![BigInt::ZERO; a.len() + b.len() - 1]);
        let call = move |out: &mut Vec<_>| multiplier.mul_poly_into(out, a, b).expect("it fits");
        return Ok(Entrant::new(OURS, out, call, |out| Ok(Answer::Integers(out.clone()))));
    }
    let call = move || bigmul::mul_poly(a, b);
    Ok(Entrant::returning(OURS, call, |product| Ok(Answer::Integers(product.clone()))))
}

pub fn gf2<'a>(a: &'a [u64], b: &'a [u64]) -> Result<Entrant<'a>> {
    let multiplier = polymul::gf2::Multiplier::new();
    let call = move |out: &mut [u64]| multiplier.mul(out, a, b);
    Ok(Entrant::writing(OURS, a.len() + b.len(), call, |_| Answer::Incomparable))
}

pub fn poly<W: Word>(
    algorithm: &str,
    output: Output,
    a: &[u64],
    b: &[u64],
    modulus: u64,
) -> Result<Entrant<'static>> {
    let (name, algorithm) = choice::<polymul::Algorithm>(algorithm)?;
    let (a, b, modulus) = (words::<W>(a), words::<W>(b), W::truncate(modulus));
    let mut multiplier = polymul::Multiplier::new(modulus)?;
    if let Some(algorithm) = algorithm {
        multiplier = multiplier.algorithm(algorithm);
    }
    // A forced algorithm may decline a modulus or a length; the planner may not.
    let forced = algorithm.is_some();
    let answer = move |product: Result<&Vec<W>, &polymul::Error>| match product {
        Err(error) if forced => Ok(Answer::Declined(error.to_string())),
        _ => Ok(Answer::words(succeeded(&product)?)),
    };
    Ok(if output == Output::Kept {
        Entrant::new(
            &name,
            (vec![W::ZERO; a.len() + b.len() - 1], Ok(())),
            move |(out, status)| *status = multiplier.mul_into(out, &a, &b),
            move |(out, status)| answer(status.as_ref().map(|()| out)),
        )
    } else if forced {
        Entrant::returning(&name, move || multiplier.mul(&a, &b), move |it| answer(it.as_ref()))
    } else {
        let call = move || polymul::mul_mod(&a, &b, modulus);
        Entrant::returning(&name, call, move |it| answer(it.as_ref()))
    })
}

pub fn negacyclic<W: Word>(a: &[u64], b: &[u64], modulus: u64) -> Result<Entrant<'static>> {
    let (a, b) = (words::<W>(a), words::<W>(b));
    let plan = polymul::Negacyclic::new(a.len(), W::truncate(modulus))?;
    let out = vec![W::ZERO; a.len()];
    Ok(Entrant::new(OURS, out, move |out| plan.mul(out, &a, &b), |out| Ok(Answer::words(out))))
}

pub fn transforms<W: Word>(a: &[u64], prime: u64) -> Result<Entrant<'static>> {
    let plan = ntt::Plan::builder(a.len(), W::truncate(prime)).negacyclic().build()?;
    let call = move |values: &mut Vec<W>| {
        plan.forward(values, Order::Scrambled);
        plan.inverse(values, Order::Scrambled);
    };
    Ok(Entrant::new(OURS, words(a), call, |values| Ok(Answer::words(values))))
}

/// Each call transforms what the last one left, so the answer is that of a first.
pub fn columns<W: Word>(
    matrix: &[u64],
    width: usize,
    prime: u64,
    root: u64,
) -> Result<Entrant<'static>> {
    let plan = ntt::Plan::builder(matrix.len() / width, W::truncate(prime))
        .root(W::truncate(root))
        .build()?;
    let call = move |values: &mut Vec<W>| {
        plan.forward_many(values, Batch::Columns(width), Order::Natural).expect("it fits")
    };
    let mut first = words(matrix);
    call(&mut first);
    Ok(Entrant::new(OURS, first.clone(), call, move |_| Ok(Answer::words(&first))))
}

pub fn inverse_series<W: Word>(f: &[u64], modulus: u64) -> Result<Entrant<'static>> {
    let f = words::<W>(f);
    let call = move || polymul::inverse_series(&f, f.len(), W::truncate(modulus));
    Ok(Entrant::returning(OURS, call, |inverse| Ok(Answer::words(succeeded(inverse)?))))
}

pub fn poly_div<W: Word>(a: &[u64], b: &[u64], modulus: u64) -> Result<Entrant<'static>> {
    let (a, b) = (words::<W>(a), words::<W>(b));
    let call = move || polymul::div_rem(&a, &b, W::truncate(modulus));
    Ok(Entrant::returning(OURS, call, |result| {
        let (quotient, remainder) = succeeded(result)?;
        Ok(Answer::words(&[&quotient[..], remainder].concat()))
    }))
}

pub fn evaluate<W: Word>(f: &[u64], points: &[u64], modulus: u64) -> Result<Entrant<'static>> {
    let (f, points) = (words::<W>(f), words::<W>(points));
    let call = move || polymul::evaluate_many(&f, &points, W::truncate(modulus));
    Ok(Entrant::returning(OURS, call, |values| Ok(Answer::words(succeeded(values)?))))
}
