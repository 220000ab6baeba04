//! A number in a regular file, which must not change while it is in use.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::descriptor::{Access, open_descriptor};
use super::place::{Place, is_same_file};

/// The state of a file at one moment, by which a later change is noticed.
#[derive(Clone, Debug)]
pub struct Snapshot {
    len: u64,
    modified: Option<SystemTime>,
    /// The absolute path by which the file was opened.
    name: Option<PathBuf>,
}

impl Snapshot {
    /// Records the state of `file`, which was opened as `path` if that is known.
    pub fn new(file: &File, path: Option<&Path>) -> io::Result<Self> {
        let metadata = file.metadata()?;
        let name = path.map(std::path::absolute).transpose()?;
        Ok(Self { len: metadata.len(), modified: metadata.modified().ok(), name })
    }

    /// Fails if `file` has been written to since the snapshot, or if another file has taken its name.
    /// Removing or renaming the file, or changing its permissions, does no harm.
    pub fn confirm(&self, file: &File) -> io::Result<()> {
        let now = Self::new(file, None)?;
        let is_replaced = |path: &PathBuf| {
            path.exists()
                && Place::of_file(file).is_some_and(|own| Some(own) != Place::of_path(path))
        };
        let change = match now.len.cmp(&self.len) {
            std::cmp::Ordering::Greater => "has grown",
            std::cmp::Ordering::Less => "has shrunk",
            _ if now.modified != self.modified => "has been modified",
            _ if self.name.as_ref().is_some_and(is_replaced) => "has been replaced",
            _ => return Ok(()),
        };
        Err(io::Error::other(format!("the file {change} since it was opened")))
    }
}

/// Where a number lies in its file, and the state of the file when the number was measured.
#[derive(Clone, Debug)]
pub(super) struct Extent {
    pub(super) start: u64,
    /// The length of the number without the zeros at its end.
    pub(super) bytes: u64,
    pub(super) snapshot: Snapshot,
}

impl Extent {
    pub(super) fn measure(file: &File, start: u64, path: Option<&Path>) -> io::Result<Self> {
        ensure_regular(&file.metadata()?)?;
        let snapshot = Snapshot::new(file, path)?;
        let (mut end, mut buffer) = (snapshot.len, [0; 16 << 10]);
        while end > start {
            let first = end.saturating_sub(buffer.len() as u64).max(start);
            let bytes = &mut buffer[..(end - first) as usize];
            read_exact_at(file, bytes, first)?;
            if let Some(last) = bytes.iter().rposition(|&byte| byte != 0) {
                return Ok(Self { start, bytes: first + last as u64 + 1 - start, snapshot });
            }
            end = first;
        }
        // The files of /proc have content, but claim a length of 0.
        if snapshot.len == 0 && read_exact_at(file, &mut [0], 0).is_ok() {
            return Err(io::Error::other("the file is longer than its size says"));
        }
        Ok(Self { start, bytes: 0, snapshot })
    }
}

/// A number of bare little-endian bytes in a regular file.
#[derive(Debug)]
pub struct Operand {
    pub(super) file: File,
    pub(super) extent: Extent,
}

impl Operand {
    /// Opens and measures a file. If `path` names a descriptor, the number starts at the descriptor's
    /// offset, which is left where it is.
    pub fn open(path: &Path) -> io::Result<Self> {
        // Opening a FIFO would wait for a writer.
        ensure_regular(&fs::metadata(path)?)?;
        let mut file = open_descriptor(path, Access::Read)?.map_or_else(|| File::open(path), Ok)?;
        let start = file.stream_position()?;
        Ok(Self { extent: Extent::measure(&file, start, Some(path))?, file })
    }

    /// Measures the number that fills an open file.
    pub fn whole(file: File) -> io::Result<Self> {
        Ok(Self { extent: Extent::measure(&file, 0, None)?, file })
    }

    /// Returns the file that holds the number.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Returns the offset of the number in its file.
    pub fn start(&self) -> u64 {
        self.extent.start
    }

    /// Returns the length of the number without the zeros at its end.
    pub fn bytes(&self) -> u64 {
        self.extent.bytes
    }

    /// Returns whether both operands are known to be the same bytes of the same file.
    pub fn is_same(&self, other: &Self) -> bool {
        is_same_file(&self.file, &other.file) && self.start() == other.start()
    }

    /// Fills `buffer` with the number's bytes from `offset` on, and fails if the file has changed.
    pub fn read(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        let outcome = read_exact_at(&self.file, buffer, self.start() + offset);
        self.confirm().and(outcome)
    }

    /// Fails if the file has changed since it was opened.
    pub fn confirm(&self) -> io::Result<()> {
        self.extent.snapshot.confirm(&self.file)
    }
}

fn ensure_regular(metadata: &fs::Metadata) -> io::Result<()> {
    let refusal = || io::Error::new(ErrorKind::InvalidInput, "it is not a regular file");
    metadata.is_file().then_some(()).ok_or_else(refusal)
}

/// On Unix this leaves the file's cursor alone, because other processes may share it.
fn read_exact_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<()> {
    cfg_select! {
        unix => std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset),
        _ => {
            let mut file = file;
            file.seek(io::SeekFrom::Start(offset))?;
            io::Read::read_exact(&mut file, buffer)
        }
    }
}

/// The bytes of the number in a file: all but the zeros at its end. This may move the file's cursor.
///
/// # Errors
/// If the file cannot be read, or is a folder, a device or a pipe.
///
/// ```
/// let mut file = tempfile::tempfile()?;
/// std::io::Write::write_all(&mut file, &256u64.to_le_bytes())?;
/// assert_eq!(bigmul::giant::significant_bytes(&file)?, 2);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn significant_bytes(file: &File) -> io::Result<u64> {
    Ok(Extent::measure(file, 0, None)?.bytes)
}
