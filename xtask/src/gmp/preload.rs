//! The library, and what it says of itself.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};

use crate::host;

/// Cargo's folder for what it builds.
pub fn target() -> PathBuf {
    let named = env::var_os("CARGO_TARGET_DIR").and_then(|path| std::path::absolute(path).ok());
    named.unwrap_or_else(|| host::in_workspace("target"))
}

/// Builds the library as a user would, and returns its path.
pub fn build() -> Result<PathBuf> {
    let mut cargo = host::rust_tool("cargo");
    cargo.args(["build", "--release", "--package", "bigmul-gmp", "--target-dir"]).arg(target());
    ensure!(cargo.current_dir(host::in_workspace("")).status()?.success(), "the build failed");
    Ok(target().join("release/libbigmul_gmp.so"))
}

/// The output of a command that must succeed.
pub fn output(command: &mut Command) -> Result<Output> {
    let name = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot run `{name}`"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{name}` failed:\n{errors}");
    Ok(output)
}

/// Each function in the summaries among these `errors`, with the calls that were taken.
pub fn summary(errors: &str) -> impl Iterator<Item = (&str, u64)> {
    errors.lines().filter_map(|line| {
        let (name, calls) = line.strip_prefix("bigmul-gmp: ")?.split_once(": ")?;
        Some((name, calls.strip_suffix(" taken")?.parse().ok()?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_summary_is_read_among_other_lines() {
        let errors = "seed: 7\nbigmul-gmp: mpn_mul: 12 taken\nbigmul-gmp: mpn_sqr: 0 taken\n\
            bigmul-gmp: nothing was taken in gp: every call was small\n";
        assert_eq!(Vec::from_iter(summary(errors)), [("mpn_mul", 12), ("mpn_sqr", 0)]);
    }
}
