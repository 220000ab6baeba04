//! The one place that decides how a polynomial product is done.
//!
//! Cut-offs say which algorithms are weighed, and costs choose among them. Uneven operands
//! are also planned in parts, and the cheaper plan wins.

use std::fmt;

use modring::allocation;
use ntt::Cost;
use polymul::Cutoff;

use super::coefficients::{Coefficient, zeros};
use super::fermat::FermatTransform;
use super::kronecker::Kronecker;
use super::multi_prime::MultiPrime;
use super::schoolbook;
use super::shape::Shape;
use super::uneven::{self, Part, is_uneven};
use crate::{Error, Multiplier, PolyAlgorithm};

/// Under a memory limit, a product is refused rather than done this many times slower.
const MOST_SLOWDOWN: f64 = 32.0;
/// Products of a shorter estimated time get no span.
const TRACED_NANOSECONDS: f64 = 5e4;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Method {
    Schoolbook,
    MultiPrime(MultiPrime),
    Kronecker(Kronecker),
    Fermat(FermatTransform),
}

/// One product by one algorithm.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Job {
    shape: Shape,
    method: Method,
    nanoseconds: f64,
}

impl Job {
    /// `None` if the algorithm cannot take the shape.
    fn new(multiplier: &Multiplier, shape: Shape, algorithm: PolyAlgorithm) -> Option<Self> {
        let (nanoseconds, method) = match algorithm {
            PolyAlgorithm::Schoolbook => (schoolbook::cost(multiplier, shape)?, Method::Schoolbook),
            PolyAlgorithm::MultiPrime => {
                let method = MultiPrime::new(multiplier, shape)?;
                (method.cost(multiplier, shape), Method::MultiPrime(method))
            }
            PolyAlgorithm::Kronecker => {
                let method = Kronecker::new(shape)?;
                (method.cost(multiplier, shape)?, Method::Kronecker(method))
            }
            PolyAlgorithm::Fermat => {
                let method = FermatTransform::new(multiplier, shape)?;
                (method.cost(multiplier, shape), Method::Fermat(method))
            }
        };
        let result = multiplier.settings.costs()[Cost::BigCoefficient] * shape.len() as f64;
        Some(Self { shape, method, nanoseconds: nanoseconds + result })
    }

    /// The cheapest job that fits beside `held` words.
    fn choose(multiplier: &Multiplier, shape: Shape, held: usize) -> Result<Self, Error> {
        let terms = shape.a.terms.min(shape.b.terms);
        let job = |algorithm| Self::new(multiplier, shape, algorithm);
        let weighed = |algorithm: &PolyAlgorithm| match algorithm {
            PolyAlgorithm::Schoolbook => true,
            _ if terms < multiplier.cutoff(Cutoff::ZPolyTransform) => false,
            PolyAlgorithm::Fermat => shape.width() >= multiplier.cutoff(Cutoff::ZPolyFermat),
            _ => true,
        };
        let mut jobs = match multiplier.poly_algorithm {
            _ if terms == 0 => Vec::from_iter(job(PolyAlgorithm::Schoolbook)),
            Some(forced) => Vec::from_iter(job(forced).or_else(|| job(PolyAlgorithm::Kronecker))),
            None => PolyAlgorithm::ALL.iter().copied().filter(weighed).filter_map(job).collect(),
        };
        jobs.sort_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds));

        let slowest = MOST_SLOWDOWN * jobs.first().ok_or(Error::TooLarge)?.nanoseconds;
        let (limit, mut needed) = (multiplier.settings.most_bytes(), usize::MAX);
        for job in jobs.into_iter().take_while(|job| job.nanoseconds <= slowest) {
            if limit < usize::MAX {
                needed = needed.min(job.bytes(multiplier, held));
            }
            if needed <= limit {
                return Ok(job);
            }
        }
        Err(Error::MemoryLimit { needed, limit })
    }

    fn algorithm(&self) -> PolyAlgorithm {
        match self.method {
            Method::Schoolbook => PolyAlgorithm::Schoolbook,
            Method::MultiPrime(_) => PolyAlgorithm::MultiPrime,
            Method::Kronecker(_) => PolyAlgorithm::Kronecker,
            Method::Fermat(_) => PolyAlgorithm::Fermat,
        }
    }

    /// The working memory, with `held` words more.
    fn bytes(&self, multiplier: &Multiplier, held: usize) -> usize {
        let words = match &self.method {
            Method::Schoolbook => schoolbook::inner(self.shape).words(multiplier),
            Method::MultiPrime(method) => method.words(multiplier, self.shape),
            Method::Kronecker(method) => method.inner(self.shape).words(multiplier),
            Method::Fermat(method) => method.words(multiplier, self.shape),
        };
        words.saturating_add(held).saturating_mul(8)
    }

    fn run<C: Coefficient>(
        &self,
        multiplier: &Multiplier,
        out: &mut [C],
        a: &[C],
        b: &[C],
    ) -> Result<(), Error> {
        let Self { shape, method, nanoseconds } = self;
        let _span = (*nanoseconds >= TRACED_NANOSECONDS).then(|| {
            let (algorithm, backend) =
                (self.algorithm().name(), multiplier.settings.chosen_backend());
            tracing::debug_span!("mul_poly", algorithm, ?shape, %backend, ?method).entered()
        });
        match method {
            // The plan counts the widest pair, but under a forced algorithm a narrower one may need more.
            Method::Schoolbook => schoolbook::product(multiplier, *shape, out, a, b)
                .map_err(|error| schoolbook::inner(*shape).refusal(multiplier, error)),
            Method::MultiPrime(method) => method.product(multiplier, *shape, out, a, b),
            Method::Kronecker(method) => method.product(multiplier, *shape, out, a, b),
            Method::Fermat(method) => method.product(multiplier, *shape, out, a, b),
        }
    }
}

// The large one is the usual one.
#[allow(clippy::large_enum_variant)]
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Recipe {
    Whole(Job),
    InParts(Vec<([Part; 2], Job)>),
}

impl Recipe {
    pub(super) fn choose<C: Coefficient>(
        multiplier: &Multiplier,
        a: &[C],
        b: &[C],
    ) -> Result<Self, Error> {
        let shape = Shape::of(a, b);
        let whole = Job::choose(multiplier, shape, 0);
        let budget = whole.as_ref().map_or(f64::INFINITY, |job| job.nanoseconds);
        let uneven = is_uneven(shape.a) || is_uneven(shape.b);
        if uneven && budget > Self::part_overhead(multiplier, shape) {
            match Self::in_parts(multiplier, uneven::pairs(a, b)?, budget) {
                Ok(Some(recipe)) => return Ok(recipe),
                Err(error) if whole.is_err() => return Err(error),
                _ => {}
            }
        }
        whole.map(Self::Whole)
    }

    /// The time that a product of two parts takes besides its own.
    fn part_overhead(multiplier: &Multiplier, shape: Shape) -> f64 {
        let costs = multiplier.settings.costs();
        costs[Cost::Parts] + costs[Cost::PartCoefficient] * shape.len() as f64
    }

    /// `None` if it would take more than `budget` nanoseconds.
    fn in_parts(
        multiplier: &Multiplier,
        pairs: Vec<[Part; 2]>,
        mut budget: f64,
    ) -> Result<Option<Self>, Error> {
        let mut jobs = Vec::new();
        for [a, b] in pairs {
            let shape = Shape { a: a.extent, b: b.extent, square: false };
            let job = Job::choose(multiplier, shape, a.words() + b.words())?;
            budget -= job.nanoseconds + Self::part_overhead(multiplier, shape);
            if budget < 0.0 {
                return Ok(None);
            }
            allocation::push(&mut jobs, ([a, b], job))?;
        }
        Ok((!jobs.is_empty()).then_some(Self::InParts(jobs)))
    }

    pub(super) fn run<C: Coefficient>(
        &self,
        multiplier: &Multiplier,
        out: &mut [C],
        a: &[C],
        b: &[C],
    ) -> Result<(), Error> {
        let jobs = match self {
            Self::Whole(job) => return job.run(multiplier, out, a, b),
            Self::InParts(jobs) => jobs,
        };
        out.fill_with(|| C::ZERO);
        for ([a_part, b_part], job) in jobs {
            let mut terms = zeros(job.shape.len())?;
            job.run(multiplier, &mut terms, &a_part.copy(a)?, &b_part.copy(b)?)?;
            uneven::accumulate(&mut out[a_part.start + b_part.start..], terms)?;
        }
        Ok(())
    }

    /// Each job, with the words that are held while it runs.
    fn jobs(&self) -> impl Iterator<Item = (&Job, usize)> {
        let (whole, parts) = match self {
            Self::Whole(job) => (Some((job, 0)), &[][..]),
            Self::InParts(jobs) => (None, &jobs[..]),
        };
        whole.into_iter().chain(parts.iter().map(|([a, b], job)| (job, a.words() + b.words())))
    }
}

/// How a polynomial product would be done. `Debug` shows every parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct PolyPlan {
    recipe: Recipe,
    memory: usize,
}

impl PolyPlan {
    pub(super) fn new(multiplier: &Multiplier, recipe: Recipe) -> Self {
        let needs = recipe.jobs().map(|(job, held)| job.bytes(multiplier, held));
        Self { memory: needs.max().unwrap_or(0), recipe }
    }

    /// The algorithm; if there are several products, that of the costliest.
    pub fn algorithm(&self) -> PolyAlgorithm {
        let jobs = self.recipe.jobs().map(|(job, _)| job);
        let costliest = jobs.max_by(|a, b| a.nanoseconds.total_cmp(&b.nanoseconds));
        costliest.expect("a recipe has a job").algorithm()
    }

    /// The products that are summed: 1, unless coefficients of very different sizes are kept apart.
    pub fn products(&self) -> usize {
        self.recipe.jobs().count()
    }

    /// The time on one thread that the table of costs gives.
    pub fn nanoseconds(&self) -> f64 {
        self.recipe.jobs().map(|(job, _)| job.nanoseconds).sum()
    }

    /// The working memory in bytes, not counting the coefficients of the products.
    pub fn memory(&self) -> usize {
        self.memory
    }
}

impl fmt::Display for PolyPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.products() {
            1 => write!(f, "one polynomial product")?,
            count => write!(f, "{count} polynomial products, the costliest")?,
        }
        write!(f, " by {}, {} bytes of working memory", self.algorithm(), self.memory)
    }
}
