//! The Baillie–PSW test for primes, and the search for the next one.
//!
//! The test is a strong Fermat test to the base 2, and then a strong Lucas test with Selfridge's parameters.
//! No composite number is known to pass both. Below 2⁶⁴, a deterministic test decides instead.

use modring::allocation::{copied, filled, push};
use modring::{Modulus, limbs};

use super::modular::{Residues, Ring, bit};
use super::prime_powers::odd_primes;
use crate::number::Natural;
use crate::{Error, Multiplier};

/// Each is a product of consecutive odd primes, and together they hold those up to 149.
const SMALL_PRIMES: [u64; 3] = [
    3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47 * 53,
    59 * 61 * 67 * 71 * 73 * 79 * 83 * 89 * 97 * 101,
    103 * 107 * 109 * 113 * 127 * 131 * 137 * 139 * 149,
];

impl Multiplier {
    /// Tells whether `n` passes the Baillie–PSW test. Every prime does, and no composite number below 2⁶⁴.
    /// None above is known to.
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn is_probable_prime(&self, n: impl AsRef<[u64]>) -> Result<bool, Error> {
        let n = limbs::trim(n.as_ref());
        match *n {
            [] => return Ok(false),
            [word] => return Ok(modring::is_prime(word)),
            _ if n[0] & 1 == 0 => return Ok(false),
            _ => {}
        }
        for product in SMALL_PRIMES {
            if self.gcd_natural(n, [product])? != Natural::ONE {
                return Ok(false);
            }
        }
        self.passes_both_tests(n)
    }

    /// Returns the least number above `n` that passes [`Multiplier::is_probable_prime`].
    ///
    /// # Errors
    /// Those of [`Multiplier::try_mul`].
    pub fn next_prime(&self, n: impl AsRef<[u64]>) -> Result<Natural, Error> {
        let mut first = Natural::copied(n.as_ref())?.plus([1])?;
        if first.len() == 1
            && let Some(prime) = (first.low_limb()..=u64::MAX).find(|&n| modring::is_prime(n))
        {
            return Ok(Natural::small(prime.into()));
        }
        first.add_limbs(&[!first.low_limb() & 1])?;
        // A test costs about the cube of the length, and sieving by one more prime only the length.
        let (bits, mut primes) = (first.bits(), Vec::new());
        odd_primes((bits.saturating_mul(bits) / 8).min(1 << 24), |p| Ok(push(&mut primes, p)?))?;
        // These odd numbers span nearly three times the mean gap between primes.
        let count = bits as usize;
        loop {
            let mut has_factor = filled(false, count)?;
            for &prime in &primes {
                let gap = prime - limbs::rem(first.limbs(), &Modulus::new(prime)?);
                let index = (gap + gap % 2 * prime) / 2 % prime;
                (index as usize..count).step_by(prime as usize).for_each(|i| has_factor[i] = true);
            }
            for index in (0..count).filter(|&index| !has_factor[index]) {
                let candidate = Natural::sum_of(first.limbs(), &[2 * index as u64])?;
                if self.passes_both_tests(candidate.limbs())? {
                    return Ok(candidate);
                }
            }
            first.add_limbs(&[2 * count as u64])?;
        }
    }

    /// Runs the two tests on an odd `n` that is larger than any discriminant that will be tried.
    fn passes_both_tests(&self, n: &[u64]) -> Result<bool, Error> {
        self.with_residues(n, |ring| Ok(passes_base_2(ring, n)? && self.passes_lucas(ring, n)?))
    }

    /// Returns Selfridge's Q = (1 − D)/4, for the first D of 5, −7, 9, −11, … with (D/n) = −1. Returns
    /// `None` if the search shows that `n` is composite.
    fn selfridge(&self, n: &[u64]) -> Result<Option<i64>, Error> {
        for size in (5u64..).step_by(2) {
            // Each D is 1 modulo 4, so by reciprocity (D/n) is (n/|D|).
            match self.jacobi([limbs::rem(n, &Modulus::new(size)?)], [size])? {
                0 => break,
                -1 if size % 4 == 1 => return Ok(Some((1 - size as i64) / 4)),
                -1 => return Ok(Some((1 + size as i64) / 4)),
                // For a square there is no such D, and for most other numbers one has been found by now.
                _ if size == 17 && self.sqrt_rem_natural(n)?.1.is_empty() => break,
                _ => {}
            }
        }
        Ok(None)
    }

    /// Runs the strong Lucas test with P = 1: for n + 1 = d·2ˢ, U(d) or one of V(d·2ʳ), r < s, must be 0.
    ///
    /// It follows W(k) = V(2k)/Qᵏ, which is the V sequence of P′ = 1/Q − 2 and Q′ = 1, and so takes two
    /// products for each bit. With d = 2m + 1, U(d) is 0 if W(m + 1) = W(m), and V(d) if they are opposite.
    fn passes_lucas(&self, ring: &mut Residues<'_>, n: &[u64]) -> Result<bool, Error> {
        let Some(q) = self.selfridge(n)? else { return Ok(false) };
        let (gcd, inverse) = self.gcd_and_inverse(&[q.unsigned_abs()], n)?;
        if gcd != Natural::ONE {
            return Ok(false);
        }
        let (two, inverse, mut p) =
            (ring.enter(&[2])?, ring.enter(inverse.limbs())?, ring.enter(&[])?);
        if q > 0 {
            ring.add(&mut p, &inverse)
        } else {
            ring.sub(&mut p, &inverse)
        }
        ring.sub(&mut p, &two);

        // W(j + k) = W(j)·W(k) − W(j − k) takes the neighbours W(k) and W(k + 1) from k = 0 to m.
        let above = Natural::sum_of(n, &[1])?;
        let s = above.trailing_zeros().expect("it is not 0");
        let [mut lower, mut upper] = [copied(&two)?, copied(&p)?];
        for at in (s + 1..above.bits()).rev() {
            let (odd, even) = if bit(above.limbs(), at) {
                (&mut lower, &mut upper)
            } else {
                (&mut upper, &mut lower)
            };
            ring.mul(odd, Some(even))?;
            ring.sub(odd, &p);
            ring.mul(even, None)?;
            ring.sub(even, &two);
        }
        let mut sum = copied(&lower)?;
        ring.add(&mut sum, &upper);
        if lower == upper || limbs::trim(&sum).is_empty() {
            return Ok(true);
        }

        // V(d·2ʳ) is 0 if W(d·2ʳ⁻¹) is.
        ring.mul(&mut lower, Some(&upper))?;
        ring.sub(&mut lower, &p);
        for _ in 1..s {
            if limbs::trim(&lower).is_empty() {
                return Ok(true);
            }
            ring.mul(&mut lower, None)?;
            ring.sub(&mut lower, &two);
        }
        Ok(false)
    }
}

/// Runs the strong Fermat test to the base 2: for n − 1 = d·2ˢ, 2ᵈ must be 1 or one of 2^(d·2ʳ), r < s,
/// must be −1. A product with the base is only a sum.
fn passes_base_2(ring: &mut Residues<'_>, n: &[u64]) -> Result<bool, Error> {
    let below = Natural::difference_of(n, &[1])?;
    let s = below.trailing_zeros().expect("n is above 1");
    let (one, minus_one) = (ring.enter(&[1])?, ring.enter(below.limbs())?);
    let (mut power, mut copy) = (copied(&one)?, copied(&one)?);
    for at in (s..below.bits()).rev() {
        ring.mul(&mut power, None)?;
        if bit(n, at) {
            copy.copy_from_slice(&power);
            ring.add(&mut power, &copy);
        }
    }
    if power == one {
        return Ok(true);
    }
    for _ in 1..s {
        if power == minus_one {
            break;
        }
        ring.mul(&mut power, None)?;
    }
    Ok(power == minus_one)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Cutoff, Thresholds};

    type Test<'a> = &'a dyn Fn(&mut Residues<'_>, &[u64]) -> Result<bool, Error>;

    /// Each test alone must pass the primes and its own well-known pseudoprimes, and nothing else.
    #[test]
    fn each_test_has_exactly_its_known_pseudoprimes() {
        for cutoff in [0, usize::MAX] {
            let thresholds = Thresholds::DEFAULT.with(Cutoff::PowModDivision, cutoff);
            let multiplier = &Multiplier::new().thresholds(thresholds);
            let wrong = |test: Test<'_>| {
                let passes = |n| multiplier.with_residues(&[n], |ring| test(ring, &[n])).unwrap();
                Vec::from_iter(
                    (101..30_000).step_by(2).filter(|&n| passes(n) != modring::is_prime(n)),
                )
            };
            assert_eq!(wrong(&passes_base_2), [2047, 3277, 4033, 4681, 8321, 15841, 29341]);
            assert_eq!(
                wrong(&|ring, n| multiplier.passes_lucas(ring, n)),
                [5459, 5777, 10877, 16109, 18971, 22499, 24569, 25199]
            );
        }
    }
}
