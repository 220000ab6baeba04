//! Fibonacci numbers modulo a prime: the first million from a series, and a far one from a remainder.

use polymul::{Error, Multiplier};

const PRIME: u32 = 1_000_000_007;

/// Fₙ is the coefficient of X in Xⁿ modulo X² − X − 1.
fn fibonacci(m: &Multiplier<u32>, n: u64) -> Result<u32, Error> {
    let mut power = vec![1];
    for bit in (0..u64::BITS).rev() {
        let next = m.shift(&m.sqr(&power)?, (n >> bit & 1) as usize)?;
        (_, power) = m.div_rem(&next, &[PRIME - 1, PRIME - 1, 1])?;
    }
    Ok(power[1])
}

fn main() -> Result<(), Error> {
    let m = Multiplier::new(PRIME)?;

    // F₁ + F₂·X + F₃·X² + … = 1/(1 − X − X²)
    let series = m.inverse_series(&[1, PRIME - 1, PRIME - 1], 1_000_000)?;
    println!("F(1), F(2), … = {:?}", &series[..10]);
    println!("F(10^6) = {} modulo {PRIME}", series[999_999]);
    assert_eq!(series[999_999], fibonacci(&m, 1_000_000)?);

    println!("F(10^18) = {} modulo {PRIME}", fibonacci(&m, 10u64.pow(18))?);
    Ok(())
}
