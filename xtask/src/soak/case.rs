//! The random choices of one case.

use std::fmt;

use anyhow::Result;
use modring::Word;
use polymul::{Backend, Cutoff, Threads, Thresholds};
use testkit::Random;

/// A source of choices, which `Display` lists.
pub struct Case {
    pub random: Random,
    /// About the words of the longest operand.
    pub size: usize,
    memory_limit: Option<usize>,
    notes: Vec<String>,
}

impl Case {
    /// Up to this size, the settings may lead to quadratic methods.
    const SMALL: usize = 2000;

    pub fn new(seed: u64, most_words: usize) -> Self {
        let mut case =
            Self { random: Random::new(seed), size: 0, memory_limit: None, notes: Vec::new() };
        // Small cases cost next to nothing, so there are many more of them.
        let most_words = if case.one_in(8) { most_words } else { Self::SMALL };
        case.size = case.up_to(most_words);
        case
    }

    pub fn note<T: fmt::Debug>(&mut self, name: &str, value: T) -> T {
        self.notes.push(format!("{name} {value:?}"));
        value
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Log-uniform from 0 to `most`, and often next to a round number, where transforms fill up.
    pub fn up_to(&mut self, most: usize) -> usize {
        let share = self.below(1 << 30) as f64 / f64::from(1 << 30);
        let value = (most as f64 + 2.0).powf(share) as usize - 1;
        if value < 8 || !self.one_in(3) {
            return value.min(most);
        }
        let dropped = value.ilog2() - self.pick(&[0, 0, 1, 2, 3]);
        ((value >> dropped << dropped) + self.pick(&[0, 1, 1, 2]) - 1).min(most)
    }

    /// The size and a length that is equal, comparable or far shorter, in either order.
    pub fn lengths(&mut self) -> (usize, usize) {
        let choices = [self.size, self.below(self.size + 1), self.up_to(self.size)];
        let other = self.pick(&choices);
        let lengths = self.pick(&[(self.size, other), (other, self.size)]);
        self.note("lengths", lengths)
    }

    /// Limbs in one of the patterns that carries and rounding find hardest.
    pub fn limbs(&mut self, len: usize) -> Vec<u64> {
        match self.below(6) {
            0 | 1 => self.random.limbs(len),
            2 => {
                let width = 8 + self.below(16);
                testkit::largest_digits(len, width)
            }
            3 => {
                let mut runs = Vec::new();
                while runs.len() < len {
                    let end = len.min(runs.len() + 1 + self.up_to(len));
                    runs.resize(end, self.random.edgy_limbs(1)[0]);
                }
                runs
            }
            _ => {
                let mut hard = self.random.hard_limbs(len);
                hard.swap_remove(self.below(hard.len()))
            }
        }
    }

    /// Coefficients in one of the hard patterns, perhaps unreduced.
    pub fn coefficients<W: Word>(&mut self, len: usize, modulus: u64) -> Vec<W> {
        let hard = self.random.hard_residues(len, modulus);
        hard[self.below(hard.len())].iter().map(|&c| W::truncate(c)).collect()
    }

    pub fn backend(&mut self) -> Backend {
        let any = self.pick(&Backend::available());
        let backend = self.pick(&[any, Backend::detect()]);
        self.note("back end", backend)
    }

    pub fn threads(&mut self) -> Threads {
        let threads = self.pick(&[Threads::One, Threads::Pool, Threads::Pool]);
        self.note("threads", threads)
    }

    /// The shipped thresholds with none, some or all changed. A large case only lowers them.
    pub fn thresholds(&mut self) -> Thresholds {
        let (mut thresholds, changed_sixths) = (Thresholds::DEFAULT, self.pick(&[0, 1, 3, 6]));
        for &cutoff in Cutoff::ALL {
            if self.below(6) < changed_sixths {
                let lower = self.up_to(thresholds[cutoff].min(1 << 20));
                let wild = [lower, self.below(3), self.up_to(Self::SMALL), usize::MAX];
                let value = if self.size <= Self::SMALL { self.pick(&wild) } else { lower };
                thresholds[cutoff] = self.note(cutoff.key(), value);
            }
        }
        thresholds
    }

    /// Half the time one of `all`, whose first `slow` ones are left to small cases.
    pub fn algorithm<A: Copy + fmt::Debug>(&mut self, all: &[A], slow: usize) -> Option<A> {
        let algorithm = self.pick(&all[if self.size <= Self::SMALL { 0 } else { slow }..]);
        self.one_in(2).then(|| self.note("forced", algorithm))
    }

    pub fn integer_multiplier(&mut self) -> bigmul::Multiplier {
        let mut multiplier = bigmul::Multiplier::new()
            .backend(self.backend())
            .threads(self.threads())
            .thresholds(self.thresholds());
        if let Some(algorithm) = self.algorithm(bigmul::Algorithm::ALL, 4) {
            multiplier = multiplier.algorithm(algorithm);
        }
        if self.one_in(4) {
            let bytes = (self.size + 1) * (8 + self.up_to(300));
            self.memory_limit = Some(self.note("memory limit", bytes));
            multiplier = multiplier.memory_limit(bytes);
        }
        multiplier
    }

    /// Whether the error is a due refusal under this case's memory limit.
    pub fn excuses(&self, error: &anyhow::Error) -> bool {
        matches!(
            (error.downcast_ref(), self.memory_limit),
            (Some(&bigmul::Error::MemoryLimit { needed, .. }), Some(limit)) if needed > limit
        )
    }

    /// Settings for a boundary modulus, a transform prime or any number, of any width.
    pub fn word_multiplier<W: Word>(&mut self) -> Result<(polymul::Multiplier<W>, u64)> {
        let most = u64::MAX >> (64 - 8 * size_of::<W>());
        let any = self.random.below(most) >> self.below(8 * size_of::<W>());
        let prime = modring::transform_primes(1 + self.below(20) as u32, any).next();
        let boundary = self.pick(&testkit::boundary_moduli());
        let modulus = self.pick(&[any, prime.map_or(2, |prime| prime.get()), boundary]);
        let modulus = self.note("modulus", (modulus & most).max(1));
        let mut multiplier = polymul::Multiplier::new(W::truncate(modulus))?
            .backend(self.backend())
            .threads(self.threads())
            .thresholds(self.thresholds());
        if let Some(algorithm) = self.algorithm(polymul::Algorithm::ALL, 3) {
            multiplier = multiplier.algorithm(algorithm);
        }
        Ok((multiplier, modulus))
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, ", size {}", self.size)?;
        self.notes.iter().try_for_each(|note| write!(f, ", {note}"))
    }
}
