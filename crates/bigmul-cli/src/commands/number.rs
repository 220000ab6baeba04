//! The operands under `--binary`, where a file is measured first and read only if it fits.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use bigmul::giant::internal::Operand as Stored;
use bigmul::{Integer, Sign};

use super::Job;
use crate::evaluation::Survey;
use crate::input::Operand;
use crate::report::{stage, timed, warn};
use crate::{binary, stream};

pub enum Number {
    /// A regular file, with its name for messages.
    Stored(Stored, PathBuf),
    /// What came as text, or through a pipe.
    Value(Integer),
}

impl Number {
    /// Beside `held` bytes.
    pub fn open(job: &Job, operand: Operand, role: &str, held: u64) -> Result<Self> {
        let budget = job.budget.beside(held)?;
        let Operand::File(path) = operand else {
            let source = operand.read(role, budget)?;
            let (survey, held) = (Survey::new(source.integer()?, budget)?, held + source.bytes());
            let value = stage("evaluating", |_| survey.integer(held, &|peak| job.estimated(peak)));
            return value.map(Self::Value);
        };
        let open = || {
            // The files of /proc claim to be empty, so they are read as a pipe is.
            if fs::metadata(&path).is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0) {
                let stored = Stored::open(&path)?;
                let mut start = vec![0; stored.bytes().min(64) as usize];
                stored.read(&mut start, 0)?;
                if binary::looks_like_text(&start) {
                    let name = path.display();
                    warn(&format!(
                        "{name} looks like text, and is read as bytes; `- < {name}` reads text"
                    ));
                }
                return Ok(Self::Stored(stored, path.clone()));
            }
            stream::read_file(&path, |from, _| {
                let mut bytes = Vec::new();
                from.take(budget.left() / 3 + 1).read_to_end(&mut bytes)?;
                budget.beside(3 * bytes.len() as u64)?;
                Ok(Self::Value(binary::read(bytes.len(), |to| (&bytes[..]).read_exact(to))?))
            })
        };
        open().with_context(|| complaint(&path))
    }

    /// At least those of the value.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Stored(stored, _) => stored.bytes().saturating_mul(8),
            Self::Value(value) => value.bits(),
        }
    }

    pub fn sign(&self) -> Sign {
        match self {
            Self::Stored(stored, _) if stored.bytes() == 0 => Sign::NoSign,
            Self::Stored(..) => Sign::Plus,
            Self::Value(value) => value.sign(),
        }
    }

    /// The memory that it takes now.
    pub fn held(&self) -> u64 {
        if let Self::Value(value) = self { value.bits() / 8 } else { 0 }
    }

    /// The caller has made sure of room for the value.
    pub fn load(self) -> Result<Integer> {
        match self {
            Self::Stored(stored, path) => timed("reading", || {
                let value = binary::read(stored.bytes() as usize, |to| stored.read(to, 0));
                value.with_context(|| complaint(&path))
            }),
            Self::Value(value) => Ok(value),
        }
    }
}

fn complaint(path: &Path) -> String {
    format!("cannot read {}", path.display())
}

pub fn open_both(job: &Job, [a, b]: [Operand; 2]) -> Result<[Number; 2]> {
    let a = Number::open(job, a, "operand A", 0)?;
    let b = Number::open(job, b, "operand B", a.held())?;
    Ok([a, b])
}

pub fn load_both([a, b]: [Number; 2]) -> Result<[Integer; 2]> {
    Ok([a.load()?, b.load()?])
}
