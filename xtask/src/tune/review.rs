//! The last race: all the new values against all the old ones, on real products.
//!
//! Each value was fitted alone, on one thread or on all, and with later algorithms switched off. Here
//! the values run together, as a program would meet them, and a change that slows any product is taken back.

use benches::Settings;
use benches::Workload::{self, *};
use benches::moduli::{MEDIUM, PRIME, TINY, WIDE};
use polymul::{Backend, Threads};

use super::change::{Change, applied};
use super::gain::{Duel, Gain};
use crate::race::{self, Lap};

/// A product whose time grows by more than this factor, in two races in a row, has been made slower.
/// Noise is no excuse here: in doubt, the old values stay.
const TOLERANCE: f64 = 1.05;
/// If products are still slower after this many races, each of which took changes back, none is made.
const ROUNDS: usize = 3;

/// A workload, its least and its greatest size, and the number of sizes.
const SPREAD: &[(Workload, usize, usize, usize)] = &[
    (Mul, 10, 500_000, 12),
    (Sqr, 14, 350_000, 8),
    (Lopsided, 50, 50_000, 3),
    (Div, 20, 20_000, 4),
    (Gcd, 100, 2000, 2),
    (ToDecimal, 20, 15_000, 3),
    (FromDecimal, 20, 15_000, 3),
    (ZPoly { limbs: 2 }, 10, 10_000, 3),
    (Poly(TINY), 20, 200_000, 4),
    (Poly(PRIME), 20, 200_000, 5),
    (Poly(MEDIUM), 20, 100_000, 5),
    (Poly(WIDE), 20, 50_000, 4),
    (InverseSeries(PRIME), 30, 30_000, 3),
    (Exact, 30, 30_000, 3),
    (Ring(MEDIUM), 20, 2000, 3),
    (Gf2, 10, 20_000, 4),
];

/// A product, and how it is run.
#[derive(Clone, Copy, PartialEq)]
pub struct Product {
    pub workload: Workload,
    pub size: usize,
    pub threads: Threads,
    backend: Backend,
}

impl Product {
    fn duel(self, rivals: impl IntoIterator<Item = Settings>) -> Duel {
        let Self { workload, size, threads, backend } = self;
        let rivals = rivals.into_iter().map(|it| Settings { threads, backend, ..it }).collect();
        Duel { workload, size, rivals }
    }

    fn is_steered_by(self, change: &Change) -> bool {
        let is_idle = match change {
            Change::Cutoff { trial, .. } if trial.portable => self.backend.has_vectors(),
            _ => change.is_for_threads() && self.threads == Threads::One,
        };
        change.steers(self.workload) && !is_idle
    }
}

/// What the last race left of the changes.
pub struct Review {
    pub kept: Vec<Change>,
    /// The changes that were taken back, each with a product that it slowed.
    pub undone: Vec<(Change, Product)>,
    /// The gain of the kept changes on each product that they steer.
    pub gains: Vec<(Product, Gain)>,
}

impl Review {
    /// Races `changes` against `old` with each choice of `threads`. `time` gives a lap for every duel.
    pub fn of(
        old: &Settings,
        changes: Vec<Change>,
        threads: &[Threads],
        mut time: impl FnMut(&[Duel]) -> Vec<Lap>,
    ) -> Self {
        let mut review = Self { kept: changes, undone: Vec::new(), gains: Vec::new() };
        for round in 1..=ROUNDS {
            let undone = review.undone.len();
            review.race(old, threads, &mut time);
            for at in 0..review.gains.len() {
                if is_loss(review.gains[at].1) {
                    review.investigate(old, at, &mut time);
                }
            }
            match review.undone[undone..].last() {
                None => break,
                Some(&(_, product)) if round == ROUNDS => {
                    review.undone.extend(review.kept.drain(..).map(|change| (change, product)));
                    review.gains.clear();
                }
                Some(_) => {}
            }
        }
        review
    }

    /// Measures the gain on every product that a kept change steers.
    fn race(
        &mut self,
        old: &Settings,
        threads: &[Threads],
        time: impl FnOnce(&[Duel]) -> Vec<Lap>,
    ) {
        let (products, new) = (self.products(old.backend, threads), applied(old, &self.kept));
        let duels = Vec::from_iter(products.iter().map(|it| it.duel([old.clone(), new.clone()])));
        let gain = |(product, lap)| Some((product, Gain::in_lap(&lap, 0, 1)?));
        self.gains = products.into_iter().zip(time(&duels)).filter_map(gain).collect();
    }

    /// The spread of products, and for each cut-off one more between its old and its new value.
    fn products(&self, tuned: Backend, threads: &[Threads]) -> Vec<Product> {
        let spread = SPREAD.iter().flat_map(|&(workload, low, high, count)| {
            race::log_spaced((low, high), count).into_iter().map(move |it| (workload, it, tuned))
        });
        let contested = self.kept.iter().filter_map(|change| {
            let &Change::Cutoff { trial, old, new } = change else { return None };
            let sizes = trial.contested(old, new);
            Some((trial.workload, sizes[sizes.len() / 2], trial.backend(tuned)))
        });
        let products = spread.chain(contested).flat_map(|(workload, size, backend)| {
            threads.iter().map(move |&threads| Product { workload, size, threads, backend })
        });
        products.filter(|it| self.kept.iter().any(|change| it.is_steered_by(change))).collect()
    }

    /// Races the product of `gains[at]` again, now also without each change in turn. If it is still
    /// slower, takes back the one change that is to blame, or else every change that steers it.
    fn investigate(&mut self, old: &Settings, at: usize, time: impl FnOnce(&[Duel]) -> Vec<Lap>) {
        let product = self.gains[at].0;
        let suspects = self.kept.iter().filter(|change| product.is_steered_by(change));
        let suspects = Vec::from_iter(suspects.map(Change::key));
        if suspects.is_empty() {
            return;
        }
        let without = |key: &&str| applied(old, self.kept.iter().filter(|it| it.key() != *key));
        let both = [old.clone(), applied(old, &self.kept)];
        let laps = time(&[product.duel(both.into_iter().chain(suspects.iter().map(without)))]);
        let gain = |rival| Gain::in_lap(&laps[0], 0, rival).expect("no algorithm is forced");
        self.gains[at].1 = gain(1);
        if !is_loss(gain(1)) {
            return;
        }
        let cures = suspects.iter().zip((2..).map(gain)).filter(|&(_, gain)| !is_loss(gain));
        let culprit = cures.max_by(|a, b| a.1.factor.total_cmp(&b.1.factor)).map(|(&key, _)| key);
        let guilty = culprit.map_or(suspects, |key| vec![key]);
        let undone = self.kept.extract_if(.., |change| guilty.contains(&change.key()));
        self.undone.extend(undone.map(|change| (change, product)));
    }
}

fn is_loss(gain: Gain) -> bool {
    gain.factor * TOLERANCE < 1.0
}

#[cfg(test)]
mod tests {
    use polymul::Cutoff::{self, *};
    use polymul::{Thresholds, Tier};

    use super::super::trials::TRIALS;
    use super::*;

    const CHANGES: [(Cutoff, usize); 4] =
        [(MulKaratsuba, 17), (MulFft, 999), (IntegerThreads, 157_195), (Gf2Fft, 9000)];

    /// Reviews `CHANGES` on a made-up machine, whose `seconds` depend on a product and on the cut-offs
    /// that have changed. Returns the cut-offs that are left.
    fn kept(mut seconds: impl FnMut(Product, &[Cutoff]) -> f64) -> Vec<Cutoff> {
        let changes = CHANGES.map(|(cutoff, new)| {
            let trial = TRIALS.iter().find(|trial| trial.cutoff == cutoff).unwrap();
            Change::Cutoff { trial, old: 100, new }
        });
        let mut old = Settings::new(Thresholds::DEFAULT);
        CHANGES.iter().for_each(|&(cutoff, _)| old.thresholds[cutoff] = 100);
        let changed = |settings: &Settings| {
            let value = |cutoff| settings.thresholds.get_for(cutoff, Tier::of(settings.backend));
            Vec::from_iter(CHANGES.iter().map(|it| it.0).filter(|&it| value(it) != 100))
        };
        let mut lap = |&Duel { workload, size, ref rivals }: &Duel| {
            let time = |it: &Settings| {
                let product = Product { workload, size, threads: it.threads, backend: it.backend };
                Some(seconds(product, &changed(it)))
            };
            Lap { size, seconds: rivals.iter().map(time).collect(), noise: 1.0 }
        };
        let threads = [Threads::One, Threads::Pool];
        let review =
            Review::of(&old, changes.into(), &threads, |it| it.iter().map(&mut lap).collect());
        assert_eq!(review.kept.len() + review.undone.len(), CHANGES.len());
        assert!(review.gains.iter().all(|&(_, gain)| !is_loss(gain)));
        changed(&applied(&old, &review.kept))
    }

    fn slower_if(condition: bool) -> f64 {
        if condition { 1.6 } else { 1.0 }
    }

    #[test]
    fn a_change_that_slows_only_threads_is_taken_back_alone() {
        let left = kept(|product, changed| {
            let shared = product.workload == Mul && product.threads == Threads::Pool;
            slower_if(shared && product.size > 5000 && changed.contains(&IntegerThreads))
        });
        assert_eq!(left, [MulKaratsuba, MulFft, Gf2Fft]);
    }

    #[test]
    fn a_loss_that_no_single_change_explains_takes_back_all_that_steer_the_product() {
        let left = kept(|product, changed| {
            let either = changed.contains(&MulKaratsuba) || changed.contains(&MulFft);
            slower_if(product.workload == Div && either)
        });
        assert_eq!(left, [IntegerThreads, Gf2Fft]);
    }

    #[test]
    fn a_loss_that_a_second_race_does_not_repeat_takes_nothing_back() {
        let mut calls = 0;
        let left = kept(|_, _| {
            calls += 1;
            slower_if(calls == 2)
        });
        assert_eq!(left.len(), CHANGES.len());
    }

    #[test]
    fn taking_one_change_back_may_expose_another() {
        let left = kept(|product, changed| match product.workload {
            Gcd => slower_if(changed.contains(&MulFft)),
            Mul => slower_if(changed.contains(&MulKaratsuba) && !changed.contains(&MulFft)),
            _ => 1.0,
        });
        assert_eq!(left, [IntegerThreads, Gf2Fft]);
    }
}
