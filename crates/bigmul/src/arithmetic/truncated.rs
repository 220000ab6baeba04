//! Numbers of which only the leading bits are kept.

use crate::arithmetic::division::reciprocal;
use crate::number::Natural;
use crate::{Error, Multiplier};

/// `mantissa`·2^`exponent`. Cutting one to w bits lowers it by less than 2¹⁻ʷ of itself.
pub(crate) struct Truncated {
    pub(crate) mantissa: Natural,
    pub(crate) exponent: u64,
}

impl Truncated {
    /// `mantissa`·2^`exponent`, cut to at most this many `bits`.
    pub(crate) fn new(mantissa: Natural, exponent: u64, bits: u64) -> Result<Self, Error> {
        let cut = mantissa.bits().saturating_sub(bits);
        let mantissa = if cut > 0 { mantissa.shifted_down(cut)? } else { mantissa };
        Ok(Self { mantissa, exponent: exponent + cut })
    }

    /// Its product with `factor`, cut once.
    pub(crate) fn times(
        self,
        multiplier: &Multiplier,
        factor: &Natural,
        bits: u64,
    ) -> Result<Self, Error> {
        let product = multiplier.mul_natural(&self.mantissa, factor)?;
        drop(self.mantissa);
        Self::new(product, self.exponent, bits)
    }

    /// An integer within 1.25 of its quotient by `divisor`, which is at least 2.
    ///
    /// This is Karp and Markstein's division. A reciprocal of half the quotient's length gives its high
    /// half, and then from the remainder its low half. No transform is kept, so it takes little memory.
    pub(crate) fn over(self, multiplier: &Multiplier, divisor: Self) -> Result<Natural, Error> {
        let bits = self.bits() + 1 - divisor.bits();
        let half = (bits + 16).div_ceil(128) * 64;
        let (scale, whole) =
            (divisor.bits(), divisor.mantissa.scaled(2 * half, divisor.mantissa.bits())?);
        drop(divisor);
        let reciprocal = reciprocal(multiplier, &whole.limbs()[whole.len() / 2..])?;
        // x/`whole`, with a relative error below 2⁴⁻ʰᵃˡᶠ, times 2^`up`/2^`down`.
        let estimate = |x: &Natural, up: u64, down: u64| {
            let cut = x.bits().saturating_sub(half);
            multiplier
                .mul_natural(&x.shifted_down(cut)?, &reciprocal)?
                .scaled(up + cut, down + 3 * half)
        };
        // The quotient is the mantissa over `whole`, times 2^`up`/2^`scale`.
        let (up, low_bits) = (self.exponent + 2 * half, (bits + 8).saturating_sub(half));
        let high = estimate(&self.mantissa, up, scale + low_bits)?.minus([1]);
        let taken = multiplier.mul_natural(&high, &whole)?;
        drop(whole);
        let rest = self.mantissa.scaled(up, scale + low_bits)?.minus(&taken);
        drop((self, taken));
        high.shifted_up(low_bits)?.plus(&estimate(&rest, low_bits, 0)?)
    }

    fn bits(&self) -> u64 {
        self.mantissa.bits() + self.exponent
    }

    /// `base` to a positive power n, which is no lower than after 2n cuts.
    pub(crate) fn pow(
        multiplier: &Multiplier,
        base: &Natural,
        n: u32,
        bits: u64,
    ) -> Result<Self, Error> {
        let mut power = Self { mantissa: Natural::copied(base.limbs())?, exponent: 0 };
        for bit in (0..n.ilog2()).rev() {
            power = Self::new(multiplier.sqr_natural(&power.mantissa)?, 2 * power.exponent, bits)?;
            if n >> bit & 1 == 1 {
                power = power.times(multiplier, base, bits)?;
            }
        }
        Ok(power)
    }
}
