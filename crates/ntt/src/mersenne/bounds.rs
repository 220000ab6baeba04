//! The weighted transform takes operands just within its bound, and refuses those just past it.

use modring::{Backend, Threads};
use num_bigint::BigUint;
use testkit::bounds::{SHARES, weighted_error, weighted_splits};
use testkit::{JUNK, around_changes, big, padded};

use super::Plan;
use super::cyclic::Bound;
use super::weights::Grid;
use crate::complex::Length;

/// The digits of an operand, as shares of one size. The arguments are the index and the count.
type Pattern = fn(usize, usize) -> f64;

/// All the norm of these digits lies in the last residue.
const LEVEL: Pattern = |_, _| 1.0;
/// Nearly all the norm of these digits lies in the first residue.
const STEP: Pattern = |j, len| if j < len / 2 { 1.0 } else { -1.0 };
/// The norm of these digits is spread over the first residue and the last.
const HALF: Pattern = |j, len| if j < len / 2 { 1.5 } else { 0.0 };

/// Returns the bit at which digit j starts.
fn start(grid: Grid, j: usize) -> u64 {
    (grid.bits * j as u64).div_ceil(grid.len() as u64)
}

/// Returns the norm of the weighted digits, and that of the sums that are left after the last split.
fn norms(grid: Grid, pattern: Pattern) -> [f64; 2] {
    let (len, count) = (grid.len(), grid.len() as f64);
    let (mut squares, mut sums) = (0.0, vec![0.0; len >> weighted_splits(len)]);
    for (j, place) in (0..len).zip((0..sums.len()).cycle()) {
        let exponent = start(grid, j) as f64 - grid.bits as f64 * j as f64 / count + 0.25 / count;
        let weighted = pattern(j, len) * exponent.exp2();
        squares += weighted * weighted;
        sums[place] += weighted;
    }
    [squares, sums.iter().map(|sum| sum * sum).sum()].map(f64::sqrt)
}

/// Returns the residue whose digits are `size` times the pattern.
fn residue(grid: Grid, pattern: Pattern, size: f64, modulus: &BigUint) -> BigUint {
    let mut parts = [(); 2].map(|()| vec![0; grid.bits as usize / 64 + 2]);
    for j in 0..grid.len() {
        let (digit, start) = ((size * pattern(j, grid.len())).round(), start(grid, j));
        assert!(digit.abs() < f64::from(1 << (Grid::MOST_WIDTH - 1)), "the digit must fit");
        let raised = (digit.abs() as u128) << (start % 64);
        let limbs = &mut parts[usize::from(digit < 0.0)][start as usize / 64..];
        limbs[0] |= raised as u64;
        limbs[1] |= (raised >> 64) as u64;
    }
    (big(&parts[0]) + modulus - big(&parts[1])) % modulus
}

#[test]
fn operands_are_taken_within_the_bound_and_refused_past_it() {
    let backends = Backend::with_twins().into_iter().filter(|backend| backend.has_vectors());
    for (backend, len) in backends.zip([1024, 1280, 2048]) {
        // The widest digits can pass the bound by far, so one operand may be the larger.
        let bits = Grid::MOST_WIDTH * len as u64 + 377;
        let grid = Grid::new(bits, Length::at_least(len).unwrap()).unwrap();
        let (plan, limbs) = (Plan { grid, backend }, bits.div_ceil(64) as usize);
        let modulus = (BigUint::from(1u8) << bits) - 1u8;
        let cases = [
            (LEVEL, None, 1.0),
            (STEP, None, 1.0),
            (LEVEL, Some(HALF), 2.0),
            (HALF, Some(LEVEL), 0.5),
            (STEP, Some(LEVEL), 0.5),
        ];
        for (case, (first, second, skew)) in cases.into_iter().enumerate() {
            let [x, y] = [first, second.unwrap_or(first)].map(|pattern| norms(grid, pattern));
            let error = weighted_error(len, x[0] * y[0], x[1] * y[1]);
            for share in SHARES {
                let size = (share * 0.5 / error).sqrt();
                let a = residue(grid, first, size * skew, &modulus);
                let b = second.map(|pattern| residue(grid, pattern, size / skew, &modulus));
                let (mut out, b_limbs) = (vec![JUNK; limbs], b.as_ref().map(|b| padded(b, limbs)));
                let taken =
                    plan.mul(&mut out, &padded(&a, limbs), b_limbs.as_deref(), Threads::One);
                assert_eq!(taken, Ok(share < 1.0), "case {case} at {share}, {plan:?}");
                if share < 1.0 {
                    let whole = &a * b.as_ref().unwrap_or(&a);
                    let folded = ((&whole >> bits) + (whole & &modulus)) % &modulus;
                    assert!(big(&out) == folded, "case {case} at {share}, {plan:?}");
                }
            }
        }
    }
}

#[test]
fn the_bound_of_every_length_is_that_of_the_theorem() {
    let lengths = std::iter::successors(Length::at_least(Grid::LEAST_LEN), |length| length.next());
    for length in lengths {
        let most_last = f64::from(weighted_splits(length.get())).exp2();
        for (share, last) in SHARES.into_iter().flat_map(|it| [(it, 0.0), (it, most_last)]) {
            let norm = share * 0.5 / weighted_error(length.get(), 1.0, last);
            assert_eq!(Bound::new(length).admits(norm, last * norm), share < 1.0, "{length:?}");
        }
    }
}

/// The kernels read a digit of 8 to 24 bits, and need tiles of 32 digits in eight parts.
#[test]
fn every_plan_has_digits_that_the_kernels_can_read() {
    let backend = Backend::detect();
    around_changes(1..=1 << 36, |bits| {
        let plan = Plan::new(bits, backend);
        let expected = backend.has_vectors() && (1 << 13..=1 << 30).contains(&bits);
        assert!(plan.is_some() || !expected, "{bits}");
        let len = plan?.length().get() as u64;
        assert!(backend.has_vectors() && len >= 1024 && len.is_multiple_of(256), "{plan:?}");
        assert!((8 * len..24 * len).contains(&bits), "{plan:?}");
        Some(len)
    });
    assert_eq!(Plan::new(44_497, Backend::PORTABLE), None);
}
