//! The new content of a file, which no end of the process leaves behind.

use std::io;

use bigmul::giant::{Replacement, internal};

use crate::exit::{Unfinished, uninterrupted};

/// A replacement that is removed on a sudden end too, in case it has a name.
pub struct Draft {
    pub new: Replacement,
    unfinished: Unfinished,
}

impl Draft {
    pub fn new(new: Replacement) -> io::Result<Self> {
        Ok(Self { unfinished: Unfinished::new(new.path())?, new })
    }

    /// Puts the drafts in place. A signal waits until that is done, so that it cannot leave one file new
    /// and the other old. An error comes with the index of its draft.
    pub fn commit_all(drafts: Vec<Self>) -> Result<(), (usize, io::Error)> {
        uninterrupted(|| {
            let (all, _unfinished): (Vec<_>, Vec<_>) =
                drafts.into_iter().map(|draft| (draft.new, draft.unfinished)).unzip();
            internal::commit_all(all)
        })
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Stdio};
    use std::{env, fs, thread};

    use super::*;

    /// Sends this process the signal that its parent has chosen.
    fn signal_self(signal: &str) {
        Command::new("sh").args(["-c", &format!("kill -{signal} $PPID")]).status().unwrap();
    }

    /// Runs a test again in an empty folder, as a process that dies of a signal, and counts the files.
    fn files_left_by(test: &str, signal: i32) -> usize {
        let folder = tempfile::tempdir().unwrap();
        let mut child = Command::new(env::current_exe().unwrap());
        child.arg(test).env("BIGMUL_TEST_SIGNAL", signal.to_string());
        let status = child.current_dir(&folder).stdout(Stdio::null()).status().unwrap();
        assert_eq!(status.signal(), Some(signal));
        fs::read_dir(&folder).unwrap().count()
    }

    fn two_drafts() -> [Draft; 2] {
        ["q", "r"].map(|name| Draft::new(Replacement::named(name.as_ref()).unwrap()).unwrap())
    }

    #[test]
    fn a_signal_leaves_no_temporary_file() {
        if let Ok(signal) = env::var("BIGMUL_TEST_SIGNAL") {
            let _drafts = two_drafts();
            assert_eq!(fs::read_dir(".").unwrap().count(), 2);
            signal_self(&signal);
            return thread::sleep(std::time::Duration::from_secs(60));
        }
        // A background job inherits an ignored SIGINT, and `nohup` an ignored SIGHUP.
        for signal in [libc::SIGTERM, libc::SIGALRM] {
            assert_eq!(files_left_by("a_signal_leaves_no", signal), 0);
        }
    }

    #[test]
    fn a_signal_waits_until_both_files_are_in_place() {
        if let Ok(signal) = env::var("BIGMUL_TEST_SIGNAL") {
            let [first, second] = two_drafts();
            uninterrupted(|| {
                first.new.commit().unwrap();
                signal_self(&signal);
                second.new.commit().unwrap();
            });
            return thread::sleep(std::time::Duration::from_secs(60));
        }
        assert_eq!(files_left_by("a_signal_waits_until", libc::SIGTERM), 2);
    }
}
