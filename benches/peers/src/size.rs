//! Sizes as the command line gives them.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};

/// The two numbers of a size; they are equal where an operation has one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size(pub usize, pub usize);

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self(n, m) = self;
        f.pad(&if n == m { format!("{n}") } else { format!("{n}x{m}") })
    }
}

/// How an operation reads a size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// One length.
    Single,
    /// One length; a range keeps to powers of two.
    PowerOfTwo,
    /// Two lengths, the longer first; by default they are in this ratio.
    Ordered { ratio: usize },
    /// Two lengths in either order.
    Pair,
    /// A length and the limbs of a coefficient.
    Table,
}

/// `count` numbers from `low` to `high`.
#[derive(Clone, Copy)]
struct Range {
    low: usize,
    high: usize,
    count: usize,
}

impl FromStr for Range {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |text: &str| text.parse().map(NonZeroUsize::get);
        let Some((low, rest)) = text.split_once("..") else {
            return Ok(Self { low: number(text)?, high: number(text)?, count: 1 });
        };
        let (high, count) = rest.split_once('/').context("a range is LO..HI/COUNT")?;
        let (low, high, count) = (number(low)?, number(high)?, number(count)?);
        ensure!(low < high && count >= 2, "a range needs LO < HI and COUNT >= 2");
        Ok(Self { low, high, count })
    }
}

impl Range {
    /// Both ends and log-spaced numbers between them. Each of those is moved by up to a quarter
    /// of a step, or a range between powers of two could hold nothing else.
    fn numbers(self, shape: Shape) -> Vec<usize> {
        const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
        if self.count == 1 {
            return vec![self.low];
        }
        let (low, high) = ((self.low as f64).log2(), (self.high as f64).log2());
        let last = self.count - 1;
        let number = |index: usize| {
            let log = |steps: f64| low + (high - low) * steps / last as f64;
            let steps = index as f64;
            let log = match shape {
                Shape::PowerOfTwo => log(steps).round(),
                _ if index == 0 || index == last => log(steps),
                _ => log(steps + ((steps * GOLDEN_RATIO).fract() - 0.5) / 2.0),
            };
            log.exp2().round() as usize
        };
        let mut numbers: Vec<_> = (0..=last).map(number).collect();
        numbers.dedup();
        numbers
    }
}

/// One argument: `N` or `NxM`, where either number may be a range.
#[derive(Clone, Copy)]
pub struct Sizes(Range, Option<Range>);

impl FromStr for Sizes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(match text.split_once('x') {
            Some((first, second)) => Self(first.parse()?, Some(second.parse()?)),
            None => Self(text.parse()?, None),
        })
    }
}

impl Sizes {
    pub fn expand(self, shape: Shape, ratio: Option<NonZeroUsize>) -> Result<Vec<Size>> {
        let firsts = self.0.numbers(shape).into_iter();
        let scaled = |ratio: usize| {
            let size = |n: usize| Ok(Size(n.checked_mul(ratio).context("size too large")?, n));
            firsts.clone().map(size).collect()
        };
        match (shape, self.1, ratio.map(NonZeroUsize::get)) {
            (Shape::Single | Shape::PowerOfTwo | Shape::Pair, None, None) => scaled(1),
            (Shape::Single | Shape::PowerOfTwo, ..) => bail!("this operation takes one length"),
            (_, Some(_), Some(_)) => bail!("--ratio does not go with a size NxM"),
            (Shape::Table, None, _) => bail!("this operation takes a size LENxLIMBS"),
            (_, None, Some(ratio)) | (Shape::Ordered { ratio }, None, None) => scaled(ratio),
            (_, Some(seconds), None) => {
                let size = move |n: usize, m: usize| match shape {
                    Shape::Ordered { .. } => Size(n.max(m), n.min(m)),
                    _ => Size(n, m),
                };
                let row = |n| seconds.numbers(shape).into_iter().map(move |m| size(n, m));
                Ok(firsts.flat_map(row).collect())
            }
        }
    }
}
