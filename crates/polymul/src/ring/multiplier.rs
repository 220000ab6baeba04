//! The planner: from the lengths and the ring's declarations to a product.

use modring::Ring;
use modring::allocation::filled;
use ntt::RingPlan;

use super::blocks::lengths;
use super::karatsuba::Karatsuba;
use super::nesting::Nesting;
use super::plan::{Algorithm, Plan, Recipe};
use super::toom3::{self, Toom3};
use super::{cantor_kaltofen, nested, schoolbook, transform};
use crate::{Cutoff, Error, Settings, Thresholds};

/// The settings for products over a ring.
///
/// ```
/// use polymul::ring::{Algorithm, Multiplier};
/// let multiplier = Multiplier::new().algorithm(Algorithm::SchonhageTernary);
///
/// let ring = polymul::Modulus::new(16u32)?;
/// assert_eq!(multiplier.mul(&ring, &[1, 2, 3], &[4, 5, 6])?, [4, 13, 12, 11, 2]);
///
/// let error = multiplier.mul(&polymul::Modulus::new(6u32)?, &[1], &[1]).unwrap_err();
/// assert_eq!(error.to_string(), "schonhage-ternary needs the inverse of 3");
/// # Ok::<(), polymul::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Multiplier {
    settings: Settings,
    algorithm: Option<Algorithm>,
}

impl Multiplier {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    crate::settings_methods!(thresholds: Thresholds);

    /// Forces an algorithm for the top of the product. Karatsuba cannot split under 2 coefficients, nor
    /// Toom-3 under 5.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm: Some(algorithm), ..self }
    }

    /// How [`mul`](Self::mul) would multiply these operands. Only their lengths matter.
    ///
    /// ```
    /// use polymul::ring::{Algorithm, Multiplier};
    /// let (ring, a) = (polymul::Modulus::new(6u32)?, vec![5; 1 << 16]);
    /// let mut thresholds = polymul::Thresholds::default();
    /// thresholds[polymul::Cutoff::RingCantorKaltofen] = 10_000;
    /// let plan = Multiplier::new().thresholds(thresholds).plan(&ring, &a, &a)?;
    /// assert_eq!(plan.algorithm(), Algorithm::CantorKaltofen);
    /// # Ok::<(), polymul::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Unsupported`], if the ring lacks something that a forced algorithm needs.
    pub fn plan<R: Ring>(
        &self,
        ring: &R,
        a: &[R::Element],
        b: &[R::Element],
    ) -> Result<Plan, Error> {
        let (short, long) = lengths(a, b);
        let recipe = |algorithm| self.recipe(ring, algorithm, short.max(1), long.max(1));
        if let Some(algorithm) = self.algorithm {
            return recipe(algorithm).map(Plan);
        }
        let reached = |(algorithm, cutoff)| {
            (short >= self.settings.cutoff(cutoff)).then(|| recipe(algorithm).ok())?
        };
        let classical =
            [(Algorithm::Toom3, Cutoff::RingToom3), (Algorithm::Karatsuba, Cutoff::RingKaratsuba)];
        let classical = classical.into_iter().find_map(reached).unwrap_or(Recipe::Schoolbook);
        if classical == Recipe::Schoolbook && short < Self::LEAST_FAST {
            return Ok(Plan(classical));
        }
        let fast = self
            .transform(ring, short, long)
            .or_else(|| self.nested(ring, short, long, &classical));
        Ok(Plan(fast.unwrap_or(classical)))
    }

    /// What the schoolbook method would take below this length, it keeps without further thought.
    const LEAST_FAST: usize = 16;

    /// The transform from its cut-off on, and from up to half that if its power of two is well filled.
    fn transform<R: Ring>(&self, ring: &R, short: usize, long: usize) -> Option<Recipe> {
        let total = short.checked_add(long)?;
        let fill = total as f64 / total.checked_next_power_of_two()? as f64;
        let effective = short.max((2.0 * fill * fill * short as f64) as usize);
        let reached = effective >= self.settings.cutoff(Cutoff::RingTransform).max(1);
        reached.then(|| self.recipe(ring, Algorithm::Transform, short, long).ok())?
    }

    /// The first of the nested products that the ring supports, from its cut-off on. Their costs rise
    /// in steps, so a ring with both inverses takes the cheaper of two; and within a factor of two of
    /// the cut-off, only where that counts fewer operations than Toom-3.
    fn nested<R: Ring>(
        &self,
        ring: &R,
        short: usize,
        long: usize,
        classical: &Recipe,
    ) -> Option<Recipe> {
        let reaches = |len: usize, cutoff| len >= self.settings.cutoff(cutoff).max(1);
        let cutoffs = [
            Cutoff::RingSchonhageStrassen,
            Cutoff::RingSchonhageTernary,
            Cutoff::RingCantorKaltofen,
        ];
        if !cutoffs.into_iter().any(|cutoff| reaches(short.saturating_mul(2), cutoff)) {
            return None;
        }
        let (algorithm, cutoff) = match [2, 3].map(|n| ring.integer_inverse(n).is_some()) {
            [true, true] if reaches(short.saturating_mul(2), cutoffs[0]) => {
                let below = Karatsuba::new(self.settings.cutoff(Cutoff::RingKaratsuba));
                let (binary, ternary) =
                    (Nesting::new(short, long, below), Nesting::new(short, long, below));
                let cost = binary.cost.min(ternary.cost);
                let blocks = long as f64 / short as f64;
                let pays = match *classical {
                    Recipe::Toom3 { from, below } => {
                        reaches(short / 2, cutoffs[0])
                            || (cost as f64) < blocks * toom3::cost(short, from, below)
                    }
                    _ => reaches(short, cutoffs[0]),
                };
                let best = if cost == binary.cost {
                    Recipe::SchonhageStrassen(binary)
                } else {
                    Recipe::SchonhageTernary(ternary)
                };
                return pays.then_some(best);
            }
            [true, _] => (Algorithm::SchonhageStrassen, cutoffs[0]),
            [false, true] => (Algorithm::SchonhageTernary, cutoffs[1]),
            [false, false] => (Algorithm::CantorKaltofen, cutoffs[2]),
        };
        reaches(short, cutoff).then(|| self.recipe(ring, algorithm, short, long).ok())?
    }

    /// The product `a · b`, in the form that [`ring::mul`](super::mul) gives it.
    ///
    /// # Errors
    /// [`Error::Unsupported`], if the ring lacks something that a forced algorithm needs, or
    /// declares a root of unity that is not principal. [`Error::Ring`], if memory runs out; what
    /// the ring's own elements allocate is beyond its reach.
    pub fn mul<R: Ring>(
        &self,
        ring: &R,
        a: &[R::Element],
        b: &[R::Element],
    ) -> Result<Vec<R::Element>, Error> {
        let plan = self.plan(ring, a, b)?;
        let (algorithm, (short, long)) = (plan.algorithm(), lengths(a, b));
        if short == 0 {
            return Ok(Vec::new());
        }
        let large = !matches!(algorithm, Algorithm::Schoolbook | Algorithm::Karatsuba);
        let _span = large.then(|| tracing::debug_span!("ring::mul", ?plan, short, long).entered());
        let zeros = |len| filled(ring.zero(), len);
        let inverse = |n| inverse(ring, algorithm, n);
        let mut product = zeros(short + long - 1)?;
        let (out, operands) = (&mut product[..], [a, b]);
        match plan.0 {
            Recipe::Schoolbook => schoolbook::mul(ring, out, a, b),
            Recipe::Karatsuba(karatsuba) => {
                karatsuba.mul(
                    ring,
                    out,
                    operands,
                    &mut zeros(Karatsuba::scratch_len(short, long))?,
                );
            }
            Recipe::Toom3 { from, below } => {
                let toom3 = Toom3 { ring, half: inverse(2)?, third: inverse(3)?, from, below };
                toom3.mul(out, operands, &mut zeros(toom3::scratch_len(short, long))?);
            }
            Recipe::Transform { len } => {
                let twiddles = RingPlan::new(ring, len).map_err(|error| match error {
                    ntt::Error::Ring(error) => Error::Ring(error),
                    _ => unsupported(algorithm, "the declared root of unity to be principal"),
                })?;
                transform::mul(ring, &twiddles, out, operands)?;
            }
            Recipe::SchonhageStrassen(binary) => {
                nested::mul(ring, &binary, &inverse(2)?, out, operands)?;
            }
            Recipe::SchonhageTernary(ternary) => {
                nested::mul(ring, &ternary, &inverse(3)?, out, operands)?;
            }
            Recipe::CantorKaltofen(binary, ternary) => {
                cantor_kaltofen::mul(ring, &binary, &ternary, out, operands)?;
            }
        }
        Ok(product)
    }

    fn recipe<R: Ring>(
        &self,
        ring: &R,
        algorithm: Algorithm,
        short: usize,
        long: usize,
    ) -> Result<Recipe, Error> {
        let needs_inverse = |n| inverse(ring, algorithm, n).map(drop);
        // The algorithm at the top splits once, even below its cut-off.
        let from = |cutoff| self.settings.cutoff(cutoff).min(short);
        let below = Karatsuba::new(self.settings.cutoff(Cutoff::RingKaratsuba));
        Ok(match algorithm {
            Algorithm::Schoolbook => Recipe::Schoolbook,
            Algorithm::Karatsuba => Recipe::Karatsuba(Karatsuba::new(from(Cutoff::RingKaratsuba))),
            Algorithm::Toom3 => {
                needs_inverse(2)?;
                needs_inverse(3)?;
                Recipe::Toom3 { from: from(Cutoff::RingToom3), below }
            }
            Algorithm::Transform => {
                needs_inverse(2)?;
                let needs = "a principal root of unity of a large enough power-of-two order";
                let len = transform::choose_len(ring, short, long);
                Recipe::Transform { len: len.ok_or(unsupported(algorithm, needs))? }
            }
            Algorithm::SchonhageStrassen => {
                needs_inverse(2)?;
                Recipe::SchonhageStrassen(Nesting::new(short, long, below))
            }
            Algorithm::SchonhageTernary => {
                needs_inverse(3)?;
                Recipe::SchonhageTernary(Nesting::new(short, long, below))
            }
            Algorithm::CantorKaltofen => {
                let binary = Nesting::new(short, long, below);
                Recipe::CantorKaltofen(binary, Nesting::new(short, long, below))
            }
        })
    }
}

/// The inverse of `n`, which is 2 or 3, or the error that `algorithm` gives without it.
fn inverse<R: Ring>(ring: &R, algorithm: Algorithm, n: u64) -> Result<R::Element, Error> {
    let needs = if n == 2 { "the inverse of 2" } else { "the inverse of 3" };
    ring.integer_inverse(n).ok_or(unsupported(algorithm, needs))
}

fn unsupported(algorithm: Algorithm, needs: &'static str) -> Error {
    Error::Unsupported { algorithm: algorithm.name(), needs }
}
