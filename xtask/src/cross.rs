//! `cargo xtask cross`: runs the core tests on emulated CPUs.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};

use crate::host;

const HOST: &str = "x86_64-unknown-linux-gnu";
const LIBRARIES: [&str; 4] = ["modring", "modring-ntt", "polymul", "bigmul"];
/// The test files that every run takes. Between them they reach each family of kernels.
const SHORT_TESTS: &[&str] = &["backend", "limbs", "modular", "plan", "words", "gf2", "products"];
/// The test files that a full run adds, beside the unit tests.
const OTHER_TESTS: &[&str] = &["batches", "complex", "fermat", "generic", "mersenne", "wrapping"];

#[derive(Args)]
#[command(after_help = "RUSTC names the compiler. See docs/platforms.md for what to install.")]
pub struct Cross {
    /// Run only on these
    #[arg(value_name = "TARGET")]
    targets: Vec<Target>,
    /// Run fewer tests on the old x86-64 CPUs, and only type-check the other architectures
    #[arg(long)]
    short: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Target {
    /// x86-64 with nothing above SSE3
    Qemu64,
    /// x86-64 with SSE4.2, but no AVX, ADX or carry-less product
    Nehalem,
    /// 64-bit Arm with NEON
    Aarch64,
    /// 32-bit x86 with AVX2
    I686,
}

/// How a target's tests are built and run.
struct Machine {
    /// The architecture, as Rust, GCC and the folders of Debian's cross compilers name it.
    arch: &'static str,
    /// The same, as Debian's packages name it.
    debian: &'static str,
    emulator: &'static str,
    cpu: &'static str,
    /// The back end that the tests must detect, lest they pass without running its kernels.
    backend: &'static str,
}

impl Target {
    fn machine(self) -> Machine {
        let (arch, debian, emulator, cpu, backend) = match self {
            Self::Qemu64 => ("x86_64", "amd64", "qemu-x86_64", "qemu64", "portable"),
            Self::Nehalem => ("x86_64", "amd64", "qemu-x86_64", "Nehalem", "portable"),
            Self::Aarch64 => ("aarch64", "arm64", "qemu-aarch64", "cortex-a72", "neon"),
            Self::I686 => ("i686", "i386", "qemu-i386", "max", "avx2"),
        };
        Machine { arch, debian, emulator, cpu, backend }
    }
}

impl Cross {
    pub fn run(&self) -> Result<()> {
        ensure!(
            cfg!(all(target_arch = "x86_64", target_os = "linux", target_env = "gnu")),
            "the emulators need a host of the kind {HOST}"
        );
        let targets =
            if self.targets.is_empty() { Target::value_variants() } else { &self.targets };
        let (mut summary, mut failures) = (String::new(), 0);
        for target in targets {
            eprintln!("== {target:?}");
            let outcome = self.visit(&target.machine()).unwrap_or_else(|error| {
                failures += 1;
                format!("FAILED: {error:#}")
            });
            summary += &format!("\n{:8} {outcome}", format!("{target:?}").to_lowercase());
        }
        println!("{summary}");
        ensure!(failures == 0, "{failures} of {} targets failed", targets.len());
        Ok(())
    }

    /// Tests or checks one target, and says which.
    fn visit(&self, machine: &Machine) -> Result<String> {
        let missing = machine.missing_std();
        if self.short && machine.is_foreign() {
            return match missing {
                Some(advice) if self.targets.is_empty() => Ok(format!("skipped: needs {advice}")),
                Some(advice) => bail!("needs {advice}"),
                None => finish(machine.cargo("check")).map(|()| "type-checked".to_owned()),
            };
        }
        let missing: Vec<_> = missing.into_iter().chain(machine.missing_packages()).collect();
        ensure!(missing.is_empty(), "needs {}", missing.join(" and "));
        finish(machine.tests(self.short))?;
        Ok(format!("passed on the {} back end", machine.backend))
    }
}

impl Machine {
    fn triple(&self) -> String {
        format!("{}-unknown-linux-gnu", self.arch)
    }

    fn linker(&self) -> String {
        format!("{}-linux-gnu-gcc", self.arch)
    }

    fn is_foreign(&self) -> bool {
        self.triple() != HOST
    }

    /// The command that installs the standard library, if it is absent.
    fn missing_std(&self) -> Option<String> {
        let triple = self.triple();
        let mut rustc = host::rust_tool("rustc");
        let output = rustc.args(["--print", "target-libdir", "--target", &triple]).output();
        let folder = output.ok().and_then(|output| String::from_utf8(output.stdout).ok());
        let present = folder.is_some_and(|folder| Path::new(folder.trim()).is_dir());
        (!present).then(|| format!("`rustup target add {triple}` (or see docs/platforms.md)"))
    }

    /// The command that installs the emulator and the linker, if either is absent.
    fn missing_packages(&self) -> Option<String> {
        let absent = |program: &str| Command::new(program).arg("--version").output().is_err();
        let mut packages = String::new();
        if absent(self.emulator) {
            packages += " qemu-user";
        }
        if self.is_foreign() && absent(&self.linker()) {
            packages += &format!(" gcc-{}-linux-gnu libc6-dev-{}-cross", self.arch, self.debian);
        }
        (!packages.is_empty()).then(|| format!("`apt-get install{packages}`"))
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = host::rust_tool("cargo");
        cargo.current_dir(host::in_workspace("xtask")).args([subcommand, "--locked"]);
        if self.is_foreign() {
            cargo.args(["--target", &self.triple()]);
            cargo.args(LIBRARIES.iter().flat_map(|package| ["--package", package]));
        } else {
            // The same packages, and so the same features and binaries, as the ordinary test run.
            cargo.arg("--workspace");
        }
        cargo
    }

    fn tests(&self, short: bool) -> Command {
        let mut cargo = self.cargo("test");
        let files = SHORT_TESTS.iter().chain(if short { &[] } else { OTHER_TESTS });
        cargo.arg("--no-fail-fast").args(files.flat_map(|file| ["--test", file]));
        cargo.args((!short).then_some("--lib")).env("EXPECTED_BACKEND", self.backend);

        let prefix = format!("CARGO_TARGET_{}", self.triple().to_uppercase().replace('-', "_"));
        let mut runner = format!("{} -cpu {}", self.emulator, self.cpu);
        if self.is_foreign() {
            runner += &format!(" -L /usr/{}-linux-gnu", self.arch);
            cargo.env(format!("{prefix}_LINKER"), self.linker());
        }
        cargo.env(format!("{prefix}_RUNNER"), runner);
        cargo
    }
}

fn finish(mut cargo: Command) -> Result<()> {
    let status = cargo.status().context("cannot run cargo")?;
    ensure!(status.success(), "cargo ended with {status}");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_absent_comes_with_the_command_that_installs_it() {
        let machine = Machine { arch: "z80", emulator: "qemu-z80", ..Target::I686.machine() };
        let error =
            Cross { targets: vec![], short: false }.visit(&machine).unwrap_err().to_string();
        assert!(error.contains("rustup target add z80-unknown-linux-gnu"), "{error}");
        assert!(
            error.contains("apt-get install qemu-user gcc-z80-linux-gnu libc6-dev-"),
            "{error}"
        );
    }

    #[test]
    fn a_short_run_skips_an_absent_target_unless_it_was_named() {
        let machine = Machine { arch: "z80", ..Target::I686.machine() };
        let visit = |targets| Cross { targets, short: true }.visit(&machine);
        assert!(visit(vec![]).unwrap().starts_with("skipped"));
        assert!(visit(vec![Target::I686]).is_err());
    }
}
