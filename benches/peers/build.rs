//! Reads how FLINT was configured, and builds Plonky3 for this CPU.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn build_plonky3() {
    let target = Path::new(&env::var("OUT_DIR").expect("cargo sets it")).join("plonky3");
    let mut cargo = Command::new(env::var("CARGO").expect("cargo sets it"));
    cargo.args(["build", "--release", "--manifest-path", "plonky3/Cargo.toml", "--target-dir"]);
    let status = cargo.arg(&target).env("CARGO_ENCODED_RUSTFLAGS", "-Ctarget-cpu=native").status();
    assert!(status.is_ok_and(|status| status.success()), "Plonky3 does not build");
    let folder = target.join("release");
    println!("cargo::rerun-if-changed=plonky3");
    println!("cargo::rustc-link-search={}", folder.display());
    println!("cargo::rustc-link-lib=dylib=plonky3_peer");
    println!("cargo::rustc-link-arg=-Wl,-rpath,{}", folder.display());
}

fn main() {
    build_plonky3();
    let include = env::var("DEP_FLINT_INCLUDE_DIR").expect("flint3-sys names its include folder");
    let path = Path::new(&include).join("flint/flint-config.h");
    let config = fs::read_to_string(&path).expect("flint-config.h is readable");
    let defines = |name| config.lines().any(|line| line == format!("#define {name} 1"));

    println!("cargo::rerun-if-changed={}", path.display());
    println!("cargo::rustc-check-cfg=cfg(flint_adx)");
    if defines("FLINT_HAVE_ASSEMBLY_x86_64_adx") {
        println!("cargo::rustc-cfg=flint_adx");
    }
    if !defines("FLINT_HAVE_FFT_SMALL") {
        println!(
            "cargo::error=FLINT lacks fft_small: no fair race. It needs AVX2 or NEON, and on some CPUs \
             the CFLAGS in benches/peers/README.md, set before a clean build"
        );
    }
}
