//! The races of what is built on the integer product. Each has all its entrants here.

use std::fmt::Display;

use anyhow::Result;
use bigmul::Natural;
use flint3_sys as sys;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::flint::{FLINT, Fmpz, integers};
use crate::operands::{Operands, biguint};
use crate::options::Peer::{Flint, Gmp, NumBigint};
use crate::options::{Case, Operation};
use crate::ours::{OURS, succeeded};
use crate::race::{Answer, Entrant, Heat};
use crate::size::Shape;
use crate::{flint, gmp};

const NUM_BIGINT: &str = "num-bigint";
/// The exponent of a modular power has as many limbs as the modulus, but no more than this divided by them.
pub const POWER_EFFORT: usize = 1000;

/// Random numbers of these many limbs.
fn numbers<const N: usize>(lens: [usize; N]) -> [Vec<u64>; N] {
    let mut operands = Operands::new();
    lens.map(|len| operands.limbs(len))
}

/// An entrant that returns some integers.
fn returning<'a, const N: usize, T: Clone + Into<BigInt> + 'a, E: Display + 'a>(
    name: &str,
    call: impl FnMut() -> Result<[T; N], E> + 'a,
) -> Entrant<'a> {
    Entrant::returning(name, call, |result| {
        Ok(Answer::Integers(succeeded(result)?.iter().cloned().map(T::into).collect()))
    })
}

/// The same for a call that cannot fail.
fn sure<'a, const N: usize, T: Clone + Into<BigInt> + 'a>(
    name: &str,
    mut call: impl FnMut() -> [T; N] + 'a,
) -> Entrant<'a> {
    returning(name, move || Ok::<_, std::convert::Infallible>(call()))
}

/// An entrant that returns one natural number, to be compared by its limbs.
fn natural<'a, E: Display + 'a>(
    name: &str,
    call: impl FnMut() -> Result<BigUint, E> + 'a,
) -> Entrant<'a> {
    Entrant::returning(name, call, |result| Ok(Answer::Words(succeeded(result)?.to_u64_digits())))
}

/// FLINT's entrant, whose `call` gets distinct, initialised outputs and operands. The outputs are
/// fresh in each call, as ours are.
fn by_flint<'a, const M: usize, const N: usize>(
    operands: [&[u64]; N],
    call: impl Fn([*mut sys::fmpz; M], [*const sys::fmpz; N]) + 'a,
) -> Entrant<'a> {
    let operands = operands.map(Fmpz::new);
    let call = move || {
        let mut outputs = [(); M].map(|()| Fmpz::default());
        call(
            outputs.each_mut().map(|it| &raw mut it.0),
            operands.each_ref().map(|it| &raw const it.0),
        );
        outputs
    };
    Entrant::returning(FLINT, call, |outputs| integers(outputs))
}

/// Races `ours` against FLINT alone.
fn over_flint<'a>(
    case: &Case,
    flint: impl Fn() -> Entrant<'a>,
    ours: impl Fn() -> Entrant<'a>,
) -> Result<Heat> {
    case.race(case.peers(|peer| (peer == Flint).then(&flint))?, |_| Ok(ours()))
}

pub const GCD: Operation = Operation {
    shape: Shape::Ordered { ratio: 1 },
    peers: &[Flint],
    works: &[],
    takes_modulus: false,
    takes_algorithm: false,
    heat: |case| {
        let [a, b] = &numbers([case.size.0, case.size.1]);
        let (x, y) = (&biguint(a), &biguint(b));
        // SAFETY: here and below, `by_flint` gives all that the call asks of its arguments.
        let flint = || by_flint([a, b], |[g], [a, b]| unsafe { sys::fmpz_gcd(g, a, b) });
        over_flint(case, flint, || sure(OURS, || [bigmul::gcd(x, y)]))
    },
};

pub const EXTENDED_GCD: Operation = Operation {
    heat: |case| {
        let [a, b] = &numbers([case.size.0, case.size.1]);
        let operands = &(biguint(a), biguint(b));
        let flint = || {
            by_flint([a, b], |[g, x, y], [a, b]| unsafe {
                sys::fmpz_xgcd_canonical_bezout(g, x, y, a, b)
            })
        };
        let ours = || {
            let (g, x, y) = bigmul::extended_gcd(&operands.0, &operands.1);
            [g.into(), x, y]
        };
        over_flint(case, flint, || sure(OURS, ours))
    },
    ..GCD
};

/// The modulus is odd, which suits the peer best.
pub const POW_MOD: Operation = Operation {
    shape: Shape::Single,
    heat: |case| {
        let n = case.size.0;
        let mut operands = numbers([n, n.min(POWER_EFFORT.div_ceil(n)), n]);
        operands[2][0] |= 1;
        let ([a, e, m], [base, exponent, modulus]) =
            (&operands, &operands.each_ref().map(|it| biguint(it)));
        let peers = case.peers(|peer| match peer {
            Flint => Some(by_flint([a, e, m], |[power], [a, e, m]| unsafe {
                sys::fmpz_powm(power, a, e, m)
            })),
            NumBigint => Some(sure(NUM_BIGINT, || [base.modpow(exponent, modulus)])),
            _ => None,
        })?;
        case.race(peers, |_| {
            Ok(returning(OURS, || bigmul::pow_mod(base, exponent, modulus).map(|it| [it])))
        })
    },
    ..GCD
};

pub const ROOT: Operation = Operation {
    shape: Shape::Table,
    heat: |case| {
        let ([a], n) = (&numbers([case.size.0]), u32::try_from(case.size.1)?);
        let number = &biguint(a);
        let flint =
            || by_flint([a], move |[root], [a]| _ = unsafe { sys::fmpz_root(root, a, n.into()) });
        over_flint(case, flint, || {
            returning(OURS, move || bigmul::nth_root(number, n).map(|it| [it]))
        })
    },
    ..GCD
};

pub const SQRT: Operation = Operation {
    heat: |case| {
        let [a] = &numbers([case.size.0]);
        let number = &biguint(a);
        let peers = case.peers(|peer| match peer {
            Flint => Some(by_flint([a], |[root], [a]| unsafe { sys::fmpz_sqrt(root, a) })),
            NumBigint => Some(sure(NUM_BIGINT, || [number.sqrt()])),
            _ => None,
        })?;
        // Against num-bigint the work is on its type, and otherwise on ours.
        let (own, limbs) = (&Natural::from(number), |root: &Natural| {
            Ok(Answer::Integers(vec![BigUint::from(root).into()]))
        });
        case.race(peers, |_| {
            Ok(match case.has_peer(NumBigint) {
                true => sure(OURS, || [bigmul::sqrt(number)]),
                false => Entrant::returning(OURS, || own.sqrt(), limbs),
            })
        })
    },
    ..POW_MOD
};

pub const FACTORIAL: Operation = Operation {
    heat: |case| {
        let n = case.size.0 as u64;
        let flint = || by_flint([], move |[out], []| unsafe { sys::fmpz_fac_ui(out, n) });
        over_flint(case, flint, || returning(OURS, move || bigmul::factorial(n).map(|it| [it])))
    },
    ..POW_MOD
};

/// FLINT's time is for a binary fraction, and ours also for the power of 10 that makes it decimal.
pub const PI: Operation = Operation {
    heat: |case| {
        let decimals = case.size.0 as u64;
        let ours = move || bigmul::Multiplier::new().pi(decimals, |_| {}).map(|it| [it]);
        over_flint(case, || flint::pi(decimals), || returning(OURS, ours))
    },
    ..POW_MOD
};

fn biguint_product(case: &Case, a: &BigUint, b: &BigUint) -> Result<Heat> {
    let peers = case.peers(|peer| (peer == NumBigint).then(|| sure(NUM_BIGINT, || [a * b])))?;
    case.race(peers, |_| Ok(sure(OURS, || [bigmul::mul_biguint(a, b)])))
}

pub const MUL_BIGUINT: Operation = Operation {
    peers: &[NumBigint],
    heat: |case| {
        let [a, b] = numbers([case.size.0, case.size.1]).map(|limbs| biguint(&limbs));
        biguint_product(case, &a, &b)
    },
    ..GCD
};

pub const MUL_POWER_OF_TWO: Operation = Operation {
    shape: Shape::Pair,
    heat: |case| {
        let [a] = numbers([case.size.0]);
        biguint_product(case, &biguint(&a), &(BigUint::from(1u8) << (64 * case.size.1)))
    },
    ..MUL_BIGUINT
};

pub const DIV: Operation = Operation {
    shape: Shape::Ordered { ratio: 2 },
    peers: &[Gmp, Flint],
    heat: |case| {
        let [a, b] = &numbers([case.size.0, case.size.1]);
        let (x, y) = (&biguint(a), &biguint(b));
        let peers = case.peers(|peer| match peer {
            Gmp => Some(gmp::div(a, b)),
            Flint => {
                Some(by_flint([a, b], |[q, r], [a, b]| unsafe { sys::fmpz_tdiv_qr(q, r, a, b) }))
            }
            NumBigint => Some(sure(NUM_BIGINT, || x.div_rem(y).into())),
            _ => None,
        })?;
        case.race(peers, |_| Ok(returning(OURS, || bigmul::div_rem(x, y).map(<[_; 2]>::from))))
    },
    ..GCD
};

pub const TO_DECIMAL: Operation = Operation {
    shape: Shape::Single,
    heat: |case| {
        let [a] = &numbers([case.size.0]);
        let (number, text) = (&biguint(a), |text: &String| Ok(Answer::Text(text.clone())));
        let peers = case.peers(|peer| match peer {
            Gmp => Some(gmp::to_decimal(a)),
            Flint => Some(flint::to_decimal(a)),
            NumBigint => Some(Entrant::returning(NUM_BIGINT, || number.to_str_radix(10), text)),
            _ => None,
        })?;
        case.race(peers, |_| Ok(Entrant::returning(OURS, || bigmul::to_decimal(number), text)))
    },
    ..DIV
};

pub const FROM_DECIMAL: Operation = Operation {
    heat: |case| {
        let terminated = &flint::decimal(&Operands::new().limbs(case.size.0));
        let text = terminated.to_str()?;
        let peers = case.peers(|peer| match peer {
            Gmp => Some(gmp::from_decimal(terminated)),
            Flint => Some(flint::from_decimal(terminated)),
            NumBigint => Some(natural(NUM_BIGINT, || text.parse())),
            _ => None,
        })?;
        case.race(peers, |_| Ok(natural(OURS, || bigmul::from_decimal(text))))
    },
    ..TO_DECIMAL
};
