//! How each cut-off is measured: one entry each, bottom rung first.
//!
//! While a rung is raced, those before it have their new values and those after it are switched off.
//! So Toom's method, for one, is fitted as if there were no transforms.

use benches::Workload::{self, Gf2, Lopsided, Mul, Poly, PolySqr, Ring, Sqr};
use benches::moduli::{LARGE, MEDIUM, POWER_OF_SIX, POWER_OF_TWO, PRIME, TINY, WIDE};
use benches::{Job, Settings};
use polymul::Cutoff::{self, *};
use polymul::{Backend, Threads, Thresholds};

use crate::host;

pub const LADDER: &[Rung] = &[
    rung(MulKaratsuba, Mul, 8, 128),
    rung(SqrKaratsuba, Sqr, 8, 200),
    rung(MulToom3, Mul, 50, 1500),
    rung(SqrToom3, Sqr, 50, 1500),
    rung(LopsidedToom, Lopsided, 30, 1500),
    rung(MulFft, Mul, 24, 1000).needs(Need::Vectors),
    rung(SqrFft, Sqr, 24, 1000).needs(Need::Vectors),
    rung(MulNtt, Mul, 20_000, 700_000).needs(Need::Vectors).weight(10),
    rung(SqrNtt, Sqr, 20_000, 700_000).needs(Need::Vectors).weight(8),
    rung(ScalarNtt, Mul, 200, 30_000).portable().weight(3),
    rung(SchonhageStrassen, Mul, 30_000, 1_000_000).weight(10),
    rung(IntegerThreads, Mul, 1000, 200_000).needs(Need::TwoCores).weight(3),
    rung(PolyVector, Poly(MEDIUM), 2, 48).needs(Need::Vectors),
    rung(TinyKaratsuba, Poly(TINY), 24, 2000).needs(Need::Vectors),
    rung(TinyMulTransform, Poly(TINY), 8, 1000).needs(Need::Vectors),
    rung(TinySqrTransform, PolySqr(TINY), 8, 1000).needs(Need::Vectors),
    rung(PrimeKaratsuba, Poly(PRIME), 24, 2000).needs(Need::Vectors),
    rung(PrimeMulTransform, Poly(PRIME), 8, 1000).needs(Need::Vectors),
    rung(PrimeSqrTransform, PolySqr(PRIME), 8, 1000).needs(Need::Vectors),
    rung(MediumKaratsuba, Poly(MEDIUM), 24, 2000).needs(Need::Vectors),
    rung(MediumMulTransform, Poly(MEDIUM), 16, 2000).needs(Need::Vectors),
    rung(MediumSqrTransform, PolySqr(MEDIUM), 16, 2000).needs(Need::Vectors),
    rung(LargeKaratsuba, Poly(LARGE), 24, 2000).needs(Need::Vectors),
    rung(LargeMulTransform, Poly(LARGE), 16, 2000).needs(Need::Vectors),
    rung(LargeSqrTransform, PolySqr(LARGE), 16, 2000).needs(Need::Vectors),
    rung(WideKaratsuba, Poly(WIDE), 8, 500).needs(Need::Vectors),
    rung(WideMulTransform, Poly(WIDE), 16, 2000).needs(Need::Vectors),
    rung(WideSqrTransform, PolySqr(WIDE), 16, 2000).needs(Need::Vectors),
    rung(ScalarKaratsuba, Poly(MEDIUM), 8, 500).portable(),
    rung(ScalarMulTransform, Poly(MEDIUM), 32, 8000).portable(),
    rung(ScalarSqrTransform, PolySqr(MEDIUM), 32, 8000).portable(),
    rung(PolyThreads, Poly(PRIME), 2000, 500_000).needs(Need::TwoCores).weight(3),
    rung(Gf2Karatsuba, Gf2, 4, 200).needs(Need::Carryless),
    rung(Gf2PortableKaratsuba, Gf2, 2, 64).portable(),
    rung(Gf2Fft, Gf2, 100, 10_000).weight(2),
    rung(Gf2Parallel, Gf2, 1000, 100_000).needs(Need::TwoCores).weight(3),
    rung(PolyPacked, Poly(2), 1, 500),
    rung(RingKaratsuba, Ring(MEDIUM), 4, 200),
    rung(RingToom3, Ring(MEDIUM), 16, 2000),
    rung(RingTransform, Ring(PRIME), 16, 2000),
    rung(RingSchonhageStrassen, Ring(MEDIUM), 64, 12_000).weight(3),
    rung(RingSchonhageTernary, Ring(POWER_OF_TWO), 128, 30_000).weight(4),
    rung(RingCantorKaltofen, Ring(POWER_OF_SIX), 500, 60_000).weight(10),
];

/// What a machine must have for a cut-off to matter on it.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    Nothing,
    Vectors,
    Carryless,
    /// For a cut-off from which threads are used. It counts the result: twice the operands' size.
    TwoCores,
}

pub struct Rung {
    pub cutoff: Cutoff,
    workload: Workload,
    /// The least and the greatest value to try.
    pub range: (usize, usize),
    /// Its share of the time.
    pub weight: u32,
    need: Need,
    portable: bool,
}

const fn rung(cutoff: Cutoff, workload: Workload, low: usize, high: usize) -> Rung {
    Rung { cutoff, workload, range: (low, high), weight: 1, need: Need::Nothing, portable: false }
}

impl Rung {
    const fn weight(self, weight: u32) -> Self {
        Self { weight, ..self }
    }

    const fn needs(self, need: Need) -> Self {
        Self { need, ..self }
    }

    const fn portable(self) -> Self {
        Self { portable: true, ..self }
    }

    /// Why this machine cannot measure it.
    pub fn obstacle(&self) -> Option<&'static str> {
        match self.need {
            Need::Vectors if !Backend::detect().has_vectors() => Some("no vectors"),
            Need::Carryless if !Backend::detect().has_carryless() => Some("no carry-less product"),
            Need::TwoCores if host::cores() < 2 => Some("one core"),
            _ => None,
        }
    }

    /// The settings just below the cut-off and just at it, for work of this size.
    fn rivals(&self, fitted: &Thresholds, size: usize) -> [Settings; 2] {
        let mut below = Settings::new(fitted.clone());
        for rung in LADDER.iter().skip_while(|rung| rung.cutoff != self.cutoff) {
            below.thresholds[rung.cutoff] = usize::MAX;
        }
        if self.portable {
            below.backend = Backend::PORTABLE;
        }
        if self.need == Need::TwoCores {
            below.threads = Threads::Pool;
        }
        let mut above = below.clone();
        above.thresholds[self.cutoff] = size;
        [below, above]
    }

    /// The work of this size on the rung below, and on this one.
    pub fn jobs(&self, fitted: &Thresholds, size: usize) -> Vec<Option<Job>> {
        let operands = if self.need == Need::TwoCores { size / 2 + 1 } else { size };
        self.rivals(fitted, size).map(|settings| self.workload.job(&settings, operands)).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A workload that its cut-off does not steer would be fitted to noise.
    #[test]
    fn a_cutoff_changes_the_algorithm_of_its_workload() {
        let unseen_in_plans = |rung: &Rung| {
            rung.need == Need::TwoCores
                || rung.cutoff == PolyVector
                || matches!(rung.workload, PolySqr(_))
        };
        for rung in LADDER.iter().filter(|rung| rung.obstacle().is_none() && !unseen_in_plans(rung))
        {
            // With every other rung off, the shipped values cannot hide this one.
            let (mut fitted, size) = (Thresholds::DEFAULT, rung.range.1);
            Cutoff::ALL.iter().for_each(|&cutoff| fitted[cutoff] = usize::MAX);
            (fitted[MulKaratsuba], fitted[SqrKaratsuba]) = (20, 20);
            let [below, above] =
                rung.rivals(&fitted, size).map(|it| rung.workload.planned(&it, size));
            assert!(below.is_none() || below != above, "{:?} leaves {below:?}", rung.cutoff);
        }
    }
}
