//! Where results go.

mod draft;
pub mod room;

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use bigmul::giant::Replacement;
use bigmul::giant::internal::{Access, Place, descriptor_number, open_descriptor};

pub use self::draft::Draft;
use crate::stream::{Blocking, duplicate};

/// Standard output, or what `-o` or `--remainder` names.
#[derive(Debug)]
pub struct Output {
    /// The name on the command line, or `None` for standard output.
    path: Option<PathBuf>,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    /// A regular file or a free name, which is replaced whole.
    Replaced,
    /// A descriptor or a device, which is written directly.
    Open(File),
    /// A named pipe. It is opened only when the result is ready, because opening waits for a reader.
    #[cfg(unix)]
    Fifo,
}

/// A function that writes one result.
pub type Content<'c> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + 'c>;

impl Output {
    /// Fails now, before any long work, if the file cannot be written. `None` and `-` mean standard
    /// output.
    pub fn new(path: Option<PathBuf>) -> Result<Self> {
        let path = path.filter(|path| path != Path::new("-"));
        let kind = match &path {
            Some(path) => Kind::of(path),
            None => duplicate(io::stdout()).map(Kind::Open),
        };
        let output = Self { kind: kind.with_context(|| complaint(path.as_deref()))?, path };
        output.draft()?;
        Ok(output)
    }

    /// Returns whether the command line has given this output a name other than `-`.
    pub fn is_named(&self) -> bool {
        self.path.is_some()
    }

    /// Returns the open file of a descriptor or a device.
    pub fn open_file(&self) -> Option<&File> {
        if let Kind::Open(file) = &self.kind { Some(file) } else { None }
    }

    /// Starts the file's replacement. Returns `None` for a descriptor, a device or a pipe.
    pub fn draft(&self) -> Result<Option<Draft>> {
        let path = self.path.as_deref().filter(|_| matches!(self.kind, Kind::Replaced));
        let draft = path.map(|path| Replacement::new(path).and_then(Draft::new));
        draft.transpose().with_context(|| self.complaint())
    }

    /// Returns the folder of the output's regular file, or the temporary folder if there is none that
    /// can be written.
    pub fn folder(&self) -> PathBuf {
        let beside = self.path.as_deref().and_then(|path| Replacement::new(path).ok());
        beside.map_or_else(std::env::temp_dir, |new| new.folder().to_owned())
    }

    /// Returns whether two outputs are one file or one pipe. A terminal or `/dev/null` may be shared.
    pub fn is_same(&self, other: &Self) -> bool {
        let is_same = self.path == other.path
            || self.place().is_some_and(|place| Some(place) == other.place());
        is_same && !self.open_file().is_some_and(is_character_device)
    }

    /// Returns whether this output and what is printed after it would overwrite each other.
    pub fn collides_with_printing(&self, standard: &Self) -> bool {
        let is_file = |file: &File| file.metadata().is_ok_and(|metadata| metadata.is_file());
        self.is_same(standard)
            && standard.open_file().is_some_and(is_file)
            && self.path.as_deref().and_then(descriptor_number) != Some(1)
    }

    fn place(&self) -> Option<Place> {
        self.open_file().map_or_else(|| Place::of_path(self.path.as_deref()?), Place::of_file)
    }

    /// Writes to a descriptor, a device or a pipe. A reader that has left is no error.
    fn write_directly(&self, content: &Content<'_>) -> io::Result<()> {
        let written = match (self.open_file(), &self.path) {
            (Some(file), _) => write_buffered(file, content),
            (None, Some(fifo)) => write_buffered(&File::options().write(true).open(fifo)?, content),
            (None, None) => unreachable!("standard output is open"),
        };
        match written {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => written,
        }
    }

    pub fn complaint(&self) -> String {
        complaint(self.path.as_deref())
    }
}

impl Kind {
    fn of(path: &Path) -> io::Result<Self> {
        if let Some(file) = open_descriptor(path, Access::Write)? {
            return Ok(Self::Open(file));
        }
        match fs::metadata(path).map(|metadata| metadata.file_type()) {
            #[cfg(unix)]
            Ok(kind) if std::os::unix::fs::FileTypeExt::is_fifo(&kind) => {
                rustix::fs::access(path, rustix::fs::Access::WRITE_OK)?;
                Ok(Self::Fifo)
            }
            Ok(kind) if !kind.is_file() && !kind.is_dir() => {
                File::options().write(true).open(path).map(Self::Open)
            }
            _ => Ok(Self::Replaced),
        }
    }
}

/// Writes each result to its output. No file is replaced until all the results are written.
pub fn write_all(results: &[(&Output, Content<'_>)]) -> Result<()> {
    // What cannot be taken back is written after the drafts.
    let (mut drafts, mut direct) = (Vec::new(), Vec::new());
    for (output, content) in results {
        match output.draft()? {
            Some(draft) => {
                write_buffered(draft.new.file(), content).with_context(|| output.complaint())?;
                drafts.push((*output, draft));
            }
            None => direct.push((output, content)),
        }
    }
    for (output, content) in direct {
        output.write_directly(content).with_context(|| output.complaint())?;
    }
    let (outputs, drafts): (Vec<_>, Vec<_>) = drafts.into_iter().unzip();
    Draft::commit_all(drafts)
        .map_err(|(index, error)| anyhow::Error::new(error).context(outputs[index].complaint()))
}

/// Returns the content that consists of these pieces of text, one after another.
pub fn text<'c>(pieces: &'c [&str]) -> Content<'c> {
    Box::new(|to| pieces.iter().try_for_each(|piece| to.write_all(piece.as_bytes())))
}

fn write_buffered(file: &File, content: &Content<'_>) -> io::Result<()> {
    let mut to = BufWriter::new(Blocking(file));
    content(&mut to).and_then(|()| to.flush())
}

fn is_character_device(file: &File) -> bool {
    cfg_select! {
        unix => {
            use std::os::unix::fs::FileTypeExt;
            file.metadata().is_ok_and(|metadata| metadata.file_type().is_char_device())
        }
        _ => io::IsTerminal::is_terminal(file),
    }
}

fn complaint(path: Option<&Path>) -> String {
    format!("cannot write {}", path.unwrap_or("standard output".as_ref()).display())
}
