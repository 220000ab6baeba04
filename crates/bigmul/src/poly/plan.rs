//! The one place that decides how a polynomial product is done.
//!
//! Cut-offs say which algorithms are weighed, and estimated cycles choose among them. Uneven operands
//! are also planned in parts, and the cheaper plan wins.

use std::fmt;

use modring::allocation;
use num_bigint::BigInt;
use polymul::Cutoff;

use super::coefficients::zeros;
use super::fermat::FermatTransform;
use super::kronecker::Kronecker;
use super::multi_prime::MultiPrime;
use super::shape::Shape;
use super::uneven::{self, Part, is_uneven};
use super::weights::{PART_COEFFICIENT, PARTS};
use super::{PolyAlgorithm, schoolbook};
use crate::{Error, Multiplier};

/// Under a memory limit, a product is refused rather than done this many times slower.
const MOST_SLOWDOWN: f64 = 32.0;
/// Products of fewer estimated cycles get no span.
const TRACED_CYCLES: f64 = 2e5;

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
    cycles: f64,
}

impl Job {
    /// `None` if the algorithm cannot take the shape.
    fn new(settings: &Multiplier, shape: Shape, algorithm: PolyAlgorithm) -> Option<Self> {
        let (cycles, method) = match algorithm {
            PolyAlgorithm::Schoolbook => (schoolbook::cost(settings, shape)?, Method::Schoolbook),
            PolyAlgorithm::MultiPrime => {
                let method = MultiPrime::new(shape)?;
                (method.cost(settings, shape)?, Method::MultiPrime(method))
            }
            PolyAlgorithm::Kronecker => {
                let method = Kronecker::new(shape)?;
                (method.cost(settings, shape)?, Method::Kronecker(method))
            }
            PolyAlgorithm::Fermat => {
                let method = FermatTransform::new(settings, shape)?;
                (method.cost(settings, shape), Method::Fermat(method))
            }
        };
        Some(Self { shape, method, cycles })
    }

    /// The cheapest job that fits beside `held` words.
    fn choose(settings: &Multiplier, shape: Shape, held: usize) -> Result<Self, Error> {
        let (terms, thresholds) = (shape.a.terms.min(shape.b.terms), &settings.thresholds);
        let job = |algorithm| Self::new(settings, shape, algorithm);
        let weighed = |algorithm: &PolyAlgorithm| match algorithm {
            PolyAlgorithm::Schoolbook => true,
            _ if terms < thresholds[Cutoff::ZPolyTransform] => false,
            PolyAlgorithm::Fermat => shape.width() >= thresholds[Cutoff::ZPolyFermat],
            _ => true,
        };
        let mut jobs = match settings.poly_algorithm {
            _ if terms == 0 => Vec::from_iter(job(PolyAlgorithm::Schoolbook)),
            Some(forced) => Vec::from_iter(job(forced).or_else(|| job(PolyAlgorithm::Kronecker))),
            None => PolyAlgorithm::ALL.iter().copied().filter(weighed).filter_map(job).collect(),
        };
        jobs.sort_by(|a, b| a.cycles.total_cmp(&b.cycles));

        let slowest = MOST_SLOWDOWN * jobs.first().ok_or(Error::TooLarge)?.cycles;
        let (limit, mut needed) = (settings.memory_limit, usize::MAX);
        for job in jobs.into_iter().take_while(|job| job.cycles <= slowest) {
            if limit < usize::MAX {
                needed = needed.min(job.bytes(settings, held));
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
    fn bytes(&self, settings: &Multiplier, held: usize) -> usize {
        let words = match &self.method {
            Method::Schoolbook => schoolbook::inner(self.shape).words(settings),
            Method::MultiPrime(method) => method.words(settings, self.shape),
            Method::Kronecker(method) => method.inner(self.shape).words(settings),
            Method::Fermat(method) => method.words(settings, self.shape),
        };
        words.saturating_add(held).saturating_mul(8)
    }

    fn run(&self, settings: &Multiplier, a: &[BigInt], b: &[BigInt]) -> Result<Vec<BigInt>, Error> {
        let Self { shape, method, cycles } = self;
        let _span = (*cycles >= TRACED_CYCLES).then(|| {
            let (algorithm, backend) = (self.algorithm().name(), settings.chosen_backend());
            tracing::debug_span!("mul_poly", algorithm, ?shape, %backend, ?method).entered()
        });
        match method {
            // The plan counts the widest pair, but under a forced algorithm a narrower one may need more.
            Method::Schoolbook => schoolbook::product(settings, *shape, a, b)
                .map_err(|error| schoolbook::inner(*shape).refusal(settings, error)),
            Method::MultiPrime(method) => method.product(settings, *shape, a, b),
            Method::Kronecker(method) => method.product(settings, *shape, a, b),
            Method::Fermat(method) => method.product(settings, *shape, a, b),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Recipe {
    Whole(Job),
    InParts(Vec<([Part; 2], Job)>),
}

impl Recipe {
    pub(super) fn choose(settings: &Multiplier, a: &[BigInt], b: &[BigInt]) -> Result<Self, Error> {
        let shape = Shape::of(a, b);
        let whole = Job::choose(settings, shape, 0);
        let budget = whole.as_ref().map_or(f64::INFINITY, |job| job.cycles);
        let uneven = is_uneven(shape.a) || is_uneven(shape.b);
        if uneven && budget > PARTS + PART_COEFFICIENT * shape.len() as f64 {
            match Self::in_parts(settings, uneven::pairs(a, b)?, budget) {
                Ok(Some(recipe)) => return Ok(recipe),
                Err(error) if whole.is_err() => return Err(error),
                _ => {}
            }
        }
        whole.map(Self::Whole)
    }

    /// `None` if it would take more than `budget` cycles.
    fn in_parts(
        settings: &Multiplier,
        pairs: Vec<[Part; 2]>,
        mut budget: f64,
    ) -> Result<Option<Self>, Error> {
        let mut jobs = Vec::new();
        for [a, b] in pairs {
            let shape = Shape { a: a.extent, b: b.extent, square: false };
            let job = Job::choose(settings, shape, a.words() + b.words())?;
            budget -= job.cycles + PARTS + PART_COEFFICIENT * shape.len() as f64;
            if budget < 0.0 {
                return Ok(None);
            }
            allocation::push(&mut jobs, ([a, b], job))?;
        }
        Ok((!jobs.is_empty()).then_some(Self::InParts(jobs)))
    }

    pub(super) fn run(
        &self,
        settings: &Multiplier,
        a: &[BigInt],
        b: &[BigInt],
    ) -> Result<Vec<BigInt>, Error> {
        let jobs = match self {
            Self::Whole(job) => return job.run(settings, a, b),
            Self::InParts(jobs) => jobs,
        };
        let mut sum = zeros(a.len() + b.len() - 1)?;
        for ([a_part, b_part], job) in jobs {
            let terms = job.run(settings, &a_part.copy(a)?, &b_part.copy(b)?)?;
            uneven::accumulate(&mut sum[a_part.start + b_part.start..], terms)?;
        }
        Ok(sum)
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
    pub(super) fn new(settings: &Multiplier, recipe: Recipe) -> Self {
        let needs = recipe.jobs().map(|(job, held)| job.bytes(settings, held));
        Self { memory: needs.max().unwrap_or(0), recipe }
    }

    /// The algorithm; if there are several products, that of the costliest.
    pub fn algorithm(&self) -> PolyAlgorithm {
        let jobs = self.recipe.jobs().map(|(job, _)| job);
        let costliest = jobs.max_by(|a, b| a.cycles.total_cmp(&b.cycles));
        costliest.expect("a recipe has a job").algorithm()
    }

    /// The products that are summed: 1, unless coefficients of very different sizes are kept apart.
    pub fn products(&self) -> usize {
        self.recipe.jobs().count()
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
