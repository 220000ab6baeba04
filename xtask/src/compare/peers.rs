//! Builds and runs `benches/peers`.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::host;

/// What GMP and FLINT need to build.
const TOOLS: [&str; 6] = ["cc", "make", "m4", "autoconf", "automake", "libtoolize"];

/// The built program.
pub struct Peers {
    program: PathBuf,
    /// The peers and their versions, on one line.
    pub versions: String,
}

impl Peers {
    /// Builds in `PEERS_TARGET_DIR`, or else in the program's own folder.
    pub fn build() -> Result<Self> {
        let folder = host::in_workspace("benches/peers");
        let target = env::var_os("PEERS_TARGET_DIR").map_or(folder.join("target"), PathBuf::from);
        let program = build(&folder, &target, "peers").with_context(advice)?;
        let versions = output(Command::new(&program).arg("versions"))?;
        Ok(Self { program, versions: versions.lines().collect::<Vec<_>>().join(", ") })
    }

    /// What it prints for these arguments.
    pub fn run(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Result<String> {
        output(Command::new(&self.program).args(arguments))
    }
}

/// Makes a release build of a program in the package in `folder`, and gives its path.
pub fn build(folder: &Path, target: &Path, program: &str) -> Result<PathBuf> {
    let mut cargo = host::rust_tool("cargo");
    cargo.args(["build", "--release", "--manifest-path"]).arg(folder.join("Cargo.toml"));
    let status = cargo.arg("--target-dir").arg(target).status().context("cannot run cargo")?;
    ensure!(status.success(), "{} does not build", folder.display());
    Ok(target.join("release").join(program).with_extension(env::consts::EXE_EXTENSION))
}

/// The standard output of a command that must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.success(),
        "{command:?} failed ({}): {}",
        output.status,
        complaint.trim()
    );
    Ok(String::from_utf8(output.stdout)?)
}

fn advice() -> String {
    let absent = |tool: &&str| {
        Command::new(tool)
            .arg("--version")
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status()
            .is_err()
    };
    match TOOLS.into_iter().filter(absent).collect::<Vec<_>>().join(", ").as_str() {
        "" => "the peers are not available; see benches/peers/README.md".to_owned(),
        missing => format!(
            "building GMP and FLINT needs {missing}; on Debian: \
             apt-get install build-essential m4 autoconf automake libtool"
        ),
    }
}
