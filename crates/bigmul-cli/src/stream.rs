//! Reading and writing through descriptors that other processes share.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use anyhow::Result;
use bigmul::giant::internal::{Access, Snapshot, open_descriptor};

/// Opens `path`, and hands `read` its content and the expected length, which is 0 for a pipe.
///
/// A name for a descriptor is read from the descriptor's offset, which is then put back, so that the
/// name gives the same content each time. It is an error if a regular file changes meanwhile.
pub fn read_file<T>(path: &Path, read: impl FnOnce(Blocking<'_>, u64) -> Result<T>) -> Result<T> {
    let mut file = open_descriptor(path, Access::Read)?.map_or_else(|| File::open(path), Ok)?;
    let (metadata, start) = (file.metadata()?, file.stream_position().unwrap_or(0));
    let snapshot = metadata.is_file().then(|| Snapshot::new(&file, Some(path))).transpose()?;
    let content = read(Blocking(&file), metadata.len().saturating_sub(start));
    // A pipe or a terminal cannot seek.
    let _ = file.seek(SeekFrom::Start(start));
    snapshot.map_or(Ok(()), |snapshot| snapshot.confirm(&file))?;
    content
}

/// Returns a duplicate of standard input or standard output.
#[cfg(not(windows))]
pub fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// Returns a duplicate of standard input or standard output.
#[cfg(windows)]
pub fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}

/// A file whose reads and writes wait, even if another process has made its descriptor non-blocking.
pub struct Blocking<'f>(pub &'f File);

impl Blocking<'_> {
    fn retry<T>(
        &self,
        access: Access,
        mut call: impl FnMut(&File) -> io::Result<T>,
    ) -> io::Result<T> {
        loop {
            match call(self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => wait(self.0, access)?,
                outcome => return outcome,
            }
        }
    }
}

impl Read for Blocking<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(Access::Read, |mut file| file.read(buffer))
    }
}

impl Write for Blocking<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(Access::Write, |mut file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Waits until the file can be read or written.
#[cfg(unix)]
fn wait(file: &File, access: Access) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, poll};
    let event = if access == Access::Read { PollFlags::IN } else { PollFlags::OUT };
    poll(&mut [PollFd::new(file, event)], None)?;
    Ok(())
}

#[cfg(not(unix))]
fn wait(_: &File, _: Access) -> io::Result<()> {
    Err(ErrorKind::WouldBlock.into())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_grows_while_it_is_read_is_an_error() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let outcome = read_file(file.path(), |_, _| Ok(file.as_file().write_all(b"7")?));
        assert!(outcome.unwrap_err().to_string().contains("has grown"));
    }
}
