//! The operands of `poly`, measured but not yet converted, so that a refusal can come first.

use anyhow::Result;
use bigmul::{Integer, Multiplier, Natural};

use super::Job;
use crate::evaluation::{Polynomial, Survey};
use crate::input::{List, Reading, Source, one_variable};
use crate::memory::{Shape, peak};
use crate::report::{stage, timed};

pub struct Lists<'a> {
    job: &'a Job,
    lists: [Coefficients<'a>; 2],
    /// The bytes of their text, and of the values of expressions.
    held: u64,
}

impl<'a> Lists<'a> {
    pub fn check(
        job: &'a Job,
        [a, b]: &'a [Source; 2],
        modulus: Option<&'a Natural>,
    ) -> Result<Self> {
        let threads = job.threads.only_if(a.bytes().min(b.bytes()) >= 1 << 16);
        let mut held = a.bytes() + b.bytes();
        let (a, b) = timed("checking", || threads.join(|| a.polynomial(), || b.polynomial()));
        let survey = |reading| match reading {
            Reading::Plain(list) => anyhow::Ok(Surveyed::List(list)),
            Reading::Expression(expression) => {
                let survey = Survey::modulo(modulus, Reading::Expression(expression), job.budget)?;
                Ok(Surveyed::Expression(survey, expression.coefficients))
            }
        };
        let (a, b) = (a?, b?);
        one_variable(&a, &b)?;
        let (a, b) = (survey(a)?, survey(b)?);
        let lists = [a.evaluate(job, &mut held)?, b.evaluate(job, &mut held)?];
        Ok(Self { job, lists, held })
    }

    pub fn shapes(&self) -> [&Shape; 2] {
        self.lists.each_ref().map(|list| match list {
            Coefficients::Written(list) => &list.shape,
            Coefficients::Evaluated(_, shape) => shape,
        })
    }

    /// What `keep` makes of each coefficient, which comes to `bytes` in all.
    pub fn convert<T: Send>(
        self,
        bytes: u64,
        keep: impl Fn(&Multiplier, Integer) -> Result<T> + Sync,
    ) -> Result<[Vec<T>; 2]> {
        let widest: u64 = self.shapes().map(|shape| peak::parsing(shape.width(), 10)).iter().sum();
        let alone = self.held + bytes + widest;
        let (parser, threads) = (self.job.estimated(alone)?, self.job.threads_for(alone)?);
        let convert = |list, terms: u64| -> Result<_> {
            let mut kept = Vec::with_capacity(terms as usize);
            let mut push = |coefficient| keep(&parser, coefficient).map(|it| kept.push(it));
            match list {
                Coefficients::Written(list) => {
                    list.numerals().try_for_each(|numeral| push(numeral.value(&parser)?))?;
                }
                Coefficients::Evaluated(f, _) => f.into_coefficients(terms).try_for_each(push)?,
            }
            Ok(kept)
        };
        let ([m, n], [a, b]) = (self.shapes().map(Shape::terms), self.lists);
        let (a, b) = stage("parsing", |_| threads.join(|| convert(a, m), || convert(b, n)));
        Ok([a?, b?])
    }
}

#[expect(clippy::large_enum_variant, reason = "there are only two")]
enum Surveyed<'a> {
    List(List<'a>),
    /// With the least number of its coefficients.
    Expression(Survey<'a>, u64),
}

impl<'a> Surveyed<'a> {
    /// Adds what the value takes to the bytes that are `held`.
    fn evaluate(self, job: &Job, held: &mut u64) -> Result<Coefficients<'a>> {
        match self {
            Self::List(list) => Ok(Coefficients::Written(list)),
            Self::Expression(survey, least) => {
                let supplier = |peak| job.estimated(peak);
                let (f, len) = stage("evaluating", |_| survey.polynomial(least, *held, &supplier))?;
                let shape = f.shape(len);
                *held += f.bytes();
                Ok(Coefficients::Evaluated(f, shape))
            }
        }
    }
}

enum Coefficients<'a> {
    Written(List<'a>),
    Evaluated(Polynomial, Shape),
}
