//! Without Unix's signals, a sudden end leaves an unfinished file where it is.

use std::io::{self, Write};
use std::path::Path;

pub struct Unfinished;

impl Unfinished {
    pub fn new(_: Option<&Path>) -> io::Result<Self> {
        Ok(Self)
    }
}

pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    work()
}

pub fn end(message: &[u8]) -> ! {
    let _ = io::stderr().write_all(message);
    std::process::exit(1)
}
