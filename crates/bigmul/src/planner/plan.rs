//! A plan: what it costs, and how it is carried out.

use std::fmt;

use modring::{Backend, Scratch, limbs};

use super::{Operands, Planner};
use crate::classical::{Step, no_carry};
use crate::schonhage_strassen::SchonhageStrassen;
use crate::transform::{Blocks, Energy, Machine, Outcome, Transform};
use crate::{Algorithm, Error};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Classical(Step),
    /// One transform. If it wraps round before the product ends, a small product of the low limbs
    /// tells the two ends apart; this is what keeps the time from jumping between lengths.
    Whole(Transform),
    Blocks(Blocks),
    SchonhageStrassen(Box<SchonhageStrassen>),
}

impl Method {
    fn algorithm(&self) -> Algorithm {
        match self {
            Self::Classical(Step::Schoolbook) => Algorithm::Schoolbook,
            Self::Classical(Step::Karatsuba | Step::Blocks(_)) => Algorithm::Karatsuba,
            Self::Classical(Step::Toom(split)) if split.balanced => Algorithm::Toom3,
            Self::Classical(Step::Toom(_)) => Algorithm::LopsidedToom,
            Self::Whole(transform) | Self::Blocks(Blocks { transform, .. }) => {
                transform.algorithm()
            }
            Self::SchonhageStrassen(_) => Algorithm::SchonhageStrassen,
        }
    }
}

/// How a product would be done. `Debug` shows every parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    pub(super) operands: Operands,
    pub(super) machine: Machine,
    pub(super) memory: usize,
    pub(super) method: Method,
}

impl Plan {
    /// The algorithm at the top.
    pub fn algorithm(&self) -> Algorithm {
        self.method.algorithm()
    }

    /// The instructions.
    pub fn backend(&self) -> Backend {
        self.machine.backend
    }

    /// The threads that share the work.
    pub fn threads(&self) -> usize {
        if matches!(self.method, Method::Classical(_)) { 1 } else { self.machine.threads.expected_count() }
    }

    /// The most working memory, in bytes, that any operands of these lengths need.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// The levels of Schönhage–Strassen recursion; 0 for the other algorithms.
    pub fn depth(&self) -> u32 {
        if let Method::SchonhageStrassen(plan) = &self.method { plan.depth() } else { 0 }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Operands { long, short, .. }, threads) = (self.operands, self.threads());
        write!(f, "{long} × {short} limbs by {} on {}, ", self.algorithm(), self.backend())?;
        write!(
            f,
            "{threads} thread{}, {} bytes of working memory",
            if threads == 1 { "" } else { "s" },
            self.memory
        )
    }
}

/// The product of the low limbs that lie past a transform's ring.
fn overflow(transform: Transform, operands: Operands) -> Option<Operands> {
    let excess =
        operands.total().checked_sub(transform.ring_limbs()?).filter(|&excess| excess > 0)?;
    Some(Operands { long: excess, short: excess.min(operands.short), ..operands })
}

impl Planner<'_> {
    /// Shorter products get no span.
    const TRACED_LIMBS: usize = 1 << 12;

    /// The estimated cycles.
    pub(crate) fn cost(self, method: &Method, operands: Operands) -> f64 {
        let (long, short) = (operands.long as f64, operands.short as f64);
        match method {
            Method::Classical(Step::Schoolbook) => 0.5 * operands.transforms() * long * short,
            Method::Classical(_) => 1.8 * operands.transforms() * long * short.powf(0.585),
            Method::Whole(transform) => {
                let wrapped = overflow(*transform, operands)
                    .map_or(0.0, |low| low.long as f64 / (long + short));
                operands.transforms() * transform.cost(self.backend) * (1.0 + 2.0 * wrapped)
            }
            Method::Blocks(blocks) => {
                (2 * operands.long.div_ceil(blocks.block) + 1) as f64
                    * 1.05
                    * blocks.transform.cost(self.backend)
            }
            Method::SchonhageStrassen(plan) => plan.cost(self),
        }
    }

    /// The words of working memory, a second attempt after the FFT declines included.
    pub(super) fn scratch_words(self, method: &Method, operands: Operands) -> usize {
        let threads = self.machine(operands.total()).threads;
        let may_decline = self.energy == Energy::Typical && method.algorithm() == Algorithm::Fft;
        let retry =
            |operands| if may_decline { self.cautious().for_part().words_for(operands) } else { 0 };
        match method {
            Method::Classical(step) => self.classical(operands.square).scratch(*step, operands),
            Method::Whole(transform) => {
                let low = overflow(*transform, operands);
                let main = transform.scratch_words(!operands.square, operands.total());
                let own =
                    low.map_or(main, |low| low.total() + main.max(self.for_part().words_for(low)));
                own.max(retry(operands))
            }
            Method::Blocks(blocks) => {
                let retries = blocks.lanes(operands.long, threads).0
                    * retry(Operands::product(blocks.block, operands.short));
                blocks.scratch_words(operands.long, operands.short, threads) + retries
            }
            Method::SchonhageStrassen(plan) => plan.scratch_words(self, threads, operands.total()),
        }
    }

    pub(crate) fn words_for(self, operands: Operands) -> usize {
        self.method(operands).map_or(0, |method| self.scratch_words(&method, operands))
    }

    #[inline]
    pub(super) fn execute(
        self,
        method: &Method,
        out: &mut [u64],
        long: &[u64],
        short: Option<&[u64]>,
    ) -> Result<(), Error> {
        if let Method::Classical(step) = method {
            return self.classical(short.is_none()).run(*step, out, long, short);
        }
        let (operands, machine) = (Operands::of(long, short), self.machine(out.len()));
        let _span = (self.may_recurse && out.len() >= Self::TRACED_LIMBS).then(|| {
            let (algorithm, backend) = (method.algorithm().name(), machine.backend);
            tracing::debug_span!("mul", algorithm, operands.long, operands.short, %backend, ?method)
                .entered()
        });
        let (part, short_or_same) = (self.for_part(), short.unwrap_or(long));
        match method {
            Method::Classical(_) => unreachable!("done above"),
            Method::Whole(transform) => match part.whole(*transform, machine, out, long, short)? {
                Outcome::Done => Ok(()),
                Outcome::Declined => part.cautious().run(out, long, short),
            },
            Method::Blocks(blocks) => {
                let spectrum = blocks.transform.prepare(machine, short_or_same)?;
                blocks.product(part, machine.threads, out, long, (short_or_same, &spectrum))
            }
            Method::SchonhageStrassen(plan) => {
                plan.product(part, machine.threads, out, long, short)
            }
        }
    }

    /// The transform gives R = P mod (Bᴷ + 1), so P = R + t·(Bᴷ + 1); and if t has e ≤ K limbs, then
    /// t = P − R modulo Bᵉ.
    #[inline]
    fn whole(
        self,
        transform: Transform,
        machine: Machine,
        out: &mut [u64],
        long: &[u64],
        short: Option<&[u64]>,
    ) -> Result<Outcome, Error> {
        let Some(low) = overflow(transform, Operands::of(long, short)) else {
            return transform.product(machine, out, long, short.into());
        };
        let (ring, mut low_product) = (out.len() - low.long, Scratch::new(low.total())?);
        let outcome = transform.product(machine, &mut out[..=ring], long, short.into())?;
        if outcome == Outcome::Done {
            self.run(&mut low_product, &long[..low.long], short.map(|short| &short[..low.short]))?;
            let t = &mut low_product[..low.long];
            let _ = limbs::sub_assign(t, &out[..low.long]);
            out[ring + 1..].fill(0);
            no_carry(limbs::add_assign(&mut out[ring..], t) | limbs::add_assign(out, t));
        }
        Ok(outcome)
    }
}
