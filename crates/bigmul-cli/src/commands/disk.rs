//! `mul --binary` where the product does not fit in memory.

use std::fs::File;
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use bigmul::giant::internal::{self, Operand as Stored};
use bigmul::giant::{Array, Error};

use super::Job;
use super::number::Number;
use crate::binary;
use crate::memory::Budget;
use crate::output::room::{self, si};
use crate::output::{self, Draft};
use crate::report::{self, stage, timed};

const BAR_STEPS: u64 = 1000;

pub fn mul(job: &Job, [a, b]: [Number; 2], scratch: Option<PathBuf>) -> Result<()> {
    let scratch = scratch.unwrap_or_else(|| job.output.folder());
    let (a, b) = (stored(a, &scratch)?, stored(b, &scratch)?);
    match job.output.draft()? {
        Some(draft) => {
            multiply(job, [&a, &b], draft.new.file(), &scratch)?;
            let committed = timed("writing", || Draft::commit_all(vec![draft]));
            committed.map_err(|(_, error)| error).with_context(|| job.output.complaint())
        }
        // A descriptor or a pipe gets the product when it has passed its check.
        None => {
            let (product, bytes) = (unnamed(&scratch)?, a.bytes() + b.bytes());
            job.ensure_room(bytes)?;
            if let Some(file) = job.output.open_file() {
                internal::ensure_room(&[(&product, bytes), (file, bytes)])
                    .map_err(room::explain)
                    .with_context(|| complaint(&scratch))?;
            }
            multiply(job, [&a, &b], &product, &scratch)?;
            (&product).rewind()?;
            let copy: output::Content<'_> = Box::new(|to| io::copy(&mut &product, to).map(drop));
            timed("writing", || output::write_all(&[(&job.output, copy)]))
        }
    }
}

fn multiply(job: &Job, [a, b]: [&Stored; 2], product: &File, scratch: &Path) -> Result<()> {
    // The machine's memory is also for the page cache, and for other programs.
    let budget = job.budget.measured();
    let memory = budget.left() / if job.has_own_limit { 1 } else { 2 };
    let multiplier = job.unlimited().memory_limit(memory as usize);
    let on_disk = internal::on_disk(&multiplier, a, b).map_err(|error| explain(budget, error))?;
    let plan = on_disk.plan();
    let [scratch_size, size, traffic] =
        [plan.scratch(), 8 * plan.limbs(Array::Product), plan.traffic()].map(si);
    report::note(&format!(
        "the product does not fit in memory, and goes through the disk: {size} for itself and \
         {scratch_size} of scratch in {}, with {traffic} of reading and writing",
        scratch.display()
    ));
    tracing::info!("working memory: {} bytes, scratch: {} bytes", plan.memory(), plan.scratch());
    let traffic = stage("multiplying", |bar| {
        bar.set_length(BAR_STEPS);
        on_disk.run(product, scratch, |done| bar.set_position((done * BAR_STEPS as f64) as u64))
    });
    let traffic = traffic.map_err(|error| explain(budget, error))?;
    tracing::info!("traffic: {traffic} bytes");
    Ok(())
}

/// In the command's own terms.
fn explain(budget: Budget, error: Error) -> anyhow::Error {
    match error {
        Error::Memory(bigmul::Error::MemoryLimit { needed, .. }) => {
            budget.beside(needed as u64).err().unwrap_or_else(|| error.into())
        }
        Error::DiskSpace { array, needed, free } => {
            anyhow!("the disk for {array} must have {} free, and has {}", si(needed), si(free))
        }
        _ => error.into(),
    }
}

/// The file of a number's magnitude.
fn stored(number: Number, scratch: &Path) -> Result<Stored> {
    match number {
        Number::Stored(stored, _) => Ok(stored),
        Number::Value(value) => {
            let mut file = unnamed(scratch)?;
            let written = binary::write(&mut file, value.magnitude());
            written.and_then(|()| Stored::whole(file)).with_context(|| complaint(scratch))
        }
    }
}

fn unnamed(scratch: &Path) -> Result<File> {
    tempfile::tempfile_in(scratch).with_context(|| complaint(scratch))
}

fn complaint(scratch: &Path) -> String {
    format!("cannot write in {}", scratch.display())
}
