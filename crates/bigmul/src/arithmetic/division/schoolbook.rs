//! Schoolbook division, k·n limb products.
//!
//! The window's top three limbs over the divisor's top two give the next limb of the quotient, or
//! rarely one more. The window is held complemented, which turns each subtraction of a multiple into
//! an addition, the faster kernel.

use modring::limbs;

/// The divisor's top two limbs, with ⌊(B³ − 1) / them⌋ − B.
struct Leading {
    limbs: u128,
    reciprocal: u64,
}

fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// The limb that is `depth` below the top one.
fn below_top(number: &[u64], depth: usize) -> Option<u64> {
    number.iter().nth_back(depth).copied()
}

impl Leading {
    fn new(divisor: &[u64]) -> Self {
        let [high, low] = [0, 1].map(|depth| below_top(divisor, depth).unwrap_or(0));
        let (limbs, high) = (join(high, low), u128::from(high));
        let (mut reciprocal, mut rest) = (!limbs / high, !limbs % high);
        while rest >> 64 == 0 && reciprocal * u128::from(low) > join(rest as u64, u64::MAX) {
            (reciprocal, rest) = (reciprocal - 1, rest + high);
        }
        Self { limbs, reciprocal: reciprocal as u64 }
    }

    /// The quotient of three limbs by these two, at most B − 1, by Möller and Granlund's method.
    #[inline]
    fn quotient(&self, [high, middle, low]: [u64; 3]) -> u64 {
        if join(high, middle) >= self.limbs {
            return u64::MAX;
        }
        let estimate = u128::from(self.reciprocal) * u128::from(high) + join(high, middle);
        let (quotient, fraction) = ((estimate >> 64) as u64, estimate as u64);
        let taken = self.limbs.wrapping_mul(quotient.into()).wrapping_add(self.limbs);
        let rest = join(middle, low).wrapping_sub(taken);
        let overshot = (rest >> 64) as u64 >= fraction;
        let rest = rest.wrapping_add(if overshot { self.limbs } else { 0 });
        quotient + u64::from(!overshot) + u64::from(rest >= self.limbs)
    }
}

fn complement(number: &mut [u64]) {
    number.iter_mut().for_each(|limb| *limb = !*limb);
}

pub(super) fn divide(quotient: &mut [u64], window: &mut [u64], divisor: &[u64]) {
    let (leading, n) = (Leading::new(divisor), divisor.len());
    complement(window);
    for (at, limb) in quotient.iter_mut().enumerate().rev() {
        let part = &mut window[at..=at + n];
        *limb = leading.quotient([0, 1, 2].map(|depth| below_top(part, depth).map_or(0, |x| !x)));
        let carry = limbs::add_mul_limb(&mut part[..n], divisor, *limb);
        if part[n].checked_add(carry).is_none() {
            *limb -= 1;
            let _ = limbs::sub_assign(&mut part[..n], divisor);
        }
    }
    complement(&mut window[..n]);
}
