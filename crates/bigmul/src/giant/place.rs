//! Which file a path means, however it is spelled.

use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};
use std::{io, iter};

/// Linux follows at most this many symbolic links in one path.
const MOST_LINKS: usize = 40;

/// A value that is equal for all names and descriptors of one file, even a file that is yet to be made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// A file that exists.
    Inode {
        /// The number of its file system on this machine.
        device: u64,
        /// Its number in that file system.
        inode: u64,
    },
    /// A file that exists, by its canonical path, on a system that does not number its files.
    Path(PathBuf),
    /// A name that is still free in a folder.
    Vacant(Box<Place>, OsString),
}

impl Place {
    /// Returns the place of an open file, if the system numbers its files.
    pub fn of_file(file: &File) -> Option<Self> {
        Self::numbered(&file.metadata().ok()?)
    }

    /// Returns the place that a path leads to, if at least its folder exists. Nothing is opened.
    pub fn of_path(path: &Path) -> Option<Self> {
        if let Ok(metadata) = fs::metadata(path) {
            return Self::numbered(&metadata).or_else(|| path.canonicalize().ok().map(Self::Path));
        }
        let path = links(path).ok()?.last()?;
        let folder = Self::of_path(path.parent().filter(|folder| folder.is_dir())?)?;
        Some(Self::Vacant(folder.into(), path.file_name()?.into()))
    }

    fn numbered(metadata: &Metadata) -> Option<Self> {
        cfg_select! {
            unix => {
                use std::os::unix::fs::MetadataExt;
                let (device, inode) = (metadata.dev(), metadata.ino());
                // Some file systems give every file the number 0.
                (inode != 0).then_some(Self::Inode { device, inode })
            }
            _ => {
                let _ = metadata;
                None
            }
        }
    }
}

/// Returns whether two open files are known to be one.
pub(super) fn is_same_file(a: &File, b: &File) -> bool {
    std::ptr::eq(a, b) || Place::of_file(a).is_some_and(|a| Some(a) == Place::of_file(b))
}

/// Returns `path` made absolute, and then each path that a chain of symbolic links leads to from there.
pub(super) fn links(path: &Path) -> io::Result<impl Iterator<Item = PathBuf>> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    Ok(iter::successors(Some(std::path::absolute(path)?), follow).take(MOST_LINKS + 1))
}
