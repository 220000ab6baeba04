//! Reads how FLINT was configured.

use std::path::Path;
use std::{env, fs};

fn main() {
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
