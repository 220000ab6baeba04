//! Running the command from a shell script, for redirections, mounts and privileges.

use std::io::Write;
use std::process::{Command, Output};

use crate::{Folder, text};

impl Folder {
    /// Runs a script in which `bigmul` is the command, behind the words of `launcher`.
    pub fn launch(&self, launcher: &[&str], script: &str) -> Output {
        let script = format!("bigmul() {{ $RUNNER \"$BIGMUL\" \"$@\"; }}; {script}");
        let mut command = Command::new("env");
        command.args(launcher).args(["sh", "-c", &script]).current_dir(&self.0);
        command.env("BIGMUL", env!("CARGO_BIN_EXE_bigmul")).env_remove("RUNNER").output().unwrap()
    }

    /// Returns what a script prints, which must succeed.
    #[track_caller]
    pub fn script(&self, script: &str) -> Vec<u8> {
        let Output { status, stdout, stderr } = self.launch(&[], script);
        assert!(status.success(), "{script}: {}", text(stderr));
        stdout
    }

    /// Asserts that a script prints nothing, and fails with this message.
    #[track_caller]
    pub fn script_fails(&self, script: &str, message: &str) {
        let Output { status, stdout, stderr } = self.launch(&[], script);
        let said = text(stderr);
        assert_eq!((status.code(), &*stdout), (Some(1), &b""[..]), "{script}: {said}");
        assert!(said.contains(message), "{script}: {said}");
    }

    /// Returns whether the privileged `script` succeeds, and otherwise says that `test` is skipped.
    pub fn permits(&self, test: &str, script: &str) -> bool {
        let is_permitted = self.launch(&[], script).status.success();
        if !is_permitted {
            skip(test, &format!("`{script}`"));
        }
        is_permitted
    }
}

/// Says that a test is skipped. The test harness would swallow the output of `eprintln!`.
pub fn skip(test: &str, need: &str) {
    let note = format!("skipped {test}: {need} is not permitted here\n");
    std::io::stderr().write_all(note.as_bytes()).unwrap();
}
