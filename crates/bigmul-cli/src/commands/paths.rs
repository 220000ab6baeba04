//! The checks of a command line's files that come before any of them is opened.

use std::fs;
use std::io;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use bigmul::giant::internal::{Place, descriptor_number, ensure_not_closed};

use crate::input::Operand;
use crate::options::{Command, Options};
use crate::stream::duplicate;

/// Refuses a name for a closed descriptor, and inputs that would be misread as empty.
pub fn check(Options { command, settings }: &Options) -> Result<()> {
    let profile = settings.thresholds.clone().map(Operand::File);
    let operands = command.operands().into_iter().chain(&profile);
    let inputs = Vec::from_iter(operands.filter_map(Input::new));
    let remainder = if let Command::Div { remainder, .. } = command { remainder } else { &None };
    let outputs = Vec::from_iter(settings.output.iter().chain(remainder));

    for path in inputs.iter().filter_map(|input| input.path) {
        ensure_not_closed(path).with_context(|| format!("cannot read {}", path.display()))?;
    }
    for path in &outputs {
        ensure_not_closed(path).with_context(|| format!("cannot write {}", path.display()))?;
    }
    let descriptors = outputs.iter().filter(|path| descriptor_number(path).is_some());
    let mut redirections = Vec::from_iter(descriptors.filter_map(|path| Place::of_path(path)));
    redirections.extend(duplicate(io::stdout()).ok().as_ref().and_then(Place::of_file));
    for (index, input) in inputs.iter().enumerate() {
        inputs[..index].iter().try_for_each(|earlier| earlier.ensure_apart(input))?;
        ensure!(
            !input.is_empty_file() || !redirections.iter().any(|place| input.is_at(place)),
            "{} is empty and is also the output: `>` empties a file before it is read, unlike -o",
            input.name()
        );
    }
    Ok(())
}

/// A file or a stream that the command will read.
struct Input<'o> {
    /// The path, or `None` for standard input given as `-`.
    path: Option<&'o Path>,
    place: Option<Place>,
    metadata: Option<fs::Metadata>,
}

impl<'o> Input<'o> {
    /// Returns `None` for a literal. A file that cannot be found is reported when it is read.
    fn new(operand: &'o Operand) -> Option<Self> {
        let (path, place, metadata) = match operand {
            Operand::Literal(_) => return None,
            Operand::File(path) => (Some(&**path), Place::of_path(path), fs::metadata(path)),
            Operand::StandardInput => {
                let file = duplicate(io::stdin());
                let place = file.as_ref().ok().and_then(Place::of_file);
                (None, place, file.and_then(|file| file.metadata()))
            }
        };
        Some(Self { path, place, metadata: metadata.ok() })
    }

    fn name(&self) -> String {
        self.path.map_or("standard input".into(), |path| path.display().to_string())
    }

    fn is_at(&self, place: &Place) -> bool {
        self.place.as_ref() == Some(place)
    }

    fn is_empty_file(&self) -> bool {
        self.metadata.as_ref().is_some_and(|metadata| metadata.is_file() && metadata.len() == 0)
    }

    /// Fails if reading one of the two inputs would leave nothing for the other.
    fn ensure_apart(&self, other: &Self) -> Result<()> {
        let uses_offset = match (self.path, other.path) {
            (None, None) => anyhow::bail!("only one operand can come from standard input"),
            // Reading `-` moves the offset of standard input, which a descriptor may share.
            (None, Some(path)) | (Some(path), None) => descriptor_number(path).is_some(),
            (Some(_), Some(_)) => false,
        };
        let is_used_up = self.metadata.as_ref().is_some_and(|it| is_used_up(it, uses_offset));
        ensure!(
            !is_used_up || !other.place.as_ref().is_some_and(|place| self.is_at(place)),
            "{} and {} are one stream, which can be read only once",
            self.name(),
            other.name()
        );
        Ok(())
    }
}

/// Returns whether a second reader would find the file at its end. A terminal can be read again.
fn is_used_up(metadata: &fs::Metadata, shares_offset: bool) -> bool {
    cfg_select! {
        unix => {
            use std::os::unix::fs::FileTypeExt;
            let kind = metadata.file_type();
            kind.is_fifo() || kind.is_socket() || (shares_offset && !kind.is_char_device())
        }
        _ => shares_offset && metadata.is_file(),
    }
}
