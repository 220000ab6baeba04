//! The Chudnovskys' sum, by binary splitting.
//!
//! S = Σ (A + Bk)·Π p(j)/q(j), summed over k ≥ 0 with products over 1 ≤ j ≤ k, where
//! p(j) = −(6j − 5)(2j − 1)(6j − 1) and q(j) = j³·640320³/24. Each term adds over 47 bits. A run of
//! terms is three integers, and two runs merge in four products, so n digits cost O(M(n)·log n).
//!
//! Two things keep the integers short. All runs of one length share a known factor, which is divided out
//! at a few heights of the tree. And at the top, the runs merge from the last to the first, each time
//! keeping only the bits that still count.

use modring::allocation::collect;
use polymul::Cutoff;

use crate::arithmetic::prime_powers::quotients;
use crate::number::Natural;
use crate::product::Sign;
use crate::{Divisor, Error, Multiplier};

const A: u64 = 13_591_409;
const B: u64 = 545_140_134;
/// 640320³/24 is `Q_ODD`·2^`Q_TWOS`.
const Q_ODD: u64 = 333_833_583_375;
const Q_TWOS: u64 = 15;
const BITS_PER_TERM: u64 = 47;
/// A run at the bottom of the tree has from this many terms to twice as many.
const LEAF_TERMS: u64 = 8;
/// The runs at the top.
const PARTS: u64 = 4;
/// The lowest height at which a shared factor is divided out, and the levels from one to the next. The
/// divisions cost about one level, so at least one more must lie between them and the top.
const FIRST_DIVIDED: u32 = 7;
const DIVIDED_EVERY: usize = 5;

/// The terms k of a range: Π p(k), Π q(k) = `q`·2^`twos`, and their sum times the latter; or these over
/// any common factor. Only magnitudes are kept: the terms alternate and shrink, so the sum has the first
/// one's sign, −.
struct Run {
    p: Natural,
    q: Natural,
    twos: u64,
    t: Natural,
}

impl Run {
    fn term_by_term(first: u64, end: u64) -> Result<Self, Error> {
        let mut run = Self { p: Natural::ONE, q: Natural::ONE, twos: 0, t: Natural::ZERO };
        let room = 3 * (end - first) as usize + 1;
        for k in first..end {
            for number in [&mut run.p, &mut run.q, &mut run.t] {
                number.make_room(room)?;
            }
            let odd = k >> k.trailing_zeros();
            mul_by_all(&mut run.p, [6 * k - 5, 2 * k - 1, 6 * k - 1])?;
            mul_by_all(&mut run.q, [Q_ODD, odd, odd, odd])?;
            run.twos += Q_TWOS + 3 * u64::from(k.trailing_zeros());
            mul_by_all(&mut run.t, [Q_ODD << Q_TWOS, k, k, k])?;
            run.t.add_multiple(sign(k - first), &run.p, A + B * k)?;
        }
        Ok(run)
    }
}

/// Multiplies `number` by the `factors`, as many at once as fit a limb.
fn mul_by_all<const N: usize>(number: &mut Natural, factors: [u64; N]) -> Result<(), Error> {
    let mut pending = 1u64;
    for factor in factors {
        pending = match pending.checked_mul(factor) {
            Some(both) => both,
            None => {
                number.mul_limb(pending)?;
                factor
            }
        };
    }
    number.mul_limb(pending)
}

/// How the terms that follow this many `earlier` ones join the magnitude of their sum.
fn sign(earlier: u64) -> Sign {
    if earlier.is_multiple_of(2) { Sign::Plus } else { Sign::Minus }
}

/// An exponent to which an odd `prime` divides all three integers of any run of `len` terms.
///
/// Each summand of t has p(k) for the first terms and q(k) for the rest. Among either, a power m of the
/// prime divides three factors in every m terms; or one, if the prime is 3. The cut costs at most one period.
fn shared_exponent(len: u64, prime: u64) -> u64 {
    let periods: u64 = quotients(len, prime).map(|periods| periods.saturating_sub(1)).sum();
    if prime == 3 { periods } else { 3 * periods }
}

struct Series<'a> {
    multiplier: &'a Multiplier,
    progress: &'a (dyn Fn(f64) + Sync),
    /// For each height of the tree, the factor to divide out there.
    shared: Vec<Option<Divisor>>,
}

impl<'a> Series<'a> {
    /// For parts of at least `len` terms.
    fn new(
        multiplier: &'a Multiplier,
        len: u64,
        progress: &'a (dyn Fn(f64) + Sync),
    ) -> Result<Self, Error> {
        let top = (len / LEAF_TERMS).max(1).ilog2();
        let (mut shared, mut below) = (collect((0..=top).map(|_| None))?, 0);
        for height in (FIRST_DIVIDED..top.saturating_sub(1)).step_by(DIVIDED_EVERY) {
            let len_at = |height| len >> (top - height);
            let taken = |prime| {
                if below > 0 {
                    shared_exponent(len_at(below), prime) << (height - below)
                } else {
                    0
                }
            };
            let own = len_at(height);
            let factor = multiplier
                .odd_prime_powers(own / 2, |prime| shared_exponent(own, prime) - taken(prime))?;
            let divisor = Divisor::unprepared(multiplier, factor.limbs().iter().copied())?;
            (shared[height as usize], below) = (Some(divisor.prepared(factor.len() + 1)?), height);
        }
        Ok(Self { multiplier, progress, shared })
    }

    /// The terms from `first` to before `end`, which are this `share` of the work. Only a run that
    /// others follow `needs_p`.
    fn run(
        &self,
        [first, end]: [u64; 2],
        height: usize,
        needs_p: bool,
        share: f64,
    ) -> Result<Run, Error> {
        // A level's cost grows about in step with its height.
        let own_share = share * 2.0 / (height + 2) as f64;
        let mut run = if height == 0 {
            Run::term_by_term(first, end)?
        } else {
            let (middle, half) = (first.midpoint(end), (share - own_share) / 2.0);
            // The three integers have about 3 limbs a term.
            let limbs = usize::try_from(3 * (end - first)).unwrap_or(usize::MAX);
            let (left, right) =
                self.multiplier.settings.threads_from(Cutoff::IntegerThreads, limbs).join(
                    || self.run([first, middle], height - 1, true, half),
                    || self.run([middle, end], height - 1, needs_p, half),
                );
            self.merge(left?, sign(middle - first), right?)?
        };
        if !needs_p {
            run.p = Natural::default();
        }
        if let Some(factor) = &self.shared[height] {
            for number in [&mut run.p, &mut run.q, &mut run.t] {
                let (quotient, remainder) = factor.div_rem_natural(&*number)?;
                assert!(remainder.is_empty(), "a shared factor leaves no remainder");
                *number = quotient;
            }
        }
        (self.progress)(own_share);
        Ok(run)
    }

    /// The four products differ too much in length to gain from one transform for all.
    fn merge(&self, left: Run, sign: Sign, right: Run) -> Result<Run, Error> {
        let (multiplier, twos) = (self.multiplier, left.twos + right.twos);
        let (p, q) = (
            multiplier.mul_natural(&left.p, &right.p)?,
            multiplier.mul_natural(&left.q, &right.q)?,
        );
        drop((left.q, right.p));
        let t = multiplier.mul_natural(&left.t, &right.q)?.shifted_up(right.twos)?;
        drop((left.t, right.q));
        let rest = multiplier.mul_natural(&left.p, &right.t)?;
        Ok(Run { p, q, twos, t: if sign == Sign::Plus { t.plus(&rest)? } else { t.minus(&rest) } })
    }
}

/// A numerator and a denominator for S, right to this many `bits` less 4. `progress` hears shares of 1.
pub(super) fn sum(
    multiplier: &Multiplier,
    bits: u64,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<(Natural, Natural), Error> {
    // What follows term n is less than 42(n + 1)·2^(−47(n + 1)) of the sum.
    let len = (bits / BITS_PER_TERM + 1).div_ceil(PARTS);
    let series = Series::new(multiplier, len, progress)?;
    let (height, mut rest) = (series.shared.len() - 1, None);
    for part in (0..PARTS).rev() {
        let first = 1 + part * len;
        let mut run =
            series.run([first, first + len], height, rest.is_some(), 1.0 / PARTS as f64)?;
        if let Some(rest) = rest {
            run = series.merge(run, sign(len), rest)?;
        }
        // The earlier terms scale this sum down, and it is below 2²⁰.
        let counting = bits.saturating_sub(BITS_PER_TERM * part * len) + 32;
        let cut = (run.q.bits() + run.twos).saturating_sub(counting);
        let (q, t) = (run.q.scaled(run.twos, cut)?, run.t.shifted_down(cut)?);
        rest = Some(Run { p: Natural::default(), q, twos: 0, t });
    }
    let Run { q, t, .. } = rest.expect("there are parts");
    Ok((Natural::copied(q.limbs())?.times(A)?.minus(&t), q))
}
