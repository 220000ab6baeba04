//! What the planner hands over: plain values that hold every choice, those for the parts included.
//! Each knows its time and its memory, and runs without asking again.

use modring::{Fermat, KeptMemory, Scratch, Threads, limbs};
use ntt::convolution::{self, Convolution, Family};
use ntt::{Cost, Costs};

use super::algorithm::Algorithm;
use super::carry::no_carry;
use super::classical::Classical;
use super::operands::Operands;
use super::schonhage_strassen::SchonhageStrassen;
use crate::Error;

/// A whole product with no parts to plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direct {
    Classical(Classical),
    Transform(convolution::Plan),
}

/// A whole product.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Direct(Direct),
    /// A transform that wraps round before the product ends, and a small product of the low limbs to
    /// tell the two ends apart. This is what keeps the time from jumping between lengths.
    WrapAround {
        residue: convolution::Plan,
        low: Direct,
        low_operands: Operands,
    },
    SchonhageStrassen(Box<Nested>),
}

/// Schönhage–Strassen's transform, and the products of its values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Nested {
    pub(super) transform: SchonhageStrassen,
    pub(super) pointwise: FermatProduct,
}

/// A product modulo 2^(64·`limbs`) + 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FermatProduct {
    pub(crate) limbs: usize,
    pub(super) square: bool,
    pub(super) method: FermatMethod,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum FermatMethod {
    /// The whole product, reduced.
    Reduce(Method),
    Transform(convolution::Plan),
    SchonhageStrassen(Box<Nested>),
}

fn algorithm_of(plan: &convolution::Plan) -> Algorithm {
    if plan.family() == Family::Fft { Algorithm::Fft } else { Algorithm::Ntt }
}

#[inline]
fn transform(
    plan: &convolution::Plan,
    out: &mut [u64],
    a: &[u64],
    b: Option<&[u64]>,
    threads: Threads,
) -> Result<(), Error> {
    Ok(Convolution::new(*plan)?.mul_limbs(out, a.into(), b.map(Into::into).into(), threads)?)
}

#[inline]
fn copy(to: &mut [u64], from: &[u64], threads: Threads) {
    const JOB: usize = 1 << 13;
    let jobs = to.chunks_mut(JOB).zip(from.chunks(JOB));
    threads.only_if(from.len() > 4 * JOB).for_each(jobs, |(to, from)| to.copy_from_slice(from));
}

impl Direct {
    fn words(&self, operands: Operands, threads: usize) -> usize {
        match self {
            Self::Classical(classical) => classical.words(operands),
            Self::Transform(plan) => plan.memory(threads),
        }
    }

    #[inline]
    fn run(
        &self,
        out: &mut [u64],
        long: &[u64],
        short: Option<&[u64]>,
        threads: Threads,
    ) -> Result<(), Error> {
        match self {
            Self::Classical(classical) => classical.run(out, long, short),
            Self::Transform(plan) => transform(plan, out, long, short, threads),
        }
    }
}

impl Method {
    pub(crate) fn algorithm(&self) -> Algorithm {
        match self {
            Self::Direct(Direct::Classical(classical)) => classical.algorithm(),
            Self::Direct(Direct::Transform(plan)) | Self::WrapAround { residue: plan, .. } => {
                algorithm_of(plan)
            }
            Self::SchonhageStrassen(_) => Algorithm::SchonhageStrassen,
        }
    }

    pub(crate) fn nanoseconds(&self, operands: Operands, costs: &Costs) -> f64 {
        match self {
            Self::Direct(Direct::Classical(classical)) => classical.nanoseconds(operands, costs),
            Self::Direct(Direct::Transform(plan)) | Self::WrapAround { residue: plan, .. } => {
                plan.nanoseconds()
            }
            Self::SchonhageStrassen(nested) => nested.nanoseconds(costs),
        }
    }

    /// The most words of working memory.
    pub(crate) fn words(&self, operands: Operands, threads: usize) -> usize {
        match self {
            Self::Direct(direct) => direct.words(operands, threads),
            Self::WrapAround { residue, low, low_operands } => {
                low_operands.long + residue.memory(threads).max(low.words(*low_operands, threads))
            }
            Self::SchonhageStrassen(nested) => nested.words(threads, operands.total()),
        }
    }

    /// `out` = `long`·`short`.
    #[inline]
    pub(crate) fn run(
        &self,
        out: &mut [u64],
        long: &[u64],
        short: Option<&[u64]>,
        threads: Threads,
    ) -> Result<(), Error> {
        match self {
            Self::Direct(direct) => direct.run(out, long, short, threads),
            Self::SchonhageStrassen(nested) => nested.run(out, long, short, threads),
            // The transform gives R = P mod (Bᴷ + 1), so P = R + t·(Bᴷ + 1); and if t has e ≤ K limbs,
            // then t = P − R modulo Bᵉ.
            Self::WrapAround { residue, low, low_operands: lens } => {
                let (wrap, product) = (out.len() - lens.long, &mut out[..lens.total()]);
                // If it came later, it could be given the low product's far larger buffer, and hold that.
                let t = &mut *Scratch::new(lens.long)?;
                // The second transform takes over the pages of the first.
                let _kept = (residue.spectrum_words() > Scratch::KEPT_WORDS).then(KeptMemory::new);
                low.run(
                    product,
                    &long[..lens.long],
                    short.map(|short| &short[..lens.short]),
                    threads,
                )?;
                copy(t, &out[..lens.long], threads);
                transform(residue, out, long, short, threads)?;
                let _ = limbs::sub_assign(t, &out[..lens.long]);
                let top = out[wrap];
                copy(&mut out[wrap..], t, threads);
                no_carry(limbs::add_limb(&mut out[wrap..], top) | limbs::add_assign(out, t));
                Ok(())
            }
        }
    }
}

impl Nested {
    /// The levels of the recursion.
    pub(super) fn depth(&self) -> u32 {
        1 + if let FermatMethod::SchonhageStrassen(inner) = &self.pointwise.method {
            inner.depth()
        } else {
            0
        }
    }

    pub(super) fn nanoseconds(&self, costs: &Costs) -> f64 {
        self.transform.nanoseconds(costs, self.pointwise.nanoseconds(costs))
    }

    pub(super) fn words(&self, threads: usize, out_limbs: usize) -> usize {
        self.transform.words(threads, out_limbs, self.pointwise.words(1))
    }

    fn run(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        threads: Threads,
    ) -> Result<(), Error> {
        self.transform
            .product(out, a, b, threads, &|out, a, b| self.pointwise.run(out, a, b, Threads::One))
    }
}

impl FermatProduct {
    pub(super) fn operands(&self) -> Operands {
        Operands { long: self.limbs, short: self.limbs, square: self.square }
    }

    pub(crate) fn nanoseconds(&self, costs: &Costs) -> f64 {
        match &self.method {
            FermatMethod::Reduce(whole) => {
                whole.nanoseconds(self.operands(), costs)
                    + 2.0 * (costs[Cost::FermatElement] + costs[Cost::LimbSum] * self.limbs as f64)
            }
            FermatMethod::Transform(plan) => plan.nanoseconds(),
            FermatMethod::SchonhageStrassen(nested) => nested.nanoseconds(costs),
        }
    }

    pub(crate) fn words(&self, threads: usize) -> usize {
        match &self.method {
            FermatMethod::Reduce(whole) => 2 * self.limbs + whole.words(self.operands(), threads),
            FermatMethod::Transform(plan) => plan.memory(threads),
            FermatMethod::SchonhageStrassen(nested) => nested.words(threads, self.limbs + 1),
        }
    }

    /// `out` = `a`·`b`, for normal elements of the ring.
    pub(crate) fn run(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: Option<&[u64]>,
        threads: Threads,
    ) -> Result<(), Error> {
        let (ring, other) = (Fermat::new(self.limbs), b.unwrap_or(a));
        for (minus_one, rest) in [(a, other), (other, a)] {
            if minus_one[self.limbs] == 1 {
                out.copy_from_slice(rest);
                ring.negate(out);
                return Ok(());
            }
        }
        let (a, b) = (&a[..self.limbs], b.map(|b| &b[..self.limbs]));
        match &self.method {
            FermatMethod::Reduce(method) => {
                let mut whole = Scratch::new(2 * self.limbs)?;
                method.run(&mut whole, a, b, threads)?;
                ring.reduce(out, &whole);
                Ok(())
            }
            FermatMethod::Transform(plan) => transform(plan, out, a, b, threads),
            FermatMethod::SchonhageStrassen(nested) => nested.run(out, a, b, threads),
        }
    }
}
