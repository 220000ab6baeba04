//! Gives the shared library its SONAME, on systems whose libraries are ELF files.

use std::path::Path;
use std::{env, io};

/// The number changes only if programs that were linked before would stop working. The Makefile installs
/// a link of this name.
const SONAME: &str = "libbigmul_c.so.0";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let system = env::var("CARGO_CFG_TARGET_OS").unwrap_or_default();
    if system == "linux" || system.ends_with("bsd") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
        match link_beside_the_library() {
            Err(error) if error.kind() != io::ErrorKind::AlreadyExists => {
                println!("cargo::warning=the link {SONAME} was not made: {error}");
            }
            _ => {}
        }
    }
}

/// A program that is linked against Cargo's folder, without installing, looks for the SONAME there.
fn link_beside_the_library() -> io::Result<()> {
    // `OUT_DIR` is `build/PACKAGE/out` in the folder that receives the library.
    let out = env::var_os("OUT_DIR").unwrap_or_default();
    let build = Path::new(&out).ancestors().find(|folder| folder.ends_with("build"));
    let link = build.ok_or(io::ErrorKind::NotFound)?.with_file_name(SONAME);
    cfg_select! {
        unix => std::os::unix::fs::symlink("libbigmul_c.so", link),
        _ => Err(io::Error::other(format!("{} would be a Unix link", link.display()))),
    }
}
