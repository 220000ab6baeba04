//! Transforms of any length, as one middle product (Bluestein).
//!
//! With T(k) = k(k − 1)/2, jk is T(j + k) − T(j) − T(k). So value k is ω^−T(k) times the sum of
//! xⱼ·ω^−T(j)·ω^T(j+k), and no square root of ω is needed.

use modring::{Modulus, Threads, Word, allocation};

use super::pointwise::Pointwise;
use crate::convolution::{Context, Convolution, Domain, Factor, Goal, Plan, Request, Spectrum};
use crate::tree::Direction;
use crate::{Costs, Error, Tier};

pub(super) struct Chirp<W> {
    pointwise: Pointwise,
    /// ω^T(k) for k < 2n − 1, with its transform.
    rising: Vec<W>,
    spectrum: Spectrum,
    convolution: Convolution,
    /// ω^−T(k) for k < n.
    falling: Vec<W>,
    /// 1/n.
    scale: u64,
}

fn triangular_powers<W: Word>(
    m: &Modulus<u64>,
    root: u64,
    len: usize,
) -> Result<Vec<W>, modring::Error> {
    let mut next = (1, 1);
    allocation::collect((0..len).map(|_| {
        let (power, step) = next;
        next = (m.mul(power, step), m.mul(step, root));
        W::truncate(power)
    }))
}

impl<W: Word> Chirp<W> {
    /// For a root of order `len`.
    pub(super) fn new(pointwise: Pointwise, root: u64, len: usize) -> Result<Self, Error> {
        let Pointwise { modulus: m, backend } = pointwise;
        let (goal, costs) =
            (Goal::Window { start: len - 1, len }, Costs::fitted(Tier::of(backend)));
        let request =
            Request::new(Domain::Residues(m.get()), goal, len, Factor::Prepared(2 * len - 1));
        let plan =
            Plan::choose(&request, &Context::new(backend, &costs)).ok_or(Error::TooLong(len))?;
        let (rising, convolution) =
            (triangular_powers(&m, root, 2 * len - 1)?, Convolution::new(plan)?);
        Ok(Self {
            pointwise,
            spectrum: convolution.prepare(rising[..].into(), Threads::One)?,
            rising,
            convolution,
            falling: triangular_powers(&m, m.inverse(root)?, len)?,
            scale: m.inverse(len as u64)?,
        })
    }

    pub(super) fn transform(
        &self,
        direction: Direction,
        values: &mut [W],
        threads: Threads,
    ) -> Result<(), modring::Error> {
        let mut terms = allocation::copied(values)?;
        self.pointwise.mul(&mut terms, &self.falling);
        terms.reverse();
        let (start, factor) =
            (values.len() - 1, Factor::Prepared((self.rising[..].into(), &self.spectrum)));
        self.convolution.mul_residues(values.into(), start, terms[..].into(), factor, threads)?;
        self.pointwise.mul(values, &self.falling);
        if direction == Direction::Inverse {
            values[1..].reverse();
            self.pointwise.scale(values, self.scale);
        }
        Ok(())
    }
}
