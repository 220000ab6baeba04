//! The store whose arrays are files of little-endian bytes.
//!
//! Runs that follow one another in a file move in one vectored call, on a thread of their own.

use std::fs::File;
use std::io::{self, ErrorKind, IoSlice, IoSliceMut, Read, Seek, SeekFrom, Write};
use std::thread;

use super::array::{Array, Run};
use super::error::Error;
use super::store::Store;

/// Transfers call little but the system.
const STACK_BYTES: usize = 128 << 10;

/// The part of a file that holds an array. The last limb may be short.
#[derive(Clone, Copy)]
pub(super) struct Region<'f> {
    pub(super) file: &'f File,
    /// The offset of the first byte, which is 0 for the arrays that are written.
    pub(super) offset: u64,
    pub(super) bytes: u64,
}

pub(super) struct Disk<'f> {
    pub(super) regions: [Region<'f>; 5],
}

impl Store for Disk<'_> {
    type Error = Error;

    fn read(&mut self, array: Array, runs: &[Run], buffer: &mut [u64]) -> Result<(), Error> {
        let region = self.regions[array as usize];
        let outcome = stretches(runs).try_for_each(|runs| read(region, runs, buffer));
        outcome.map_err(|cause| Error::Read { array, cause })
    }

    fn write(&mut self, array: Array, runs: &[Run], buffer: &[u64]) -> Result<(), Error> {
        let file = self.regions[array as usize].file;
        let outcome = stretches(runs).try_for_each(|runs| write(file, runs, buffer));
        outcome.map_err(|cause| Error::Write { array, cause })
    }

    fn gather(&mut self, own: Result<u64, Error>) -> Result<Vec<u64>, Error> {
        Ok(vec![own?])
    }

    fn overlap<T: Send, C>(
        &mut self,
        mut transfer: impl FnMut(&mut Self) -> T + Send,
        compute: impl FnOnce() -> C,
    ) -> (T, C) {
        let (moved, computed) = thread::scope(|scope| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            let (helper, computed) = (builder.spawn_scoped(scope, || transfer(self)), compute());
            (helper.ok().map(|helper| helper.join().expect("a transfer does not panic")), computed)
        });
        // Where no thread can start, one follows the other.
        (moved.unwrap_or_else(|| transfer(self)), computed)
    }
}

/// Groups of runs that are adjacent in the file, and ascend in the buffer.
fn stretches(runs: &[Run]) -> impl Iterator<Item = &[Run]> {
    runs.chunk_by(|a, b| a.start + a.place.len() as u64 == b.start && a.place.end <= b.place.start)
}

fn read(region: Region<'_>, runs: &[Run], buffer: &mut [u64]) -> io::Result<()> {
    let Region { mut file, offset, bytes } = region;
    let (mut slices, mut rest, mut passed) = (Vec::new(), &mut *buffer, 0);
    for Run { start, place } in runs {
        let limbs;
        (limbs, rest) = rest[place.start - passed..].split_at_mut(place.len());
        passed = place.end;
        let all: &mut [u8] = bytemuck::cast_slice_mut(limbs);
        let (present, absent) =
            all.split_at_mut((bytes - 8 * start).min(all.len() as u64) as usize);
        absent.fill(0);
        slices.push(IoSliceMut::new(present));
    }
    file.seek(SeekFrom::Start(offset + 8 * runs[0].start))?;
    let mut left = &mut slices[..];
    while !left.is_empty() {
        let count = moved(file.read_vectored(left), ErrorKind::UnexpectedEof)?;
        IoSliceMut::advance_slices(&mut left, count);
    }
    if cfg!(target_endian = "big") {
        let limbs = runs.iter().flat_map(|run| run.place.clone());
        limbs.for_each(|index| buffer[index] = u64::from_le(buffer[index]));
    }
    Ok(())
}

fn write(mut file: &File, runs: &[Run], buffer: &[u64]) -> io::Result<()> {
    file.seek(SeekFrom::Start(8 * runs[0].start))?;
    let limbs = runs.iter().map(|run| &buffer[run.place.clone()]);
    if cfg!(target_endian = "big") {
        let mut file = io::BufWriter::new(file);
        limbs.flatten().try_for_each(|limb| file.write_all(&limb.to_le_bytes()))?;
        return file.flush();
    }
    let mut slices = Vec::from_iter(limbs.map(|limbs| IoSlice::new(bytemuck::cast_slice(limbs))));
    let mut left = &mut slices[..];
    while !left.is_empty() {
        let count = moved(file.write_vectored(left), ErrorKind::WriteZero)?;
        IoSlice::advance_slices(&mut left, count);
    }
    Ok(())
}

/// The bytes that a call has moved. If it moves none, that is the error `stuck`.
fn moved(outcome: io::Result<usize>, stuck: ErrorKind) -> io::Result<usize> {
    match outcome {
        Ok(0) => Err(stuck.into()),
        Err(error) if error.kind() == ErrorKind::Interrupted => Ok(0),
        outcome => outcome,
    }
}
