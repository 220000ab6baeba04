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
    environment: Environment,
    /// The peers and their versions, on one line.
    pub versions: String,
}

impl Peers {
    /// Builds in `PEERS_TARGET_DIR`, or else in the program's own folder.
    pub fn build() -> Result<Self> {
        let folder = host::in_workspace("benches/peers");
        let target = env::var_os("PEERS_TARGET_DIR").map_or(folder.join("target"), PathBuf::from);
        let environment = Host::detect().environment(|name| env::var_os(name).is_some());
        environment.iter().for_each(|(name, value)| eprintln!("The peers get {name}={value:?}"));
        let program = build_with(&environment, &folder, &target, "peers").with_context(advice)?;
        let mut peers = Self { program, environment, versions: String::new() };
        peers.versions = peers.run(["versions"])?.lines().collect::<Vec<_>>().join(", ");
        Ok(peers)
    }

    /// What it prints for these arguments.
    pub fn run(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Result<String> {
        output(Command::new(&self.program).envs(self.environment.clone()).args(arguments))
    }
}

/// Variables for both the build and the program.
type Environment = Vec<(&'static str, String)>;

/// What would keep the C peers from their best kernels on this machine.
#[derive(Clone, Copy, Default)]
struct Host {
    /// The CPU has AVX-512, and the C compiler no name for it: FLINT would omit `fft_small`.
    unnamed_avx512: bool,
    /// An AMD family past 25: GMP 6.3.0 would take its generic kernels.
    late_zen: bool,
}

impl Host {
    #[cfg(target_arch = "x86_64")]
    fn detect() -> Self {
        use std::arch::x86_64::__cpuid;
        let vendor = __cpuid(0);
        let vendor = [vendor.ebx, vendor.edx, vendor.ecx].map(u32::to_le_bytes);
        Self {
            unnamed_avx512: is_x86_feature_detected!("avx512f") && !compiler_names_avx512(),
            late_zen: is_late_zen(vendor.as_flattened(), __cpuid(1).eax),
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn detect() -> Self {
        Self::default()
    }

    /// The remedies, without the variables that the user has set.
    fn environment(self, is_set: impl Fn(&str) -> bool) -> Environment {
        let (mut environment, mut flags) = (Vec::new(), String::new());
        if self.unnamed_avx512 {
            flags += " -mno-avx512f";
        }
        if self.late_zen {
            flags += " -DWANT_FAKE_CPUID=1";
            environment.push(("GMP_CPU_TYPE", "zen".to_owned()));
        }
        if !flags.is_empty() {
            environment.push(("CFLAGS", format!("-O3 -march=native{flags}")));
        }
        environment.retain(|(name, _)| !is_set(name));
        environment
    }
}

/// From `cpuid`'s vendor and signature, in which the family is the sum of two fields.
#[cfg(any(test, target_arch = "x86_64"))]
fn is_late_zen(vendor: &[u8], signature: u32) -> bool {
    vendor == b"AuthenticAMD" && (signature >> 8 & 0xf) + (signature >> 20 & 0xff) > 25
}

/// Whether the C compiler takes this CPU for a model with AVX-512. Only gcc tells.
#[cfg(target_arch = "x86_64")]
fn compiler_names_avx512() -> bool {
    let compiler = env::var("CC").unwrap_or("cc".to_owned());
    let option = |model: &str, name: &str| {
        let mut words = compiler.split_whitespace();
        let mut command = Command::new(words.next()?);
        command.args(words).args([&format!("-march={model}"), "-Q", "--help=target"]);
        let table = output(command.env("LC_ALL", "C")).ok()?;
        table.split_whitespace().skip_while(|&word| word != name).nth(1).map(str::to_owned)
    };
    let state = option("native", "-march=").and_then(|model| option(&model, "-mavx512f"));
    state.is_some_and(|state| state == "[enabled]")
}

/// Makes a release build of a program in the package in `folder`, and gives its path.
pub fn build(folder: &Path, target: &Path, program: &str) -> Result<PathBuf> {
    build_with(&Environment::new(), folder, target, program)
}

fn build_with(
    environment: &Environment,
    folder: &Path,
    target: &Path,
    program: &str,
) -> Result<PathBuf> {
    let mut cargo = host::rust_tool("cargo");
    cargo.envs(environment.clone());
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

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(unnamed_avx512: bool, late_zen: bool, users: &str) -> Vec<String> {
        let environment = Host { unnamed_avx512, late_zen }.environment(|name| name == users);
        environment.iter().map(|(name, value)| format!("{name}={value}")).collect()
    }

    #[test]
    fn each_handicap_has_its_remedy() {
        assert!(settings(false, false, "").is_empty());
        assert_eq!(settings(true, false, ""), ["CFLAGS=-O3 -march=native -mno-avx512f"]);
        let (zen, both) =
            ("GMP_CPU_TYPE=zen", "CFLAGS=-O3 -march=native -mno-avx512f -DWANT_FAKE_CPUID=1");
        assert_eq!(
            settings(false, true, ""),
            [zen, "CFLAGS=-O3 -march=native -DWANT_FAKE_CPUID=1"]
        );
        assert_eq!(settings(true, true, ""), [zen, both]);
        assert_eq!(settings(true, true, "CFLAGS"), [zen]);
        assert_eq!(settings(true, true, "GMP_CPU_TYPE"), [both]);
    }

    #[test]
    fn only_amd_families_past_25_are_late() {
        let (family_25, family_26) = (0x00a1_0f11, 0x00b0_0f21);
        assert!(is_late_zen(b"AuthenticAMD", family_26));
        assert!(!is_late_zen(b"AuthenticAMD", family_25));
        assert!(!is_late_zen(b"GenuineIntel", family_26));
    }
}
