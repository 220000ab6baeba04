//! The races of `Natural`'s operators and functions, against the same ones on the peers' types.

use std::fmt::Display;
use std::hint::black_box;

use anyhow::{Result, bail};
use bigmul::Natural;
use rug::Complete;
use rug::integer::{IsPrime, Order};

use crate::arithmetic::POWER_EFFORT;
use crate::operands::{Operands, biguint};
use crate::options::Peer::{Dashu, Gmp, Malachite, NumBigint, Rug};
use crate::options::{Case, Operation};
use crate::ours::OURS;
use crate::race::{Answer, Entrant, Heat};
use crate::size::{Shape, Size};

/// A distance to shift by, which moves both whole limbs and bits.
const SHIFT: usize = 77;
/// GMP runs the Baillie–PSW test alone if it is asked for this many rounds.
const BAILLIE_PSW_ROUNDS: u32 = 24;

/// A type of number, with its conversions from and to limbs.
trait Number: Display + Sized {
    fn of(limbs: &[u64]) -> Self;
    fn to_limbs(&self) -> Vec<u64>;
}

macro_rules! numbers {
    ($($type:ty: $of:expr, $to:expr;)*) => {$(
        impl Number for $type {
            fn of(limbs: &[u64]) -> Self {
                $of(limbs)
            }

            fn to_limbs(&self) -> Vec<u64> {
                $to(self)
            }
        }
    )*};
}

numbers! {
    Natural: |limbs: &[u64]| Self::from_limbs(limbs.to_vec()), Self::to_u64_digits;
    malachite_nz::natural::Natural: Self::from_limbs_asc, Self::to_limbs_asc;
    dashu_int::UBig: Self::from_words, |number: &Self| number.as_words().to_vec();
    num_bigint::BigUint: biguint, Self::to_u64_digits;
    rug::Integer: |limbs| Self::from_digits(limbs, Order::Lsf), |it: &Self| it.to_digits(Order::Lsf);
}

/// An entrant whose `call` makes a new number of these `operands`.
fn entrant<T: Number + 'static, const N: usize>(
    name: &str,
    operands: [&[u64]; N],
    call: impl Fn(&[T; N]) -> T + 'static,
) -> Entrant<'static> {
    let operands = operands.map(T::of);
    Entrant::returning(name, move || call(&operands), |it| Ok(Answer::natural(&it.to_limbs())))
}

/// One type's entrant for an operator. Only rug needs `$finish`, to turn an expression into a number.
macro_rules! operator {
    ($name:expr, $type:ty, $finish:expr, $work:expr, $a:expr, $b:expr) => {
        match $work {
            "add" => entrant($name, [$a, $b], |[a, b]: &[$type; 2]| $finish(a + b)),
            "mul" => entrant($name, [$a, $b], |[a, b]: &[$type; 2]| $finish(a * b)),
            "div" => entrant($name, [$a, $b], |[a, b]: &[$type; 2]| $finish(a / b)),
            "rem" => entrant($name, [$a, $b], |[a, b]: &[$type; 2]| $finish(a % b)),
            "shl" => entrant($name, [$a], |[a]: &[$type; 1]| $finish(a << black_box(SHIFT))),
            "shr" => entrant($name, [$a], |[a]: &[$type; 1]| $finish(a >> black_box(SHIFT))),
            "print" => {
                let a = <$type>::of($a);
                Entrant::returning($name, move || a.to_string(), |it| Ok(Answer::Text(it.clone())))
            }
            _ => {
                let text = Natural::of($a).to_string();
                entrant($name, [], move |[]| text.parse::<$type>().expect("it is decimal"))
            }
        }
    };
}

/// A size N×M gives the limbs of both operands, or of a quotient and its divisor.
pub const OPERATORS: Operation = Operation {
    shape: Shape::Pair,
    peers: &[Malachite, Dashu, NumBigint, Rug],
    works: &["add", "mul", "div", "rem", "shl", "shr", "print", "parse"],
    takes_modulus: false,
    takes_algorithm: false,
    heat: |case| {
        let (Size(n, m), work, mut operands) = (case.size, case.work, Operands::new());
        let a = &operands.limbs(if matches!(work, "div" | "rem") { n + m } else { n })[..];
        let b = &operands.limbs(m)[..];
        use malachite_nz::natural::Natural as Theirs;
        use std::convert::identity;
        let peers = case.peers(|peer| match peer {
            Malachite => Some(operator!("malachite", Theirs, identity, work, a, b)),
            Dashu => Some(operator!("dashu", dashu_int::UBig, identity, work, a, b)),
            NumBigint => Some(operator!("num-bigint", num_bigint::BigUint, identity, work, a, b)),
            Rug => Some(operator!("rug", rug::Integer, rug::Integer::from, work, a, b)),
            _ => None,
        })?;
        case.race(peers, |_| Ok(operator!(OURS, Natural, identity, work, a, b)))
    },
};

/// Races `ours` against GMP, which is called through rug.
fn over_gmp<const N: usize>(
    case: &Case,
    operands: [&Natural; N],
    gmp: impl Fn(&[rug::Integer; N]) -> rug::Integer + Copy + 'static,
    ours: impl Fn(&[Natural; N]) -> Natural + Copy + 'static,
) -> Result<Heat> {
    let operands = operands.map(Natural::limbs);
    let peers = case.peers(|peer| (peer == Gmp).then(|| entrant("gmp", operands, gmp)))?;
    case.race(peers, |_| Ok(entrant(OURS, operands, ours)))
}

pub const GCDS: Operation = Operation {
    shape: Shape::Single,
    peers: &[Gmp],
    works: &["random", "twos", "power-of-two", "equal", "close"],
    heat: |case| {
        let (n, mut operands) = (case.size.0, Operands::new());
        let mut random = |limbs| Natural::from_limbs(operands.limbs(limbs));
        let (a, b) = (random(n) | Natural::ONE, random(n));
        let b = match case.work {
            "twos" => random(n / 2) << (64 * (n - n / 2)),
            "power-of-two" => Natural::ONE << (64 * n - 1),
            "equal" => a.clone(),
            "close" => &a - (random(1) >> 1u8),
            _ => b,
        };
        over_gmp(case, [&a, &b], |[a, b]| a.gcd_ref(b).complete(), |[a, b]| a.gcd(b))
    },
    ..OPERATORS
};

pub const POWERS: Operation = Operation {
    works: &["odd", "even", "twos", "power-of-two"],
    heat: |case| {
        let (n, mut operands) = (case.size.0, Operands::new());
        let mut random = |limbs| Natural::from_limbs(operands.limbs(limbs));
        let (base, exponent) = (random(n) | Natural::ONE, random(n.min(POWER_EFFORT.div_ceil(n))));
        let twos = match case.work {
            "odd" => 0,
            "even" => 1,
            "twos" => 32 * n,
            _ => 64 * n,
        };
        let modulus = (random(n) >> twos | Natural::ONE) << twos;
        over_gmp(
            case,
            [&base, &exponent, &modulus],
            |[a, e, m]| a.pow_mod_ref(e, m).expect("the exponent is positive").complete(),
            |[a, e, m]| a.modpow(e, m),
        )
    },
    ..GCDS
};

/// A size is the bits of the prime.
pub const PRIME: Operation = Operation {
    works: &[],
    heat: |case| {
        let bits = case.size.0;
        if bits < 2 {
            bail!("a prime has at least two bits");
        }
        let random = Natural::from_limbs(Operands::new().limbs(bits.div_ceil(64)));
        let start = Natural::ONE << (bits - 1) | random >> (bits.next_multiple_of(64) + 2 - bits);
        over_gmp(
            case,
            [&start.next_prime()],
            |[n]| (n.is_probably_prime(BAILLIE_PSW_ROUNDS) != IsPrime::No).into(),
            |[n]| n.is_probable_prime().into(),
        )
    },
    ..GCDS
};
