//! Finding out before the work whether the results will fit where they go.

use std::fs::File;

use anyhow::{Context, Result, anyhow};
use bigmul::giant::internal::{self, Shortage};
use bytesize::ByteSize;

use super::Output;

/// Fails unless all the outputs together can take these many bytes each.
pub fn ensure_room(results: &[(&Output, u64)]) -> Result<()> {
    let drafts = results.iter().map(|(output, _)| output.draft()).collect::<Result<Vec<_>>>()?;
    let (mut outputs, mut writes) = (Vec::new(), Vec::new());
    for (&(output, bytes), draft) in results.iter().zip(&drafts) {
        if let Some(file) = draft.as_ref().map(|draft| draft.new.file()).or(output.open_file()) {
            ensure_below_size_limit(file, bytes).with_context(|| output.complaint())?;
            outputs.push(output);
            writes.push((file, bytes));
        }
    }
    internal::ensure_room(&writes)
        .map_err(|shortage| explain(shortage).context(outputs[shortage.index].complaint()))?;
    // Only claiming the space reveals a quota. The drafts give it back when they are dropped.
    for (&(output, bytes), draft) in results.iter().zip(&drafts) {
        if let Some(draft) = draft {
            internal::reserve(draft.new.file(), bytes).with_context(|| output.complaint())?;
        }
    }
    Ok(())
}

/// Words a shortage of space with readable sizes.
pub fn explain(Shortage { needed, free, .. }: Shortage) -> anyhow::Error {
    anyhow!("the disk must have {} free, and has {}", si(needed), si(free))
}

/// Formats a size as in `1.5 GB`.
pub fn si(bytes: u64) -> String {
    ByteSize(bytes).display().si().to_string()
}

/// Fails if `ulimit -f` forbids writing `bytes` more to the file.
#[cfg(unix)]
fn ensure_below_size_limit(file: &File, bytes: u64) -> Result<()> {
    use rustix::process::{Resource, getrlimit};
    let end = internal::write_offset(file).map_or(0, |offset| offset.saturating_add(bytes));
    let limit = getrlimit(Resource::Fsize).current.unwrap_or(u64::MAX);
    anyhow::ensure!(end <= limit, "it may reach {}, and `ulimit -f` allows {}", si(end), si(limit));
    Ok(())
}

#[cfg(not(unix))]
fn ensure_below_size_limit(_: &File, _: u64) -> Result<()> {
    Ok(())
}
