//! The settings of a race, and the loop over its moduli and sizes.

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum, value_parser};

use crate::race::{self, Entrant, Heat, Output};
use crate::report::Report;
use crate::size::{Shape, Size, Sizes};

/// The algorithm name that leaves the choice to our planner.
pub const AUTO: &str = "auto";

const DEFAULT_MODULUS: u64 = 998_244_353;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Peer {
    Gmp,
    Flint,
    Malachite,
    Dashu,
    NumBigint,
    Rug,
    TfheNtt,
    Plonky3,
}

#[derive(Args)]
pub struct Options {
    /// N, NxM, or COUNT log-spaced sizes LO..HI/COUNT (which may stand on either side of the x)
    #[arg(required = true)]
    sizes: Vec<Sizes>,
    /// Make the long operand R times the size
    #[arg(long, value_name = "R")]
    ratio: Option<NonZeroUsize>,
    /// Modulus of the coefficients; repeatable [default: 998244353]
    #[arg(long, value_name = "M", value_parser = value_parser!(u64).range(2..))]
    modulus: Vec<u64>,
    /// Which kinds of work to race, where an operation has several [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    work: Vec<String>,
    /// Whom to race [default: the C peers, or tfhe-ntt or Plonky3 for transforms]
    #[arg(long, value_delimiter = ',')]
    peers: Vec<Peer>,
    /// Time for each size; three rounds run in any case, unless a call takes 5 s
    #[arg(long, default_value = "0.2", value_name = "S", value_parser = seconds)]
    seconds: Duration,
    /// Force our algorithm, or `auto` for the planner; repeatable, one column each
    #[arg(long, default_value = AUTO, value_name = "NAME", value_delimiter = ',')]
    algorithm: Vec<String>,
    /// Give us u32 coefficients where the modulus fits
    #[arg(long)]
    narrow: bool,
    /// For poly and zpoly: every entrant prepares its modulus and its output beforehand
    #[arg(long)]
    reuse: bool,
    /// Print comma-separated values, with times in seconds
    #[arg(long)]
    csv: bool,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

/// Something to race at, and the options that apply to it.
pub struct Operation {
    pub shape: Shape,
    /// The peers that run unless others are named.
    pub peers: &'static [Peer],
    /// The names of its kinds of work, if it has several.
    pub works: &'static [&'static str],
    pub takes_modulus: bool,
    pub takes_algorithm: bool,
    pub heat: fn(&Case) -> Result<Heat>,
}

impl Operation {
    pub fn run(&self, options: &Options) -> Result<()> {
        ensure!(self.takes_modulus || options.modulus.is_empty(), "this operation has no modulus");
        ensure!(
            self.takes_algorithm || options.algorithm == [AUTO],
            "this operation has no algorithm to force"
        );
        let asked = Vec::from_iter(options.work.iter().map(String::as_str));
        if let Some(unknown) = asked.iter().find(|work| !self.works.contains(work)) {
            bail!("`{unknown}` is not among this operation's kinds of work, {:?}", self.works);
        }
        let peers = or_default(&options.peers, self.peers);
        let mut sizes = Vec::new();
        for given in &options.sizes {
            sizes.extend(given.expand(self.shape, options.ratio)?);
        }

        let mut report = Report::new(options.csv);
        for &work in or_default(&asked, or_default(self.works, &[""])) {
            for &modulus in or_default(&options.modulus, &[DEFAULT_MODULUS]) {
                let label = match work {
                    "" => self.takes_modulus.then(|| ("modulus", modulus.to_string())),
                    _ => Some(("work", work.to_owned())),
                };
                for &size in &sizes {
                    let heat = (self.heat)(&Case { size, modulus, work, peers, options })
                        .with_context(|| format!("at size {size}"))?;
                    report.row(label.as_ref(), size, &heat);
                }
                report.summarise();
            }
        }
        Ok(())
    }
}

fn or_default<'a, T>(given: &'a [T], default: &'a [T]) -> &'a [T] {
    if given.is_empty() { default } else { given }
}

/// One row of the table.
pub struct Case<'a> {
    pub size: Size,
    pub modulus: u64,
    /// The kind of work, which is empty if the operation has only one.
    pub work: &'a str,
    peers: &'a [Peer],
    options: &'a Options,
}

impl Case<'_> {
    pub fn narrow(&self) -> bool {
        self.options.narrow && u32::try_from(self.modulus).is_ok()
    }

    pub fn has_peer(&self, peer: Peer) -> bool {
        self.peers.contains(&peer)
    }

    /// The output of a product of polynomials.
    pub fn polynomial_output(&self) -> Output {
        if self.options.reuse { Output::Kept } else { Output::Fresh }
    }

    /// The output of a product of integers. The Rust crates have no way to keep theirs, so in a race
    /// with any of them every entrant allocates.
    pub fn integer_output(&self) -> Output {
        let keeps = |peer: &Peer| matches!(peer, Peer::Gmp | Peer::Flint);
        if self.peers.iter().all(keeps) { Output::Kept } else { Output::Fresh }
    }

    /// What `enter` makes of each chosen peer; `None` says that a peer lacks the operation.
    pub fn peers<T>(&self, enter: impl Fn(Peer) -> Option<T>) -> Result<Vec<T>> {
        let enter = |&peer| enter(peer).with_context(|| format!("{peer:?} is not in this race"));
        self.peers.iter().map(enter).collect()
    }

    /// Races `peers` against our entrant for each chosen algorithm.
    pub fn race<'a>(
        &self,
        peers: Vec<Entrant<'a>>,
        ours: impl Fn(&str) -> Result<Entrant<'a>>,
    ) -> Result<Heat> {
        let ours = self.options.algorithm.iter().map(|name| ours(name)).collect::<Result<_>>()?;
        race::run(peers, ours, self.options.seconds)
    }
}
