//! The entrants written in Rust. The integer crates square `a` where `b` is `None`, and their
//! times include allocating the result.

use dashu_int::UBig;
use malachite_base::num::arithmetic::traits::Square;
use malachite_nz::natural::Natural;
use tfhe_ntt::{prime32, prime64};

use crate::operands::biguint;
use crate::race::{Answer, Entrant};

/// Names and versions, from the lock files of this build.
pub fn versions() -> impl Iterator<Item = (&'static str, &'static str)> {
    ["malachite-nz", "dashu-int", "num-bigint", "rug", "tfhe-ntt", "p3-dft"].into_iter().filter_map(
        |name| {
            let entry = format!("name = \"{name}\"\nversion = \"");
            let (_, rest) =
                concat!(include_str!("../Cargo.lock"), include_str!("../plonky3/Cargo.lock"))
                    .split_once(&entry)?;
            Some((name, rest.split_once('"')?.0))
        },
    )
}

pub fn malachite<'a>(a: &[u64], b: Option<&[u64]>) -> Entrant<'a> {
    let (a, b) = (Natural::from_limbs_asc(a), b.map(Natural::from_limbs_asc));
    let call = move || b.as_ref().map_or_else(|| (&a).square(), |b| &a * b);
    Entrant::returning("malachite", call, |product| Ok(Answer::natural(&product.to_limbs_asc())))
}

pub fn dashu<'a>(a: &[u64], b: Option<&[u64]>) -> Entrant<'a> {
    let (a, b) = (UBig::from_words(a), b.map(UBig::from_words));
    let call = move || b.as_ref().map_or_else(|| a.sqr(), |b| &a * b);
    Entrant::returning("dashu", call, |product| Ok(Answer::natural(product.as_words())))
}

pub fn num_bigint<'a>(a: &[u64], b: Option<&[u64]>) -> Entrant<'a> {
    let (a, b) = (biguint(a), b.map(biguint));
    let call = move || &a * b.as_ref().unwrap_or(&a);
    Entrant::returning("num-bigint", call, |product| Ok(Answer::Words(product.to_u64_digits())))
}

/// The negacyclic product in the narrowest words that hold the modulus; `None` if there is no plan.
pub fn tfhe<'a>(a: &[u64], b: &[u64], modulus: u64) -> Option<Entrant<'a>> {
    Some(if let Ok(modulus) = u32::try_from(modulus) {
        let plan = prime32::Plan::try_new(a.len(), modulus)?;
        in_place([a, b].map(|poly| poly.iter().map(|&word| word as u32).collect()), move |a, b| {
            plan.fwd(a);
            plan.fwd(b);
            plan.mul_assign_normalize(a, b);
            plan.inv(a);
        })
    } else {
        let plan = prime64::Plan::try_new(a.len(), modulus)?;
        in_place([a.to_vec(), b.to_vec()], move |a, b| {
            plan.fwd(a);
            plan.fwd(b);
            plan.mul_assign_normalize(a, b);
            plan.inv(a);
        })
    })
}

/// A transform and its inverse, with the division by the length.
pub fn tfhe_transforms<'a>(a: &[u64], modulus: u64) -> Option<Entrant<'a>> {
    macro_rules! entrant {
        ($plan:expr, $word:ty) => {{
            let (plan, values) = ($plan, Vec::from_iter(a.iter().map(|&word| word as $word)));
            let call = move |values: &mut Vec<$word>| {
                plan.fwd(values);
                plan.inv(values);
                plan.normalize(values);
            };
            Entrant::new("tfhe-ntt", values, call, |values| Ok(Answer::words(values)))
        }};
    }
    Some(match u32::try_from(modulus) {
        Ok(modulus) => entrant!(prime32::Plan::try_new(a.len(), modulus)?, u32),
        Err(_) => entrant!(prime64::Plan::try_new(a.len(), modulus)?, u64),
    })
}

/// tfhe-ntt overwrites its operands, so each call first copies them to buffers that it keeps.
fn in_place<'a, W: Copy + Into<u64> + 'a>(
    operands: [Vec<W>; 2],
    product: impl Fn(&mut [W], &mut [W]) + 'a,
) -> Entrant<'a> {
    let buffers = operands.clone();
    let call = move |[a, b]: &mut [Vec<W>; 2]| {
        a.copy_from_slice(&operands[0]);
        b.copy_from_slice(&operands[1]);
        product(a, b);
    };
    Entrant::new("tfhe-ntt", buffers, call, |[a, _]| Ok(Answer::words(a)))
}
