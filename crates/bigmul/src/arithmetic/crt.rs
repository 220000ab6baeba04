//! Chinese remaindering by a tree, for moduli that need not be coprime.
//!
//! Let x ≡ r modulo m and x ≡ s modulo n, and let g = gcd(m, n) ≡ u·m modulo n. There is a solution just
//! if g divides s − r. It is r + m·t for t = u·(s − r)/g modulo n/g, and holds modulo m·n/g.

use crate::number::Natural;
use crate::{Error, Multiplier};

/// The residue is below the modulus.
struct Congruence {
    residue: Natural,
    modulus: Natural,
}

impl Multiplier {
    /// Returns the least number that has each `(residue, modulus)`.
    ///
    /// # Errors
    /// Those of [`crt`](crate::crt) and of [`Multiplier::try_mul`].
    pub fn crt_natural(&self, congruences: &[(Natural, Natural)]) -> Result<Natural, Error> {
        if congruences.iter().any(|(_, modulus)| modulus.is_empty()) {
            return Err(modring::Error::ZeroModulus.into());
        }
        Ok(self.solve(congruences)?.residue)
    }

    fn solve(&self, congruences: &[(Natural, Natural)]) -> Result<Congruence, Error> {
        let (left, right) = match congruences {
            [] => {
                return Ok(Congruence { residue: Natural::default(), modulus: Natural::small(1) });
            }
            [(residue, modulus)] => {
                let modulus = Natural::copied(modulus.limbs())?;
                let residue = self.remainder(residue.limbs(), modulus.limbs())?;
                return Ok(Congruence { residue, modulus });
            }
            _ => congruences.split_at(congruences.len() / 2),
        };
        let threads = self.tree_threads(congruences.iter().map(|(_, modulus)| modulus.len()).sum());
        let (left, right) = threads.join(|| self.solve(left), || self.solve(right));
        self.merge(left?, right?)
    }

    fn merge(&self, first: Congruence, second: Congruence) -> Result<Congruence, Error> {
        let (Congruence { residue: r, modulus: m }, Congruence { residue: s, modulus: n }) =
            (first, second);
        let (g, u) = self.gcd_and_inverse(m.limbs(), n.limbs())?;
        let gap = s.plus(&n)?.minus(&self.div_rem_natural(&r, &n)?.1);
        let (gap, rest) = self.div_rem_natural(&gap, &g)?;
        if !rest.is_empty() {
            return Err(Error::Contradiction);
        }
        let n = self.div_rem_natural(&n, &g)?.0;
        let t = self.div_rem_natural(&self.mul_natural(&gap, &u)?, &n)?.1;
        Ok(Congruence {
            residue: self.mul_natural(&m, &t)?.plus(&r)?,
            modulus: self.mul_natural(&m, &n)?,
        })
    }
}
