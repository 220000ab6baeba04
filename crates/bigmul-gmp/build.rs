//! Has the linker send two of the library's calls into glibc through `src/host/thread_locals.rs`.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    if target("OS") == "linux" && target("ENV") == "gnu" && target("POINTER_WIDTH") == "64" {
        let wrapped: &[&str] = match (&*target("ARCH"), &*target("ENDIAN")) {
            ("x86_64", _) => &["__cxa_thread_atexit_impl", "__tls_get_addr"],
            ("aarch64", "little") => &["__cxa_thread_atexit_impl"],
            _ => &[],
        };
        for symbol in wrapped {
            println!("cargo::rustc-cdylib-link-arg=-Wl,--wrap={symbol}");
        }
    }
}
