//! The Taylor shift f(X + a).
//!
//! Where (n − 1)! is invertible it is one product: k!·gₖ = Σ j!·fⱼ·aʲ⁻ᵏ/(j − k)!. Elsewhere halves are
//! joined, g = low(X + a) + (X + a)ʰ·high(X + a), which takes 2·T(n) for each doubling of h.

use modring::allocation::zeroed;
use modring::{Shoup, Word};

use crate::{Cutoff, Error, Multiplier};

impl<W: Word> Multiplier<W> {
    /// `f`(X + `a`), for any modulus.
    ///
    /// ```
    /// assert_eq!(polymul::Multiplier::new(100u32)?.taylor_shift(&[0, 0, 1], 3)?, [9, 6, 1]);
    /// # Ok::<(), polymul::Error>(())
    /// ```
    pub fn taylor_shift(&self, f: &[W], a: W) -> Result<Vec<W>, Error> {
        let mut f = self.placed(f, 0, f.len())?;
        let least = self.settings.cutoff(Cutoff::SeriesTaylor).max(2);
        if f.len() < least {
            self.shift_by_horner(&mut f, a);
        } else if let Some(reciprocals) = self.factorial_reciprocals(f.len())? {
            self.shift_by_factorials(&mut f, a, &reciprocals)?;
        } else {
            self.shift_by_halves(&mut f, a, 1 << (least - 1).ilog2())?;
        }
        Ok(f)
    }

    /// Each pass multiplies the shifted top of `f` by X + a, and takes in one more coefficient.
    fn shift_by_horner(&self, f: &mut [W], a: W) {
        let (m, a) = (self.modulus, Shoup::new(a, &self.modulus));
        for start in (1..f.len()).rev() {
            for k in start..f.len() {
                f[k - 1] = m.add(f[k - 1], a.mul(f[k]));
            }
        }
    }

    /// 1/k! for each k below `len`, if they exist.
    fn factorial_reciprocals(&self, len: usize) -> Result<Option<Vec<W>>, Error> {
        let m = self.modulus;
        let last = (1..len as u64).fold(m.reduce(1), |product, k| m.mul(product, m.reduce(k)));
        let Ok(mut reciprocal) = m.inverse(last) else { return Ok(None) };
        let mut reciprocals = zeroed(len)?;
        for (k, to) in reciprocals.iter_mut().enumerate().rev() {
            (*to, reciprocal) = (reciprocal, m.mul(reciprocal, m.reduce(k as u64)));
        }
        Ok(Some(reciprocals))
    }

    fn shift_by_factorials(&self, f: &mut [W], a: W, reciprocals: &[W]) -> Result<(), Error> {
        let (m, mut exponential) = (self.modulus, zeroed(f.len())?);
        let (mut factorial, mut power) = (m.reduce(1), m.reduce(1));
        for (k, term) in exponential.iter_mut().rev().enumerate() {
            (f[k], *term) = (m.mul(f[k], factorial), m.mul(power, reciprocals[k]));
            (factorial, power) = (m.mul(factorial, m.reduce(k as u64 + 1)), m.mul(power, a));
        }
        let sums = self.mul_high(f, &exponential, f.len() - 1)?;
        for ((to, sum), &reciprocal) in f.iter_mut().zip(sums).zip(reciprocals) {
            *to = m.mul(sum, reciprocal);
        }
        Ok(())
    }

    fn shift_by_halves(&self, f: &mut [W], a: W, mut half: usize) -> Result<(), Error> {
        f.chunks_mut(half).for_each(|leaf| self.shift_by_horner(leaf, a));
        let mut power = self.pow(&[a, W::truncate(1)], half as u64)?;
        let mut product = zeroed(f.len())?;
        loop {
            // The power's leading 1 leaves the high half where it is.
            let prepared = self.prepare(&power[..half], half.min(f.len() - half))?;
            for pair in f.chunks_mut(2 * half).filter(|pair| pair.len() > half) {
                let product = &mut product[..pair.len()];
                prepared.mul_window(product, &pair[half..], 0)?;
                self.add_assign(pair, product);
            }
            half *= 2;
            if half >= f.len() {
                return Ok(());
            }
            power = self.sqr(&power)?;
        }
    }
}
