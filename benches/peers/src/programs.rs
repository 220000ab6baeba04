//! Whole programs, each compiled from one source for every type of integer.
//!
//! They use only what all the types have: operators on values and references, and `From` for words.

use crate::options::Operation;
use crate::options::Peer::{Dashu, Malachite, NumBigint};
use crate::ours::OURS;
use crate::race::{Answer, Entrant};
use crate::size::Shape;

/// Defines a module with every program for one type, given its gcd and its test for an odd number.
macro_rules! programs {
    ($module:ident, $type:ty, gcd: $gcd:expr, is_odd: $is_odd:expr) => {
        mod $module {
            type Int = $type;

            fn int(word: usize) -> Int {
                Int::from(word as u64)
            }

            /// Returns the program of this name. Each takes its size, and gives its result as text.
            pub fn program(name: &str) -> fn(usize) -> String {
                match name {
                    "spigot" => spigot,
                    "e" => e,
                    "fibonacci" => fibonacci,
                    "collatz" => collatz,
                    "determinant" => determinant,
                    "squares" => squares,
                    _ => fractions,
                }
            }

            /// Finds this many `digits` of π, one at a time, by Gibbons's spigot.
            fn spigot(digits: usize) -> String {
                let (mut numerator, mut sum, mut denominator) = (int(1), int(0), int(1));
                let (mut text, mut k) = (String::new(), 0);
                while text.len() < digits {
                    k += 1;
                    sum += &numerator * int(2);
                    sum *= int(2 * k + 1);
                    denominator *= int(2 * k + 1);
                    numerator *= int(k);
                    if numerator > sum {
                        continue;
                    }
                    let lower = &numerator * int(3) + &sum;
                    let digit = &lower / &denominator;
                    if digit == (lower + &numerator) / &denominator {
                        text += &digit.to_string();
                        sum -= &denominator * digit;
                        sum *= int(10);
                        numerator *= int(10);
                    }
                }
                text
            }

            /// Finds this many `digits` of e by binary splitting.
            fn e(digits: usize) -> String {
                /// Returns the sum of a!/k! for a < k ≤ b, as a numerator and a denominator.
                fn split(a: usize, b: usize) -> (Int, Int) {
                    if b - a == 1 {
                        return (int(1), int(b));
                    }
                    let ((p, q), (r, s)) = (split(a, a.midpoint(b)), split(a.midpoint(b), b));
                    (p * &s + r, q * s)
                }
                let (mut terms, mut log) = (1, 0.0);
                while log < digits as f64 + 2.0 {
                    terms += 1;
                    log += (terms as f64).log10();
                }
                let ((p, q), mut scale) = (split(0, terms), int(1));
                for bit in (0..=digits.ilog2()).rev() {
                    scale = &scale * &scale * int(if digits >> bit & 1 == 1 { 10 } else { 1 });
                }
                ((p + &q) * scale / q).to_string()
            }

            /// Finds the Fibonacci number F(`n`) by additions, and gives its last digits.
            fn fibonacci(n: usize) -> String {
                let (mut a, mut b) = (int(0), int(1));
                for _ in 0..n {
                    let next = a + &b;
                    (a, b) = (b, next);
                }
                (a % int(1_000_000_000)).to_string()
            }

            /// Counts the steps of Collatz's map from 100 numbers of this many `bits`.
            fn collatz(bits: usize) -> String {
                let (one, three, mut steps) = (int(1), int(3), 0u64);
                for offset in 0..100 {
                    let mut n = (int(1) << (bits - 1)) + int(7919 * offset) * int(104_729);
                    while n != one {
                        n = if $is_odd(&n) { n * &three + &one } else { n >> 1usize };
                        steps += 1;
                    }
                }
                steps.to_string()
            }

            /// Finds the determinant of `n` rows of 32-bit numbers, by Bareiss's elimination.
            fn determinant(n: usize) -> String {
                let mut random = fastrand::Rng::with_seed(1);
                let mut row = |_| Vec::from_iter((0..n).map(|_| Int::from(random.i32(..))));
                let (mut rows, mut previous) = (Vec::from_iter((0..n).map(&mut row)), int(1));
                for k in 0..n {
                    let (pivots, below) = rows[k..].split_first_mut().expect("there is a row");
                    for row in below {
                        for j in k + 1..n {
                            row[j] = (&row[j] * &pivots[k] - &row[k] * &pivots[j]) / &previous;
                        }
                    }
                    previous = pivots[k].clone();
                }
                previous.to_string()
            }

            /// Squares 1,000 times modulo a number of this many `bits`.
            fn squares(bits: usize) -> String {
                let modulus = (int(1) << bits) / int(3) * int(2) + int(1);
                let mut x = &modulus / int(7919);
                for _ in 0..1000 {
                    x = &x * &x % &modulus;
                }
                x.to_string()
            }

            /// Sums 1/k for k up to `n`, and brings each sum to its lowest terms.
            fn fractions(n: usize) -> String {
                let (mut numerator, mut denominator) = (int(0), int(1));
                for k in 1..=n {
                    numerator = numerator * int(k) + &denominator;
                    denominator *= int(k);
                    let common: Int = $gcd(&numerator, &denominator);
                    numerator /= &common;
                    denominator /= &common;
                }
                format!("{numerator}/{denominator}")
            }
        }
    };
}

programs!(ours, bigmul::Integer, gcd: Int::gcd, is_odd: num_integer::Integer::is_odd);
programs!(num, num_bigint::BigInt, gcd: num_integer::Integer::gcd, is_odd: num_integer::Integer::is_odd);
programs!(
    dashu,
    dashu_int::IBig,
    gcd: |a: &Int, b: &Int| dashu_int::ops::Gcd::gcd(a, b).into(),
    is_odd: |n: &Int| dashu_int::ops::BitTest::bit(n, 0)
);
programs!(
    malachite,
    malachite_nz::integer::Integer,
    gcd: |a: &Int, b: &Int| {
        use malachite_base::num::arithmetic::traits::Gcd;
        a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()).into()
    },
    is_odd: malachite_base::num::arithmetic::traits::Parity::odd
);

pub const PROGRAMS: Operation = Operation {
    shape: Shape::Single,
    peers: &[Malachite, Dashu, NumBigint],
    works: &["spigot", "e", "fibonacci", "collatz", "determinant", "squares", "fractions"],
    takes_modulus: false,
    takes_algorithm: false,
    heat: |case| {
        let (size, work) = (case.size.0, case.work);
        let entrant = |name, program: fn(usize) -> String| {
            Entrant::returning(name, move || program(size), |text| Ok(Answer::Text(text.clone())))
        };
        let peers = case.peers(|peer| match peer {
            Malachite => Some(entrant("malachite", malachite::program(work))),
            Dashu => Some(entrant("dashu", dashu::program(work))),
            NumBigint => Some(entrant("num-bigint", num::program(work))),
            _ => None,
        })?;
        case.race(peers, |_| Ok(entrant(OURS, ours::program(work))))
    },
};
