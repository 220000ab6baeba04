//! The settings that all subcommands share, and the multiplier that they allow for each stage.

use std::io::{self, Seek};
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result};
use bigmul::giant::internal::{Access, open_descriptor};
use bigmul::{Error, Multiplier, Threads, Thresholds};

use crate::input::{Operand, Source};
use crate::memory::{Budget, peak};
use crate::options::Settings;
use crate::output::{self, Output, room};
use crate::report::timed;
use crate::{stream, threads};

pub struct Job {
    pub algorithm: Option<String>,
    pub library: bigmul::Settings,
    pub threads: Threads,
    pub budget: Budget,
    /// Whether `--max-memory` was given.
    pub has_own_limit: bool,
    pub output: Output,
}

impl Job {
    pub fn new(settings: Settings) -> Result<Self> {
        let budget = Budget::new(settings.max_memory).beside(0)?;
        let has_own_limit = settings.max_memory.is_some();
        if has_own_limit {
            budget.enforce();
        }
        let thresholds = match settings.thresholds {
            Some(path) => read_profile(&path).context(path.display().to_string())?,
            None => Thresholds::DEFAULT,
        };
        let output = Output::new(settings.output)?;
        let threads = threads::start(settings.threads, budget.most_threads());
        let library = bigmul::Settings::new().thresholds(thresholds).threads(threads);
        let library = library.backend(settings.backend.unwrap_or_default());
        Ok(Self { algorithm: settings.algorithm, library, threads, budget, has_own_limit, output })
    }

    /// The forced algorithm, if it is one of this family.
    pub fn forced<A: FromStr>(&self) -> Option<A> {
        self.algorithm.as_ref()?.parse().ok()
    }

    /// The multiplier with no regard to memory.
    pub fn unlimited(&self) -> Multiplier {
        let multiplier = Multiplier::new().settings(self.library.clone());
        self.forced().into_iter().fold(multiplier, Multiplier::algorithm)
    }

    /// The threads for work that peaks at `alone` bytes on one: all, if there is room for them.
    pub fn threads_for(&self, alone: u64) -> Result<Threads> {
        if self.budget.beside(alone)?.left() >= peak::of_threads(alone, self.threads.count()) {
            return Ok(self.threads);
        }
        self.budget.enforce();
        Ok(Threads::One)
    }

    /// The multiplier for work of many products that peaks at `alone` bytes on one thread.
    pub fn estimated(&self, alone: u64) -> Result<Multiplier> {
        let threads = self.threads_for(alone)?;
        Ok(self.unlimited().threads(threads).memory_limit(self.budget.left() as usize))
    }

    /// `multiplier`, with what `held` bytes leave for a product whose working memory `plan` states.
    pub fn planned(
        &self,
        multiplier: Multiplier,
        held: u64,
        plan: impl Fn(&Multiplier) -> Result<usize, Error>,
    ) -> Result<Multiplier> {
        let budget = self.budget.beside(held)?;
        // The most working memory that fits beside what it brings with it.
        let fits = |working: u64| working + peak::beyond_plan(working) <= budget.left();
        let bits = (0..u64::BITS - 1).rev().map(|bit| 1 << bit);
        let limit = bits.fold(0, |limit, bit| if fits(limit | bit) { limit | bit } else { limit });
        let multiplier = multiplier.memory_limit(limit as usize);
        let working = match plan(&multiplier) {
            Ok(needed) | Err(Error::MemoryLimit { needed, .. }) => needed as u64,
            Err(error) => return Err(error.into()),
        };
        if budget.beside(working + peak::beyond_plan(working))?.left() < working {
            budget.enforce();
        }
        Ok(multiplier)
    }

    /// The text of operands A and B, which must fit beside `held` bytes.
    pub fn read(&self, [a, b]: [Operand; 2], held: u64) -> Result<[Source; 2]> {
        timed("reading", || {
            let budget = self.budget.beside(held)?;
            let a = a.read("operand A", budget)?;
            let b = b.read("operand B", budget.beside(a.bytes())?)?;
            Ok([a, b])
        })
    }

    /// Fails unless the output has room for a text of this many bytes.
    pub fn ensure_room(&self, bytes: u64) -> Result<()> {
        room::ensure_room(&[(&self.output, bytes)])
    }

    /// Writes the pieces to the output, one after another.
    pub fn write(&self, pieces: &[&str]) -> Result<()> {
        timed("writing", || output::write_all(&[(&self.output, output::text(pieces))]))
    }
}

fn read_profile(path: &Path) -> Result<Thresholds> {
    // The library opens the path anew, and so would start before a descriptor's offset.
    let descriptor = open_descriptor(path, Access::Read)?;
    if descriptor.is_some_and(|mut file| file.stream_position().is_ok_and(|offset| offset > 0)) {
        let text = stream::read_file(path, |from, _| Ok(io::read_to_string(from)?))?;
        return Ok(Thresholds::from_profile(&text)?);
    }
    Ok(Thresholds::load(path)?)
}
