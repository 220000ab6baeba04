//! How each cut-off is measured: one entry each, the smallest algorithm first.
//!
//! While a trial is raced, those before it have their new values and those after it are switched off.
//! So Toom's method, for one, is fitted as if there were no transforms.

use benches::Workload::*;
use benches::moduli::{
    LARGE, MEDIUM, POWER_OF_SIX, POWER_OF_TWO, PRIME, SMALL, TINY, WIDE, WIDE_PRIME,
};
use polymul::Cutoff::*;

use super::trial::{Need, Trial, trial};

pub const TRIALS: &[Trial] = &[
    trial(MulKaratsuba, Mul, 8, 400),
    trial(SqrKaratsuba, Sqr, 8, 500),
    trial(MulToom3, Mul, 50, 1500),
    trial(SqrToom3, Sqr, 50, 1500),
    trial(LopsidedToom, Lopsided, 30, 1500),
    trial(MulFft, Mul, 24, 1000).needs(Need::Vectors),
    trial(SqrFft, Sqr, 24, 1000).needs(Need::Vectors),
    trial(MulNtt, Mul, 20_000, 700_000).needs(Need::Vectors).weight(10),
    trial(ScalarNtt, Mul, 200, 30_000).portable().weight(3),
    trial(SchonhageStrassen, Mul, 30_000, 1_000_000).weight(10),
    trial(IntegerThreads, Mul, 1000, 200_000).needs(Need::TwoCores).weight(3),
    trial(PolyVector, Poly(MEDIUM), 2, 48).needs(Need::Vectors),
    trial(TinyMulTransform, Poly(TINY), 32, 2000).needs(Need::Vectors),
    trial(TinySqrTransform, PolySqr(TINY), 32, 2000).needs(Need::Vectors),
    trial(SmallMulTransform, Poly(SMALL), 8, 1000).needs(Need::Vectors),
    trial(SmallSqrTransform, PolySqr(SMALL), 8, 1000).needs(Need::Vectors),
    trial(PrimeMulTransform, Poly(PRIME), 8, 1000).needs(Need::Vectors),
    trial(PrimeSqrTransform, PolySqr(PRIME), 8, 1000).needs(Need::Vectors),
    trial(MediumMulTransform, Poly(MEDIUM), 16, 2000).needs(Need::Vectors),
    trial(MediumSqrTransform, PolySqr(MEDIUM), 16, 2000).needs(Need::Vectors),
    trial(LargeKaratsuba, Poly(LARGE), 24, 2000).needs(Need::Vectors),
    trial(LargeMulTransform, Poly(LARGE), 16, 2000).needs(Need::Vectors),
    trial(LargeSqrTransform, PolySqr(LARGE), 16, 2000).needs(Need::Vectors),
    trial(WideMulTransform, Poly(WIDE), 16, 2000).needs(Need::Vectors),
    trial(WideSqrTransform, PolySqr(WIDE), 16, 2000).needs(Need::Vectors),
    trial(WidePrimeMulTransform, Poly(WIDE_PRIME), 8, 500).needs(Need::Vectors),
    trial(WidePrimeSqrTransform, PolySqr(WIDE_PRIME), 8, 500).needs(Need::Vectors),
    trial(ScalarKaratsuba, Poly(MEDIUM), 8, 500).portable(),
    trial(ScalarMulTransform, Poly(MEDIUM), 32, 8000).portable(),
    trial(ScalarSqrTransform, PolySqr(MEDIUM), 32, 8000).portable(),
    trial(PolyThreads, Poly(PRIME), 2000, 500_000).needs(Need::TwoCores).weight(3),
    trial(Gf2Karatsuba, Gf2, 4, 200).needs(Need::Carryless),
    trial(Gf2PortableKaratsuba, Gf2, 2, 64).portable(),
    trial(Gf2Fft, Gf2, 100, 10_000).weight(2),
    trial(Gf2Parallel, Gf2, 1000, 100_000).needs(Need::TwoCores).weight(3),
    trial(PolyPacked, Poly(2), 1, 500),
    trial(RingKaratsuba, Ring(MEDIUM), 4, 200),
    trial(RingToom3, Ring(MEDIUM), 16, 2000),
    trial(RingTransform, Ring(PRIME), 16, 2000),
    trial(RingSchonhageStrassen, Ring(MEDIUM), 64, 12_000).weight(3),
    trial(RingSchonhageTernary, Ring(POWER_OF_TWO), 128, 30_000).weight(4),
    trial(RingCantorKaltofen, Ring(POWER_OF_SIX), 500, 60_000).weight(10),
    trial(DivRecursive, Div, 8, 300),
    trial(WrapAround, DivAgain, 12, 600).with(DivPrepared, 0),
    trial(Reciprocal, Divisor, 8, 1000).with(DivPrepared, 0),
    trial(DivPrepared, DivAgain, 6, 1000),
    trial(DivNewton, Div, 40, 3000),
    trial(PowModDigits, PowMod, 9, 100).needs(Need::WideVectors),
    trial(PowModDivision, PowMod, 8, 300),
    trial(ParseTree, FromDecimal, 10, 300).over(12, 2000),
    trial(PrintTree, ToDecimal, 6, 100).over(8, 400),
    trial(PrintFractions, ToDecimal, 30, 3000),
    trial(TreeThreads, ToDecimal, 250, 32_000).over(500, 16_000).needs(Need::TwoCores).weight(4),
    trial(HalfGcd, Gcd, 20, 300).over(400, 2000).with(GcdRecursive, 100),
    trial(SumTransform, Gcd, 20, 300).over(1000, 4000).with(GcdRecursive, 100),
    trial(GcdRecursive, Gcd, 30, 600).over(100, 1000),
    trial(ZPolyTransform, ZPoly { limbs: 32 }, 1, 64),
    trial(ZPolyFermat, ZPolyWide { len: 100 }, 16, 1500).weight(4),
    trial(ZPolyThreads, ZPoly { limbs: 1 }, 2000, 256_000)
        .over(300, 40_000)
        .needs(Need::TwoCores)
        .weight(4),
    trial(SeriesNewton, InverseSeries(PRIME), 4, 500),
    trial(SeriesDivision, PolyDiv(PRIME), 4, 1000),
    trial(SeriesLeaf, Evaluate(PRIME), 4, 512)
        .over(500, 5000)
        .with(SeriesTree, 0)
        .needs(Need::Vectors)
        .weight(2),
    trial(SeriesScalarLeaf, Evaluate(WIDE), 2, 256).over(200, 2000).with(SeriesTree, 0).weight(2),
    trial(SeriesTree, Evaluate(PRIME), 1, 32).over(50, 2500).weight(2),
    trial(SeriesTaylor, TaylorShift(PRIME), 4, 1000),
    trial(SeriesBlocks, ExpSeries(PRIME), 16, 500),
    trial(SeriesHalfGcd, PolyGcd(WIDE), 16, 300).over(1000, 4000),
    trial(SeriesCompose, Compose(PRIME), 4, 200),
    trial(Wrapping32Transform, Wrapping32, 32, 4000),
    trial(Wrapping64Transform, Wrapping64, 16, 2000),
    trial(ExactTransform, Exact, 8, 1000),
];

#[cfg(test)]
mod tests {
    use benches::Settings;
    use polymul::{Cutoff, Thresholds};

    use super::*;

    #[test]
    fn every_consulted_cutoff_has_one_trial() {
        for &cutoff in Cutoff::ALL {
            let trials = TRIALS.iter().filter(|trial| trial.cutoff == cutoff).count();
            assert_eq!(
                trials,
                usize::from(cutoff.is_consulted()),
                "{cutoff:?} needs one entry in {}",
                file!()
            );
        }
    }

    /// A workload that its cut-off does not steer would be fitted to noise.
    #[test]
    fn a_cutoff_changes_the_plan_of_its_workload() {
        // With the other trials off, the shipped values cannot hide the one under test.
        let mut fitted = Thresholds::DEFAULT;
        Cutoff::ALL.iter().for_each(|&cutoff| fitted[cutoff] = usize::MAX);
        (fitted[Cutoff::MulKaratsuba], fitted[Cutoff::SqrKaratsuba]) = (20, 20);
        let fitted = Settings::new(fitted);
        let shows_in_plan = |trial: &&Trial| {
            matches!(trial.workload, Mul | Sqr | Lopsided | Poly(_) | Ring(_) | Gf2)
                && trial.need != Need::TwoCores
                && trial.cutoff != Cutoff::PolyVector
        };
        for trial in TRIALS
            .iter()
            .filter(shows_in_plan)
            .filter(|trial| trial.obstacle(fitted.backend).is_none())
        {
            let size = trial.values.1;
            let plan = |value| {
                trial
                    .workload
                    .planned(&trial.settings(&trial.reached(TRIALS, &fitted), value), size)
            };
            assert_ne!(plan(usize::MAX), plan(size), "{:?}", trial.cutoff);
        }
    }

    #[test]
    fn a_second_race_runs_where_the_two_values_differ() {
        let plain = trial(MulKaratsuba, Mul, 8, 400);
        assert_eq!(plain.contested(161, 10), [10, 20, 40, 80, 160]);
        assert_eq!(plain.contested(25, usize::MAX), [25, 50, 100, 200, 400]);
        assert_eq!(plain.contested(30, 31), [30]);
        assert_eq!(plain.needs(Need::TwoCores).contested(100, 101), [51]);
    }

    #[test]
    fn every_workload_runs_at_its_least_size() {
        for trial in TRIALS {
            let size = trial.sizes.unwrap_or(trial.values).0;
            let job = trial
                .workload
                .job(&trial.settings(&Settings::new(Thresholds::DEFAULT), size), size);
            job.expect("no algorithm is forced")();
        }
    }
}
