//! Replacing a file whole or not at all, even across a crash of the machine.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::exit::Unfinished;

/// A new file beside the target, which takes its place when complete and vanishes otherwise.
pub struct Replacement {
    file: NamedTempFile<(File, Unfinished)>,
    target: PathBuf,
}

impl Replacement {
    pub fn new(path: &Path) -> io::Result<Self> {
        // Opening also refuses a loop of links.
        let permissions = match File::options().append(true).open(path) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let mut target = std::path::absolute(path)?;
        // Through symbolic links, the file that they name is replaced, or made.
        while let Ok(named) = fs::read_link(&target) {
            target = folder(&target)?.join(named);
        }
        let create = |path: &Path| {
            let unfinished = Unfinished::new(path)?;
            Ok((File::create_new(path)?, unfinished))
        };
        let file = tempfile::Builder::new().prefix(".bigmul-").make_in(folder(&target)?, create)?;
        let replacement = Self { file, target };
        if let Some(permissions) = permissions {
            replacement.file().set_permissions(permissions)?;
        }
        Ok(replacement)
    }

    pub fn file(&self) -> &File {
        &self.file.as_file().0
    }

    /// Brings the content to the disk, and only then the name.
    pub fn commit(self) -> io::Result<()> {
        self.file().sync_all().or_else(unless_unsupported)?;
        self.file.persist(&self.target)?;
        // Windows opens no folder, and Unix none that may only be written to.
        let folder = File::open(folder(&self.target)?);
        folder.map_or(Ok(()), |folder| folder.sync_all().or_else(unless_unsupported))
    }
}

fn folder(file: &Path) -> io::Result<&Path> {
    let names_folder = file.to_string_lossy().ends_with(std::path::is_separator);
    Ok(file.parent().filter(|_| !names_folder).ok_or(ErrorKind::IsADirectory)?)
}

/// Some file systems cannot sync.
fn unless_unsupported(error: io::Error) -> io::Result<()> {
    match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};
    use std::{env, thread};

    use super::*;

    /// Runs itself again as a process that is signalled while its replacement is unfinished.
    #[test]
    fn a_signal_leaves_no_temporary_file() {
        if let Ok(signal) = env::var("BIGMUL_TEST_SIGNAL") {
            let _replacement = Replacement::new("out".as_ref()).unwrap();
            assert_eq!(fs::read_dir(".").unwrap().count(), 1);
            let kill = format!("kill -{signal} $PPID");
            Command::new("sh").args(["-c", &kill]).status().unwrap();
            return thread::sleep(std::time::Duration::from_secs(60));
        }
        // A background job inherits an ignored SIGINT, and `nohup` an ignored SIGHUP.
        for signal in [libc::SIGTERM, libc::SIGALRM] {
            let folder = tempfile::tempdir().unwrap();
            let mut child = Command::new(env::current_exe().unwrap());
            child.arg("a_signal_leaves_no").env("BIGMUL_TEST_SIGNAL", signal.to_string());
            let status = child.current_dir(&folder).stdout(Stdio::null()).status().unwrap();
            assert_eq!(status.signal(), Some(signal));
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
        }
    }
}
