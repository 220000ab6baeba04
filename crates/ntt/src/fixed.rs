//! Numbers with 120 bits after the point, from which tables of doubles are rounded. Their accuracy
//! thus owes nothing to the platform's `sin` or `exp`.

pub(crate) const POINT: u32 = 120;
pub(crate) const ONE: i128 = 1 << POINT;

/// The product of two numbers of magnitude at most 4, off by under 2⁻¹¹⁸.
pub(crate) fn mul(a: i128, b: i128) -> i128 {
    const HALF: u32 = POINT / 2;
    let split =
        |x: i128| (i128::from((x >> HALF) as i64), i128::from(x as i64 & ((1 << HALF) - 1)));
    let ((a_high, a_low), (b_high, b_low)) = (split(a), split(b));
    a_high * b_high + ((a_high * b_low + a_low * b_high) >> HALF)
}

/// The nearest double.
pub(crate) fn rounded(x: i128) -> f64 {
    x as f64 / ONE as f64
}

/// 2^(`numerator`/`denominator`), for a proper fraction of numbers up to 2³². It is within 2⁻⁸⁶.
pub(crate) fn power_of_two(numerator: u64, denominator: u64) -> i128 {
    const LN_2: i128 = {
        let (mut sum, mut k) = (0, 1);
        while k < POINT {
            (sum, k) = (sum + (ONE >> k) / k as i128, k + 1);
        }
        sum
    };
    let x = LN_2 / i128::from(denominator) * i128::from(numerator);
    (1..30).rfold(ONE, |sum, k| ONE + mul(sum, x) / k)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;

    #[test]
    fn powers_of_two_agree_with_integer_roots() {
        for (numerator, denominator) in [(0, 1), (1, 2), (2, 3), (1, 448), (447, 448)] {
            let exact =
                (BigUint::from(1u8) << (POINT * denominator + numerator)).nth_root(denominator);
            let largest = (1 << 32) / u64::from(denominator);
            let ours =
                power_of_two(largest * u64::from(numerator), largest * u64::from(denominator));
            assert!(ours.abs_diff(exact.try_into().unwrap()) < 1 << (POINT - 86));
        }
    }
}
