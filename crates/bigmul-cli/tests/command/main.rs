//! The built command, as a user runs it.

mod binary;
#[cfg(target_os = "linux")]
mod descriptors;
mod expressions;
mod files;
#[cfg(target_os = "linux")]
mod limits;
mod memory;
mod results;
mod settings;
#[cfg(target_os = "linux")]
mod shell;
#[cfg(target_os = "linux")]
mod volumes;

use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

/// An empty folder, and the command run inside it. A line is split at spaces.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bigmul"));
        command.args(line.split(' ')).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str, input: &[u8]) -> Output {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap()
    }

    /// What a command prints that succeeds and says nothing else.
    #[track_caller]
    fn result(&self, line: &str) -> String {
        let Output { status, stdout, stderr } = self.run(line, b"");
        assert_eq!((status.code(), &*text(stderr)), (Some(0), ""), "{line}");
        text(stdout)
    }

    /// Asserts that a command prints no result, and ends with this status and message.
    #[track_caller]
    fn refuses(&self, line: &str, code: i32, message: &str) {
        let Output { status, stdout, stderr } = self.run(line, b"");
        let said = text(stderr);
        assert_eq!((status.code(), &*text(stdout)), (Some(code), ""), "{line}: {said}");
        assert!(said.contains(message), "{line}: {said}");
    }
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}
