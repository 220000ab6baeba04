//! Replacing a file whole or not at all, even across a crash of the machine.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::descriptor::{Access, open_descriptor};
use super::place::{Place, links};
use super::room::{Shortage, ensure_room};
use super::{attributes, volume};

/// How the name of an unfinished file starts.
const PREFIX: &str = ".bigmul-";

/// A new file beside its target, which takes the target's place when complete and vanishes otherwise.
///
/// On Linux it has no name meanwhile, if the file system allows, so that not even `kill -9` leaves it
/// behind. [`OnDisk`](super::OnDisk) has an example.
#[derive(Debug)]
pub struct Replacement {
    file: File,
    name: Option<TempPath>,
    target: Target,
    folder: PathBuf,
}

#[derive(Debug)]
enum Target {
    /// The path that the new file takes. Its last component is no symbolic link.
    Path(PathBuf),
    /// The open descriptor to which the new file is copied.
    Descriptor(File),
}

impl Replacement {
    /// Starts the replacement of `target`. Through symbolic links, the file that they name is replaced,
    /// or made. It keeps its permissions, and its owner and group where the system permits that.
    ///
    /// A name for an open descriptor, such as `/dev/stdout`, is never replaced. The complete content is
    /// written through that descriptor instead, at its offset.
    ///
    /// # Errors
    /// If the target is no regular file, or it or its folder cannot be written. On Linux, also if the
    /// target is a mount point, or if a sticky folder protects it.
    pub fn new(target: &Path) -> io::Result<Self> {
        Self::create(target, volume::unnamed)
    }

    /// Starts a replacement as [`new`](Self::new) does, but always with a [`path`](Self::path), by which
    /// other processes can write to it.
    pub fn named(target: &Path) -> io::Result<Self> {
        Self::create(target, |_| None)
    }

    fn create(target: &Path, unnamed: fn(&Path) -> Option<File>) -> io::Result<Self> {
        if fs::metadata(target).is_ok_and(|old| !old.is_file() && !old.is_dir()) {
            return Err(io::Error::new(ErrorKind::InvalidInput, "it is a device or a pipe"));
        }
        if let Some(descriptor) = open_descriptor(target, Access::Write)? {
            return Self::for_descriptor(descriptor, target, unnamed);
        }
        // Opening also refuses a loop of links, and a file that may only be appended to.
        let old = match File::options().write(true).open(target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        let target = links(target)?.last().expect("the chain starts with the path itself");
        let folder = folder_of(&target)?.to_owned();
        if let Some(old) = &old {
            volume::ensure_replaceable(old, &target, &folder)?;
        }
        let (file, name) = match unnamed(&folder) {
            Some(file) => (file, None),
            None => {
                let made = hidden(&folder, |path| File::create_new(path)).map_err(|error| {
                    explained(&format!("no file can be made in {}", folder.display()), error)
                });
                let (file, name) = made?.into_parts();
                (file, Some(name))
            }
        };
        if let Some(old) = old {
            attributes::copy(&old, &file)?;
        }
        Ok(Self { file, name, target: Target::Path(target), folder })
    }

    /// Keeps the content beside the descriptor's file if possible, and else in the temporary folder.
    fn for_descriptor(
        descriptor: File,
        path: &Path,
        unnamed: fn(&Path) -> Option<File>,
    ) -> io::Result<Self> {
        let create = |folder: PathBuf| match unnamed(&folder) {
            Some(file) => io::Result::Ok((file, None, folder)),
            None => {
                let private = tempfile::Builder::new().prefix(PREFIX).tempfile_in(&folder)?;
                let (file, name) = private.into_parts();
                Ok((file, Some(name), folder))
            }
        };
        let beside = path.canonicalize().and_then(|file| create(folder_of(&file)?.to_owned()));
        let (file, name, folder) = beside.or_else(|_| create(tempfile::env::temp_dir()))?;
        Ok(Self { file, name, target: Target::Descriptor(descriptor), folder })
    }

    /// The new file, open for reading and writing.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// The new file's name for the time being, if it has one.
    pub fn path(&self) -> Option<&Path> {
        self.name.as_deref()
    }

    /// The folder that the new file is in.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Brings the content to the disk, and only then the name.
    ///
    /// # Errors
    /// Those of the file system. The target is then as it was, unless the error says that the new file is
    /// in place: only syncing its name has failed. If only the renaming fails, the error says under which
    /// name the new file is kept. A descriptor may have received a part of the content.
    pub fn commit(mut self) -> io::Result<()> {
        self.sync_content()?;
        // A free name needs no renaming, so that the file never has a hidden name.
        if let (None, Target::Path(target)) = (&self.name, &self.target)
            && volume::name(&self.file, target).is_ok()
        {
            return sync(&self.file).map_err(not_durable).and_then(|()| self.sync_folder());
        }
        self.give_hidden_name()?;
        self.take_place(&[])?;
        self.sync_folder()
    }

    fn sync_content(&self) -> io::Result<()> {
        match self.target {
            Target::Path(_) => sync(&self.file),
            Target::Descriptor(_) => Ok(()),
        }
    }

    /// Only renaming replaces a file, and only a file with a name can be renamed.
    fn give_hidden_name(&mut self) -> io::Result<()> {
        if let (None, Target::Path(_)) = (&self.name, &self.target) {
            let name = hidden(&self.folder, |path| volume::name(&self.file, path))?;
            self.name = Some(name.into_temp_path());
            // btrfs may skip a file that has no name, so it is synced again once it has one.
            sync(&self.file)?;
        }
        Ok(())
    }

    /// Moves the content to the target, unless one of the `earlier` replacements has just gone there.
    fn take_place(&mut self, earlier: &[Self]) -> io::Result<()> {
        let target = match &mut self.target {
            Target::Path(target) => target,
            Target::Descriptor(descriptor) => {
                self.file.rewind()?;
                io::copy(&mut self.file, descriptor)?;
                return sync(descriptor);
            }
        };
        let name = self.name.take().expect("the file has been given a hidden name");
        // Where a file system ignores case, two free names turn out to be one only now.
        let is_taken = Place::of_path(target).is_some_and(|place| {
            earlier.iter().any(|other| Place::of_file(&other.file).as_ref() == Some(&place))
        });
        let (error, name) = match is_taken {
            true => (io::Error::other("another result has taken this name"), name),
            false => match name.persist(target) {
                Ok(()) => return Ok(()),
                Err(failure) => (failure.error, failure.path),
            },
        };
        match name.keep() {
            Ok(kept) if kept.exists() => {
                Err(explained(&format!("the new file is kept as {}", kept.display()), error))
            }
            _ => Err(error),
        }
    }

    fn sync_folder(&self) -> io::Result<()> {
        // Windows opens no folder, and Unix none that may only be written to.
        File::open(&self.folder).map_or(Ok(()), |folder| sync(&folder)).map_err(not_durable)
    }
}

/// Commits several replacements, of which none takes its place until all are safely on the disk.
///
/// # Errors
/// Those of [`Replacement::commit`], with the index of the replacement that failed.
pub fn commit_all(mut all: Vec<Replacement>) -> Result<(), (usize, io::Error)> {
    if all.len() == 1 {
        return all.remove(0).commit().map_err(|error| (0, error));
    }
    for (index, new) in all.iter_mut().enumerate() {
        new.sync_content().and_then(|()| new.give_hidden_name()).map_err(|error| (index, error))?;
    }
    for index in 0..all.len() {
        let (earlier, rest) = all.split_at_mut(index);
        rest[0].take_place(earlier).map_err(|error| (index, error))?;
    }
    let mut all = all.iter().enumerate();
    all.try_for_each(|(index, new)| new.sync_folder().map_err(|error| (index, error)))
}

/// Fails if an empty replacement has no room for `bytes`, and for their copy if it ends in a descriptor.
pub fn ensure_room_for(new: &Replacement, bytes: u64) -> Result<(), Shortage> {
    match &new.target {
        Target::Path(_) => ensure_room(&[(&new.file, bytes)]),
        Target::Descriptor(descriptor) => ensure_room(&[(&new.file, bytes), (descriptor, bytes)]),
    }
}

fn hidden<T>(folder: &Path, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(PREFIX).make_in(folder, make)
}

fn folder_of(file: &Path) -> io::Result<&Path> {
    let names_folder = file.to_string_lossy().ends_with(std::path::is_separator);
    Ok(file.parent().filter(|_| !names_folder).ok_or(ErrorKind::IsADirectory)?)
}

fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        // Some file systems cannot sync.
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

fn not_durable(error: io::Error) -> io::Error {
    explained("the new file is in place, but may not survive a crash", error)
}

fn explained(context: &str, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{context}: {error}"))
}
