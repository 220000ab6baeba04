//! Factoring one word: trial division, then Pollard's rho.

use crate::{Modulus, is_prime};

/// The prime factors of `n` ≥ 1, with repeats, in increasing order.
pub(super) fn prime_factors(mut n: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    for divisor in 2..64 {
        while n.is_multiple_of(divisor) {
            factors.push(divisor);
            n /= divisor;
        }
    }
    let mut pending = vec![n];
    while let Some(part) = pending.pop() {
        if is_prime(part) {
            factors.push(part);
        } else if part > 1 {
            let divisor = rho(part);
            pending.extend([divisor, part / divisor]);
        }
    }
    factors.sort_unstable();
    factors
}

/// Every divisor of `n` ≥ 1.
pub(crate) fn divisors(n: u64) -> Vec<u64> {
    let mut divisors = vec![1];
    for factor in prime_factors(n) {
        divisors.extend(divisors.clone().iter().map(|divisor| divisor * factor));
        divisors.sort_unstable();
        divisors.dedup();
    }
    divisors
}

/// A proper divisor of the composite `n`. The walk x ← x² + c cycles modulo a factor first.
fn rho(n: u64) -> u64 {
    let ring = Modulus::new(n).expect("a composite is not 0");
    let attempt = |c| {
        let step = |x| ring.add(ring.mul(x, x), c);
        let (mut slow, mut fast) = (2u64, step(2));
        loop {
            match gcd(slow.abs_diff(fast), n) {
                1 => (slow, fast) = (step(slow), step(step(fast))),
                divisor => return divisor,
            }
        }
    };
    (1..n).map(attempt).find(|&divisor| divisor != n).expect("some walk splits a composite")
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
