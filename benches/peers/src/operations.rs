//! For each operation, its operands and its entrants.

use anyhow::{Context, Result, ensure};

use crate::operands::Operands;
use crate::options::Peer::{Dashu, Flint, Gmp, Malachite, NumBigint, Plonky3, TfheNtt};
use crate::options::{Case, Operation};
use crate::ours::Wrap;
use crate::race::{Answer, Heat, Output};
use crate::size::{Shape, Size};
use crate::{flint, gmp, ours, plonky3, rust_crates};

fn limbs(case: &Case) -> (Vec<u64>, Vec<u64>) {
    let mut operands = Operands::new();
    (operands.limbs(case.size.0), operands.limbs(case.size.1))
}

fn residues(case: &Case) -> (Vec<u64>, Vec<u64>) {
    let mut operands = Operands::new();
    (operands.residues(case.size.0, case.modulus), operands.residues(case.size.1, case.modulus))
}

pub const MUL: Operation = Operation {
    shape: Shape::Ordered { ratio: 1 },
    peers: &[Gmp, Flint],
    works: &[],
    takes_modulus: false,
    takes_algorithm: true,
    heat: |case| {
        let ((a, b), output) = (&limbs(case), case.integer_output());
        let peers = case.peers(|peer| match peer {
            Gmp => Some(gmp::mul(output, a, b, Answer::natural)),
            Flint => Some(flint::mul(output, a, b)),
            Malachite => Some(rust_crates::malachite(a, Some(b))),
            Dashu => Some(rust_crates::dashu(a, Some(b))),
            NumBigint => Some(rust_crates::num_bigint(a, Some(b))),
            _ => None,
        })?;
        case.race(peers, |algorithm| match output {
            Output::Kept => ours::mul(algorithm, None, a, b),
            Output::Fresh => ours::allocating(algorithm, a, Some(b)),
        })
    },
};

pub const SQR: Operation = Operation {
    shape: Shape::Single,
    heat: |case| {
        let (a, output) = (&Operands::new().limbs(case.size.0), case.integer_output());
        let peers = case.peers(|peer| match peer {
            Gmp => Some(gmp::sqr(output, a)),
            Flint => Some(flint::sqr(output, a)),
            Malachite => Some(rust_crates::malachite(a, None)),
            Dashu => Some(rust_crates::dashu(a, None)),
            NumBigint => Some(rust_crates::num_bigint(a, None)),
            _ => None,
        })?;
        case.race(peers, |algorithm| match output {
            Output::Kept => ours::sqr(algorithm, a),
            Output::Fresh => ours::allocating(algorithm, a, None),
        })
    },
    ..MUL
};

fn wrapped_sqr(case: &Case, wrap: Wrap) -> Result<Heat> {
    let bits = wrap.bits as usize;
    let mut a = Operands::new().limbs(bits / 64 + 1);
    a[bits / 64] &= (1 << (bits % 64)) - 1;
    let mut peers = case.peers(|_| None)?;
    peers.push(ours::full_sqr(&a[..bits.div_ceil(64)], wrap));
    case.race(peers, |algorithm| ours::wrapped_sqr(algorithm, &a, wrap))
}

pub const FERMAT_SQR: Operation = Operation {
    peers: &[],
    heat: |case| wrapped_sqr(case, Wrap { bits: case.size.0 as u64, plus: true }),
    ..SQR
};

pub const MERSENNE_SQR: Operation = Operation {
    heat: |case| {
        let bits =
            (case.size.0 as u64..).find(|&p| modring::is_prime(p)).context("no prime follows")?;
        wrapped_sqr(case, Wrap { bits, plus: false })
    },
    ..FERMAT_SQR
};

pub const GF2: Operation = Operation {
    peers: &[Gmp],
    takes_algorithm: false,
    heat: |case| {
        let (a, b) = &limbs(case);
        let peers = case.peers(|peer| {
            (peer == Gmp).then(|| gmp::mul(Output::Kept, a, b, |_| Answer::Incomparable))
        })?;
        case.race(peers, |_| ours::gf2(a, b))
    },
    ..MUL
};

pub const ZPOLY: Operation = Operation {
    shape: Shape::Table,
    peers: &[Flint],
    heat: |case| {
        let (Size(len, limbs), mut operands) = (case.size, Operands::new());
        let (a, b) = &(operands.integers(len, limbs), operands.integers(len, limbs));
        let output = case.polynomial_output();
        let peers = case.peers(|peer| (peer == Flint).then(|| flint::zpoly(output, a, b)))?;
        case.race(peers, |_| ours::zpoly(output, a, b))
    },
    ..GF2
};

pub const POLY: Operation = Operation {
    shape: Shape::Ordered { ratio: 1 },
    peers: &[Flint],
    works: &[],
    takes_modulus: true,
    takes_algorithm: true,
    heat: |case| {
        let ((a, b), modulus) = (&residues(case), case.modulus);
        let output = case.polynomial_output();
        let peers =
            case.peers(|peer| (peer == Flint).then(|| flint::poly(output, a, b, modulus)))?;
        let ours = if case.narrow() { ours::poly::<u32> } else { ours::poly::<u64> };
        case.race(peers, |algorithm| ours(algorithm, output, a, b, modulus))
    },
};

pub const NEGACYCLIC: Operation = Operation {
    shape: Shape::PowerOfTwo,
    peers: &[TfheNtt],
    takes_algorithm: false,
    heat: |case| {
        let ((a, b), modulus) = (&residues(case), case.modulus);
        let peers =
            case.peers(|peer| (peer == TfheNtt).then(|| rust_crates::tfhe(a, b, modulus)))?;
        let peers = peers.into_iter().collect::<Option<_>>().context(
            "tfhe-ntt needs a power of two N, at least 32, and a prime that is 1 modulo 2N",
        )?;
        // The same width as tfhe-ntt's.
        let narrow = u32::try_from(modulus).is_ok();
        let ours = if narrow { ours::negacyclic::<u32> } else { ours::negacyclic::<u64> };
        case.race(peers, |_| ours(a, b, modulus))
    },
    ..POLY
};

pub const TRANSFORM: Operation = Operation {
    heat: |case| {
        let (a, modulus) = (&Operands::new().residues(case.size.0, case.modulus), case.modulus);
        let peers = case
            .peers(|peer| rust_crates::tfhe_transforms(a, modulus).filter(|_| peer == TfheNtt))?;
        let ours = if u32::try_from(modulus).is_ok() {
            ours::transforms::<u32>
        } else {
            ours::transforms::<u64>
        };
        case.race(peers, |_| ours(a, modulus))
    },
    ..NEGACYCLIC
};

pub const COLUMNS: Operation = Operation {
    shape: Shape::Table,
    peers: &[Plonky3],
    heat: |case| {
        let (Size(rows, width), modulus) = (case.size, case.modulus);
        ensure!(rows.is_power_of_two(), "the rows must be a power of two");
        case.peers(|peer| (peer == Plonky3).then_some(()))?;
        let matrix = &Operands::new().residues(rows * width, modulus);
        let (peer, root) = plonky3::columns(matrix, width, modulus)
            .context("Plonky3 races in BabyBear and Goldilocks")?;
        let ours = if u32::try_from(modulus).is_ok() {
            ours::columns::<u32>
        } else {
            ours::columns::<u64>
        };
        case.race(vec![peer], |_| ours(matrix, width, modulus, root))
    },
    ..NEGACYCLIC
};

pub const INVERSE_SERIES: Operation = Operation {
    shape: Shape::Single,
    takes_algorithm: false,
    heat: |case| {
        let (f, modulus) = (&Operands::new().residues(case.size.0, case.modulus), case.modulus);
        let peers =
            case.peers(|peer| (peer == Flint).then(|| flint::inverse_series(f, modulus)))?;
        let ours =
            if case.narrow() { ours::inverse_series::<u32> } else { ours::inverse_series::<u64> };
        case.race(peers, |_| ours(f, modulus))
    },
    ..POLY
};

pub const POLY_DIV: Operation = Operation {
    shape: Shape::Ordered { ratio: 2 },
    heat: |case| {
        let ((a, b), modulus) = (&residues(case), case.modulus);
        let peers = case.peers(|peer| (peer == Flint).then(|| flint::poly_div(a, b, modulus)))?;
        let ours = if case.narrow() { ours::poly_div::<u32> } else { ours::poly_div::<u64> };
        case.race(peers, |_| ours(a, b, modulus))
    },
    ..INVERSE_SERIES
};

pub const EVALUATE: Operation = Operation {
    shape: Shape::Pair,
    heat: |case| {
        let ((f, points), modulus) = (&residues(case), case.modulus);
        let peers =
            case.peers(|peer| (peer == Flint).then(|| flint::evaluate(f, points, modulus)))?;
        let ours = if case.narrow() { ours::evaluate::<u32> } else { ours::evaluate::<u64> };
        case.race(peers.into_iter().flatten().collect(), |_| ours(f, points, modulus))
    },
    ..INVERSE_SERIES
};
