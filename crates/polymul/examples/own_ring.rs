//! A ring of one's own: `u64` with wrapping arithmetic. It has no roots of unity and no inverse of
//! 2, and declares nothing, yet long products take quasi-linear time.

use polymul::Ring;
use polymul::ring::{self, Multiplier};

struct Wrapping;

impl Ring for Wrapping {
    type Element = u64;

    fn zero(&self) -> u64 {
        0
    }
    fn one(&self) -> u64 {
        1
    }
    fn add(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_add(*b)
    }
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_sub(*b)
    }
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_mul(*b)
    }
}

fn main() -> Result<(), polymul::Error> {
    // (−1 − X − X² − …)² = 1 + 2X + 3X² + …
    let a = vec![u64::MAX; 1 << 16];
    let square = ring::mul(&Wrapping, &a, &a);
    let plan = Multiplier::default().plan(&Wrapping, &a, &a)?;
    println!("{:?}…, by {}", &square[..5], plan.algorithm().name());
    Ok(())
}
