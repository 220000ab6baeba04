#![doc = include_str!("../README.md")]
// Elsewhere the library is empty.
#![cfg(all(
    target_os = "linux",
    target_env = "gnu",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_pointer_width = "64",
    target_endian = "little"
))]
// The whole crate is a boundary with C.
#![allow(unsafe_code)]

mod arithmetic;
mod entry;
mod exports;
mod host;
mod lifetime;
mod products;
mod refusal;
mod routes;
mod settings;
mod span;
mod summary;
