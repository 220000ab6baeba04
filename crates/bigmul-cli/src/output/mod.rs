//! Where results go.

mod replacement;

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use self::replacement::Replacement;

/// Standard output, or the file that `-o` names.
#[derive(Debug)]
pub struct Output(Option<PathBuf>);

impl Output {
    /// Fails now, before any long work, if the file cannot be written.
    pub fn new(path: Option<PathBuf>) -> Result<Self> {
        let output = Self(path.filter(|path| path != Path::new("-")));
        if let Some(path) = output.0.as_deref().filter(|path| !is_stream(path)) {
            Replacement::new(path).with_context(|| output.complaint())?;
        }
        Ok(output)
    }

    /// Writes the pieces one after another. A reader that has left is no error.
    pub fn write(&self, pieces: &[&str]) -> Result<()> {
        let written = match &self.0 {
            None => write_all(io::stdout().lock(), pieces),
            Some(path) if is_stream(path) => {
                File::create(path).and_then(|to| write_all(to, pieces))
            }
            Some(path) => Replacement::new(path).and_then(|new| {
                write_all(new.file(), pieces)?;
                new.commit()
            }),
        };
        match written {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => written.with_context(|| self.complaint()),
        }
    }

    fn complaint(&self) -> String {
        format!(
            "cannot write {}",
            self.0.as_deref().unwrap_or("standard output".as_ref()).display()
        )
    }
}

/// Whether this is a device or a pipe, which must be written to and not replaced.
fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

fn write_all(to: impl Write, pieces: &[&str]) -> io::Result<()> {
    let mut to = BufWriter::new(to);
    pieces.iter().try_for_each(|piece| to.write_all(piece.as_bytes()))?;
    to.flush()
}
