//! The `bigmul` command: arguments, input and output around the library of the same name.

mod binary;
mod commands;
mod evaluation;
mod exit;
mod input;
mod memory;
mod options;
mod output;
mod report;
mod stream;
mod threads;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match commands::run(options::Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // If standard error is closed, the status still tells.
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::from(if error.is::<commands::BadCount>() { 2 } else { 1 })
        }
    }
}
