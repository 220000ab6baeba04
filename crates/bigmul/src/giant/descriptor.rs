//! Names for open descriptors, such as `/dev/stdout`, `/dev/fd/3` and symbolic links to them.
//!
//! On Linux such a name is a link to the descriptor's file. Opening the link loses the descriptor's
//! offset and append mode, and replacing its target destroys what was written before. So a file that is
//! named in this way is used through a duplicate of the descriptor.

use std::fs::File;
use std::io;
use std::path::Path;

/// What a descriptor must be open for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// The descriptor is an input.
    Read,
    /// The descriptor is an output.
    Write,
}

/// Returns the number of the descriptor that `path` names, whether or not it is open.
pub fn descriptor_number(path: &Path) -> Option<i32> {
    cfg_select! {
        unix => unix::find(path).map(|entry| entry.number),
        _ => {
            let _ = path;
            None
        }
    }
}

/// Fails if `path` names a descriptor that is not open. All paths must pass this check before any is
/// opened, or else such a name could come to mean one of the other files.
pub fn ensure_not_closed(path: &Path) -> io::Result<()> {
    match descriptor_number(path) {
        Some(number) if !path.exists() => {
            Err(io::Error::new(io::ErrorKind::NotFound, format!("descriptor {number} is not open")))
        }
        _ => Ok(()),
    }
}

/// Duplicates the descriptor that `path` names, or returns `None` if the path is to be opened as usual.
///
/// The regular file of another process's descriptor is opened for appending, or for reading from its
/// start, unless this process has inherited that descriptor.
///
/// # Errors
/// If the descriptor is not open, or not open for `access`.
pub fn open_descriptor(path: &Path, access: Access) -> io::Result<Option<File>> {
    cfg_select! {
        unix => unix::open(path, access),
        _ => {
            let _ = (path, access);
            Ok(None)
        }
    }
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::fd::BorrowedFd;

    use rustix::fs::{OFlags, fcntl_getfl};

    use super::*;
    use crate::giant::place::{Place, links};

    /// An entry in a process's folder of descriptors.
    pub(super) struct Entry {
        pub(super) number: i32,
        is_own: bool,
    }

    pub(super) fn find(path: &Path) -> Option<Entry> {
        links(path).ok()?.find_map(|path| {
            let number = path.file_name()?.to_str()?.parse().ok().filter(|&number| number >= 0)?;
            let folder = path.parent()?.canonicalize().ok()?;
            let is_own = match Vec::from_iter(folder.to_str()?.split('/'))[1..] {
                ["dev", "fd"] => true,
                ["proc", _, "fd"] | ["proc", _, "task", _, "fd"] => {
                    fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own))
                }
                _ => return None,
            };
            Some(Entry { number, is_own })
        })
    }

    pub(super) fn open(path: &Path, access: Access) -> io::Result<Option<File>> {
        let Some(Entry { number, is_own }) = find(path) else { return Ok(None) };
        if is_own {
            return duplicate(path, number, access).map(Some);
        }
        if !fs::metadata(path)?.is_file() {
            return Ok(None);
        }
        let inherited = duplicate(format!("/dev/fd/{number}").as_ref(), number, access);
        match (inherited, access) {
            (Ok(file), _) if Place::of_file(&file) == Place::of_path(path) => Ok(Some(file)),
            (_, Access::Read) => Ok(None),
            (_, Access::Write) => File::options().append(true).open(path).map(Some),
        }
    }

    /// Duplicates this process's descriptor `number`, for which `path` is a name.
    #[allow(unsafe_code)]
    fn duplicate(path: &Path, number: i32, access: Access) -> io::Result<File> {
        fs::metadata(path)?;
        // SAFETY: the descriptor is open, since its name exists, and the caller has lent it to us by
        // naming it. It is borrowed only to be duplicated.
        let file = File::from(unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned()?);
        let (opposite, purpose) = match access {
            Access::Read => (OFlags::WRONLY, "reading"),
            Access::Write => (OFlags::RDONLY, "writing"),
        };
        if fcntl_getfl(&file)? & OFlags::RWMODE == opposite {
            let message = format!("descriptor {number} is not open for {purpose}");
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, message));
        }
        Ok(file)
    }
}
